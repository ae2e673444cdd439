"""Lowers an expression for the use that is made of it, and reads variables.

`optional` gives an expression that is None where FreeMarker's value is missing; `required` gives
one that fails there, naming what was written.
"""

from engine import ir
from engine.ir import FRAME, RENDER, SUBJECT, Call, Const, Expression, IfPresent
from engine.languages.ftl.runtime import access, operators, scopes
from engine.languages.ftl.runtime.values import missing, truth
from engine.languages.ftl.syntax.grammar import Node
from engine.languages.ftl.syntax.places import Place

_CONDITIONS = {"not", "logic", "comparison", "exists"}
_NEVER_MISSING = {
    *("constant", "string", "sequence", "hash", "arithmetic", "sign", "range", "digits"),
    *_CONDITIONS,
}


def optional(node: Node, place: Place) -> Expression:
    place.template.nodes.add(node.start)
    return place.template.lowerings[node.kind](node, place)


def required(node: Node, place: Place) -> Expression:
    if node.kind in _NEVER_MISSING:
        return optional(node, place)
    place.template.nodes.add(node.start)
    if node.kind == "variable" and node.value[:1] != "@":
        return read_variable(node, place, scopes.read_required)
    if node.kind == "member" and not is_special_member(node):
        arguments = required(node.parts[0], place), Const(node.value), Const(place.written(node))
        return Call(access.required_member, arguments, node.start)
    return IfPresent(optional(node, place), SUBJECT, Call(missing, (Const(place.written(node)),), node.start))


def all_required(nodes: tuple[Node, ...], place: Place) -> tuple[Expression, ...]:
    return tuple(required(each, place) for each in nodes)


def condition(node: Node, place: Place) -> Expression:
    value = required(node, place)
    return value if node.kind in _CONDITIONS else ir.Test(value, truth, node.start)


def guarded(node: Node, place: Place) -> Expression:
    """The operand of `!` or `??`. In parentheses, any part of it may be missing."""
    if node.kind != "group":
        return optional(node, place)
    names, root = [], node.parts[0]
    while root.kind == "member":
        names.append(root.value)
        root = root.parts[0]
    if root.kind == "variable":
        value = optional(root, place)
        for name in reversed(names):
            place.template.nodes.add(node.start)
            value = Call(access.member, (value, Const(name)), node.start)
        return value
    return Call(operators.unless_missing, (RENDER, closure(optional(node, place))), node.start)


def exists(node: Node, place: Place) -> Expression:
    return IfPresent(guarded(node.parts[0], place), Const(True), Const(False))


def closure(value: Expression, *parameters: ir.Target) -> ir.Closure:
    label = ir.Label()
    return ir.Closure((ir.Exit(label, value),), parameters, label)


def here(place: Place) -> tuple[Expression, ...]:
    """The arguments with which a runtime function can see every variable of this place."""
    return RENDER, FRAME, Const(place.variables)


def read_variable(node: Node, place: Place, read: ir.Function | None = None) -> Expression:
    """The expression that reads a variable.

    A loop variable that is null lets an outer variable of its name show through.
    """
    read = read or (scopes.read_any if node.value[:1] == "@" else scopes.read)
    found: Expression = Call(read, (RENDER, FRAME, Const(node.value)), node.start)
    for name, key, part in place.variables:
        if name == node.value:
            place.template.nodes.add(node.start)
            found = IfPresent(
                Call(part, (ir.Local(key),), node.start) if part else ir.Local(key), SUBJECT, found
            )
    return found


def is_special_member(node: Node) -> bool:
    """Whether a member is really part of a special variable or a built-in.

    `.vars.name` and `?string.short` are not members of a value.
    """
    target = node.parts[0]
    return (target.kind == "special" and target.value == "vars") or takes_format(target)


def takes_format(node: Node) -> bool:
    return node.kind == "built-in" and node.value in ("string", "date", "time", "datetime")
