"""The words and symbols of a language. American English is built in, so most renders never load Babel."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from engine.runtime.java.failures import JavaError

if TYPE_CHECKING:
    from babel import Locale


@dataclass(frozen=True)
class NumberSymbols:
    """The symbols with which a language writes numbers."""

    decimal: str = "."
    group: str = ","
    minus: str = "-"
    percent: str = "%"
    currency: str = "$"
    currency_code: str = "USD"


@dataclass(frozen=True)
class CalendarNames:
    """A language's names for the parts of a date.

    Each table of names is a pair: abbreviated, then in full. Weekdays start on Monday.
    """

    months: tuple[tuple[str, ...], ...]
    standalone_months: tuple[tuple[str, ...], ...]
    weekdays: tuple[tuple[str, ...], ...]
    day_halves: tuple[str, ...] = ("AM", "PM")
    era: tuple[str, ...] = ("AD", "Anno Domini")
    first_weekday: int = 6
    days_in_first_week: int = 1


def _short_and_full(*names: str) -> tuple[tuple[str, ...], ...]:
    return tuple(name[:3] for name in names), names


_MONTHS = _short_and_full(
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_WEEKDAYS = _short_and_full("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_ENGLISH_NAMES = CalendarNames(_MONTHS, _MONTHS, _WEEKDAYS)


def is_built_in(locale: str) -> bool:
    return locale.lower() in ("", "en", "en_us", "en-us")


@lru_cache(maxsize=64)
def babel_locale(locale: str) -> "Locale":
    from babel import Locale, UnknownLocaleError

    name = locale.replace("-", "_")
    for candidate in (name, name.partition("_")[0]):
        try:
            return Locale.parse(candidate)
        except (UnknownLocaleError, ValueError, TypeError):
            continue
    raise JavaError(f'there are no date and number formats for the language "{locale[:40]}"')


@lru_cache(maxsize=64)
def number_symbols(locale: str) -> NumberSymbols:
    if is_built_in(locale):
        return NumberSymbols()
    from babel.core import get_global

    found = babel_locale(locale)
    symbols = found.number_symbols["latn"]
    # Babel's own look-up of the currency in use would read the clock.
    history = get_global("territory_currencies").get(found.territory or "", ())
    code = next((code for code, _, end, tender in reversed(history) if tender and end is None), "XXX")
    currency = "¤" if code == "XXX" else found.currency_symbols.get(code, code)
    return NumberSymbols(
        symbols["decimal"], symbols["group"], symbols["minusSign"], symbols["percentSign"], currency, code
    )


@lru_cache(maxsize=64)
def calendar_names(locale: str) -> CalendarNames:
    if is_built_in(locale):
        return _ENGLISH_NAMES
    found = babel_locale(locale)
    widths = ("abbreviated", "wide")
    months, standalone = (
        tuple(tuple(found.months[context][width][month] for month in range(1, 13)) for width in widths)
        for context in ("format", "stand-alone")
    )
    halves = found.day_periods["format"]["abbreviated"]
    return CalendarNames(
        months,
        standalone,
        tuple(tuple(found.days["format"][width][day] for day in range(7)) for width in widths),
        (halves.get("am", "AM"), halves.get("pm", "PM")),
        tuple(found.eras[width][1] for width in widths),
        found.first_week_day,
        found.min_week_days,
    )
