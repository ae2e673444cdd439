"""Velocity's truth, equality, order and text, in both versions."""

import re
from collections.abc import Callable, Iterable, Mapping, Sized
from datetime import date, datetime
from functools import lru_cache
from numbers import Number
from operator import ge, gt, le, lt
from typing import Any

from engine.errors import TemplateError
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import UNHOSTED, Record
from engine.runtime.java import equality
from engine.runtime.java.collections import Entry, in_order
from engine.runtime.java.decimals import to_decimal
from engine.runtime.java.printing import to_string
from engine.runtime.markup import Markup, concatenate, has_markup, html_of, plain, with_own_html
from engine.runtime.render import Render
from engine.runtime.sandbox import python_method

_SIMPLE = frozenset({bool, str, int, float, list, dict, tuple, type(None)})
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
ORDERS: dict[str, Callable[[Any, Any], bool]] = {"<": lt, "<=": le, ">": gt, ">=": ge}


def text_of(value: object) -> str | None:
    """A value as it prints, with markup still markup. None for null."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Renderable):
        return value.text()
    if type(value) is list and any(map(has_markup, value)):
        items = [each if isinstance(each, str) else to_string(each) for each in value]
        return concatenate(["[", *[part for item in items for part in (", ", item)][1:], "]"])
    return to_string(value)


def is_true(value: Any) -> bool:
    """A value's truth in Velocity 2: null, false, zero and anything empty are false."""
    kind: type = type(value)
    return bool(value) if kind in _SIMPLE or _has_own_truth(kind) else _ask_truth(value)


@lru_cache(maxsize=1024)
def _has_own_truth(kind: type) -> bool:
    return issubclass(kind, Sized | Number | Record | date) or hasattr(kind, "__bool__")


def _ask_truth(value: object) -> bool:
    for name in ("getAsBoolean", "isEmpty", "length", "size", "getAsString", "getAsNumber"):
        if method := python_method(value, name, 0):
            return bool(method()) != (name == "isEmpty")
    return True


def is_set(value: object) -> bool:
    """A value's truth in Velocity 1.7, and in 2 without its empty check: only null and false are false."""
    return value is not None and value is not False


def is_number(value: object) -> bool:
    return type(value) in (int, float) or (
        isinstance(value, Number) and not isinstance(value, bool | complex)
    )


def as_number(value: object) -> Any:
    """A number, or the decimal that a value's text spells, or None."""
    if is_number(value):
        return value
    if not isinstance(value, str | Renderable) or not _DECIMAL.fullmatch(text := str(value)):
        return None
    from decimal import Decimal

    return Decimal(text) if len(text) < 1000 else None


def _numbers(left: object, right: object, converting: bool) -> tuple[Any, Any] | None:
    if is_number(left) and is_number(right):
        return left, right
    if not (converting and (is_number(left) or is_number(right))):
        return None
    if (first := as_number(left)) is None or (second := as_number(right)) is None:
        return None
    finite = all(each - each == 0 for each in (first, second))
    return (to_decimal(first), to_decimal(second)) if finite else (float(first), float(second))


def equal(left: object, right: object, converting: bool = True) -> bool:
    """Velocity's `==`: numbers by value, things of one kind by Java's `equals`, and all else by its text."""
    if isinstance(left, str) and isinstance(right, str):
        return left == right
    if left is None or right is None:
        return left is right
    if type(left) is int and type(right) is int:
        return left == right
    if numbers := _numbers(left, right, converting):
        return bool(numbers[0] == numbers[1])
    if isinstance(left, date) and isinstance(right, date):
        return equality.compare(left, right) == 0
    if isinstance(left, type(right)) or isinstance(right, type(left)):
        return equality.equals(left, right)
    return text_of(left) == text_of(right)


def compare(left: object, right: object, operator: str, render: Render) -> bool:
    render.spend(1)  # Two large values can take long.
    converting = not render.catalog.legacy
    if (isinstance(left, date) or isinstance(right, date)) and render.hosting is not UNHOSTED:
        left, right = date_in(left, right) or left, date_in(right, left) or right
    if operator in ORDERS:
        return _ordered(left, right, operator, converting, render)
    return equal(left, right, converting) == (operator == "==")


def date_in(text: object, other: object) -> datetime | None:
    """The date that text stands for, if any.

    Templates have no date literals, so ISO text stands for one, in the zone of the date that it meets.
    """
    if not isinstance(text, str) or not isinstance(other, date):
        return None
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=equality.as_instant(other).tzinfo)


def _ordered(left: object, right: object, operator: str, converting: bool, render: Render) -> bool:
    """`<` and its kin, which hold only between numbers, or between dates."""
    if type(left) is int and type(right) is int:
        return ORDERS[operator](left, right)
    if numbers := _numbers(left, right, converting):
        return ORDERS[operator](*numbers)
    if isinstance(left, date) and isinstance(right, date):
        return ORDERS[operator](equality.compare(left, right), 0)
    if render.properties["runtime.strict_mode.enable"]:
        raise TemplateError(f"{operator} needs two numbers, not {kind_of(left)} and {kind_of(right)}")
    if left not in (None, "") and right not in (None, "") and render.hosting is not UNHOSTED:
        message = f"{operator} is always false between {kind_of(left)} and {kind_of(right)}"
        render.warn_here("unordered-values", TemplateError(message, _order_hint(left, right, operator)))
    return False


def _order_hint(left: object, right: object, operator: str) -> str:
    if isinstance(left, date) or isinstance(right, date):
        return 'compare a date with text such as "2024-05-17", or its year with a number'
    if isinstance(left, str) and isinstance(right, str):
        return f"write $first.compareTo($second) {operator} 0"
    return "compare two numbers, such as a list's size() or a text's length()"


def kind_of(value: object) -> str:
    """What to call a value in a message."""
    kinds = (
        (type(None), "null"),
        (str, "a string"),
        (bool, "a boolean"),
        (Number, "a number"),
        (Mapping, "a map"),
        (list | tuple, "a list"),
        (date, "a date"),
        (Entry, "a map entry"),
    )
    return next((name for kind, name in kinds if isinstance(value, kind)), f"a {type(value).__name__}")


def items_of(value: Any) -> Iterable[object] | None:
    """What #foreach walks: a map gives its values, and a string is not a sequence."""
    if value is None or type(value) is list:
        return value
    if isinstance(value, Mapping):
        return list(value.values())
    if isinstance(value, Iterable) and not isinstance(value, str | type):
        return in_order(value)
    method = python_method(value, "iterator", 0)
    return found if method and isinstance(found := method(), Iterable) else None


def items_or_error(value: object) -> Iterable[object] | None:
    items = items_of(value)
    if items is None and value is not None:
        raise TemplateError(f"#foreach cannot go through {kind_of(value)}")
    return items


def to_text(value: object) -> str:
    """A value as VTL prints it, unescaped."""
    return plain(text_of(value) or "")


def to_html(value: object) -> Markup:
    """A value as VTL prints it with escaping on."""
    return Markup(html_of(text_of(with_own_html(value)) or ""))
