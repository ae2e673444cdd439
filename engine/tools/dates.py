"""`$date`: the time now, dates to and from text, and the time between two. What is not a date gives null."""

from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, date, datetime, timedelta
from functools import cached_property
from typing import Any, ClassVar

from engine.languages.vtl.runtime.values import is_number, to_text
from engine.runtime.hosting import Record
from engine.runtime.java.date_parsing import parse_date
from engine.runtime.java.dates import STYLES, format_date, from_epoch_millis, style_pattern
from engine.runtime.java.equality import as_instant
from engine.runtime.java.failures import JavaError, JavaLimitError
from engine.tools.locales import DEFAULT_LOCALE, Locale, locale_name
from engine.tools.tool import NOT_GIVEN, BoundTool

_MILLISECOND = timedelta(milliseconds=1)
# Each with what stands between the day and the time, and the zone's pattern.
_STANDARD_STYLES = {"iso": ("'T'", ""), "iso_tz": ("'T'", "XXX"), "intl": (" ", ""), "intl_tz": (" ", " z")}
_NAMED_STYLES = ("default", *STYLES, *_STANDARD_STYLES)
# By the numbers of java.util.Calendar's constants. Its months count from 0, and its weeks start on Sunday.
_CALENDAR_FIELDS: dict[object, Callable[[datetime], int]] = {
    1: lambda moment: moment.year,
    2: lambda moment: moment.month - 1,
    5: lambda moment: moment.day,
    6: lambda moment: moment.timetuple().tm_yday,
    7: lambda moment: moment.isoweekday() % 7 + 1,
    10: lambda moment: moment.hour % 12,
    11: lambda moment: moment.hour,
    12: lambda moment: moment.minute,
    13: lambda moment: moment.second,
    14: lambda moment: moment.microsecond // 1000,
}
_PARTS = {"year": 1, "month": 2, "day": 5}
_DAY = 86_400_000
_UNITS = {
    "year": 365 * _DAY,
    "month": 30 * _DAY,
    "week": 7 * _DAY,
    "day": _DAY,
    "hour": 3_600_000,
    "minute": 60_000,
    "second": 1000,
    "millisecond": 1,
}


def _style(name: object) -> str | None:
    style = to_text(name).lower()
    return "medium" if style == "default" else style if style in STYLES else None


def _pattern(form: object, locale: str) -> str:
    """The pattern for a style such as "short" or "iso_date"; any other format is a pattern already."""
    text = to_text(form)
    name, _, part = text.rpartition("_") if text.endswith(("_date", "_time")) else (text, "", "")
    if name in _STANDARD_STYLES:
        between, zone = _STANDARD_STYLES[name]
        day, clock = "yyyy-MM-dd", f"HH:mm:ss{zone}"
        return {"date": day, "time": clock}.get(part, day + between + clock)
    if style := _style(name):
        return style_pattern(None if part == "time" else style, None if part == "date" else style, locale)
    return text


def to_date(value: Any, form: object = "default", locale: object = None) -> datetime | None:
    """A date, or the one that milliseconds since 1970 or a text in that format stand for, or None."""
    if isinstance(value, date):
        return as_instant(value)
    if is_number(value):
        return from_epoch_millis(int(value))
    if value is None or form is None:
        return None
    name = locale_name(locale)
    pattern = _pattern(form, name)
    format_date(date.min, pattern, name)  # A wrong pattern is an error, and only a wrong text is null.
    try:
        return parse_date(to_text(value), pattern, UTC, name)
    except JavaLimitError:
        raise
    except JavaError:
        return None


def date_text(value: object, form: object = "default", locale: object = None) -> str | None:
    moment, name = to_date(value), locale_name(locale)
    return None if moment is None or form is None else format_date(moment, _pattern(form, name), name)


def _in_styles(day_style: object, time_style: object, value: object, locale: object = None) -> str | None:
    day, time = _style(day_style), _style(time_style)
    return date_text(value, style_pattern(day, time, locale_name(locale)), locale) if day or time else None


def _format(
    _: BoundTool, first: object, second: object = NOT_GIVEN, third: object = None, locale: object = None
) -> str | None:
    """Takes a date; a format, a date and perhaps a locale; or two styles, a date and perhaps a locale."""
    if second is NOT_GIVEN:
        return date_text(first)
    if isinstance(second, str) and _style(second):
        return _in_styles(first, second, third, locale)
    return date_text(second, first, third)


def _get(tool: "DateTool", form: object, time_style: object = NOT_GIVEN) -> str | None:
    return date_text(tool.now, form) if time_style is NOT_GIVEN else _in_styles(form, time_style, tool.now)


def _to_date(_: BoundTool, first: object, value: object = NOT_GIVEN, locale: object = None) -> object:
    return to_date(first) if value is NOT_GIVEN else to_date(value, first, locale)


def _value(tool: "DateTool", field: object, value: object = NOT_GIVEN) -> int | None:
    if not isinstance(field, int) or field not in _CALENDAR_FIELDS:
        raise ValueError(
            f"getValue() takes one of the calendar fields {', '.join(map(str, _CALENDAR_FIELDS))}"
        )
    moment = tool.now if value is NOT_GIVEN else to_date(value)
    return None if moment is None else _CALENDAR_FIELDS[field](moment)


def _part(field: int) -> Callable[..., object]:
    return lambda tool, value=NOT_GIVEN: _value(tool, field, value)


class Comparison(Record):
    """The time from one date to another. It prints in its largest unit, followed by one of `endings`.

    The endings are for a time before, a time after and the same time. Without them, it prints with a sign.
    """

    __slots__ = ("_endings", "_is_full", "_millis")

    def __init__(self, millis: int, endings: tuple[str, str, str] | None, is_full: bool = False) -> None:
        self._millis = millis
        self._endings = endings
        self._is_full = is_full

    def field(self, name: str) -> object:
        if name == "full":
            return Comparison(self._millis, self._endings, is_full=True)
        unit = _UNITS.get(name[:-1]) if name.endswith("s") else None
        return unit and abs(self._millis) // unit * (-1 if self._millis < 0 else 1)

    def fields(self) -> Iterable[str]:
        return [f"{name}s" for name in _UNITS]

    def __str__(self) -> str:
        parts, left = [], abs(self._millis)
        for name, unit in _UNITS.items():
            count, left = divmod(left, unit)
            if count:
                parts.append(f"{count} {name}{'s' * (count != 1)}")
        text = " ".join(parts if self._is_full else parts[:1]) or "0 milliseconds"
        if self._endings is None:
            return "-" * (self._millis < 0) + text
        before, after, same = self._endings
        return f"{text} {before if self._millis < 0 else after}" if self._millis else same


def _compare(start: object, end: object, endings: tuple[str, str, str] | None) -> Comparison | None:
    first, second = to_date(start), to_date(end)
    if first is None or second is None:
        return None
    return Comparison((second.astimezone(UTC) - first.astimezone(UTC)) // _MILLISECOND, endings)


def _when_is(tool: "DateTool", first: object, second: object = NOT_GIVEN) -> Comparison | None:
    if second is NOT_GIVEN:
        return _compare(tool.now, first, ("ago", "away", "now"))
    return _compare(first, second, ("earlier", "later", "same time"))


class DateTool(BoundTool):
    """The `$date` tool. Each style is a field, which gives the time now in that style."""

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "format": _format,
        "get": _get,
        "toDate": _to_date,
        "getValue": _value,
        **{f"get{name.title()}": _part(field) for name, field in _PARTS.items()},
        "difference": lambda _, start, end: _compare(start, end, None),
        "whenIs": _when_is,
    }

    @cached_property
    def now(self) -> datetime:
        """The time at which the render first asked, so that its parts agree."""
        return datetime.now(UTC)

    def field(self, name: str) -> object:
        if name in _PARTS:
            return _value(self, _PARTS[name])
        if name.removesuffix("_date").removesuffix("_time") in _NAMED_STYLES:
            return date_text(self.now, name)
        if name in ("date", "systemDate"):
            return self.now
        if name == "systemTime":
            return int(self.now.timestamp() * 1000)
        return {"format": "default", "locale": Locale(DEFAULT_LOCALE)}.get(name)

    def fields(self) -> Iterable[str]:
        return *_PARTS, *_NAMED_STYLES, "date", "systemDate", "systemTime", "format", "locale"

    def __str__(self) -> str:
        return date_text(self.now) or ""
