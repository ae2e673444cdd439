"""Lowers VTL's directives to the shared tree."""

from collections.abc import Callable
from operator import ge
from typing import NamedTuple

from engine import ir
from engine.errors import Source, TemplateError
from engine.ir import BODY, FRAME, OUT, RENDER, SUBJECT, Call, Const, Do, Options
from engine.languages.html import is_private_method
from engine.languages.mistakes import EVALUATED, reporting
from engine.languages.vtl.runtime import calls, directives, references, scopes, values
from engine.languages.vtl.syntax import mistakes, nodes
from engine.languages.vtl.syntax.values import ValueLowering


class JumpTargets(NamedTuple):
    """What the jumps at some place in a template would leave."""

    scope: ir.Label
    loop: ir.Label | None = None
    macro: ir.Label | None = None
    in_macro: bool = False


def lower(body: list[nodes.Statement], source: Source, options: Options) -> ir.Module:
    label = ir.Label()
    lowering = Lowering(source, options, JumpTargets(label))
    scope = "evaluate" if options.name == EVALUATED else "template"
    statements = lowering.function_body(body, JumpTargets(label), scope, 0)
    null_is_unset = not (options.legacy or lowering.strict)
    module = ir.Module(statements, label, options.autoescape, tuple(lowering.macros), null_is_unset)
    if lowering.writes_html:
        lowering.note(mistakes.hash_interpolations(source.text))
    # A loop's variable and a macro's parameter are gone by the time that a render reports the mistakes.
    found = (
        each._replace(if_defined="") if each.if_defined in lowering.bound else each
        for each in lowering.mistakes.values()
    )
    return reporting(module, source, tuple(found))


class Lowering(ValueLowering):
    """The lowering of statements, with a method for each directive."""

    def __init__(self, source: Source, options: Options, targets: JumpTargets) -> None:
        super().__init__(source, options)
        self.targets = targets
        self.macros: list[ir.MacroDefinition] = []
        self.macro_names: dict[str, bool] = {}  # True once the definition has ended.
        self.bound: set[str] = set()  # The names that a loop, a macro or an assignment gives a value.
        self.has_locals = False
        self.rules = ir.CallRules(
            store="nowhere" if options.legacy else "shared",
            extra_is_error=False,
            missing_is_error=False,
            depth_property="velocimacro.max_depth",
            wrap=calls.wrap,
            takes_deferred=options.legacy,
        )

    def statements(self, body: list[nodes.Statement]) -> ir.Body:
        lowered: list[ir.Statement] = []
        for node in body:
            if isinstance(node, nodes.Text | nodes.Verbatim):
                lowered.append(ir.Text(node.text, node.at))
            elif isinstance(node, nodes.Output):
                lowered += self.output(node)
            elif isinstance(node, nodes.Directive):
                self.note(mistakes.in_directive(node, self.source.text))
                lowered += _DIRECTIVES.get(node.name, Lowering.call)(self, node)
            elif isinstance(node, nodes.EscapedCall):
                lowered += self._escaped_call(node)
            elif isinstance(node, nodes.Filtered):
                arguments = RENDER, OUT, ir.Closure(self.statements(node.body)), Const(node.function)
                lowered.append(Do(Call(directives.write_filtered, arguments, node.at)))
        return tuple(lowered)

    def within(
        self, body: list[nodes.Statement], targets: JumpTargets, scope: str = "", at: int = 0
    ) -> ir.Body:
        """A body lowered in another place, with the scope object of that name if it is turned on."""
        outer, self.targets = self.targets, targets
        lowered = self.statements(body)
        self.targets = outer
        if scope and self.properties.get(f"context.scope_control.{scope}"):
            return (Do(Call(scopes.run_in_scope, (RENDER, OUT, Const(scope), ir.Closure(lowered)), at)),)
        return lowered

    def function_body(
        self, body: list[nodes.Statement], targets: JumpTargets, scope: str, at: int
    ) -> ir.Body:
        """The body of a template or macro, at whose end each #local is undone."""
        outer, self.has_locals = self.has_locals, False
        lowered = self.within(body, targets, scope, at)
        if self.has_locals:
            undo = Do(Call(scopes.put_back, (RENDER, ir.Local(calls.LOCALS_KEY)), at))
            lowered = (ir.Section(lowered, cleanup=(undo,)),)
        self.has_locals = outer
        return lowered

    def misuse(self, node: nodes.Directive, usage: str) -> TemplateError:
        hint = f"write it so, or \\#{node.name} if text is meant"
        return self.source.error(f"#{node.name} is written {usage}", node.at, hint)

    def arguments(self, node: nodes.Directive, least: int, most: int, usage: str) -> list[nodes.Expression]:
        found = [each.value for each in node.arguments or ()]
        if not least <= len(found) <= most or any(type(each) is nodes.Word for each in found):
            raise self.misuse(node, usage)
        return found

    def _escaped_call(self, node: nodes.EscapedCall) -> ir.Body:
        halved, whole = (ir.Text("\\" * (node.backslashes // 2)),), (ir.Text("\\" * node.backslashes),)
        if node.name in self.macro_names:
            return halved if self.macro_names[node.name] else whole
        return (ir.If(((Call(calls.is_library_macro, (RENDER, Const(node.name)), 0), halved),), whole),)

    def set_(self, node: nodes.Directive) -> ir.Body:
        if not node.arguments or not (assigned := node.arguments[0].default):
            return self.call(node)
        target = node.arguments[0].value
        assert isinstance(target, nodes.Reference)
        self.bound.add(target.name)
        value = self.value(assigned.value)
        keeps_null = not self.legacy or self.strict or self.properties["directive.set.null.allowed"]
        if node.name == "local":
            if target.steps:
                raise self.misuse(node, "#local($name = value)")
            self.has_locals = True
            return (Do(Call(calls.set_local, (RENDER, FRAME, Const(target.name), value), node.at)),)
        if not target.steps:
            name = target.text[1:] if self.legacy else target.name
            if keeps_null:
                return (ir.Assign(ir.Variable(name), value),)
            return (
                Do(ir.IfPresent(value, Call(references.assign, (RENDER, Const(name), SUBJECT), node.at))),
            )
        owner, last = self.path(target.name, target.steps[:-1], target.at, self.strict), target.steps[-1]
        function: ir.Function = references.assign_property if last.name else references.assign_index
        key = self.value(last.arguments[0]) if last.arguments and not last.name else Const(last.name)
        store = Call(
            function, (RENDER, value if keeps_null else SUBJECT, owner, key, Const(self.strict)), last.at
        )
        return (Do(store if keeps_null else ir.IfPresent(value, store)),)

    def if_(self, node: nodes.Directive) -> ir.Body:
        branches, otherwise = [], tuple[ir.Statement, ...]()
        for clause in node.clauses:
            if clause.condition is None:
                otherwise = self.statements(clause.body)
            else:
                branches.append((self.condition(clause.condition), self.statements(clause.body)))
        return (ir.If(tuple(branches), otherwise),)

    def foreach(self, node: nodes.Directive) -> ir.Body:
        given = [each.value for each in node.arguments or ()]
        if self.legacy and len(given) in (2, 4) and type(given[0]) is nodes.Reference:
            return ()  # Velocity 1.7 takes the body for the list, and finds it empty.
        if len(given) < 3 or type(given[0]) is not nodes.Reference or type(given[2]) is nodes.Word:
            error = self.misuse(node, "#foreach($item in $items)")
            if len(given) > 3 and type(given[1]) is nodes.Reference:
                error.hint = (
                    "for a map, write #foreach($entry in $map.entrySet()), then $entry.key and $entry.value"
                )
            elif given:
                error.hint = "both names start with $, and a range is written [1..5]"
            raise error
        self.bound.add(given[0].name)
        self.note(mistakes.in_loop(node, self.source.text, not self.legacy))
        source = given[2]
        is_range = type(source) is nodes.Collection and source.kind == "range"
        items = self.range(source) if type(source) is nodes.Collection and is_range else self.value(source)
        lenient = self.properties["directive.foreach.skip_invalid"]
        iterate: ir.Function = values.items_of if lenient else values.items_or_error
        label = ir.Label()
        outer, self.loop = self.loop, label if self.properties["context.scope_control.foreach"] else None
        body = self.within(node.clauses[0].body, self.targets._replace(scope=label, loop=label))
        self.loop = outer
        otherwise = self.statements(node.clauses[1].body) if node.clauses[1:] else ()
        state = ir.Variable("foreach" if self.properties["context.scope_control.foreach"] else "@foreach")
        if (most := self.properties["directive.foreach.max_loops"]) > 0:
            is_over = ir.Operation(
                ">=", ir.LoopField(label, state, "index", Const(0)), Const(most), ge, node.at
            )
            body = (ir.If(((is_over, (ir.Exit(label),)),)), *body)
        state_class = scopes.LegacyForeach if self.legacy else scopes.Foreach
        target = ir.Variable(given[0].name)
        loop = ir.Loop(
            target, items, iterate, body, label, node.at, otherwise, state, state_class, plain_lists=True
        )
        return self._with_counters(loop, state) if self.legacy else (loop,)

    def _with_counters(self, loop: ir.Loop, state: ir.Variable) -> ir.Body:
        keys = ("counter.name", "iterator.name", "counter.initial.value")
        counter, has_next, first = (Const(self.properties[f"directive.foreach.{key}"]) for key in keys)
        earlier = ir.Local(f"@counters {loop.at}")
        count = Do(Call(scopes.count_iteration, (RENDER, state, counter, first, has_next), loop.at))
        put_back = Do(Call(scopes.put_back, (RENDER, earlier), loop.at))
        items = ir.Local(f"@items {loop.at}")
        counted = (
            ir.Assign(earlier, Call(scopes.remember, (RENDER, counter, has_next), loop.at)),
            ir.Section((loop._replace(items=items, body=(count, *loop.body)),), cleanup=(put_back,)),
        )
        # With nothing to walk, Velocity 1.7 touches no variable, which shows inside a macro.
        return (
            ir.Assign(items, Call(loop.iterate, (loop.items,), loop.at)),
            ir.If(((ir.IfPresent(items, Const(True)), counted),)),
        )

    def macro(self, node: nodes.Directive) -> ir.Body:
        if not node.arguments or type(node.arguments[0].value) is not nodes.Word:
            raise self.misuse(node, "#macro(name $first $second)")
        name, *given = node.arguments
        self.macro_names.setdefault(name.text, False)
        label = ir.Label()
        parameters = self._parameters(given)
        self.bound.update(each.name for each in parameters)
        catch_all = parameters.pop().name if given and given[-1].catch_all else None
        body = self.function_body(
            node.clauses[0].body, JumpTargets(label, None, label, True), "macro", node.at
        )
        self.macro_names[name.text] = True
        self.macros.append(
            ir.MacroDefinition(
                name.text, tuple(parameters), body, label, self.rules, node.at, catch_all, node.doc, node.text
            )
        )
        return ()

    def _parameters(self, given: list[nodes.Argument]) -> list[ir.Parameter]:
        parameters: list[ir.Parameter] = []
        for each in given:
            if type(each.value) is not nodes.Reference:
                raise self.source.error("a macro's parameter is a variable, such as $title", each.at)
            if each.catch_all and each is not given[-1]:
                raise self.source.error("only the last parameter can end in ...", each.at)
            if each.default:
                parameters.append(
                    ir.Parameter(each.text[1:], self.value(each.default.value), each.default.text)
                )
            elif parameters and parameters[-1].default and not each.catch_all:
                raise self.source.error(
                    f"{each.text} needs a default, as the parameter before it has one", each.at
                )
            else:
                parameters.append(ir.Parameter(each.text[1:].partition(".")[0]))
        return parameters

    def define(self, node: nodes.Directive) -> ir.Body:
        (target,) = self.arguments(node, 1, 1, "#define($name)")
        if type(target) is not nodes.Reference:
            raise self.misuse(node, "#define($name)")
        label = ir.Label()
        body = self.within(
            node.clauses[0].body, JumpTargets(label, in_macro=self.targets.in_macro), "define", node.at
        )
        limit = Const(self.properties["directive.define.max_depth"])
        block = Call(directives.DefinedBlock, (ir.Closure(body, (), label), limit), node.at)
        return (ir.Assign(ir.Variable(target.name), block),)

    def parse(self, node: nodes.Directive) -> ir.Body:
        name = self.arguments(node, 1, 99 if self.legacy else 1, '#parse("name.vm")')[0]
        return (Do(Call(directives.parse, (RENDER, OUT, self.value(name)), node.at)),)

    def include(self, node: nodes.Directive) -> ir.Body:
        names = self.arguments(node, 0, len(node.text), '#include("name.txt")')
        return tuple(Do(Call(directives.include, (RENDER, OUT, self.value(name)), node.at)) for name in names)

    def evaluate(self, node: nodes.Directive) -> ir.Body:
        (text,) = self.arguments(node, 1, 1, "#evaluate($text)")
        is_string = type(text) is nodes.Literal and isinstance(text.value, str)
        if not (is_string or isinstance(text, nodes.Reference | nodes.Interpolation)):
            raise self.misuse(node, "#evaluate($text)")
        return (
            Do(Call(directives.evaluate, (RENDER, OUT, self.value(text), Const(self.escaping)), node.at)),
        )

    def break_(self, node: nodes.Directive) -> ir.Body:
        if scope := self.arguments(node, 0, 1, "#break or #break($scope)"):
            return (Do(Call(scopes.leave, (self.value(scope[0]),), node.at)),)
        return (ir.Exit(self.targets.scope),)

    def stop(self, node: nodes.Directive) -> ir.Body:
        self.arguments(node, 0, 1, '#stop or #stop("why")')
        return (Do(Call(directives.stop, (), node.at)),)

    def call(self, node: nodes.Directive) -> ir.Body:
        """A macro call. Where no macro has the name, it may be one of the additions to VTL."""
        name, given = node.name[bool(node.clauses) :], node.arguments or []
        names = tuple(each.name for each in given if each.name)
        if misplaced := next((each for each in given[len(given) - len(names) :] if not each.name), None):
            raise self.source.error("an argument with no name cannot follow a named one", misplaced.at)
        site = calls.VelocityCallSite(name, len(given), names, bool(node.clauses))
        site.source, site.at, site.written = self.source, node.at, node.text
        site.has_parentheses = node.arguments is not None
        site.is_quiet = node.at in self.mistakes or is_private_method(self.source.text, name, node.at)
        site.argument_texts = tuple(each.text for each in given)
        site.bare_word = next((each.text for each in given if type(each.value) is nodes.Word), None)
        site.deferred = self.legacy
        arguments = tuple(self.value(each.value) for each in given)
        passed = tuple(map(_deferred, arguments)) if self.legacy else arguments
        invoke = ir.Invoke(site, passed, node.at, self._body(node) if node.clauses else None)
        addition = self._addition(node, invoke, arguments) if site.has_parentheses else None
        if addition is None:
            return (invoke,)
        return (ir.If(((Call(calls.is_macro, (RENDER, Const(name)), node.at), (invoke,)),), (addition,)),)

    def _body(self, node: nodes.Directive) -> ir.Closure:
        label = ir.Label()
        body = self.within(node.clauses[0].body, self.targets._replace(scope=label), node.name[1:], node.at)
        return ir.Closure(body, tuple(map(ir.Variable, node.loop_variables)), label)

    def _addition(
        self, node: nodes.Directive, invoke: ir.Invoke, arguments: tuple[ir.Expression, ...]
    ) -> ir.Statement | None:
        targets = self.targets
        if node.name == "nested" and targets.in_macro and not invoke.site.names:
            return Do(Call(calls.nested, (OUT, BODY, *arguments), node.at))
        if node.name in ("super", "@super") and targets.in_macro:
            return invoke._replace(macro=Call(calls.overridden, (RENDER, ir.MACRO), node.at))
        if arguments:
            return None
        if node.name == "super":
            where = Const(self.options.name), Const(self.options.level)
            return Do(Call(directives.parse_overridden, (RENDER, OUT, *where), node.at))
        if node.name == "return" and targets.macro:
            return ir.Exit(targets.macro)
        return ir.Continue(targets.loop) if node.name == "continue" and targets.loop else None


def _deferred(value: ir.Expression) -> ir.Closure:
    label = ir.Label()
    return ir.Closure((ir.Exit(label, value),), (), label)


_DIRECTIVES: dict[str, Callable[[Lowering, nodes.Directive], ir.Body]] = {
    "set": Lowering.set_,
    "local": Lowering.set_,
    "if": Lowering.if_,
    "foreach": Lowering.foreach,
    "macro": Lowering.macro,
    "define": Lowering.define,
    "parse": Lowering.parse,
    "include": Lowering.include,
    "evaluate": Lowering.evaluate,
    "break": Lowering.break_,
    "stop": Lowering.stop,
}
