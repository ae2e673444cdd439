"""`$math`: arithmetic on numbers and on text that starts with one. Anything else gives null."""

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from numbers import Number
from typing import Any, ClassVar

from engine.runtime.java.numbers import divide, remainder, to_double, to_integer
from engine.tools.tool import Tool, items_of

_Number = int | float
_LEADING_NUMBER = r"-?(?:[0-9][0-9,]*+(?:\.[0-9]*+)?|\.[0-9]++)(?:E-?[0-9]++)?"


def _number(value: Any) -> _Number | None:
    if isinstance(value, str):
        start = re.match(_LEADING_NUMBER, value)
        return None if start is None else _whole_if_possible(float(start[0].replace(",", "")))
    if isinstance(value, bool) or not isinstance(value, Number):
        return None
    return value if isinstance(value, int) and value.bit_length() < 64 else to_double(value)


def _whole_if_possible(value: _Number) -> _Number:
    if isinstance(value, int):
        return value if value.bit_length() < 64 else to_double(value)
    return int(value) if value.is_integer() and abs(value) < 2**63 else value


def _like(result: _Number | None, numbers: Sequence[_Number]) -> _Number | None:
    """A result in the type of its operands. Whole numbers give a whole number, where the result is one."""
    if result is None:
        return None
    return to_double(result) if float in map(type, numbers) else _whole_if_possible(result)


def _quotient(dividend: _Number | None, divisor: _Number) -> float | None:
    return None if dividend is None or divisor == 0 else dividend / divisor


def _power(base: _Number, exponent: _Number) -> float:
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return -math.inf if base < 0 and exponent % 2 == 1 else math.inf
    except ValueError:
        return math.inf if base == 0 else math.nan


def _round_to(places: _Number, number: _Number) -> float:
    scale = 10 ** min(max(to_integer(places, 32), 0), 300)
    if places < 1 or not abs(shifted := to_double(number) * scale) < 2**53:
        return to_double(number)
    return float(math.floor(shifted + 0.5) / scale)


def _numeric(compute: Callable[..., object], *values: object) -> object:
    numbers = list(map(_number, values))
    return None if None in numbers else compute(*numbers)


def _folding(step: Callable[[Any, Any], Any]) -> Callable[..., object]:
    def fold(*numbers: Any) -> _Number | None:
        result = numbers[0]
        for number in numbers[1:]:
            result = _like(step(result, number), ())
        return _like(result, numbers)

    return lambda _, first, *rest: _numeric(fold, first, *rest)


def _bitwise(step: Callable[[int, int], int]) -> Callable[..., object]:
    def fold(*numbers: _Number) -> int:
        return reduce(step, (to_integer(number, 64) for number in numbers))

    return lambda _, first, *rest: _numeric(fold, first, *rest)


def _unary(compute: Callable[[Any], object]) -> Callable[..., object]:
    return lambda _, value: _numeric(compute, value)


def _rounding(to_whole: Callable[[float], int]) -> Callable[..., object]:
    return _unary(lambda number: to_whole(number) if math.isfinite(number) else None)


def _whole_division(operate: Callable[[int, int], int]) -> Callable[..., object]:
    def compute(left: _Number, right: _Number) -> int | None:
        divisor = to_integer(right, 64)
        return operate(to_integer(left, 64), divisor) if divisor else None

    return lambda _, left, right: _numeric(compute, left, right)


def _summands(tool: Tool, arguments: tuple[object, ...]) -> list[object]:
    """The numbers themselves, a list of them, or a list of items and the key that holds each one's."""
    items = items_of(arguments[0]) if len(arguments) <= 2 else None
    if items is None:
        return list(arguments)
    values = tool.values_at(arguments[1], items) if arguments[1:] else items
    return [value for value in values if value is not None]


def _total(tool: Tool, first: object, *rest: object) -> object:
    return _numeric(lambda *numbers: _like(sum(numbers), numbers), *_summands(tool, (first, *rest)))


def _average(tool: Tool, first: object, *rest: object) -> object:
    def mean(*numbers: _Number) -> _Number | None:
        return _like(_quotient(sum(numbers), len(numbers)), numbers)

    return _numeric(mean, *_summands(tool, (first, *rest)))


class MathTool(Tool):
    """The `$math` tool."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "add": _folding(operator.add),
        "sub": _folding(operator.sub),
        "mul": _folding(operator.mul),
        "div": _folding(_quotient),
        "max": _folding(max),
        "min": _folding(min),
        "pow": lambda _, base, exponent: _numeric(lambda *pair: _like(_power(*pair), pair), base, exponent),
        "idiv": _whole_division(divide),
        "mod": _whole_division(remainder),
        "bitwiseAnd": _bitwise(operator.and_),
        "bitwiseOr": _bitwise(operator.or_),
        "bitwiseXOr": _bitwise(operator.xor),
        "abs": _unary(abs),
        "ceil": _rounding(math.ceil),
        "floor": _rounding(math.floor),
        "round": _rounding(round),
        "roundToInt": _rounding(round),
        "roundTo": lambda _, places, number: _numeric(_round_to, places, number),
        "toInteger": _unary(lambda number: to_integer(number, 32)),
        "toLong": _unary(lambda number: to_integer(number, 64)),
        "toDouble": _unary(to_double),
        "toNumber": _unary(lambda number: number),
        "getTotal": _total,
        "getAverage": _average,
    }
