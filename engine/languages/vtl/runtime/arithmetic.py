"""Velocity's operators on numbers and strings, and its literals for ranges and maps."""

import math
from collections.abc import Callable
from operator import add, mul, sub, truediv
from typing import Any, NamedTuple

from engine.errors import TemplateError
from engine.languages.vtl.runtime.values import as_number, is_number, kind_of, text_of
from engine.runtime.java.collections import as_key
from engine.runtime.java.decimals import CONTEXT, to_decimal
from engine.runtime.java.failures import check_digits
from engine.runtime.java.numbers import divide, remainder, to_double, to_integer
from engine.runtime.members import call_method
from engine.runtime.render import Render

_Table = dict[str, Callable[[Any, Any], Any]]
_INTEGER: _Table = {"+": add, "-": sub, "*": mul, "/": divide, "%": remainder}
_FLOATING: _Table = {
    **_INTEGER,
    "/": truediv,
    "%": lambda left, right: math.fmod(left, right) if math.isfinite(left) else math.nan,
}
_LONG = range(-(2**63), 2**63)


class Operator(NamedTuple):
    """One use of an operator. A null beside a string is joined as it was written."""

    symbol: str
    left_text: str
    right_text: str
    converting: bool
    strict: bool


def calculate(left: Any, right: Any, operator: Operator, render: Render) -> object:
    """The result, or null if an operand is not a number or a divisor is zero."""
    symbol = operator.symbol
    if symbol == "+" and (isinstance(left, str) or isinstance(right, str)):
        first = operator.left_text if left is None else text_of(left)
        second = operator.right_text if right is None else text_of(right)
        return join(render, first or "", second or "")
    render.spend(1)
    convert = as_number if operator.converting else _only_number
    first, second = convert(left), convert(right)
    if first is None or second is None:
        problem = f"{symbol} needs two numbers, not {kind_of(left)} and {kind_of(right)}"
    elif symbol in "/%" and not second:
        problem = "division by zero"
    else:
        return _apply(symbol, first, second, render)
    if operator.strict:
        raise TemplateError(problem)
    return None


def calculate_all(render: Render, operators: tuple[Operator, ...], result: object, *rest: object) -> object:
    """A chain of operators that is too long to nest."""
    for operator, operand in zip(operators, rest, strict=True):
        result = calculate(result, operand, operator, render)
    return result


def _only_number(value: object) -> Any:
    return value if is_number(value) else None


def _apply(symbol: str, left: Any, right: Any, render: Render) -> object:
    if isinstance(left, int) and isinstance(right, int):
        if left not in _LONG or right not in _LONG:
            bits = left.bit_length() + right.bit_length()
            check_digits(bits * math.log10(2) / (1 if symbol == "*" else 2))
            render.spend(bits // 64)
            if symbol == "%":
                return _big_remainder(left, right)
        return _INTEGER[symbol](left, right)
    if all(isinstance(each, float) or (isinstance(each, int) and each in _LONG) for each in (left, right)):
        return _FLOATING[symbol](to_double(left), to_double(right))
    render.spend(8)
    return _apply_decimal(symbol, left, right, render)


def _big_remainder(left: int, right: int) -> int:
    if right < 0:
        raise TemplateError("% of a very large number needs a positive divisor")
    return left % right


def _apply_decimal(symbol: str, left: Any, right: Any, render: Render) -> object:
    if symbol == "%":
        raise TemplateError("% works on whole numbers and doubles, not on decimals or text")
    # Velocity takes an ordinary integer through a double, so it gains one decimal place.
    first, second = (
        to_decimal(float(each) if isinstance(each, int) and each in _LONG else each) for each in (left, right)
    )
    check_digits(abs(first.adjusted()) + abs(second.adjusted()))
    if symbol == "/":
        return call_method(render, first, "divide", (second, -int(first.as_tuple().exponent), "HALF_DOWN"))
    return {"+": CONTEXT.add, "-": CONTEXT.subtract, "*": CONTEXT.multiply}[symbol](first, second)


def negate(value: object, strict: bool) -> object:
    number = as_number(value)
    if number is None and strict:
        raise TemplateError(f"- needs a number, not {kind_of(value)}")
    return None if number is None else -number


def join(render: Render, *parts: str) -> str:
    return render.join(parts)


def make_range(start: object, end: object, converting: bool) -> range | None:
    """The range `[start..end]`. Both ends are included, and it counts down if need be."""
    first, last = map(as_number if converting else _only_number, (start, end))
    if first is None or last is None:
        return None
    first, last = to_integer(first, 32), to_integer(last, 32)
    return range(first, last + 1) if first <= last else range(first, last - 1, -1)


def range_list(render: Render, numbers: range) -> list[int]:
    render.make_range(numbers)
    render.make_items(len(numbers), 4 * len(numbers))
    return list(numbers)


def make_map(*keys_and_values: object) -> dict[object, object]:
    return dict(zip(map(as_key, keys_and_values[::2]), keys_and_values[1::2], strict=True))
