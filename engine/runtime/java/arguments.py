"""Which values fit a Java parameter as they are, and how Velocity 2 converts the others."""

import numbers
from collections.abc import Callable, Collection, Mapping
from datetime import date
from typing import Any, Final

from engine.runtime.java.decimals import to_decimal
from engine.runtime.java.numbers import is_decimal, parse_double, parse_integer, to_integer
from engine.runtime.java.printing import to_string


class NoMatch:
    """The type of NO_MATCH."""


NO_MATCH: Final = NoMatch()


def _is_long(value: object) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Number) and not isinstance(value, (bool, complex))


FITS: dict[str, Callable[[Any], bool]] = {
    "Object": lambda _: True,
    "String": lambda value: isinstance(value, str),
    "CharSequence": lambda value: isinstance(value, str),
    "int": lambda value: _is_long(value) and -(2**31) <= value < 2**31,
    "long": _is_long,
    "double": lambda value: _is_long(value) or isinstance(value, float),
    "Number": _is_number,
    "BigDecimal": is_decimal,
    "boolean": lambda value: isinstance(value, bool),
    "Collection": lambda value: isinstance(value, Collection) and not isinstance(value, (str, Mapping)),
    "Map": lambda value: isinstance(value, Mapping),
    "Date": lambda value: isinstance(value, date),
    "null": lambda value: value is None,
}

# Java finds a method when these are null, and then fails inside it.
NULLABLE = frozenset({"String", "CharSequence", "Collection", "Map", "Date", "BigDecimal"})


def _as_integer(value: Any, bits: int) -> object:
    if isinstance(value, str):
        return parse_integer(value, bits=bits)
    if not isinstance(value, numbers.Number):
        return NO_MATCH
    return parse_integer(str(to_integer(value, 64)), bits=bits)


def _as_double(value: Any) -> object:
    if isinstance(value, str):
        return parse_double(value)
    return float(value) if _is_number(value) or isinstance(value, bool) else NO_MATCH


def _as_boolean(value: Any) -> object:
    if isinstance(value, str):
        return value.lower() == "true"
    return to_integer(value, 32) != 0 if _is_number(value) else NO_MATCH


def _as_decimal(value: Any) -> object:
    return to_decimal(value) if isinstance(value, str) or _is_number(value) else NO_MATCH


_CONVERSIONS: dict[str, Callable[[Any], object]] = {
    "String": to_string,
    "int": lambda value: _as_integer(value, 32),
    "long": lambda value: _as_integer(value, 64),
    "double": _as_double,
    "boolean": _as_boolean,
    "BigDecimal": _as_decimal,
}


def convert(kind: str, value: object) -> object:
    """Returns the value as that kind of parameter, or NO_MATCH."""
    if FITS[kind](value):
        return value
    if value is None or kind not in _CONVERSIONS:
        return NO_MATCH
    return _CONVERSIONS[kind](value)
