"""Lowers each kind of expression to the shared tree."""

import re
from functools import reduce

from engine import ir
from engine.ir import FRAME, RENDER, SUBJECT, Call, Const, Expression, IfPresent
from engine.languages.ftl.runtime import access, arithmetic, calls, operators, printing, special, templates
from engine.languages.ftl.runtime.built_ins import BUILT_INS, conversions, sequences
from engine.languages.ftl.runtime.values import NOTHING, as_number
from engine.languages.ftl.syntax.built_ins import lower_built_in, takes_arguments
from engine.languages.ftl.syntax.grammar import Node
from engine.languages.ftl.syntax.operands import (
    all_required,
    condition,
    exists,
    guarded,
    here,
    is_special_member,
    optional,
    read_variable,
    required,
    takes_format,
)
from engine.languages.ftl.syntax.places import Lowering, Place
from engine.languages.ftl.syntax.special_variables import lower_special_variable
from engine.runtime.markup import literal

_LONGEST_NESTED_CHAIN = 4
_DIGITS = re.compile(r"(?:m([0-9]{1,2}))?(?:M([0-9]{1,2}))?(?:m([0-9]{1,2}))?")


def callee(node: Node, place: Place) -> Expression:
    """What is called: a bare name may also be a library macro, or `super`."""
    if node.kind != "variable":
        found = required(node, place)
    elif node.value != "super":
        found = read_variable(node, place, calls.required_callee)
    elif place.definition:
        overridden = Call(calls.overridden_macro, (RENDER, FRAME), node.start)
        found = IfPresent(read_variable(node, place, calls.find_callee), SUBJECT, overridden)
    else:
        overridden = Call(
            templates.overridden_template, (*here(place), Const(place.template.origin)), node.start
        )
        found = IfPresent(read_variable(node, place, calls.find_callee), SUBJECT, overridden)
    return Call(calls.as_callee, (found, FRAME, Const(place.variables)), node.start)


def operation(sign: str, left: Expression, right: Expression, at: int) -> Expression:
    function = operators.compare if sign in operators.COMPARISONS else operators.calculate
    return ir.Operation(sign, left, right, function, at, (Const(sign), RENDER))


def _constant(node: Node, place: Place) -> Expression:
    is_markup = isinstance(node.value, str) and place.literals_are_markup
    return Const(literal(node.value) if is_markup else node.value)


def _member(node: Node, place: Place) -> Expression:
    if is_special_member(node):
        key = Node("constant", node.value, (), node.start, node.end)
        return _index(node._replace(parts=(*node.parts, key)), place)
    return Call(access.member, (required(node.parts[0], place), Const(node.value)), node.start)


def _index(node: Node, place: Place) -> Expression:
    target, key = node.parts
    if takes_format(target):
        operands = all_required((target.parts[0], key), place)
        return Call(conversions.with_key, (RENDER, Const(target.value), *operands), node.start)
    if target[:2] == ("special", "vars"):
        return Call(special.variable_named, (*here(place), required(key, place)), node.start)
    while key.kind == "group":
        key = key.parts[0]
    if key.kind == "range":
        return Call(access.part, (RENDER, required(target, place), *_bounds(key, place)), node.start)
    return Call(access.index, (RENDER, required(target, place), required(key, place)), node.start)


def _bounds(node: Node, place: Place) -> tuple[Expression, ...]:
    start, *end = all_required(node.parts, place)
    return start, end[0] if end else Const(None), Const(node.value[0])


def _call(node: Node, place: Place) -> Expression:
    target, given = node.parts[0], node.parts[1:]
    if target.kind == "built-in" and takes_arguments(target.value):
        return lower_built_in(target, place, given)
    arguments = tuple(optional(each, place) for each in given)
    if target[:2] == ("special", "get_optional_template") and len(given) in (1, 2):
        origin = Const(place.template.origin)
        return Call(templates.optional_template, (*here(place), origin, *arguments), node.start)
    site = Const(calls.FunctionCallSite(place.written(target), len(given)))
    if target.kind == "member" and not is_special_member(target):
        owner = required(target.parts[0], place)
        return Call(calls.call_member, (RENDER, site, owner, Const(target.value), *arguments), node.start)
    return Call(calls.call_function, (RENDER, site, callee(target, place), *arguments), node.start)


def _default(node: Node, place: Place) -> Expression:
    fallback = optional(node.parts[1], place) if node.parts[1:] else Const(NOTHING)
    return IfPresent(guarded(node.parts[0], place), SUBJECT, fallback)


def _arithmetic(node: Node, place: Place) -> Expression:
    first, *rest = all_required(node.parts, place)
    if len(rest) > _LONGEST_NESTED_CHAIN:
        return Call(
            operators.calculate_all, (RENDER, Const(node.value), ir.ListOf((first, *rest))), node.start
        )
    steps = zip(node.value, rest, strict=True)
    return reduce(lambda left, step: operation(step[0], left, step[1], node.start), steps, first)


def _comparison(node: Node, place: Place) -> Expression:
    left, right = (
        Const(each.value) if each.kind == "constant" else required(each, place) for each in node.parts
    )
    return operation("==" if node.value == ("=",) else node.value[0], left, right, node.start)


def _sign(node: Node, place: Place) -> Expression:
    function = arithmetic.negate if node.value == "-" else as_number
    operand = node.parts[0]
    if operand.kind == "constant" and type(operand.value) is int:
        return Const(function(operand.value))
    return Call(function, (required(operand, place),), node.start)


def _not(node: Node, place: Place) -> Expression:
    test = condition(node.parts[0], place)
    return ir.Not(test) if node.value else test


def _logic(node: Node, place: Place) -> Expression:
    tests = tuple(condition(each, place) for each in node.parts)
    return ir.Logical("and" if node.value[0] == "&&" else "or", tests)


def _digits(node: Node, place: Place) -> Expression:
    """`#{value; m1M3}`: at least one decimal place, and at most three."""
    limits = _DIGITS.fullmatch(node.value)
    least = int(limits[1] or limits[3] or 0) if limits else 0
    most = int(limits[2] or least if node.value else 50) if limits else -1
    if not least <= most <= 50:
        raise place.error(f"{node.value} is not a format such as m1M3", node.start)
    pattern = ("0." + "0" * least + "#" * (most - least)).rstrip(".")
    number = Call(as_number, (required(node.parts[0], place),), node.start)
    return Call(BUILT_INS["string"].apply, (RENDER, number, Const(pattern)), node.start)


def _misplaced_lambda(node: Node, place: Place) -> Expression:
    names = ", ".join(f"?{name}" for name in sequences.TAKE_LAMBDAS)
    raise place.error(f"a lambda can only be the argument of {names}", node.start)


def _listed(function: ir.Function) -> Lowering:
    return lambda node, place: Call(
        function, (RENDER, ir.ListOf(all_required(node.parts, place))), node.start
    )


LOWERINGS: dict[str, Lowering] = {
    "constant": _constant,
    "string": _listed(printing.joined),
    "sequence": lambda node, place: ir.ListOf(all_required(node.parts, place)),
    "hash": _listed(operators.make_hash),
    "range": lambda node, place: Call(operators.make_range, (RENDER, *_bounds(node, place)), node.start),
    "group": lambda node, place: optional(node.parts[0], place),
    "variable": read_variable,
    "special": lower_special_variable,
    "member": _member,
    "index": _index,
    "call": _call,
    "built-in": lower_built_in,
    "lambda": _misplaced_lambda,
    "default": _default,
    "exists": exists,
    "arithmetic": _arithmetic,
    "comparison": _comparison,
    "sign": _sign,
    "not": _not,
    "logic": _logic,
    "digits": _digits,
}
