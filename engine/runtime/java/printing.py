"""Java's `String.valueOf` for Python's values."""

import math
from collections.abc import Callable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from datetime import date, datetime, time
from typing import Any

from engine.runtime.java.collections import Entry, MapView, in_order
from engine.runtime.java.failures import check_digits, check_items, check_length, check_nesting

_CONTAINERS = (list, tuple, range, Mapping, AbstractSet, MapView, Entry)
_STANDARD_DATE_TEXT = (date.__str__, datetime.__str__, time.__str__)


def to_string(value: object) -> str:
    scalar = _SCALARS.get(type(value))
    if scalar:
        return scalar(value)
    if isinstance(value, _CONTAINERS):
        return _Printer().show(value)
    if isinstance(value, (date, time)) and type(value).__str__ in _STANDARD_DATE_TEXT:
        return value.isoformat()
    if isinstance(value, float):
        return double_to_string(value)
    return str(value)


def double_to_string(value: float) -> str:
    if 1e-3 <= abs(value) < 1e7 or value == 0:
        return float.__repr__(value)
    if math.isnan(value):
        return "NaN"
    sign = "-" if value < 0 else ""
    if abs(value) == math.ulp(0):
        return sign + "4.9E-324"
    if math.isinf(value):
        return sign + "Infinity"
    mantissa, _, exponent = float.__repr__(abs(value)).partition("e")
    whole, _, fraction = mantissa.partition(".")
    digits = (whole + fraction).lstrip("0")
    power = int(exponent or 0) + len(digits) - len(fraction) - 1
    return f"{sign}{digits[0]}.{digits[1:].rstrip('0') or '0'}E{power}"


def _integer_to_string(value: int) -> str:
    if value.bit_length() > 64:
        check_digits(value.bit_length() * math.log10(2))
    return str(value)


_SCALARS: dict[type, Callable[[Any], str]] = {
    str: str,
    int: _integer_to_string,
    float: double_to_string,
    bool: lambda value: "true" if value else "false",
    type(None): lambda _: "null",
}


class _Printer:
    """Prints nested containers, each once: a list that is held many times over costs only its text."""

    def __init__(self) -> None:
        self._open: set[int] = set()
        self._done: dict[int, tuple[object, str]] = {}
        self._characters = 0

    def show(self, value: Any) -> str:
        if type(value) in _SCALARS or not isinstance(value, _CONTAINERS):
            return to_string(value)
        identity = id(value)
        if identity in self._done:
            return self._done[identity][1]
        if identity in self._open:
            return "(this Map)" if isinstance(value, Mapping) else "(this Collection)"
        self._open.add(identity)
        check_nesting(len(self._open))
        if isinstance(value, Entry):
            text = self._join((value.key, value.value), "=")
        elif isinstance(value, Mapping):
            text = "{" + self._join((Entry(*pair) for pair in value.items()), ", ") + "}"
        else:
            check_items(len(value))
            text = "[" + self._join(in_order(value), ", ") + "]"
        self._open.remove(identity)
        self._done[identity] = value, text
        return text

    def _join(self, items: Iterable[object], separator: str) -> str:
        parts = []
        for item in items:
            parts.append(self.show(item))
            # Every level's text is kept, so it counts towards the limit; a quarter allows for usual nesting.
            self._characters += len(parts[-1]) + len(separator)
            check_length(self._characters // 4)
        check_length(sum(map(len, parts)))
        return separator.join(parts)
