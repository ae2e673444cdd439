"""The operators that work on more than numbers: +, comparisons, ranges, and the literals."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from engine.errors import TemplateError
from engine.languages.ftl.runtime import arithmetic
from engine.languages.ftl.runtime.date_formats import instant_of
from engine.languages.ftl.runtime.output_formats import MarkupOutput
from engine.languages.ftl.runtime.printing import FORMATTING_STEPS, joined, string_of
from engine.languages.ftl.runtime.settings import settings_of
from engine.languages.ftl.runtime.values import (
    MissingValue,
    as_hash,
    as_integer,
    as_number,
    as_sequence,
    date_kind,
    is_boolean,
    is_date,
    is_hash,
    is_number,
    is_object,
    is_sequence,
    kind_of,
    truth,
)
from engine.runtime.blocks import Block
from engine.runtime.java.decimals import to_decimal
from engine.runtime.markup import plain
from engine.runtime.render import Render

UNBOUNDED = 2**31 - 1  # The size that FreeMarker gives `1..`.
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC: dict[str, Callable[[object, object], object]] = {
    "+": arithmetic.add_numbers,
    "-": arithmetic.subtract,
    "*": arithmetic.multiply,
    "/": arithmetic.divide,
    "%": arithmetic.remainder,
}


def calculate(left: Any, right: Any, sign: str, render: Render) -> object:
    if sign == "+" and type(left) is str:
        return joined(render, (left, right))
    if sign == "+" and not (is_number(left) and is_number(right)):
        return _combine(render, left, right)
    result = _ARITHMETIC[sign](left, right)
    if sign == "/" or type(left) is not int or type(right) is not int or left.bit_length() > 64:
        render.spend(FORMATTING_STEPS + max(abs(to_decimal(each).adjusted()) for each in (left, right)) // 8)
    return result


def calculate_all(render: Render, signs: tuple[str, ...], values: list[object]) -> object:
    result = values[0]
    render.spend(len(signs))
    for sign, value in zip(signs, values[1:], strict=True):
        result = calculate(result, value, sign, render)
    return result


def _combine(render: Render, left: object, right: object) -> object:
    if is_sequence(left) and is_sequence(right):
        first, second = as_sequence(render, left), as_sequence(render, right)
        cost = len(first) * item_cost(first) + len(second) * item_cost(second)
        render.make_items(len(first) + len(second), cost)
        return [*first, *second]
    if is_hash(left) and is_hash(right):
        merged = {**as_hash(left), **as_hash(right)}
        render.make_items(len(merged), 4 * len(merged))
        return merged
    return joined(render, (left, right))


def item_cost(items: Sequence[object]) -> int:
    """The cost of copying one item. A list shares its items, but each number of a range has to be made."""
    return 8 if type(items) is range else 1


def compare(left: Any, right: Any, sign: str, render: Render) -> bool:
    if type(left) is int and type(right) is int:
        return COMPARISONS[sign](left, right)
    pair = _comparable(render, left, right, sign in ("==", "!="))
    if pair is None:
        raise TemplateError(
            f"{sign} cannot compare {_describe(left)} with {_describe(right)}", _advice(left, right)
        )
    return COMPARISONS[sign](*pair)


def same(render: Render, left: object, right: object) -> bool:
    """Equality for searches, where values that cannot be compared just differ."""
    pair = _comparable(render, left, right, True)
    return pair is not None and bool(pair[0] == pair[1])


def _comparable(render: Render, left: Any, right: Any, for_equality: bool) -> tuple[Any, Any] | None:
    render.spend(1 + (len(left) // 1000 if isinstance(left, str) else 0))
    if isinstance(left, str) and isinstance(right, str):
        is_markup = MarkupOutput in (type(left), type(right)) and not render.catalog.autoescape
        return (left, right) if for_equality and not is_markup else None
    if is_number(left) and is_number(right):
        left, right = as_number(left), as_number(right)
        if type(left) is type(right) or left - left != 0 or right - right != 0:
            return left, right
        return to_decimal(left), to_decimal(right)
    if is_date(left) and is_date(right) and date_kind(left) == date_kind(right):
        settings = settings_of(render)
        return instant_of(settings, left), instant_of(settings, right)
    if not for_equality:
        return None
    if is_boolean(left) and is_boolean(right):
        return truth(left), truth(right)
    if all(is_object(each) or hasattr(each, "field") for each in (left, right)):
        return left, right
    if (is_object(left) and isinstance(right, str)) or (is_object(right) and isinstance(left, str)):
        return string_of(render, left), string_of(render, right)
    return None


def _describe(value: object) -> str:
    return f"a {date_kind(value)}" if is_date(value) else kind_of(value)


def _advice(left: object, right: object) -> str | None:
    if is_date(left) and is_date(right):
        return "make them alike with ?date, ?time or ?datetime"
    if (is_number(left) and isinstance(right, str)) or (is_number(right) and isinstance(left, str)):
        return "convert one of them with ?number or ?c"
    return None


def span(start: object, end: object, sign: str) -> range:
    """`start..end`, `start..<end` or `start..*count`; with no end, `start..`."""
    first = as_integer(start)
    if end is None:
        return range(first, first + UNBOUNDED)
    last = as_integer(end) + (first if sign == "..*" else 0)
    step = 1 if first <= last else -1
    return range(first, last + step if sign == ".." else last, step)


def make_range(render: Render, start: object, end: object, sign: str) -> range:
    numbers = span(start, end, sign)
    return numbers if end is None else render.make_range(numbers)


def make_hash(render: Render, parts: list[object]) -> dict[str, object]:
    render.spend(len(parts) // 2)
    return {plain(string_of(render, key)): value for key, value in zip(parts[::2], parts[1::2], strict=True)}


def switch(render: Render, value: object, cases: list[Block]) -> object:
    """`value?switch(case, result, ..., default)`, which evaluates only what it must."""
    for case, result in zip(cases[::2], cases[1::2], strict=False):
        if compare(value, case.call([]), "==", render):
            return result.call([])
    if len(cases) % 2 == 0:
        raise TemplateError("no case of ?switch matches, and it has no default")
    return cases[-1].call([])


def first_present(*values: object) -> object:
    return next((each for each in values if each is not None), None)


def unless_missing(render: Render, block: Block) -> object:
    """The value of `(...)` before `!` or `??`: None if anything inside it is missing."""
    try:
        return block.call([])
    except MissingValue:
        render.spend(FORMATTING_STEPS)
        return None
