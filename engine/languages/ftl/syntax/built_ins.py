"""Lowers `value?name(arguments)`. Most built-ins are runtime functions; the rest are the forms here."""

from collections.abc import Callable
from typing import NamedTuple

from engine import ir
from engine.errors import nearest
from engine.ir import RENDER, SUBJECT, Call, Const, Expression, IfPresent
from engine.languages.ftl.runtime import evaluation, operators, templates
from engine.languages.ftl.runtime.built_ins import BUILT_INS, escapes, inspection, sequences
from engine.languages.ftl.runtime.output_formats import AUTOESCAPE
from engine.languages.ftl.runtime.scopes import LoopVariable
from engine.languages.ftl.runtime.values import FALSE_NOTHING, as_sequence, has_content, unsupported
from engine.languages.ftl.syntax.grammar import Node
from engine.languages.ftl.syntax.operands import (
    all_required,
    closure,
    condition,
    exists,
    guarded,
    here,
    optional,
    required,
)
from engine.languages.ftl.syntax.places import Place

Arguments = tuple[Node, ...]
_MANY = 10_000


class _Form(NamedTuple):
    """A built-in that is not a function of its operand's value, with the arguments that it can take."""

    lower: Callable[[Node, Place, Arguments], Expression]
    least: int = 0
    most: int = 0


def lower_built_in(node: Node, place: Place, given: Arguments = ()) -> Expression:
    _check(node, place, len(given))
    if node.value in _FORMS:
        return _FORMS[node.value].lower(node, place, given)
    applied = _applied(node, place, given)
    if node.value in sequences.TAKE_LAMBDAS:
        return Call(as_sequence, (RENDER, applied), _name_at(node, place))
    return applied


def lazily(node: Node, place: Place) -> Expression:
    """A sequence that is read once, in order: ?filter and its kin then work only as far as it is read."""
    target = node.parts[0] if node.kind == "call" else node
    if target is node or target.kind != "built-in" or target.value not in sequences.TAKE_LAMBDAS:
        return required(node, place)
    place.template.nodes.add(node.start)
    _check(target, place, len(node.parts) - 1)
    return _applied(target, place, node.parts[1:])


def takes_arguments(name: str) -> bool:
    return _counts(name)[1] > 0


def _applied(node: Node, place: Place, given: Arguments) -> Expression:
    name = node.value
    built_in = BUILT_INS[name]
    if place.form is AUTOESCAPE and place.escaping:
        built_in = escapes.UNDER_AUTOESCAPE.get(name, built_in)
    operand = (lazily if name in sequences.READ_LAZILY else required)(node.parts[0], place)
    arguments = [_argument(name, each, place) for each in given]
    return Call(built_in.apply, (RENDER, operand, *arguments), _name_at(node, place))


def _argument(name: str, node: Node, place: Place) -> Expression:
    if node.kind != "lambda" or name not in sequences.TAKE_LAMBDAS:
        return optional(node, place)
    key = place.template.new_key()
    inside = place.binding(LoopVariable(node.value, key))
    return closure(required(node.parts[0], inside), ir.Local(key))


def _name_at(node: Node, place: Place) -> int:
    """Where the built-in's own name is, for it may be one of several in a row."""
    found = place.template.context.source.text.rfind("?", node.parts[0].end, node.end)
    return node.start if found < 0 else found


def _check(node: Node, place: Place, count: int) -> None:
    name, at = node.value, _name_at(node, place)
    if name in _UNSUPPORTED:
        raise place.error(f"the built-in ?{name} is not supported", at, _UNSUPPORTED[name])
    if name not in _FORMS and name not in BUILT_INS:
        raise place.error(f"there is no built-in ?{name}", at, nearest(name, [*_FORMS, *BUILT_INS], "?{}"))
    if name in escapes.LEGACY_ESCAPES and place.escaping and place.form is not AUTOESCAPE:
        raise place.error(f"?{name} is not allowed where escaping is automatic", at, "leave it out")
    least, most = _counts(name)
    if not least <= count <= most:
        wanted = f"{least} or more" if most == _MANY else f"{least} to {most}" if most > least else least
        raise place.error(f"?{name} takes {wanted} argument{'s' * (most > 1)}, not {count}", at)


def _counts(name: str) -> tuple[int, int]:
    if name in _FORMS:
        return _FORMS[name].least, _FORMS[name].most
    return (BUILT_INS[name].required, len(BUILT_INS[name].parameters)) if name in BUILT_INS else (0, 0)


def _then(node: Node, place: Place, given: Arguments) -> Expression:
    return ir.Conditional(condition(node.parts[0], place), *all_required(given, place))


def _switch(node: Node, place: Place, given: Arguments) -> Expression:
    cases = ir.ListOf(tuple(closure(required(each, place)) for each in given))
    return Call(operators.switch, (RENDER, required(node.parts[0], place), cases), node.start)


def _first_present(node: Node, place: Place, given: Arguments) -> Expression:
    values = guarded(node.parts[0], place), *(optional(each, place) for each in given)
    return Call(operators.first_present, values, node.start)


def _if_exists(node: Node, place: Place, given: Arguments) -> Expression:
    return IfPresent(guarded(node.parts[0], place), SUBJECT, Const(FALSE_NOTHING))


def _has_content(node: Node, place: Place, given: Arguments) -> Expression:
    return Call(has_content, (guarded(node.parts[0], place),), node.start)


def _of_loop(node: Node, place: Place, given: Arguments) -> Expression:
    operand = node.parts[0]
    state = dict(place.loops).get(operand.value) if operand.kind == "variable" else None
    if state is None:
        raise place.error(f"?{node.value} needs the variable of a #list that is open here", node.start)
    function = inspection.OF_LOOPS.get(node.value, inspection.item_cycle)
    return Call(function, (ir.Local(state), *(optional(each, place) for each in given)), node.start)


def _markup(node: Node, place: Place, given: Arguments) -> Expression:
    if place.form.escape is None:
        hint = 'name the file .ftlh, or start it with <#ftl output_format="HTML">'
        raise place.error(f"?{node.value} needs an output format that is markup", node.start, hint)
    arguments = RENDER, required(node.parts[0], place), Const(place.form), Const(node.value == "esc")
    return Call(escapes.as_markup, arguments, node.start)


def _evaluated(node: Node, place: Place, given: Arguments) -> Expression:
    template = place.template
    front_end = template.string_front_end(node.value == "eval", place.form, place.escaping)
    origin = Const(templates.Origin(template.options, front_end))
    arguments = *here(place), origin, required(node.parts[0], place)
    if node.value == "eval":
        return Call(evaluation.evaluate, arguments, node.start)
    return Call(evaluation.interpret, (*arguments, Const(place.form is AUTOESCAPE)), node.start)


def _absolute_name(node: Node, place: Place, given: Arguments) -> Expression:
    arguments = RENDER, Const(place.template.options.name), *all_required((*node.parts, *given), place)
    return Call(templates.absolute_name, arguments, node.start)


def _needs_java(node: Node, place: Place, given: Arguments) -> Expression:
    """Lowers a built-in that needs Java.

    It fails only if it is reached, as in a FreeMarker that forbids it, so the rest of a library works.
    """
    return Call(unsupported, (Const(node.value),), _name_at(node, place))


_FORMS = {
    "then": _Form(_then, 2, 2),
    "switch": _Form(_switch, 2, _MANY),
    "default": _Form(_first_present, 1, _MANY),
    "exists": _Form(lambda node, place, _: exists(node, place)),
    "if_exists": _Form(_if_exists),
    "has_content": _Form(_has_content),
    **dict.fromkeys(inspection.OF_LOOPS, _Form(_of_loop)),
    "item_cycle": _Form(_of_loop, 1, _MANY),
    **dict.fromkeys(("esc", "no_esc"), _Form(_markup)),
    **dict.fromkeys(("eval", "interpret"), _Form(_evaluated)),
    "absolute_template_name": _Form(_absolute_name, 0, 1),
    **dict.fromkeys(("api", "new"), _Form(_needs_java)),
}
_UNSUPPORTED = {
    name: reason
    for reason, names in {
        "it works on XML nodes": "ancestors children parent root next_sibling previous_sibling"
        " node_name node_type node_namespace",
        "it came after FreeMarker 2.3.31, which this engine follows": "cn c_lower_case c_upper_case"
        " blank_to_null empty_to_null trim_to_null",
    }.items()
    for name in names.split()
}
