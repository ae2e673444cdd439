"""What `new` makes. Each constructor takes a Caller as its receiver."""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from engine.languages.jetx.runtime.containers import Deque, HashMap, TreeMap, array_part, filled, set_on
from engine.languages.jetx.runtime.objects import DecimalFormat, PlainObject, SimpleDateFormat, StringBuilder
from engine.languages.jetx.runtime.values import Caller, Date, as_date, exact, now, single, spelled, text_of
from engine.runtime.java import lists
from engine.runtime.java.charsets import checked_charset
from engine.runtime.java.collections import Array
from engine.runtime.java.dates import from_epoch_millis
from engine.runtime.java.decimals import to_decimal
from engine.runtime.java.failures import JavaError
from engine.runtime.java.numbers import parse_double, parse_integer, static, to_double, to_integer
from engine.runtime.java.signatures import Methods


def whole(bits: int) -> Methods:
    return static(
        {
            "new(long)": lambda value: to_integer(value, bits),
            "new(String)": lambda text: parse_integer(text, 10, bits),
        }
    )


def real(convert: Callable[[Any], float]) -> Methods:
    return static(
        {
            "new(Number)": lambda value: convert(exact(value)),
            "new(String)": lambda text: convert(parse_double(text)),
        }
    )


def _capacity_for(count: int, least: int) -> int:
    return max(int(count / 0.75) + 1, least)


def _maps(make: Callable[[int], dict[Any, Any]]) -> Methods:
    def copy(other: Mapping[Any, Any]) -> dict[Any, Any]:
        return filled(make(_capacity_for(len(other), 1)), other.items())

    return static({"new()": lambda: make(16), "new(int)": make, "new(Map)": copy})


def _sets(make: Callable[[int], dict[Any, Any]]) -> Methods:
    return static(
        {
            "new()": lambda: set_on(make(16), ()),
            "new(int)": lambda capacity: set_on(make(capacity), ()),
            "new(Collection)": lambda items: set_on(make(_capacity_for(len(items), 16)), lists.copy(items)),
        }
    )


def _date(
    caller: Caller, year: int, month: int, day: int, hour: int = 0, minute: int = 0, second: int = 0
) -> Date:
    """Makes a Date. Years count from 1900 and months from 0, and a field that is too large carries over."""
    years, month = divmod(month, 12)
    try:
        elapsed = timedelta(days=day - 1, hours=hour, minutes=minute, seconds=second)
        return as_date(caller.render, datetime(1900 + year + years, month + 1, 1) + elapsed)
    except (OverflowError, ValueError):
        raise JavaError("the date is outside the years 1 to 9999") from None


def _date_at(caller: Caller, millis: int) -> Date:
    return as_date(caller.render, from_epoch_millis(millis, caller.render.hosting.timezone))


def _string(source: object, charset: str = "utf-8") -> str:
    if isinstance(source, Array) and set(map(type, source)) == {int}:
        return bytes(byte % 256 for byte in source).decode(checked_charset(charset), "replace")
    return spelled(source)


def _big_integer(text: str) -> int:
    return parse_integer(text, bits=4 * len(text) + 1)


def _big_decimal(value: Any) -> Decimal:
    """Makes a BigDecimal. Java takes a double at its binary value here."""
    return to_decimal(Decimal.from_float(exact(value)) if isinstance(value, float) else value)


OBJECT: Methods = static({"new()": PlainObject})
STRING: Methods = static(
    {
        "new()": str,
        "new(Object)": _string,
        "new(Collection, String)": _string,
        "new(Collection, int, int)": lambda items, at, size: _string(array_part(items, at, at + size)),
    }
)
STRING_BUILDER: Methods = {
    "new()": lambda caller: StringBuilder(caller.render, caller.escaping, ""),
    "new(int)": lambda caller, _: StringBuilder(caller.render, caller.escaping, ""),
    "new(Object)": lambda caller, text: StringBuilder(caller.render, caller.escaping, text_of(text)),
}
BOOLEAN: Methods = static({"new(boolean)": bool, "new(String)": lambda text: text.lower() == "true"})
FLOAT, DOUBLE = real(single), real(to_double)
BIG_INTEGER: Methods = static({"new(String)": _big_integer})
BIG_DECIMAL: Methods = static({"new(Number)": _big_decimal, "new(String)": to_decimal})
DATE: Methods = {
    "new()": lambda caller: now(caller.render),
    "new(long)": _date_at,
    "new(int, int, int)": _date,
    "new(int, int, int, int, int)": _date,
    "new(int, int, int, int, int, int)": _date,
}
DATE_FORMAT: Methods = {"new(String)": lambda caller, pattern: SimpleDateFormat(caller.render, pattern)}
NUMBER_FORMAT: Methods = {"new(String)": lambda caller, pattern: DecimalFormat(caller.render, pattern)}
LIST: Methods = static({"new()": list, "new(int)": lambda _: [], "new(Collection)": lists.copy})
DEQUE: Methods = static({"new()": Deque, "new(Collection)": lambda items: Deque(lists.copy(items))})
HASH_MAP, HASH_SET = _maps(HashMap), _sets(HashMap)
LINKED_MAP, LINKED_SET = _maps(lambda _: {}), _sets(lambda _: {})
TREE_MAP, TREE_SET = _maps(lambda _: TreeMap()), _sets(lambda _: TreeMap())
