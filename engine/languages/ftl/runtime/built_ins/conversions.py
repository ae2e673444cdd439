"""The built-ins for numbers and dates, and those that turn one kind of value into another."""

import math
import re
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from itertools import accumulate
from typing import Any

from engine.errors import LimitError, TemplateError
from engine.languages.ftl.runtime.access import index
from engine.languages.ftl.runtime.arithmetic import add_numbers, decimal_of
from engine.languages.ftl.runtime.built_ins.signatures import BuiltIn, anything, integer, number, text, word
from engine.languages.ftl.runtime.date_formats import as_kind, date_text, instant_of, iso_text, read_date
from engine.languages.ftl.runtime.number_formats import computer_text, number_text
from engine.languages.ftl.runtime.printing import FORMATTING_STEPS, string_of
from engine.languages.ftl.runtime.settings import settings_of, zone_named
from engine.languages.ftl.runtime.values import (
    Number,
    as_number,
    date_kind,
    is_boolean,
    is_date,
    is_number,
    kind_of,
    mismatch,
    truth,
)
from engine.runtime.java.dates import from_epoch_millis
from engine.runtime.java.decimals import to_decimal
from engine.runtime.java.equality import epoch_millis
from engine.runtime.java.failures import MAX_NESTING
from engine.runtime.java.numbers import to_double, to_float, to_integer
from engine.runtime.render import Render

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*+|\.[0-9]+)(?:[eE][+-]?[0-9]{1,9})?")
_NOT_BRACKETS = re.compile(r'"(?:[^"\\]|\\[\s\S])*+"?|[^][{}"]++')
_NOT_FINITE = {
    "INF": math.inf,
    "Infinity": math.inf,
    "-INF": -math.inf,
    "-Infinity": -math.inf,
    "NaN": math.nan,
}
_KINDS = ("date", "time", "datetime")


def _string(render: Render, value: object, *arguments: object) -> object:
    """`?string`, `?string(format)` and, for a boolean, `?string(yes, no)`."""
    settings = settings_of(render)
    if is_boolean(value) and len(arguments) != 1:
        return string_of(
            render, (arguments or settings.boolean_format or ("true", "false"))[not truth(value)]
        )
    if not arguments:
        return string_of(render, value)
    if len(arguments) > 1 or not (is_number(value) or is_date(value)):
        count = "one argument" if len(arguments) == 1 else "two arguments"
        raise TemplateError(f"?string does not take {count} for {kind_of(value)}")
    form = str(text(render, arguments[0]))
    if is_date(value):
        written = date_text(settings, value, form)
    else:
        written = number_text(as_number(value), form, settings.locale)
    render.spend(FORMATTING_STEPS + len(form) + len(written) // 8)
    return written


def with_key(render: Render, name: str, value: object, key: object) -> object:
    """The value of a built-in that is followed by a key.

    In `?string.short` and `?date["yyyy"]` the key is a format, if the operand can take one.
    """
    takes_format = (is_number(value) or is_date(value)) if name == "string" else not is_date(value)
    if takes_format and isinstance(key, str):
        return BUILT_INS[name].apply(render, value, key)
    return index(render, BUILT_INS[name].apply(render, value), key)


def _computer(value: object) -> str:
    if is_boolean(value):
        return "true" if truth(value) else "false"
    if not is_number(value):
        mismatch("a number or a boolean", value)
    return computer_text(as_number(value))


def _number(render: Render, value: object) -> Number:
    written = str(text(render, value))
    if written in _NOT_FINITE:
        return _NOT_FINITE[written]
    if not _DECIMAL.fullmatch(written):
        raise TemplateError(f"{written[:60]!r} is not a number")
    found = to_decimal(written)
    return int(found) if written.lstrip("+-").isdigit() else found if found else found.copy_abs()


def _boolean(render: Render, value: str) -> bool:
    true, false = settings_of(render).boolean_format or ("true", "false")
    if value not in ("true", "false", true, false):
        raise TemplateError(f"{value[:60]!r} is not a boolean")
    return value == "true" or (value == true and value != "false")


def _json(render: Render, value: str) -> object:
    import json

    render.spend(len(value) // 2)
    _check_json_nesting(value)
    try:
        return json.loads(
            value,
            parse_float=to_decimal,
            parse_int=lambda digits: int(to_decimal(digits)),
            parse_constant=to_decimal,
        )
    except json.JSONDecodeError as error:
        raise TemplateError(f"this is not JSON: {error}") from None


def _check_json_nesting(value: str) -> None:
    """Refuses JSON that is nested too deeply.

    How deep the json module can go differs from one version of Python to the next.
    """
    brackets = _NOT_BRACKETS.sub("", value)
    if max(accumulate(1 if each in "[{" else -1 for each in brackets), default=0) > MAX_NESTING:
        raise LimitError(f"this JSON is nested too deeply: the limit is {MAX_NESTING} levels")


def _letters(first: str, position: int) -> str:
    """A number as letters: 1 is a, and 27 is aa."""
    if position < 1:
        raise TemplateError(f"there is no letter number {position}")
    letters = ""
    while position:
        position, letter = divmod(position - 1, 26)
        letters = chr(ord(first) + letter) + letters
    return letters


def _long(render: Render, value: object) -> int:
    if is_date(value):
        return epoch_millis(instant_of(settings_of(render), value))
    return to_integer(as_number(value), 64)


def _to_kind(kind: str, render: Render, value: object, form: str | None = None) -> datetime:
    settings = settings_of(render)
    render.spend(FORMATTING_STEPS)
    if not is_date(value):
        render.spend(4 * len(form or "a usual pattern"))
        return read_date(settings, str(text(render, value)), kind, form)
    if form is not None:
        raise TemplateError(
            f"?{kind} takes a format only to parse a string", "to format a date, write ?string(...)"
        )
    if date_kind(value) not in (kind, "datetime"):
        raise TemplateError(f"a {date_kind(value)} cannot be made a {kind}")
    return as_kind(instant_of(settings, value), kind)


def _from_millis(kind: str, render: Render, millis: int) -> datetime:
    return as_kind(from_epoch_millis(millis, settings_of(render).zone), kind)


def _iso(where: str, accuracy: str, shows_zone: bool) -> BuiltIn:
    def apply(render: Render, value: object, zone: str = "") -> str:
        render.spend(2 * FORMATTING_STEPS)
        moment, kind = instant_of(settings_of(render), value), date_kind(value)
        if where != "_local":
            moment = moment.astimezone(UTC if where else zone_named(zone))
        return iso_text(moment, kind, accuracy, shows_zone and kind != "date")

    return BuiltIn(apply, anything, () if where else (word,), 0 if where else 1, sees_render=True)


def _date(render: Render, value: object) -> object:
    return value if is_date(value) else mismatch("a date", value)


def _of_number(function: Callable[[Any], object]) -> BuiltIn:
    return BuiltIn(function, number)


BUILT_INS: dict[str, BuiltIn] = {
    "string": BuiltIn(_string, anything, (anything, anything), sees_render=True),
    "c": BuiltIn(_computer, anything),
    "number": BuiltIn(_number, anything, sees_render=True),
    "boolean": BuiltIn(_boolean, sees_render=True),
    "eval_json": BuiltIn(_json, sees_render=True),
    "abs": _of_number(lambda value: value.copy_abs() if isinstance(value, Decimal) else abs(value)),
    "floor": _of_number(lambda value: math.floor(decimal_of(value))),
    "ceiling": _of_number(lambda value: math.ceil(decimal_of(value))),
    "round": _of_number(lambda value: math.floor(add_numbers(value, Decimal("0.5")))),
    "byte": _of_number(lambda value: to_integer(value, 8)),
    "short": _of_number(lambda value: to_integer(value, 16)),
    "int": _of_number(lambda value: to_integer(value, 32)),
    "long": BuiltIn(_long, anything, sees_render=True),
    "float": _of_number(to_float),
    "double": _of_number(to_double),
    "is_nan": _of_number(lambda value: value != value),
    "is_infinite": _of_number(lambda value: value in (math.inf, -math.inf)),
    "lower_abc": BuiltIn(partial(_letters, "a"), integer),
    "upper_abc": BuiltIn(partial(_letters, "A"), integer),
    **{kind: BuiltIn(partial(_to_kind, kind), anything, (word,), sees_render=True) for kind in _KINDS},
    **{
        f"number_to_{kind}": BuiltIn(partial(_from_millis, kind), integer, sees_render=True)
        for kind in _KINDS
    },
    **{f"{kind}_if_unknown": BuiltIn(lambda value: value, _date) for kind in _KINDS},
    **{
        f"iso{where}{letters}{zone}": _iso(where, accuracy, not zone)
        for where in ("", "_utc", "_local")
        for letters, accuracy in {"": "s", "_ms": "auto", "_m": "m", "_h": "h"}.items()
        for zone in ("", "_nz")
    },
}
