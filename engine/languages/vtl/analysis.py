"""Outlines VTL from the nodes as written, since those keep the place of every reference."""

import re
from collections.abc import Callable, Iterable
from itertools import takewhile

from engine.analysis.outline import Call, Include, MethodCall, Outline, Path, Place, Read, Scope, Use
from engine.ir import Module, Options
from engine.languages.html import is_private_method
from engine.languages.vtl.syntax import nodes
from engine.runtime.macros import CallSite

_ARITHMETIC = ("+", "-", "*", "/", "%")
_ASSIGNED_IN_TEXT = re.compile(r"#\{?(?:set|define)\}?\s*\(\s*\$!?\{?(\w+)")
_SCOPE_CONTROL = "context.scope_control."
_COUNTERS = ("directive.foreach.counter.name", "directive.foreach.iterator.name")


class VelocityVisitor:
    """The visitor that outlines a VTL template."""

    def __init__(self, outline: Outline, module: Module, options: Options) -> None:
        self.outline = outline
        self.macros = {definition.at: definition for definition in module.macros}
        properties = options.properties
        self.body_name: str = properties["velocimacro.body_reference"]
        self.loop_names = ["foreach", *(properties[key] for key in _COUNTERS if options.legacy)]
        self.scope_names = [
            key.removeprefix(_SCOPE_CONTROL)
            for key, is_on in properties.items()
            if key.startswith(_SCOPE_CONTROL) and is_on and not key.endswith(".foreach")
        ]
        self.scope = Scope()

    def template(self, body: list[nodes.Statement]) -> None:
        self.scope, place = self.outline.open_scope(None, *self.scope_names)
        self.statements(body, place)

    def statements(self, body: Iterable[nodes.Statement], place: Place, use: Use = "needed") -> None:
        for node in body:
            if isinstance(node, nodes.Output) and node.backslashes % 2 == 0:
                self.reference(node.reference, use, place)
            elif isinstance(node, nodes.Directive):
                _DIRECTIVES.get(node.name, VelocityVisitor.call)(self, node, place)

    def reference(self, node: nodes.Reference, use: Use, place: Place) -> None:
        if use != "tested" and (node.quiet or node.alternate):
            use = "optional"
        path = _path_of(node)
        self.scope.reads.append(Read(path, use, node.at, place))
        if (call := next(iter(node.steps[len(path) - 1 :]), None)) and call.name:
            given = call.arguments or ()
            subject = _whole_path(given[0]) if given else ()
            keys = given[1].items if given[1:] and isinstance(given[1], nodes.Collection) else given[1:2]
            texts = tuple(text for each in keys for text in _text_of(each))
            self.scope.methods.append(
                MethodCall(path, call.name, call.at, place, use, len(given), subject, texts)
            )
        for step in node.steps:
            if step.name == "put" and step.arguments:
                self.outline.keys.update(_text_of(step.arguments[0]))
            self.values(step.arguments or (), "passed" if use == "needed" else use, place)
        if node.alternate:
            self.value(node.alternate, "optional", place)

    def values(self, values: Iterable[nodes.Expression], use: Use, place: Place) -> None:
        for value in values:
            self.value(value, use, place)

    def value(self, node: nodes.Expression, use: Use, place: Place) -> None:
        if isinstance(node, nodes.Reference):
            self.reference(node, use, place)
        elif isinstance(node, nodes.Interpolation):
            self.statements(node.body, place, "needed" if use == "passed" else use)
        elif isinstance(node, nodes.Collection):
            self.values(node.items, use, place)
        elif isinstance(node, nodes.Unary):
            self.value(node.operand, "tested" if node.operator == "!" else use, place)
        elif isinstance(node, nodes.Chain):
            is_sum = node.operands[1].operator in _ARITHMETIC
            self.values((each.value for each in node.operands), use if is_sum else "tested", place)

    def arguments(self, node: nodes.Directive, place: Place) -> None:
        self.values((each.value for each in node.arguments or ()), "passed", place)

    def bind(self, place: Place, *names: str, path: Path = ()) -> Place:
        self.scope.binds.update(names)
        return place.binding(*names, path=path)

    def set_(self, node: nodes.Directive, place: Place) -> None:
        if not node.arguments or not (assigned := node.arguments[0].default):
            self.call(node, place)
            return
        target = node.arguments[0].value
        if isinstance(target, nodes.Reference) and target.steps:
            last = target.steps[-1]
            self.outline.keys.update(_text_of(last.arguments[0]) if last.arguments else [last.name])
        elif isinstance(target, nodes.Reference):
            self.outline.assigned.add(target.name)
        self.value(assigned.value, "passed", place)

    def if_(self, node: nodes.Directive, place: Place) -> None:
        for clause in node.clauses:
            if clause.condition:
                self.value(clause.condition, "tested", place)
            self.statements(clause.body, place)

    def foreach(self, node: nodes.Directive, place: Place) -> None:
        given = [each.value for each in node.arguments or ()]
        if len(given) < 3 or not isinstance(given[0], nodes.Reference):
            return
        items = given[2]
        self.value(items, "passed", place)
        path = place.item_of(_whole_path(items))
        inside = self.bind(self.bind(place, *self.loop_names), given[0].name, path=path)
        for clause, where in zip(node.clauses, (inside, place), strict=False):
            self.statements(clause.body, where)

    def macro(self, node: nodes.Directive, place: Place) -> None:
        outer = self.scope
        self.scope, inside = self.outline.open_scope(self.macros[node.at], self.body_name, *self.scope_names)
        self.values((each.default.value for each in node.arguments or () if each.default), "passed", inside)
        self.statements(node.clauses[0].body, inside)
        self.scope = outer

    def define(self, node: nodes.Directive, place: Place) -> None:
        targets = (each.value for each in node.arguments or ())
        self.outline.assigned.update(each.name for each in targets if isinstance(each, nodes.Reference))
        self.statements(node.clauses[0].body, place._replace(deferred=True))

    def include(self, node: nodes.Directive, place: Place) -> None:
        self.arguments(node, place)
        for each in node.arguments or ():
            self.scope.includes.append(Include(_text_of(each.value), node.at, place, node.name == "parse"))

    def evaluate(self, node: nodes.Directive, place: Place) -> None:
        self.arguments(node, place)
        self.outline.assigned.update(_ASSIGNED_IN_TEXT.findall(node.text))

    def call(self, node: nodes.Directive, place: Place) -> None:
        name, given = node.name.removeprefix("@"), node.arguments or []
        site = CallSite(name, len(given), tuple(each.name for each in given if each.name), bool(node.clauses))
        word = next((each.text for each in given if isinstance(each.value, nodes.Word)), "")
        additions = ("super", "continue", "local", *(("nested", "return") if self.scope.macro else ()))
        # "#fff" and "#top (see above)" are text unless there is a macro of that name.
        may_be_text = not node.clauses and not re.match(r"[^\s(]*\(", node.text.lstrip())
        may_be_text |= is_private_method(self.outline.source.text, name, node.at)
        call = Call(site, node.at, place, (*additions, *nodes.DIRECTIVES, "elseif"), False, may_be_text, word)
        self.scope.calls.append(call)
        self.arguments(node, place)
        for clause in node.clauses:
            self.statements(clause.body, self.bind(place, *node.loop_variables)._replace(deferred=True))


def _path_of(node: nodes.Reference) -> Path:
    return node.name, *(step.name for step in takewhile(lambda step: step.arguments is None, node.steps))


def _whole_path(node: nodes.Expression) -> Path:
    """The path of a reference that has only properties; () for any other value."""
    path = _path_of(node) if isinstance(node, nodes.Reference) else ()
    return path if isinstance(node, nodes.Reference) and len(path) > len(node.steps) else ()


def _text_of(node: nodes.Expression) -> tuple[str, ...]:
    """The string that a node stands for, if it is always the same one."""
    return (node.value,) if isinstance(node, nodes.Literal) and isinstance(node.value, str) else ()


_DIRECTIVES: dict[str, Callable[[VelocityVisitor, nodes.Directive, Place], None]] = {
    "set": VelocityVisitor.set_,
    "local": VelocityVisitor.set_,
    "if": VelocityVisitor.if_,
    "foreach": VelocityVisitor.foreach,
    "macro": VelocityVisitor.macro,
    "define": VelocityVisitor.define,
    "parse": VelocityVisitor.include,
    "include": VelocityVisitor.include,
    "evaluate": VelocityVisitor.evaluate,
    "break": VelocityVisitor.arguments,
    "stop": VelocityVisitor.arguments,
}
