"""Formats dates with Java's patterns: SimpleDateFormat's letters, and those that DateTimeFormatter adds."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import lru_cache

from engine.runtime.java.equality import as_instant
from engine.runtime.java.failures import JavaError
from engine.runtime.java.locales import CalendarNames, babel_locale, calendar_names, is_built_in

STYLES = ("short", "medium", "long", "full")

_MAX_PATTERN = 10_000
_TOKEN = re.compile(r"(?s)([a-zA-Z])\1*+|''|'(?:[^']|'')*+'|[^a-zA-Z']+|'")
_ENGLISH_DATES = dict(zip(STYLES, ("M/d/yy", "MMM d, y", "MMMM d, y", "EEEE, MMMM d, y"), strict=True))
_ENGLISH_TIMES = dict(zip(STYLES, ("h:mm a", "h:mm:ss a", "h:mm:ss a z", "h:mm:ss a zzzz"), strict=True))


def format_date(value: date, pattern: str, locale: str = "en") -> str:
    moment = as_instant(value)
    text, fields = _layout(pattern)
    for field, count, after in fields:
        text += field(moment, count, locale) + after
    return text


@lru_cache(maxsize=256)
def _layout(pattern: str) -> "tuple[str, list[tuple[_Field, int, str]]]":
    """The text before the first field; then each field, its number of letters, and the text after it."""
    texts, runs = [""], []
    for is_field, text in split_pattern(pattern):
        if is_field:
            runs.append(text)
            texts.append("")
        else:
            texts[-1] += text
    return texts[0], [(_FIELDS[run[0]], len(run), after) for run, after in zip(runs, texts[1:], strict=True)]


def style_pattern(date_style: str | None, time_style: str | None, locale: str = "en") -> str:
    """Returns the language's pattern for a date, a time or both, each in one of STYLES."""
    if is_built_in(locale):
        day, time = _ENGLISH_DATES.get(date_style or "", ""), _ENGLISH_TIMES.get(time_style or "", "")
        glue = "{1} 'at' {0}" if {date_style, time_style} <= {"long", "full"} else "{1}, {0}"
    else:
        found = babel_locale(locale)
        day = found.date_formats[date_style].pattern if date_style else ""
        time = found.time_formats[time_style].pattern if time_style else ""
        glue = str(found.datetime_formats[date_style or "medium"])
    pattern = glue.replace("{1}", day).replace("{0}", time) if day and time else day or time
    return pattern.replace("\u202f", " ")  # Babel's data is newer than Java 17's, which has a plain space.


def from_epoch_millis(millis: int, zone: tzinfo = UTC) -> datetime:
    try:
        return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=millis)).astimezone(zone)
    except OverflowError:
        raise JavaError("the date is outside the years 1 to 9999") from None


@lru_cache(maxsize=256)
def split_pattern(pattern: str) -> tuple[tuple[bool, str], ...]:
    """Returns each run of one letter as (True, run), and other text as (False, text)."""
    if len(pattern) > _MAX_PATTERN:
        raise JavaError(f"the date pattern is longer than the limit of {_MAX_PATTERN:,} characters")
    parts = []
    for token in _TOKEN.finditer(pattern):
        text, letter = token[0], token[1]
        if letter and letter not in _FIELDS:
            raise JavaError(f"{letter} means nothing in a date pattern: put literal text in 'single quotes'")
        if text == "'":
            raise JavaError("a quote in the date pattern is never closed: write '' for the character")
        if text[0] == "'":
            text = text[1:-1].replace("''", "'") or "'"
        parts.append((bool(letter), text))
    return tuple(parts)


_Field = Callable[[datetime, int, str], str]


def _number(read: Callable[[datetime], int]) -> _Field:
    return lambda moment, count, _: str(read(moment)).zfill(count)


def _year(year: int, count: int) -> str:
    return f"{year % 100:02}" if count == 2 else str(year).zfill(count)


def _month(moment: datetime, count: int, locale: str, *, alone: bool = False) -> str:
    if count < 3:
        return str(moment.month).zfill(count)
    names = calendar_names(locale)
    return (names.standalone_months if alone else names.months)[count > 3][moment.month - 1]


def _weekday(moment: datetime, count: int, locale: str) -> str:
    return calendar_names(locale).weekdays[count > 3][moment.weekday()]


def _local_weekday(moment: datetime, count: int, locale: str) -> str:
    if count > 2:
        return _weekday(moment, count, locale)
    return str((moment.weekday() - calendar_names(locale).first_weekday) % 7 + 1).zfill(count)


def _week(moment: datetime, names: CalendarNames) -> tuple[int, int]:
    """Returns the year that a week belongs to, and the week's number in it."""
    start = moment.toordinal() - (moment.weekday() - names.first_weekday) % 7
    deciding = date.fromordinal(min(max(start + 7 - names.days_in_first_week, 1), date.max.toordinal()))
    return deciding.year, (deciding.timetuple().tm_yday - 1) // 7 + 1


def _week_of_month(moment: datetime, count: int, locale: str) -> str:
    names = calendar_names(locale)
    lead = (moment.replace(day=1).weekday() - names.first_weekday) % 7
    return str((moment.day - 1 + lead) // 7 + (7 - lead >= names.days_in_first_week)).zfill(count)


def _fraction(moment: datetime, count: int, _: str) -> str:
    if count <= 3:
        return str(moment.microsecond // 1000).zfill(count)
    return f"{moment.microsecond:06}".ljust(count, "0")[:count]


def _quarter(moment: datetime, count: int, locale: str) -> str:
    quarter = (moment.month + 2) // 3
    if count < 3:
        return str(quarter).zfill(count)
    return str(
        babel_locale(locale or "en").quarters["format"]["wide" if count > 3 else "abbreviated"][quarter]
    )


def _offset(moment: datetime, count: int, *, zero: str = "") -> str:
    """A zone's offset as text. One letter gives +05, two +0530, and three +05:30."""
    total = int((moment.utcoffset() or timedelta()).total_seconds() / 60)
    hours, minutes = divmod(abs(total), 60)
    if zero and not total:
        return zero
    return (
        f"{'-' if total < 0 else '+'}{hours:02}" + ("", f"{minutes:02}", f":{minutes:02}")[min(count, 3) - 1]
    )


def _gmt_offset(moment: datetime) -> str:
    return "GMT" + _offset(moment, 3) if moment.utcoffset() else "GMT"


def _zone_name(moment: datetime, count: int, locale: str) -> str:
    name = moment.tzname() or ""
    if not name.isalpha():
        return _gmt_offset(moment)
    if count < 4:
        return name
    from babel.dates import get_timezone_name

    return get_timezone_name(moment, locale=babel_locale(locale or "en"))


def _day_half(moment: datetime, _: int, locale: str) -> str:
    return calendar_names(locale).day_halves[moment.hour >= 12]


_FIELDS: dict[str, _Field] = {
    "G": lambda moment, count, locale: calendar_names(locale).era[count > 3],
    "y": lambda moment, count, _: _year(moment.year, count),
    "Y": lambda moment, count, locale: _year(_week(moment, calendar_names(locale))[0], count),
    # One u is SimpleDateFormat's day of the week; more are DateTimeFormatter's year.
    "u": lambda moment, count, _: _year(moment.year, count) if count > 1 else str(moment.isoweekday()),
    "Q": _quarter,
    "q": _quarter,
    "M": _month,
    "L": lambda moment, count, locale: _month(moment, count, locale, alone=True),
    "w": lambda moment, count, locale: str(_week(moment, calendar_names(locale))[1]).zfill(count),
    "W": _week_of_month,
    "D": _number(lambda moment: moment.timetuple().tm_yday),
    "d": lambda moment, count, _: str(moment.day).zfill(count),
    "F": _number(lambda moment: (moment.day + 6) // 7),
    "E": _weekday,
    "e": _local_weekday,
    "c": _local_weekday,
    "a": _day_half,
    "B": _day_half,
    "H": _number(lambda moment: moment.hour),
    "k": _number(lambda moment: moment.hour or 24),
    "K": _number(lambda moment: moment.hour % 12),
    "h": _number(lambda moment: moment.hour % 12 or 12),
    "m": _number(lambda moment: moment.minute),
    "s": _number(lambda moment: moment.second),
    "S": _fraction,
    "n": _number(lambda moment: moment.microsecond * 1000),
    "z": _zone_name,
    "Z": lambda moment, count, _: _offset(moment, 3, zero="Z") if count == 5 else _offset(moment, 2),
    "X": lambda moment, count, _: _offset(moment, count, zero="Z"),
    "x": lambda moment, count, _: _offset(moment, count),
    "O": lambda moment, count, _: _gmt_offset(moment),
    "V": lambda moment, count, locale: getattr(moment.tzinfo, "key", None) or _zone_name(moment, 1, locale),
}
