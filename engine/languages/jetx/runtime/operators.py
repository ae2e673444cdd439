"""Java's operators.

A whole number has 64 bits unless the template says that it is an int: data of no declared type does
not overflow at two billion.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from engine.errors import TemplateError
from engine.languages.jetx.runtime.values import (
    Char,
    Single,
    are_equal,
    exact,
    is_number,
    kind_of,
    order,
    single,
    text_of,
)
from engine.runtime.blocks import Renderable
from engine.runtime.java.decimals import CONTEXT, to_decimal
from engine.runtime.java.equality import wrap
from engine.runtime.java.failures import check_digits
from engine.runtime.java.numbers import divide, is_decimal, remainder, to_double
from engine.runtime.markup import concatenate
from engine.runtime.render import Render

Step = tuple[str, str | None]  # An operator, and the type of its result if that is known.

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": are_equal,
    "!=": lambda left, right: not are_equal(left, right),
    "<": lambda left, right: order(left, right) < 0,
    "<=": lambda left, right: order(left, right) <= 0,
    ">": lambda left, right: order(left, right) > 0,
    ">=": lambda left, right: order(left, right) >= 0,
}
_WIDENING = ("byte", "short", "int", "long", "float", "double")
_BITS = {"byte": 8, "short": 16, "int": 32}
_SHIFTS = ("<<", ">>", ">>>")
_BITWISE = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_COMMON = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_WHOLE: dict[str, Callable[[int, int], int]] = {**_COMMON, **_BITWISE, "/": divide, "%": remainder}


def _divide_doubles(left: float, right: float) -> float:
    return left / right if right else left * math.copysign(math.inf, right)


def _remainder_of_doubles(left: float, right: float) -> float:
    return math.fmod(left, right) if right and not math.isinf(left) else math.nan


_FRACTIONAL: dict[str, Callable[[float, float], float]] = {
    **_COMMON,
    "/": _divide_doubles,
    "%": _remainder_of_doubles,
}


def promoted(left: str | None, right: str | None) -> str | None:
    """The type in which Java computes with numbers of these two types."""
    if left not in _WIDENING or right not in _WIDENING:
        return None
    return max("int", left, right, key=_WIDENING.index)


def result_type(symbol: str, left: str | None, right: str | None) -> str | None:
    return promoted(left, "int" if symbol in _SHIFTS else right)


def compare(left: object, right: object, render: Render, symbol: str) -> bool:
    render.spend(1)  # Long lists take time to compare, and spending looks at the clock.
    return COMPARISONS[symbol](left, right)


def calculate(render: Render, steps: tuple[Step, ...], result: Any, *operands: Any) -> Any:
    """Applies a run of operators from left to right."""
    render.spend(2 * len(steps))
    for (symbol, kind), operand in zip(steps, operands, strict=True):
        if symbol == "+" and (_is_text(result) or _is_text(operand)):
            parts = text_of(result), text_of(operand)
            render.make_text(len(parts[0]) + len(parts[1]))
            result = concatenate(parts)
        elif type(result) is type(operand) is int and symbol in _COMMON and _is_small(result, operand):
            result = _COMMON[symbol](result, operand)
        else:
            result = _arithmetic(symbol, kind, result, operand)
    return result


def _is_small(left: int, right: int) -> bool:
    """Whether a number is too small to overflow."""
    return -32768 < left < 32768 and -32768 < right < 32768


def _is_text(value: object) -> bool:
    return isinstance(value, str | Renderable) and type(value) is not Char


def _arithmetic(symbol: str, kind: str | None, left: Any, right: Any) -> Any:
    if symbol in _BITWISE and type(left) is bool and type(right) is bool:
        return _BITWISE[symbol](left, right)
    first, second = exact(left), exact(right)
    if is_number(first) and is_number(second):
        if isinstance(first, int) and isinstance(second, int):
            return _whole(symbol, kind, first, second)
        if symbol in _FRACTIONAL:
            return _fractional(symbol, left, right)
    raise TemplateError(f"{symbol} cannot be applied to {kind_of(left)} and {kind_of(right)}")


def _whole(symbol: str, kind: str | None, left: int, right: int) -> int:
    size = max(left.bit_length(), right.bit_length())
    bits = 32 if kind == "int" and size <= 32 else 64
    if symbol in _SHIFTS:
        # Without a type, a number that fits an int shifts right as one.
        bits = 32 if kind is None and symbol == ">>>" and left == wrap(left, 32) else bits
        count = right % bits
        return wrap(
            left << count if symbol == "<<" else (left if symbol == ">>" else left % 2**bits) >> count, bits
        )
    result = _WHOLE[symbol](left, right)
    if size <= 64:
        return wrap(result, bits)
    check_digits(result.bit_length() * math.log10(2))
    return result


def _fractional(symbol: str, left: Any, right: Any) -> Any:
    first, second = exact(left), exact(right)
    is_exact = not isinstance(first, float) and not isinstance(second, float)
    if symbol in _COMMON and is_exact and (is_decimal(first) or is_decimal(second)):
        operate = {"+": CONTEXT.add, "-": CONTEXT.subtract, "*": CONTEXT.multiply}[symbol]
        return to_decimal(operate(to_decimal(first), to_decimal(second)))
    result = _FRACTIONAL[symbol](to_double(first), to_double(second))
    types = {type(left), type(right)}
    return single(result) if Single in types and float not in types else result


def unary(step: Step, value: Any) -> Any:
    symbol, kind = step
    if not is_number(exact(value)) or (symbol == "~" and not isinstance(exact(value), int)):
        raise TemplateError(f"{symbol} cannot be applied to {kind_of(value)}")
    if symbol == "~":
        return ~exact(value)
    return _arithmetic("*", kind, value, -1 if symbol == "-" else 1)


class Increment(NamedTuple):
    """One use of `++` or `--`."""

    symbol: str
    type: str | None
    gives_old: bool


def increment(holder: dict[str, Any] | list[Any], key: Any, change: Increment) -> Any:
    """`++` and `--`, on a variable in its frame or on an item of an array."""
    old = holder.get(key) if isinstance(holder, dict) else holder[key]
    new = _arithmetic(change.symbol, change.type, old, 1)
    if type(old) is Char:
        new = Char(chr(new % 0xD800))
    elif change.type in _BITS and isinstance(new, int):
        new = wrap(new, _BITS[change.type])
    holder[key] = new
    return old if change.gives_old else new
