"""Translates Liquid's conditions, in which only nil and false are false, into VTL."""

from typing import Any

from liquid.builtin.expressions import BooleanExpression, Nil, logical
from liquid.builtin.expressions.primitive import Blank, Empty

from sitegen.importers.jekyll.liquid.expressions import Scope
from sitegen.importers.jekyll.liquid.parsing import parse
from sitegen.importers.jekyll.liquid.values import Value

OPERATORS: dict[type, str] = {
    logical.EqExpression: "==",
    logical.NeExpression: "!=",
    logical.LtExpression: "<",
    logical.LeExpression: "<=",
    logical.GtExpression: ">",
    logical.GeExpression: ">=",
}


def condition(scope: Scope, text: str, is_negated: bool = False) -> str:
    """The VTL for the condition of an `if`, an `elsif` or an `unless`."""
    code = _test(scope, parse(BooleanExpression.parse, text).expression)
    return _negated(code) if is_negated else code


def comparison(scope: Scope, left: Value, operator: str, right: Value) -> str:
    """Compares two values, and reports those that only VTL may take as equal."""
    if any(one != other for one in left.possible_forms for other in right.possible_forms):
        scope.note(
            "check this comparison: VTL takes a number or a boolean as equal to its text, unlike Liquid"
        )
    return f"{left.code} {operator} {right.code}"


def _negated(code: str) -> str:
    return f"!({code})" if " " in code else f"!{code}"


def _test(scope: Scope, expression: Any) -> str:
    if isinstance(expression, logical.LogicalAndExpression | logical.LogicalOrExpression):
        # Liquid groups from the right, whatever the operators.
        operator, other = (
            ("&&", "||") if isinstance(expression, logical.LogicalAndExpression) else ("||", "&&")
        )
        sides = (_test(scope, side) for side in (expression.left, expression.right))
        return f" {operator} ".join(f"({side})" if other in side else side for side in sides)
    if isinstance(expression, logical.ContainsExpression):
        holder, part = scope.value(expression.left), scope.value(expression.right)
        method = "containsKey" if holder.kind == "map" else "contains"
        return f"{scope.reference(holder)}.{method}({part.code})"
    if operator := OPERATORS.get(type(expression), ""):
        return _relation(scope, expression.left, operator, expression.right)
    return _truth(scope.value(expression))


def _truth(value: Value) -> str:
    if not value.may_be_empty:
        return value.code
    if not value.is_reference:
        return "true"
    if value.kind in ("page", "pages", "markdown"):
        return f"{value.code} != $null"
    # `!= false` would not do: VTL takes the text "false" as equal to false.
    return f"{value.code} != $null && !{value.code}.equals(false)"


def _relation(scope: Scope, left: Any, operator: str, right: Any) -> str:
    if operator in ("==", "!=") and isinstance(left, Nil | Empty | Blank):
        left, right = right, left
    value = scope.value(left)
    if operator not in ("==", "!=") or not isinstance(right, Nil | Empty | Blank):
        return comparison(scope, value, operator, scope.value(right))
    if isinstance(right, Empty):
        code = f"{value.code}.isEmpty()" if value.is_reference else f"!{value.code}"
        return code if operator == "==" else _negated(code)
    # sitegen has an empty text or list in some places where Jekyll has nil.
    if isinstance(right, Blank) or (value.kind in ("text", "pages") and not value.may_be_empty):
        return f"!{value.code}" if operator == "==" else value.code
    return f"{value.code} {operator} $null"
