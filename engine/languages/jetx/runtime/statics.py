"""The static fields and methods of the safe classes. Each method takes the render as its receiver."""

import math
import sys
from collections.abc import Callable, Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import Any

from engine.languages.jetx.runtime.containers import array_part
from engine.languages.jetx.runtime.objects import ReverseOrder
from engine.languages.jetx.runtime.values import Char, Single, exact, random_source, single, spelled, text_of
from engine.runtime.java import lists, numbers
from engine.runtime.java.characters import CHARACTER_STATICS
from engine.runtime.java.collections import Array, OrderedSet, as_key, resizable
from engine.runtime.java.decimals import ROUNDING_MODES
from engine.runtime.java.equality import equals, natural_order
from engine.runtime.java.failures import JavaError, check_items
from engine.runtime.java.numbers import static, to_double, to_integer
from engine.runtime.java.signatures import Methods
from engine.runtime.members import call_method
from engine.runtime.render import Render


def _real(function: Callable[..., float], at_zero: float = math.nan) -> Callable[..., float]:
    """Wraps a function of real numbers. Java gives NaN or an infinity where Python raises."""

    def method(*values: Any) -> float:
        try:
            return float(function(*(to_double(exact(value)) for value in values)))
        except OverflowError:
            return math.inf
        except ValueError:
            return at_zero if values[0] == 0 else math.nan

    return method


def _rounding(to_whole: Callable[[float], int]) -> Callable[..., float]:
    return _real(lambda value: math.copysign(to_whole(value), value) if math.isfinite(value) else value)


def _floor_division(operate: Callable[[int, int], int]) -> Callable[[int, int], int]:
    def method(dividend: int, divisor: int) -> int:
        if divisor == 0:
            raise JavaError("division by zero")
        return operate(dividend, divisor)

    return method


def _cube_root(value: float) -> float:
    """The cube root. The C library's is not always exact for a cube."""
    root = math.cbrt(value)
    return round(root, 0) if abs(root) < 1e100 and round(root, 0) ** 3 == value else root


def _round(value: Any) -> int:
    number = to_double(exact(value))
    if math.isfinite(number):
        number = float(math.floor(number) + (number - math.floor(number) >= 0.5))
    return to_integer(number, 64)


def _extreme(pick: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def method(left: Any, right: Any) -> Any:
        types = {type(left), type(right)}
        chosen = pick(exact(left), exact(right))
        return chosen if types == {int} else single(chosen) if types <= {int, Single} else to_double(chosen)

    return method


_PLAIN_REALS = ("sqrt", "exp", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")

_PURE_MATH: Methods = static(
    {
        **{f"{name}(Number)": _real(getattr(math, name)) for name in _PLAIN_REALS},
        "cbrt(Number)": _real(_cube_root),
        "log(Number)": _real(math.log, -math.inf),
        "log10(Number)": _real(math.log10, -math.inf),
        "pow(Number, Number)": _real(math.pow, math.inf),
        "atan2(Number, Number)": _real(math.atan2),
        "hypot(Number, Number)": _real(math.hypot),
        "toRadians(Number)": _real(math.radians),
        "toDegrees(Number)": _real(math.degrees),
        "signum(Number)": _real(lambda value: math.copysign(1, value) if value and value == value else value),
        "floor(Number)": _rounding(math.floor),
        "ceil(Number)": _rounding(math.ceil),
        "rint(Number)": _rounding(round),
        "round(Number)": _round,
        "abs(Number)": lambda value: type(value)(abs(value)),
        "max(Number, Number)": _extreme(max),
        "min(Number, Number)": _extreme(min),
        "floorDiv(long, long)": _floor_division(int.__floordiv__),
        "floorMod(long, long)": _floor_division(int.__mod__),
    }
)

MATH: Methods = {**_PURE_MATH, "random()": lambda render: random_source(render).random()}


def _on_a_string(name: str) -> Callable[..., object]:
    """Wraps a static method that takes a string first.

    Called as a string's own method, it keeps markup as markup.
    """
    return lambda render, *arguments: call_method(render, "", name, arguments)


STRING: Methods = {
    "valueOf(Object)": lambda render, value: spelled(value),
    "format(Object...)": _on_a_string("format"),
    "join(Object...)": _on_a_string("join"),
}

CHARACTER: Methods = static(
    {
        **CHARACTER_STATICS,
        "toUpperCase(String)": lambda letter: Char(CHARACTER_STATICS["toUpperCase(String)"](letter)),
        "toLowerCase(String)": lambda letter: Char(CHARACTER_STATICS["toLowerCase(String)"](letter)),
        "toString(String)": lambda letter: letter[:1],
        "valueOf(String)": lambda letter: Char(letter[:1]),
    }
)

WHOLE: Methods = static(
    {
        **numbers.INTEGER_STATICS,
        "parseShort(String)": lambda text: numbers.parse_integer(text, bits=16),
        "parseByte(String)": lambda text: numbers.parse_integer(text, bits=8),
    }
)
LONG: Methods = static(
    {
        **numbers.INTEGER_STATICS,
        "toHexString(long)": lambda value: f"{value % 2**64:x}",
        "toOctalString(long)": lambda value: f"{value % 2**64:o}",
        "toBinaryString(long)": lambda value: f"{value % 2**64:b}",
    }
)
DOUBLE: Methods = static(numbers.DOUBLE_STATICS)
FLOAT: Methods = static(
    {
        **numbers.DOUBLE_STATICS,
        "parseFloat(String)": lambda text: single(numbers.parse_double(text)),
        "valueOf(String)": lambda text: single(numbers.parse_double(text)),
        "valueOf(double)": single,
    }
)
BOOLEAN: Methods = static(numbers.BOOLEAN_STATICS)


def _in_place(change: Callable[..., object]) -> Callable[..., None]:
    def method(render: Render, items: Any, *arguments: object) -> None:
        if not isinstance(items, Array) and not isinstance(resizable(items), list):
            raise JavaError("only a list has an order to change")
        render.will_change(items)
        render.spend(4 * len(items))
        change(items, *arguments)

    return method


def _sort_by(items: list[Any], comparator: object) -> None:
    if comparator is not None and not isinstance(comparator, ReverseOrder):
        raise JavaError("the only comparator is @Collections.reverseOrder()")
    lists.sort(items)
    if comparator is not None:
        items.reverse()


def _swap(items: list[Any], first: int, second: int) -> None:
    first, second = lists.check_index(first, len(items)), lists.check_index(second, len(items))
    items[first], items[second] = items[second], items[first]


def _as_list(*items: object) -> list[object]:
    """Arrays.asList. As in Java, one array stands for all the arguments."""
    return list(items[0] if len(items) == 1 and isinstance(items[0], Array) else items)


def _fill(items: list[object], item: object) -> None:
    items[:] = [item] * len(items)


def _copies(count: int, item: object) -> list[object]:
    check_items(count)
    return [item] * count


def _extreme_item(position: int) -> Callable[[Any], Any]:
    def method(items: Any) -> Any:
        if not items:
            raise JavaError("the collection is empty")
        return natural_order(items)[position]

    return method


COLLECTIONS: Methods = {
    "sort(Collection)": _in_place(lists.sort),
    "sort(Collection, Object)": _in_place(_sort_by),
    "reverse(Collection)": _in_place(list.reverse),
    "swap(Collection, int, int)": _in_place(_swap),
    "shuffle(Collection)": lambda render, items: _in_place(random_source(render).shuffle)(render, items),
    "addAll(Collection, Object...)": lambda render, items, *more: call_method(
        render, items, "addAll", (_as_list(*more),)
    ),
    **static(
        {
            "emptyList()": list,
            "reverseOrder()": ReverseOrder,
            "emptySet()": frozenset,
            "emptyMap()": dict,
            "singletonList(Object)": lambda item: [item],
            "singleton(Object)": lambda item: OrderedSet([item]),
            "singletonMap(Object, Object)": lambda key, value: {as_key(key): value},
            "unmodifiableList(Collection)": lists.copy,
            "unmodifiableSet(Collection)": lambda items: OrderedSet(lists.copy(items)),
            "unmodifiableMap(Map)": lambda entries: dict(entries.items()),
            "nCopies(int, Object)": _copies,
            "max(Collection)": _extreme_item(-1),
            "min(Collection)": _extreme_item(0),
            "frequency(Collection, Object)": lambda items, wanted: sum(
                equals(wanted, item) for item in items
            ),
        }
    ),
}

ARRAYS: Methods = {
    "fill(Collection, Object)": _in_place(_fill),
    "sort(Collection)": _in_place(lists.sort),
    **static(
        {
            "asList(Object...)": _as_list,
            "copyOf(Collection, int)": lambda items, size: array_part(items, 0, size),
            "copyOfRange(Collection, int, int)": array_part,
            "toString(Object)": text_of,
            "equals(Object, Object)": equals,
        }
    ),
}


def _whole_limits(bits: int) -> dict[str, object]:
    return {"MAX_VALUE": 2 ** (bits - 1) - 1, "MIN_VALUE": -(2 ** (bits - 1)), "SIZE": bits}


def _real_limits(kind: type[float], largest: float, smallest: float) -> dict[str, object]:
    names = ("MAX_VALUE", "MIN_VALUE", "POSITIVE_INFINITY", "NEGATIVE_INFINITY", "NaN")
    return dict(zip(names, map(kind, (largest, smallest, math.inf, -math.inf, math.nan)), strict=True))


FIELDS: Mapping[str, Mapping[str, object]] = {
    "Math": {"PI": math.pi, "E": math.e},
    "Boolean": {"TRUE": True, "FALSE": False},
    "Byte": _whole_limits(8),
    "Short": _whole_limits(16),
    "Integer": _whole_limits(32),
    "Long": _whole_limits(64),
    "Float": _real_limits(Single, 3.4028235e38, 1.4e-45),
    "Double": _real_limits(float, sys.float_info.max, math.ulp(0)),
    "BigInteger": {"ZERO": 0, "ONE": 1, "TEN": 10},
    "BigDecimal": {
        **{name: Decimal(value) for name, value in (("ZERO", 0), ("ONE", 1), ("TEN", 10))},
        **{f"ROUND_{mode}": number for number, mode in enumerate(ROUNDING_MODES)},
    },
    "RoundingMode": {mode: mode for mode in ROUNDING_MODES},
    "Collections": {"EMPTY_LIST": (), "EMPTY_SET": frozenset(), "EMPTY_MAP": MappingProxyType({})},
}
