"""Compiles expressions, with inline paths for dicts, ints and strings where code is hot."""

import ast
from collections.abc import Callable
from typing import Any

from engine import ir
from engine.compiler import loops
from engine.compiler.python import LOAD
from engine.compiler.scope import FunctionScope
from engine.runtime.markup import names_script
from engine.runtime.sandbox import BUILT_IN

CALL_STEPS = 2
_COMPARISONS = {"<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE, "==": ast.Eq, "!=": ast.NotEq}
_ARITHMETIC = {"+": ast.Add, "-": ast.Sub, "%": ast.Mod}


def expression(scope: FunctionScope, node: ir.Expression) -> ast.expr:
    place = scope.py.place
    compiled = _COMPILERS[type(node)](scope, node)
    scope.py.place = place
    return compiled


def _constant(scope: FunctionScope, node: ir.Const) -> ast.expr:
    value = scope.py.const(node.value)
    is_script = isinstance(node.value, str) and names_script(node.value)
    return scope.py.method("render", "own_script", value) if is_script else value


def _handle(scope: FunctionScope, node: ir.Handle) -> ast.expr:
    if node is ir.SUBJECT:
        return scope.py.name(scope.subjects[-1])
    return scope.frame() if node is ir.FRAME else scope.py.name(node.name)


def _call(scope: FunctionScope, node: ir.Call) -> ast.expr:
    scope.py.move_to(node.at)
    scope.weight += CALL_STEPS
    return scope.py.apply(node.function, *[expression(scope, each) for each in node.arguments])


def _member(scope: FunctionScope, node: ir.Member) -> ast.expr:
    py = scope.py
    py.move_to(node.at)
    scope.weight += 1
    name, owner = py.const(node.name), py.fresh("owner")
    kept = py.keep(owner, expression(scope, node.target))
    if not scope.hot:
        return py.call(py.item(py.const(node.readers), py.apply(type, kept)), py.name(owner), name)
    general = py.call(py.item(py.const(node.readers), py.name("kind")), py.name(owner), name)
    if node.holders is not None:
        held = py.keep("held", py.apply(getattr, py.name(owner), name, py.const(None)))
        is_held = py.all(
            py.compare(py.name("kind"), ast.In(), py.const(node.holders)),
            py.compare(py.apply(type, held), ast.In(), py.const(BUILT_IN)),
        )
        general = py.choose(is_held, py.name("held"), general)
    is_dict = py.same(py.keep("kind", py.apply(type, kept)), dict)
    return py.choose(is_dict, py.method(owner, "get", name), general)


def _operation(scope: FunctionScope, node: ir.Operation) -> ast.expr:
    py = scope.py
    py.move_to(node.at)
    left, right = expression(scope, node.left), expression(scope, node.right)
    extra = [expression(scope, each) for each in node.extra]
    scope.weight += 1
    kind = _direct_kind(node) if scope.hot else None
    if kind is None:
        return py.apply(node.function, left, right, *extra)
    first, second = py.fresh("left"), py.fresh("right")
    if type(node.right) is ir.Const:
        direct = py.has_type(py.keep(first, left), kind)
    else:
        types = py.apply(type, py.keep(first, left)), py.apply(type, py.keep(second, right))
        direct = ast.Compare(types[0], [ast.Is(), ast.Is()], [types[1], py.const(kind)], **py.place)
        right = py.name(second)
    left = py.name(first)
    if node.operator == "%":
        direct = py.all(direct, py.compare(left, ast.GtE(), py.const(0)))
    if node.operator in _COMPARISONS:
        result = py.compare(left, _COMPARISONS[node.operator](), right)
    else:
        result = py.operate(left, _ARITHMETIC[node.operator](), right)
    return py.choose(direct, result, py.apply(node.function, left, right, *extra))


def _direct_kind(node: ir.Operation) -> type | None:
    """The type of operands for which Python's operator does the job."""
    constant = node.right.value if type(node.right) is ir.Const else 0
    if type(constant) is str:
        return str if node.operator in ("==", "!=") else None
    if type(constant) is not int or (node.operator == "%" and constant <= 0):
        return None
    return int if node.operator in _COMPARISONS or node.operator in _ARITHMETIC else None


def _test(scope: FunctionScope, node: ir.Test) -> ast.expr:
    py = scope.py
    py.move_to(node.at)
    value = expression(scope, node.value)
    if not scope.hot:
        return py.apply(node.truth, value)
    name = py.fresh("tested")
    not_false = py.compare(py.name(name), ast.IsNot(), py.const(False))
    return py.any(py.same(py.keep(name, value), True), py.all(not_false, py.apply(node.truth, py.name(name))))


def _logical(scope: FunctionScope, node: ir.Logical) -> ast.expr:
    combine = scope.py.all if node.operator == "and" else scope.py.any
    return combine(*[expression(scope, each) for each in node.conditions])


def _if_present(scope: FunctionScope, node: ir.IfPresent) -> ast.expr:
    py = scope.py
    name = py.fresh("subject")
    is_absent = py.same(py.keep(name, expression(scope, node.value)), None)
    absent = expression(scope, node.absent)
    scope.subjects.append(name)
    present = expression(scope, node.present)
    scope.subjects.pop()
    return py.choose(is_absent, absent, present)


def _list(scope: FunctionScope, node: ir.ListOf) -> ast.expr:
    scope.weight += len(node.items) // 4
    return ast.List([expression(scope, each) for each in node.items], LOAD, **scope.py.place)


_COMPILERS: dict[type, Callable[[FunctionScope, Any], ast.expr]] = {
    ir.Const: _constant,
    ir.Handle: _handle,
    ir.Variable: FunctionScope.read,
    ir.Local: FunctionScope.read,
    ir.Call: _call,
    ir.Member: _member,
    ir.LoopField: lambda scope, node: loops.loop_field(scope, node, expression(scope, node.otherwise)),
    ir.Operation: _operation,
    ir.Test: _test,
    ir.Not: lambda scope, node: scope.py.negate(expression(scope, node.condition)),
    ir.Logical: _logical,
    ir.Conditional: lambda scope, node: scope.py.choose(*[expression(scope, each) for each in node]),
    ir.IfPresent: _if_present,
    ir.ListOf: _list,
    ir.Closure: lambda scope, node: scope.closure(scope, node),
}
