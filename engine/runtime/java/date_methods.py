"""The methods of dates: the everyday parts of java.time and java.util.Date."""

import calendar
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta

from engine.runtime.java.dates import STYLES, format_date, style_pattern
from engine.runtime.java.equality import as_instant, compare, epoch_millis
from engine.runtime.java.failures import JavaError
from engine.runtime.java.signatures import JavaType, Methods


def _format(value: date, pattern: str, *, locale: str) -> str:
    if "%" in pattern and "'" not in pattern:
        raise JavaError(f'"{pattern[:40]}" is a strftime pattern: use Java\'s letters, such as "d MMM yyyy"')
    return format_date(value, style_pattern(pattern, None, locale) if pattern in STYLES else pattern, locale)


def _add_months(value: date, months: int) -> date:
    year, month = divmod(value.year * 12 + value.month - 1 + months, 12)
    return value.replace(year, month + 1, min(value.day, calendar.monthrange(year, month + 1)[1]))


def _add_seconds(value: date, seconds: int) -> date:
    """A date moved by elapsed seconds, which differ from the time on the wall when the clocks change."""
    moment = as_instant(value)
    later = (moment.astimezone(UTC) + timedelta(seconds=seconds)).astimezone(moment.tzinfo)
    return later if getattr(value, "tzinfo", None) else later.replace(tzinfo=None)


_STEPS: dict[str, Callable[[date, int], date]] = {
    "Years": lambda value, count: _add_months(value, 12 * count),
    "Months": _add_months,
    "Weeks": lambda value, count: value + timedelta(weeks=count),
    "Days": lambda value, count: value + timedelta(days=count),
    "Hours": lambda value, count: _add_seconds(value, 3600 * count),
    "Minutes": lambda value, count: _add_seconds(value, 60 * count),
    "Seconds": _add_seconds,
}


def _shift(step: Callable[[date, int], date], direction: int) -> Callable[[date, int], date]:
    def method(value: date, count: int) -> date:
        try:
            return step(value, direction * count)
        except (OverflowError, ValueError):
            raise JavaError("the date is outside the years 1 to 9999") from None

    return method


_SHIFTS: Methods = {
    f"{verb}{unit}(long)": _shift(step, direction)
    for unit, step in _STEPS.items()
    for verb, direction in (("plus", 1), ("minus", -1))
}

DATE = JavaType(
    {
        **_SHIFTS,
        "getYear()": lambda value: value.year,
        "getMonth()": lambda value: value.month,
        "getMonthValue()": lambda value: value.month,
        "getDay()": lambda value: value.day,
        "getDayOfMonth()": lambda value: value.day,
        "getDayOfYear()": lambda value: value.timetuple().tm_yday,
        "getDayOfWeek()": lambda value: format_date(value, "EEEE").upper(),
        "getHour()": lambda value: as_instant(value).hour,
        "getMinute()": lambda value: as_instant(value).minute,
        "getSecond()": lambda value: as_instant(value).second,
        "getTime()": epoch_millis,
        "toEpochMilli()": epoch_millis,
        "toEpochSecond()": lambda value: epoch_millis(value) // 1000,
        "toEpochDay()": lambda value: value.toordinal() - date(1970, 1, 1).toordinal(),
        "toLocalDate()": lambda value: value.date() if isinstance(value, datetime) else value,
        "toInstant()": lambda value: as_instant(value).astimezone(UTC),
        "isLeapYear()": lambda value: calendar.isleap(value.year),
        "lengthOfMonth()": lambda value: calendar.monthrange(value.year, value.month)[1],
        "compareTo(Date)": compare,
        "isEqual(Date)": lambda left, right: compare(left, right) == 0,
        "isBefore(Date)": lambda left, right: compare(left, right) < 0,
        "isAfter(Date)": lambda left, right: compare(left, right) > 0,
        "before(Date)": lambda left, right: compare(left, right) < 0,
        "after(Date)": lambda left, right: compare(left, right) > 0,
    },
    localized={"format(String)": _format},
)
