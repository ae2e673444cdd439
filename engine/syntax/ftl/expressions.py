"""Lowers expressions to the shared tree.

`optional` gives an expression that is None where FreeMarker's value is missing; `required` gives
one that fails there, naming what was written.
"""

import re
from collections.abc import Callable
from functools import reduce

from engine.errors import nearest
from engine.runtime.ftl import access, arithmetic, calls, operators, printing, scopes, special, templates
from engine.runtime.ftl.built_ins import BUILT_INS, conversions, escapes, inspection, sequences
from engine.runtime.ftl.output_formats import AUTOESCAPE
from engine.runtime.ftl.scopes import LoopVariable
from engine.runtime.ftl.values import FALSE_NOTHING, NOTHING, as_number, has_content, missing, truth
from engine.runtime.markup import literal
from engine.syntax import tree
from engine.syntax.ftl.grammar import Node
from engine.syntax.ftl.places import Place
from engine.syntax.tree import FRAME, RENDER, SUBJECT, Call, Const, Expression, IfPresent

_LONGEST_NESTED_CHAIN = 4
_NEVER_MISSING = frozenset(
    "constant string sequence hash arithmetic sign not logic comparison range exists digits".split()
)
_DIGITS = re.compile(r"(?:m([0-9]{1,2}))?(?:M([0-9]{1,2}))?(?:m([0-9]{1,2}))?")


def optional(node: Node, place: Place) -> Expression:
    place.template.count_node(node.start)
    return _LOWERINGS[node.kind](node, place)


def required(node: Node, place: Place) -> Expression:
    if node.kind in _NEVER_MISSING:
        return optional(node, place)
    place.template.count_node(node.start)
    if node.kind == "variable" and node.value[:1] != "@":
        return _variable(node, place, scopes.read_required)
    if node.kind == "member" and not _is_special_member(node):
        arguments = required(node.parts[0], place), Const(node.value), Const(place.written(node))
        return Call(access.required_member, arguments, node.start)
    return IfPresent(optional(node, place), SUBJECT, Call(missing, (Const(place.written(node)),), node.start))


def condition(node: Node, place: Place) -> Expression:
    value = required(node, place)
    return (
        value
        if node.kind in ("not", "logic", "comparison", "exists")
        else tree.Test(value, truth, node.start)
    )


def callee(node: Node, place: Place) -> Expression:
    """What is called: a bare name may also be a library macro, or `super`."""
    if node.kind != "variable":
        found = required(node, place)
    elif node.value != "super":
        found = _variable(node, place, calls.required_callee)
    elif place.routine:
        overridden = Call(calls.overridden_macro, (RENDER, FRAME), node.start)
        found = IfPresent(_variable(node, place, calls.find_callee), SUBJECT, overridden)
    else:
        overridden = Call(
            templates.overridden_template, (*here(place), Const(place.template.origin)), node.start
        )
        found = IfPresent(_variable(node, place, calls.find_callee), SUBJECT, overridden)
    return Call(calls.as_callee, (found, FRAME, Const(place.variables)), node.start)


def here(place: Place) -> tuple[Expression, ...]:
    """The arguments with which a runtime function can see every variable of this place."""
    return RENDER, FRAME, Const(place.variables)


def _all_required(nodes: tuple[Node, ...], place: Place) -> tuple[Expression, ...]:
    return tuple(required(each, place) for each in nodes)


def _constant(node: Node, place: Place) -> Expression:
    is_markup = isinstance(node.value, str) and place.literals_are_markup
    return Const(literal(node.value) if is_markup else node.value)


def _variable(node: Node, place: Place, read: tree.Function | None = None) -> Expression:
    """A loop variable that is null lets an outer variable of its name show through."""
    read = read or (scopes.read_any if node.value[:1] == "@" else scopes.read)
    found: Expression = Call(read, (RENDER, FRAME, Const(node.value)), node.start)
    for name, key, part in place.variables:
        if name == node.value:
            place.template.count_node(node.start)
            found = IfPresent(
                Call(part, (tree.Local(key),), node.start) if part else tree.Local(key), SUBJECT, found
            )
    return found


def _is_special_member(node: Node) -> bool:
    target = node.parts[0]
    return (target.kind == "special" and target.value == "vars") or _takes_format(target)


def _takes_format(node: Node) -> bool:
    return node.kind == "built-in" and node.value in ("string", "date", "time", "datetime")


def _member(node: Node, place: Place) -> Expression:
    if _is_special_member(node):
        key = Node("constant", node.value, (), node.start, node.end)
        return _index(node._replace(parts=(*node.parts, key)), place)
    return Call(access.member, (required(node.parts[0], place), Const(node.value)), node.start)


def _index(node: Node, place: Place) -> Expression:
    target, key = node.parts
    if _takes_format(target):
        operands = _all_required((target.parts[0], key), place)
        return Call(conversions.with_key, (RENDER, Const(target.value), *operands), node.start)
    if target[:2] == ("special", "vars"):
        return Call(special.variable_named, (*here(place), required(key, place)), node.start)
    while key.kind == "group":
        key = key.parts[0]
    if key.kind == "range":
        return Call(access.part, (RENDER, required(target, place), *_bounds(key, place)), node.start)
    return Call(access.index, (RENDER, required(target, place), required(key, place)), node.start)


def _bounds(node: Node, place: Place) -> tuple[Expression, ...]:
    start, *end = _all_required(node.parts, place)
    return start, end[0] if end else Const(None), Const(node.value[0])


def _call(node: Node, place: Place) -> Expression:
    target, given = node.parts[0], node.parts[1:]
    if target.kind == "built-in" and _takes_arguments(target.value):
        return _built_in(target, place, given)
    arguments = tuple(optional(each, place) for each in given)
    if target[:2] == ("special", "get_optional_template") and len(given) in (1, 2):
        origin = Const(place.template.origin)
        return Call(templates.optional_template, (*here(place), origin, *arguments), node.start)
    site = Const(calls.FunctionSite(place.written(target), len(given)))
    if target.kind == "member" and not _is_special_member(target):
        owner = required(target.parts[0], place)
        return Call(calls.call_member, (RENDER, site, owner, Const(target.value), *arguments), node.start)
    return Call(calls.call_function, (RENDER, site, callee(target, place), *arguments), node.start)


def _guarded(node: Node, place: Place) -> Expression:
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
            place.template.count_node(node.start)
            value = Call(access.member, (value, Const(name)), node.start)
        return value
    return Call(operators.unless_missing, (RENDER, _closure(optional(node, place))), node.start)


def _closure(value: Expression, *parameters: tree.Target) -> tree.Closure:
    label = tree.Label()
    return tree.Closure((tree.Exit(label, value),), parameters, label)


def _default(node: Node, place: Place) -> Expression:
    fallback = optional(node.parts[1], place) if node.parts[1:] else Const(NOTHING)
    return IfPresent(_guarded(node.parts[0], place), SUBJECT, fallback)


def _exists(node: Node, place: Place) -> Expression:
    return IfPresent(_guarded(node.parts[0], place), Const(True), Const(False))


def operation(sign: str, left: Expression, right: Expression, at: int) -> Expression:
    function = operators.compare if sign in operators.COMPARISONS else operators.calculate
    return tree.Operation(sign, left, right, function, at, (Const(sign), RENDER))


def _arithmetic(node: Node, place: Place) -> Expression:
    first, *rest = _all_required(node.parts, place)
    if len(rest) > _LONGEST_NESTED_CHAIN:
        return Call(
            operators.calculate_all, (RENDER, Const(node.value), tree.ListOf((first, *rest))), node.start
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
    return tree.Not(test) if node.value else test


def _logic(node: Node, place: Place) -> Expression:
    tests = tuple(condition(each, place) for each in node.parts)
    return tree.Logical("and" if node.value[0] == "&&" else "or", tests)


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


def _special(node: Node, place: Place) -> Expression:
    name = node.value
    if name in ("args", "locals") and not place.routine:
        if name == "args":
            raise place.error(".args can only be used inside a macro or function", node.start)
        return Const(None)
    fixed = {
        "current_template_name": place.template.options.name,
        "output_format": place.form.name,
        "auto_esc": place.escaping,
    }
    if name in fixed:
        return Const(fixed[name])
    if name in special.UNSUPPORTED:
        raise place.error(
            f"the special variable .{name} is not supported", node.start, special.UNSUPPORTED[name]
        )
    if name not in special.VARIABLES:
        hint = nearest(name, [*special.VARIABLES, *fixed], ".{}")
        raise place.error(f"there is no special variable .{name}", node.start, hint)
    return Call(special.VARIABLES[name], here(place), node.start)


def _misplaced_lambda(node: Node, place: Place) -> Expression:
    names = ", ".join(f"?{name}" for name in sequences.TAKE_LAMBDAS)
    raise place.error(f"a lambda can only be the argument of {names}", node.start)


# Built-ins that are not functions of their operand's value. Each has its least and most arguments.
Arguments = tuple[Node, ...]
_MANY = 10_000


def _then(node: Node, place: Place, given: Arguments) -> Expression:
    return tree.Conditional(condition(node.parts[0], place), *_all_required(given, place))


def _switch(node: Node, place: Place, given: Arguments) -> Expression:
    cases = tree.ListOf(tuple(_closure(required(each, place)) for each in given))
    return Call(operators.switch, (RENDER, required(node.parts[0], place), cases), node.start)


def _first_present(node: Node, place: Place, given: Arguments) -> Expression:
    values = _guarded(node.parts[0], place), *(optional(each, place) for each in given)
    return Call(operators.first_present, values, node.start)


def _of_loop(node: Node, place: Place, given: Arguments) -> Expression:
    operand = node.parts[0]
    state = dict(place.loops).get(operand.value) if operand.kind == "variable" else None
    if state is None:
        raise place.error(f"?{node.value} needs the variable of a #list that is open here", node.start)
    function = inspection.OF_LOOPS.get(node.value, inspection.item_cycle)
    return Call(function, (tree.Local(state), *(optional(each, place) for each in given)), node.start)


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
        return Call(templates.evaluate, arguments, node.start)
    return Call(templates.interpret, (*arguments, Const(place.form is AUTOESCAPE)), node.start)


def _absolute_name(node: Node, place: Place, given: Arguments) -> Expression:
    arguments = RENDER, Const(place.template.options.name), *_all_required((*node.parts, *given), place)
    return Call(templates.absolute_name, arguments, node.start)


_FORMS: dict[str, tuple[Callable[[Node, Place, Arguments], Expression], int, int]] = {
    "then": (_then, 2, 2),
    "switch": (_switch, 2, _MANY),
    "default": (_first_present, 1, _MANY),
    "exists": (lambda node, place, _: _exists(node, place), 0, 0),
    "if_exists": (
        lambda node, place, _: IfPresent(_guarded(node.parts[0], place), SUBJECT, Const(FALSE_NOTHING)),
        0,
        0,
    ),
    "has_content": (
        lambda node, place, _: Call(has_content, (_guarded(node.parts[0], place),), node.start),
        0,
        0,
    ),
    **dict.fromkeys(inspection.OF_LOOPS, (_of_loop, 0, 0)),
    "item_cycle": (_of_loop, 1, _MANY),
    **dict.fromkeys(("esc", "no_esc"), (_markup, 0, 0)),
    **dict.fromkeys(("eval", "interpret"), (_evaluated, 0, 0)),
    "absolute_template_name": (_absolute_name, 0, 1),
}
_UNSUPPORTED = {
    **dict.fromkeys(("new", "api", "has_api"), "there are no Java objects here"),
    **dict.fromkeys(("truncate_m", "truncate_c_m", "truncate_w_m"), "use ?truncate"),
    **dict.fromkeys(
        "ancestors children parent root next_sibling previous_sibling node_name node_type node_namespace".split(),
        "it works on XML nodes",
    ),
}


def _counts(name: str) -> tuple[int, int]:
    if name in _FORMS:
        return _FORMS[name][1:]
    return (BUILT_INS[name].required, len(BUILT_INS[name].parameters)) if name in BUILT_INS else (0, 0)


def _takes_arguments(name: str) -> bool:
    return _counts(name)[1] > 0


def _built_in(node: Node, place: Place, given: Arguments = ()) -> Expression:
    name = node.value
    _check_built_in(node, place, len(given))
    if name in _FORMS:
        return _FORMS[name][0](node, place, given)
    built_in = BUILT_INS[name]
    if place.form is AUTOESCAPE and place.escaping:
        built_in = escapes.UNDER_AUTOESCAPE.get(name, built_in)
    arguments = [_argument(name, each, place) for each in given]
    return Call(built_in.apply, (RENDER, required(node.parts[0], place), *arguments), _name_at(node, place))


def _name_at(node: Node, place: Place) -> int:
    """Where the built-in's own name is, for it may be one of several in a row."""
    found = place.template.dialect.source.text.rfind("?", node.parts[0].end, node.end)
    return node.start if found < 0 else found


def _check_built_in(node: Node, place: Place, count: int) -> None:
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


def _argument(name: str, node: Node, place: Place) -> Expression:
    if node.kind != "lambda" or name not in sequences.TAKE_LAMBDAS:
        return optional(node, place)
    key = place.template.new_key()
    inside = place.binding(LoopVariable(node.value, key))
    return _closure(required(node.parts[0], inside), tree.Local(key))


def _listed(function: tree.Function) -> Callable[[Node, Place], Expression]:
    return lambda node, place: Call(
        function, (RENDER, tree.ListOf(_all_required(node.parts, place))), node.start
    )


_LOWERINGS: dict[str, Callable[[Node, Place], Expression]] = {
    "constant": _constant,
    "string": _listed(printing.joined),
    "sequence": lambda node, place: tree.ListOf(_all_required(node.parts, place)),
    "hash": _listed(operators.make_hash),
    "range": lambda node, place: Call(operators.make_range, (RENDER, *_bounds(node, place)), node.start),
    "group": lambda node, place: optional(node.parts[0], place),
    "variable": _variable,
    "special": _special,
    "member": _member,
    "index": _index,
    "call": _call,
    "built-in": _built_in,
    "lambda": _misplaced_lambda,
    "default": _default,
    "exists": _exists,
    "arithmetic": _arithmetic,
    "comparison": _comparison,
    "sign": _sign,
    "not": _not,
    "logic": _logic,
    "digits": _digits,
}
