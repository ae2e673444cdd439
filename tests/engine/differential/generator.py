"""Makes random Velocity templates, as cases for the context in ../cases/context.json."""

import random

from tests.engine.differential.vocabulary import (
    METHODS,
    NAMES,
    ODD,
    ONLY_IN_VELOCITY_1,
    ONLY_IN_VELOCITY_2,
    OPERATORS,
    PATHS,
    SETTINGS,
    WORDS,
)


class Generator:
    def __init__(self, seed, legacy):
        self.random = random.Random(seed)
        self.legacy = legacy
        self.oddness = self.pick(0, 0, 0.15, 0.5)
        self.settings = {}
        self.macros = []
        self.files = []

    def pick(self, *choices):
        return self.random.choice(choices)

    def random_source(self, odds):
        return self.random.random() < odds

    def some(self, make, most, least=0):
        return [make() for _ in range(self.random.randint(least, most))]

    def case(self):
        while self.random_source(0.4):
            self.settings |= self.pick(*SETTINGS)
        unknown = ONLY_IN_VELOCITY_2 if self.legacy else ONLY_IN_VELOCITY_1
        self.settings = {key: value for key, value in self.settings.items() if not key.startswith(unknown)}
        files = {}
        if self.random_source(0.15):
            files["lib.vm"] = self.definition(self.pick("m", "g"))
            self.settings["velocimacro.library"] = "lib.vm"
        if self.random_source(0.25):
            files["part.vm"] = self.definition(self.pick("m", "p")) * self.random_source(0.4) + self.body(
                1, ""
            )
            self.files.append("part.vm")
        start = "".join(self.definition(name) for name in ("m", "w") if self.random_source(0.5))
        if "runtime.references.strict" in self.settings:
            start += "".join(f"#set(${name} = 1)" for name in "abxd")
        template = f'#set($l = [1, "a"])#set($m = {{"k": 1}})\n{start}{self.body(3, "")}{self.pick(".", "")}'
        dialect = "vtl-1.7" if self.legacy else "vtl"
        return {"dialect": dialect, "template": template, "files": files, "config": self.settings}

    def definition(self, name):
        parameters = self.pick("", " $x", " $x", " $x $a", ", $a, $name")
        if parameters and not self.legacy and self.random_source(0.2):
            parameters += self.pick('="d"', " = 2", "=$n")
        inside = self.body(2, "  ") + ("<$!bodyContent>" if name == "w" else "")
        self.macros.append(name)
        return f"#macro({name}{parameters}){self.line_end()}{inside}#end{self.line_end()}"

    def path(self):
        if self.random_source(0.15):
            receivers, methods = self.pick(*METHODS.items())
            name, _, rest = self.pick(*methods.split()).partition("(")
            makers = {"I": self.index, "S": self.string, "V": self.parameter}
            arguments, _, tail = rest.partition(")")
            arguments = "".join(makers.get(kind, lambda kind=kind: kind)() for kind in arguments)
            return f"{self.pick(*receivers.split())}.{name}({arguments}){tail}"
        if "runtime.references.strict" in self.settings and self.random_source(0.9):
            return self.pick("a", "b", "x", "name", "n", "tags", "user.name", "nums[0]", "yes")
        return self.pick(*NAMES) if self.random_source(0.6) else self.pick(*PATHS)

    def reference(self):
        if not self.legacy and self.random_source(0.05):
            return f"${{{self.path()}|{self.parameter()}}}"
        return self.pick("${}", "${}", "${}", "$!{}", "${{{}}}", "$!{{{}}}").format(self.path())

    def index(self):
        return self.pick("0", "0", "1", "1", "2", "$zero")

    def string(self):
        return self.pick(
            '"a"', "'d'", '"A"', "'k'", '""', '"7"', '"2.50"', "'it''s'", '"a b"', "'$n'", '"."', '"true"'
        )

    def parameter(self):
        makers = (
            *[self.reference] * 6,
            *[lambda: self.pick("0", "1", "2", "10", "-3", "2.5", "0.0", "1e3", "2147483647")] * 4,
            self.string,
            self.string,
            lambda: self.pick("true", "false"),
            lambda: self.pick(
                '"$name!"', '"${n}th $!x"', '"#if($a)y#{else}n#end"', '"$missing"', '"\\$name $x"'
            ),
            lambda: self.pick(
                "[]", "[1, 'a']", "[1..3]", "[$n..5]", "[$x, $missing]", "{}", '{"k": $n, "z": [1]}'
            ),
        )
        return self.pick(*makers)()

    def expression(self, depth=2):
        if depth == 0 or self.random_source(0.3):
            return self.parameter()
        if self.random_source(0.2):
            forms = ("!{}", "not {}", "({})", "!({})", *(() if self.legacy else ("-({})",)))
            return self.pick(*forms).format(self.expression(depth - 1))
        if self.random_source(0.35):
            return self.sum()
        operator = self.pick(*OPERATORS)
        return f"{self.expression(depth - 1)} {operator} {self.expression(depth - 1)}"

    def sum(self):
        """Velocity 2 crashes on most sums in which a part is null, so the longer ones keep to numbers."""
        if self.random_source(0.5):
            left, right = (self.pick(self.reference, self.reference, self.string, self.index)() for _ in "lr")
            return f"{left} {self.pick(*'++-*/%')} {right}"
        numbers = self.some(lambda: self.pick("$n", "$pi", "2", "-3", "2.5", "(1 + $n)", "2147483647"), 4, 2)
        return "".join(f"{number} {self.pick(*'+-*/%')} " for number in numbers)[:-3]

    def line_end(self):
        return self.pick("\n", "\n", "\n", "\n", "", " ", " \n", "\n\n", "\r\n", " ## why\n", "\t\n")

    def text(self):
        def piece():
            if self.random_source(self.oddness):
                return self.pick(*ODD)
            return self.pick(*WORDS) if self.random_source(0.45) else self.reference()

        return "".join(each + self.pick(" ", " ", "") for each in self.some(piece, 4, 1))

    def head(self, name, arguments):
        return self.pick("#{}({})", "#{}({})", "#{}( {} )", "#{} ({})", "#{{{}}}({})").format(name, arguments)

    def body(self, depth, indent):
        def line():
            return self.pick(indent, indent, indent, indent, "", " ", indent + "\t") + self.statement(
                depth, indent
            )

        return "".join(self.some(line, 4 if depth > 1 else 2, 1))

    def clause(self, head, depth, indent):
        return (
            head + self.line_end() + self.body(depth - 1, indent + self.pick("  ", "  ", "", "\t")) + indent
        )

    def statement(self, depth, indent):
        simple = (*[self.text] * 7, *[self.assignment] * 3, self.call, self.call, self.other)
        if depth and self.random_source(0.35):
            block = self.pick(self.condition, self.condition, self.loop, self.loop, self.define, self.wrapped)
            return (
                block(depth, indent) + self.pick("#end", "#end", "#{end}") + self.pick(self.line_end(), " ")
            )
        return self.pick(*simple)() + self.line_end()

    def assignment(self):
        target = self.pick("$a", "$a", "$b", "$b", "$x", "$m.k", '$m["z"]', "$l[0]", "$foreach.v", "$macro.v")
        return self.head("set", f"{target} = {self.expression()}")

    def arguments(self):
        return self.pick(" ", ", ").join(self.some(self.parameter, 2))

    def call(self):
        name = self.pick(*self.macros, *self.macros, "nope")
        return f"#{name} " if self.random_source(0.1) else self.head(name, self.arguments())

    def other(self):
        choices = [
            "## note $name",
            "#* note *#",
            "#*\n note\n*#",
            "#[[ $raw #if ]]#",
            self.head("evaluate", self.pick("'$name #set($b = 2)'", '"$x"', "'#if($a)y#end'", "'a#break b'")),
            f"#if({self.expression(1)}){self.pick('#break', '#break', '#stop')}#end",
            "#if($foreach.count)#break($foreach.topmost)#end"
            if self.random_source(0.5)
            else "$!macro.v$!foreach.v",
        ]
        if "macro.provide.scope.control" in self.settings:
            choices += [
                f"#if(${scope})#break(${scope})#end" for scope in ("macro", "define", "w", "macro.parent")
            ]
        for name in self.files:
            choices += [f'#parse("{name}")'] * 4 + [f'#include("{name}")']
        return self.pick(*choices)

    def condition(self, depth, indent):
        text = self.clause(self.head("if", self.expression()), depth, indent)
        while self.random_source(0.25):
            text += self.clause(self.head("elseif", self.expression()), depth, indent)
        return text + (
            self.clause(self.pick("#else ", "#{else}"), depth, indent) if self.random_source(0.4) else ""
        )

    def loop(self, depth, indent):
        items = self.pick(
            "$tags", "$nums", "$none", "$missing", "[1..2]", "$user", "$posts", "$name", "[$a, $x]"
        )
        text = self.clause(
            self.head("foreach", f"{self.pick('$x', '$x', '$a', '$name')} in {items}"), depth, indent
        )
        return text + (
            self.clause("#{else}", depth, indent) if not self.legacy and self.random_source(0.2) else ""
        )

    def define(self, depth, indent):
        return self.clause(self.head("define", "$d"), depth, indent)

    def wrapped(self, depth, indent):
        if "w" not in self.macros and self.random_source(0.9):
            return self.condition(depth, indent)
        return self.clause(f"#@w({self.arguments()})", depth, indent)
