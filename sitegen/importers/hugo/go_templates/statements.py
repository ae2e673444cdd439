"""Translates a shortcode's Go template into the body of a VTL macro."""

import re
from collections import ChainMap, Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sitegen.importers import vtl
from sitegen.importers.hugo.go_templates.functions import name_pattern, short_name, translate_call
from sitegen.importers.hugo.go_templates.parsing import (
    Access,
    Action,
    Block,
    Expression,
    Literal,
    Node,
    accesses,
)
from sitegen.importers.hugo.go_templates.values import (
    BODY,
    FIELDS,
    HOME,
    ITEM_KINDS,
    PAGE,
    SHORTCODE,
    SITE,
    Value,
    constant,
    date_pattern,
)
from sitegen.importers.vtl import UntranslatableError

_GLOBALS = {"site": SITE, "page": PAGE, "hugo": SITE, "now": Value("$site.time", "date")}
_MESSAGES = ("errorf", "warnf", "erroridf", "warnidf")
_MOST_PARTIALS = 30
_MOST_POSITIONS = 10_000
# The parameter that takes a body which Hugo does not read as Markdown.
INNER = "inner"


class _Piece(NamedTuple):
    text: str
    is_directive: bool = False


@dataclass
class Signature:
    """A macro's parameters by the shortcode's names and positions, and how their arguments are converted."""

    names: dict[str | int, str] = field(default_factory=dict)
    markdown: set[str] = field(default_factory=set)
    dates: set[str] = field(default_factory=set)

    def add(self, key: str | int, wish: str = "") -> str:
        """The parameter for an argument, which is added if it is new."""
        if isinstance(key, int) and not 0 <= key < _MOST_POSITIONS:
            raise UntranslatableError(f"the argument at position {key}")
        if key not in self.names:
            name = vtl.variable_name(wish or (key if isinstance(key, str) else f"argument{key + 1}"))
            self.names[key] = _unused(name, set(self.names.values()))
        return self.names[key]

    def parameters(self) -> list[str]:
        """Those that are passed by position come first."""
        count = max((key + 1 for key in self.names if isinstance(key, int)), default=0)
        positional = [self.add(position) for position in range(count)]
        return positional + [name for key, name in self.names.items() if isinstance(key, str)]


class Translator:
    """Writes one macro.

    `partial` gives the nodes of a partial template. `unsafe` are the arguments that some call gives
    a sign of HTML, which Hugo escapes. With `takes_text`, the body is passed as the argument `inner`.
    """

    def __init__(
        self,
        params: Mapping[str, object],
        partial: Callable[[str], list[Node]],
        unsafe: set[str | int],
        takes_text: bool,
    ) -> None:
        self.signature = Signature()
        self.markdown_parameters = self.signature.markdown
        self.date_parameters = self.signature.dates
        self._params = params
        self._partial = partial
        self._unsafe = unsafe
        self._takes_text = takes_text
        self._pieces: list[_Piece] = []
        self._variables: ChainMap[str, Value] = ChainMap({".": SHORTCODE, "$": SHORTCODE})
        self._names: set[str] = set()
        self._assigned: set[str] = set()
        self._read_once: set[str] = set()  # parameters that can serve as the variable they are given to
        self._scratch: dict[object, Value] = {}
        self._flags: set[object] = set()
        self._partials = 0
        self._wish = ""

    def translate(self, nodes: list[Node], given: Iterable[str | int]) -> str:
        """The macro's body. `given` are the arguments that calls pass. Raises UntranslatableError."""
        self._declare_parameters(nodes)
        for key in given:
            self.signature.add(key)
        reads = Counter(map(_argument_key, accesses(nodes)))
        self._read_once = {f"${name}" for key, name in self.signature.names.items() if reads[key] == 1}
        self._nodes(nodes)
        body = _laid_out(self._pieces)
        for key, name in list(self.signature.names.items()):
            if _is_context(key) and not re.search(rf"\$!?\{{?{name}\b", body):
                del self.signature.names[key]
        return body

    def translate_file(self, nodes: list[Node]) -> str:
        """The template for a text file of the home page, with its white space. Raises UntranslatableError."""
        self._variables = ChainMap({".": HOME, "$": HOME})
        self._assigned |= set(_assigned(nodes))
        self._nodes(nodes)
        # The empty comment keeps the line end after a directive.
        return "".join(
            f"{text.replace('#local(', '#set(', 1)}#**#" if is_directive else text
            for text, is_directive in self._pieces
        )

    def reference(self, value: Value) -> str:
        return value.code if value.is_reference else self._local("value", value).code

    def choice(self, condition: Value, chosen: Value, other: Value) -> Value:
        wish, self._wish = self._wish or "choice", ""
        if condition is chosen:
            result = chosen if self._is_spare(chosen) else self._local(wish, chosen)
            self._directive(f"#if(!{result.code})#set({result.code} = {other.code})#end")
        else:
            result = self._local(wish, other)
            self._directive(f"#if({condition.code})#set({result.code} = {chosen.code})#end")
        return Value(result.code, chosen.kind or other.kind)

    def _is_spare(self, value: Value) -> bool:
        """Whether it is a parameter that nothing else reads, and so may be changed."""
        is_held = any(value.code == each.code for each in self._variables.values())
        return value.code in self._read_once and not is_held

    def _declare_parameters(self, nodes: list[Node]) -> None:
        """Names the parameters first, so that no variable takes one's name."""
        self._assigned |= set(_assigned(nodes))
        for access in accesses(nodes):
            if isinstance(key := _argument_key(access), str):
                self.signature.add(key)
            match access:
                case Access(_, (*_, "Set"), (Literal(flag), Literal(True))):
                    self._flags.add(flag)
        for node in nodes:
            if isinstance(node, Action) and node.declares and (key := _argument_key(node.value)) is not None:
                self.signature.add(key, node.variables[0] if isinstance(key, int) else "")

    def _directive(self, code: str) -> None:
        self._pieces.append(_Piece(code, True))

    def _variable(self, wish: str) -> str:
        name = _unused(vtl.variable_name(wish), self._names | set(self.signature.names.values()))
        self._names.add(name)
        return f"${name}"

    def _local(self, wish: str, value: Value) -> Value:
        if not value.code:
            raise UntranslatableError("this use of the shortcode's context")
        variable = self._variable(wish)
        self._directive(f"#local({variable} = {value.code})")
        return replace(value, code=variable, has_operator=False)

    @contextmanager
    def _scope(self, variables: dict[str, Value]) -> Iterator[None]:
        self._variables = self._variables.new_child(variables)
        yield
        self._variables = self._variables.parents

    def _nodes(self, nodes: list[Node]) -> None:
        for node in nodes:
            if isinstance(node, str):
                self._pieces.append(_Piece(vtl.text(node)))
                continue
            try:
                if isinstance(node, Block):
                    with self._scope({}):
                        self._block(node)
                elif node.variables:
                    self._assign(node)
                else:
                    self._print(node.value)
            except UntranslatableError as error:
                error.line = error.line or (node.head if isinstance(node, Block) else node).line
                raise

    def _assign(self, action: Action) -> Value:
        name = action.variables[0]
        self._wish = name if action.declares else ""
        known_names = set(self._names)
        value = self._value(action.value)
        self._wish = ""
        if not action.declares:
            target = self._named(name)
            self._directive(f"#set({target.code} = {value.code})")
            scope = next(scope for scope in self._variables.maps if name in scope)
            kind = value.kind if value.kind != "text" or not target.kind else target.kind
            scope[name] = Value(target.code, kind, target.parameters | value.parameters)
            return scope[name]
        is_new = value.code[1:] in self._names - known_names
        is_changed = any(
            self._variables[each].code == value.code for each in self._assigned & {*self._variables}
        )
        is_plain = re.fullmatch(r"(\$\w+)?", value.code) and name not in self._assigned and not is_changed
        if not (is_new or is_plain or self._is_spare(value)):
            value = self._local(name, value)
        self._variables[name] = replace(value, known=None, entries={}) if name in self._assigned else value
        return self._variables[name]

    def _print(self, expression: Expression) -> None:
        if isinstance(expression, Access):
            if expression.function in _MESSAGES:
                return
            if expression.function in ("break", "continue"):
                self._directive("#break" if expression.function == "break" else "#continue()")
                return
            if expression.function in ("partial", "partialCached", "partials.Include"):
                self._include(expression.arguments)
                return
        value = self._value(expression)
        if isinstance(value.known, str):
            self._pieces.append(_Piece(vtl.text(value.known)))
            return
        unsafe = {self.signature.names.get(key) for key in self._unsafe}
        code = self.reference(value)
        self._pieces.append(
            _Piece(f"$!{{esc.html({code})}}" if value.parameters & unsafe else f"$!{{{code[1:]}}}")
        )

    def _include(self, arguments: tuple[Expression, ...]) -> None:
        name, context, *_ = [*map(self._value, arguments), constant(None), constant(None)]
        self._partials += 1
        if not isinstance(name.known, str) or self._partials > _MOST_PARTIALS:
            raise UntranslatableError("a partial that is chosen by a variable, or that includes itself")
        outer, self._variables = self._variables, ChainMap({".": context, "$": context})
        try:
            nodes = self._partial(name.known)
            self._declare_parameters(nodes)
            self._nodes(nodes)
        except UntranslatableError as error:
            cause = str(error).partition(" in the partial ")[0]
            raise UntranslatableError(f"{cause} in the partial '{name.known}'") from None
        self._variables = outer

    def _block(self, block: Block) -> None:
        head, start = block.head, len(self._pieces)
        variables: dict[str, Value] = {}
        if block.keyword == "range":
            variables = self._loop(head)
        else:
            value = self._assign(head) if head.variables else self._value(head.value)
            if block.keyword == "with":
                is_short = value.is_reference and "(" not in value.code
                variables["."] = value = value if is_short or not value.code else self._local("found", value)
            start = len(self._pieces)
            test = "$!bodyContent" if value.kind == "body" else value.code or "true"
            self._directive(f'#if("{test}" != "")' if value.kind == "body" else f"#if({test})")
        with self._scope(variables):
            self._nodes(block.body)
        if block.otherwise:
            middle = len(self._pieces)
            self._directive("#else")
            self._nodes(block.otherwise)
            following = self._pieces[middle + 1 : middle + 2]
            is_chain = block.keyword != "range" and isinstance(block.otherwise[0], Block)
            if is_chain and len(block.otherwise) == 1 and following and following[0].text.startswith("#if("):
                self._pieces[middle : middle + 2] = [_Piece(f"#else{following[0].text[1:]}", True)]
                return
        if (
            block.keyword != "range"
            and not "".join(piece.text for piece in self._pieces[start + 1 :]).strip()
        ):
            del self._pieces[start:]  # It only checked the arguments.
        else:
            self._directive("#end")

    def _loop(self, head: Action) -> dict[str, Value]:
        items = self._value(head.value)
        items = self._all_arguments() if items.kind == "arguments" else items
        if not items.code:
            raise UntranslatableError("a loop over the shortcode's context")
        code = f"[1..{self.reference(items)}]" if items.kind == "number" else items.code
        kind = "number" if items.kind in ("number", "numbers") else ITEM_KINDS.get(items.kind, "")
        wish = head.variables[-1] if head.variables else "item"
        item = Value(self._variable(wish), kind)
        if len(head.variables) < 2:
            self._directive(f"#foreach({item.code} in {code})")
            return {".": item, **dict.fromkeys(head.variables, item)}
        if items.kind in ("list", "numbers", *ITEM_KINDS):
            self._directive(f"#foreach({item.code} in {code})")
            key = self._local(head.variables[0], Value("$foreach.index", "number"))
        else:  # Data may be a map, whose keys Go gives in order, or a list.
            data = self.reference(items)
            keys = self._local("keys", Value(f"$collection.sort({data}.keySet())"))
            self._directive(f"#foreach({item.code} in {data})")
            key = self._local(head.variables[0], Value("$foreach.index"))
            self._directive(
                f"#if({keys.code})#set({key.code} = {keys.code}[{key.code}])"
                f"#set({item.code} = {data}[{key.code}])#end"
            )
        return {".": item, head.variables[0]: key, head.variables[1]: item}

    def _named(self, name: str) -> Value:
        if name not in self._variables:
            raise UntranslatableError(f"the undefined variable '{name}'")
        return self._variables[name]

    def _value(self, expression: Expression) -> Value:
        if isinstance(expression, Literal):
            return constant(expression.value)
        base, names = expression.base, expression.names
        wish, self._wish = self._wish, ""
        arguments = [self._value(argument) for argument in expression.arguments]
        self._wish = wish
        if expression.function and base not in _GLOBALS:
            return self._call(expression.function, arguments)
        value = (_GLOBALS.get(base) or self._named(base)) if isinstance(base, str) else self._value(base)
        for at, name in enumerate(names, 1):
            value = self._member(value, name, arguments if at == len(names) else [])
        return value

    def _call(self, function: str, arguments: list[Value]) -> Value:
        name, kinds = short_name(function), [value.kind for value in arguments]
        if name in ("isset", "index") and kinds[:1] == ["arguments"]:
            return self._argument(arguments[-1].known)
        arguments = [self._all_arguments() if value.kind == "arguments" else value for value in arguments]
        if name == "newscratch":
            return Value("", "scratch")
        if name == "default" and len(arguments) == 2 and _is_date_layout(arguments[0].known):
            arguments[0] = constant(date_pattern(str(arguments[0].known)))
        if function in ("resources.Get", "resources.GetMatch") and arguments:
            return Value(f"$site.url({arguments[0].code})", "file")
        if name not in ("dict", "ref", "relref") and not all(value.code for value in arguments):
            raise UntranslatableError(f"the shortcode's context as an argument of '{function}'")
        return translate_call(self, function, arguments)

    def _argument(self, key: object) -> Value:
        if not isinstance(key, str | int):
            raise UntranslatableError("an argument whose name is computed")
        name = self.signature.add(key)
        return Value(f"${name}", "text", frozenset([name]))

    def _context(self, key: str, kind: str) -> Value:
        """The parameter by which each call passes its `.Ordinal`, or something of its `.Parent`."""
        name = self.signature.add(key, key.replace(".Get.", ".").lower())
        return Value(f"${name}", kind, frozenset([name]))

    def _of_parent(self, parent: str, name: str, arguments: list[Value]) -> Value:
        """`parent` is ".Parent" or ".Parent.Parent", which is also the kind of that value."""
        if name == "Get" and arguments and isinstance(arguments[0].known, str | int):
            return self._context(f"{parent}.Get.{arguments[0].known}", "text")
        if name == "Name":
            return self._context(parent, "text")
        if name == "Ordinal":
            return self._context(f"{parent}.Ordinal", "number")
        if name == "Parent" and parent.count(".") < 3:
            return self._context(f"{parent}.Parent", f"{parent}.Parent")
        raise UntranslatableError(f"the field '{parent}.{name}'")

    def _all_arguments(self) -> Value:
        """The arguments that were given, as a list if the calls pass them by position and else as a map."""
        names = {
            key: name for key, name in self.signature.names.items() if key != INNER and not _is_context(key)
        }
        is_list = any(isinstance(key, int) for key in names)
        given = self._local("arguments", Value("[]", "list") if is_list else Value("{}"))
        for key in sorted(names, key=str):
            add = f"$ignored = {given.code}.add(${names[key]})"
            put = f"{given.code}[{vtl.literal(key)}] = ${names[key]}"
            self._directive(f'#if(${names[key]} != "")#set({add if is_list else put})#end')
        return given

    def _member(self, value: Value, name: str, arguments: list[Value]) -> Value:
        if value.kind.startswith(".Parent"):
            return self._of_parent(value.kind, name, arguments)
        if arguments:
            return self._method(value, name, arguments)
        if value.kind == "shortcode":
            return self._of_shortcode(name)
        if value.kind == "arguments":
            return self._argument(name)
        if value.kind == "page" and name in ("Scratch", "Store"):
            return Value("", "page scratch")
        if name in value.entries:
            return value.entries[name]
        if name in FIELDS.get(value.kind, {}):
            pattern, kind = FIELDS[value.kind][name]
            is_settings = (value.kind, name) == ("site", "Params")
            code = pattern.format(self.reference(value))
            return Value(code, kind, known=self._params if is_settings else None)
        if value.kind not in ("", "params", "dict"):
            raise UntranslatableError(f"the field '.{name}'")
        known = value.known if isinstance(value.known, Mapping) else {}
        name = next((key for key in known if key.lower() == name.lower()), name)  # Hugo ignores the case.
        inner = known.get(name)
        return Value(f"{self.reference(value)}.{name}", known=inner if isinstance(inner, Mapping) else None)

    def _of_shortcode(self, name: str) -> Value:
        if name in ("Inner", "InnerDeindent"):
            return replace(self._argument(INNER), parameters=frozenset()) if self._takes_text else BODY
        if name in ("Parent", "Ordinal"):
            return self._context(f".{name}", ".Parent" if name == "Parent" else "number")
        if name == "IsNamedParams":
            keys = (key for key in self.signature.names if isinstance(key, str) and not _is_context(key))
            names = [f"${self.signature.names[key]}" for key in keys]
            return Value(" || ".join(names) or "false", has_operator=len(names) > 1)
        members = {
            "Page": PAGE,
            "Site": SITE,
            "Params": Value("", "arguments"),
            "Scratch": Value("", "scratch"),
            "Store": Value("", "scratch"),
            "Position": Value("$page.source", "text"),
            "Name": constant(""),
        }
        if name not in members:
            raise UntranslatableError(f"the field '.{name}'")
        return members[name]

    def _method(self, value: Value, name: str, arguments: list[Value]) -> Value:
        first = arguments[0]
        match value.kind, name:
            case "shortcode", "Get":
                return self._argument(first.known)
            case "page", "RenderString":
                return translate_call(self, "markdownify", arguments)
            case "page", "Param":
                own = Value(f"{value.code}[{first.code}]")
                return self.choice(own, own, Value(f"$site.params[{first.code}]"))
            case "page" | "site", "GetPage":
                return Value(f"$site.page({arguments[-1].code})", "page")
            case "date" | "", "Format":
                return translate_call(self, "dateFormat", [first, value])
            case "files", "Get" | "GetMatch" if "*" not in first.code:
                return replace(first, kind="file", known=None)
            case "files", "Match":
                return self._matching(value, first)
            case "files", "GetMatch":
                return Value(f"$collection.first({self._matching(value, first).code})", "page file")
            case "files", "ByType" if first.known == "image":
                types = vtl.literal([f"image/{each}" for each in ("jpeg", "png", "gif", "webp")])
                return Value(f'$collection.where({value.code}, "type", "in", {types})', "files")
            case "file" | "page file", "Resize" | "Fit" | "Fill" | "Crop":
                return self._resized(value, name, first)
            # A page's flag says that a script is loaded already, or asks the layout for one.
            case "page scratch", "Get" if first.known in self._flags:
                return constant(False)
            case "page scratch", "Set" if first.known in self._flags:
                return constant("")
            case "scratch", "Get" if first.known in self._scratch:
                return self._scratch[first.known]
            case "scratch", "Set" | "Add" if isinstance(first.known, str) and len(arguments) == 2:
                return self._store(first.known, arguments[1], name == "Add")
            case "page scratch", _:
                raise UntranslatableError("values that calls share through the page's '.Scratch' or '.Store'")
        raise UntranslatableError(f"the method '.{name}'")

    def _matching(self, files: Value, glob: Value) -> Value:
        pattern = name_pattern(self, glob)
        matching, file = self._local("matching", Value("[]", "files")), self._variable("file")
        self._directive(f"#foreach({file} in {files.code})")
        self._directive(
            f"#if({file}.name.matches({pattern}))#set($ignored = {matching.code}.add({file}))#end"
        )
        self._directive("#end")
        return matching

    def _resized(self, file: Value, method: str, options: Value) -> Value:
        if side := re.match(r'"(\d+|\$!\{\w+\})x(?:"| [a-z])', options.code):
            width = re.sub(r"\$!\{(\w+)\}", r"$math.toInteger($\1)", side[1])
            return Value(f'$site.image({file.code}, {{"width": {width}, "optional": true}})', "image")
        text = self.reference(options)
        sides = self._local("size", Value(rf"{text}.replaceAll('.*?(\d*x\d+|\d+x).*', '$1').split('x', -1)"))
        size = f'"width": $math.toInteger({sides.code}[0]), "height": $math.toInteger({sides.code}[1])'
        fit = ', "fit": "contain"' if method == "Fit" else ""
        return Value(f'$site.image({file.code}, {{{size}{fit}, "optional": true}})', "image")

    def _store(self, key: str, value: Value, adds: bool) -> Value:
        if key not in self._scratch:
            self._scratch[key] = replace(self._local(key, value), known=None)
        elif adds and self._scratch[key].kind not in ("text", "number"):
            raise UntranslatableError("'.Add' on a list")
        else:
            variable = self._scratch[key].code
            self._directive(f"#local({variable} = {f'{variable} + ' if adds else ''}{value.operand})")
        return constant("")


def _is_context(key: str | int) -> bool:
    return str(key).startswith(".")


def _unused(name: str, taken: set[str]) -> str:
    return next(
        each for each in (name, *(f"{name}{n}" for n in range(2, len(taken) + 3))) if each not in taken
    )


def _is_date_layout(value: object) -> bool:
    return isinstance(value, str) and "2006" in value and bool(re.search("Jan|01", value))


def _argument_key(expression: Expression) -> str | int | None:
    """The name or the position in `.Get "name"`."""
    match expression:
        case Access("." | "$", ("Get",), (Literal(str() | int() as key),)):
            return key
    return None


def _assigned(nodes: list[Node]) -> Iterator[str]:
    """The variables that get a second value."""
    for node in nodes:
        if isinstance(node, Block):
            yield from _assigned([node.head, *node.body, *node.otherwise])
        elif isinstance(node, Action) and not node.declares:
            yield from node.variables


def _laid_out(pieces: list[_Piece]) -> str:
    """The pieces, with a line of its own for each directive that starts one, and no needless braces."""
    pieces = [piece for piece in pieces if piece.text]
    code = ""
    for piece, following in zip(pieces, [*pieces[1:], _Piece("\n")], strict=False):
        text, line = piece.text, code.rpartition("\n")[2]
        runs_on = re.match(r"[\w.\[(@{}|-]", following.text)
        if not piece.is_directive:
            is_reference = re.fullmatch(r"\$!\{.*\}", text, re.DOTALL)
            text = f"$!{text[3:-1]}" if is_reference and not runs_on else text
        elif not line.strip() and (following.is_directive or not code):
            text += f"\n{line}"
        elif runs_on or following.text.lstrip().startswith("("):
            text = re.sub(r"#(else|end|break)\Z", r"#{\1}", text)
        code += text
    return re.sub(r"\n\s*\n", "\n", code).strip() if "<pre" not in code else code.strip()
