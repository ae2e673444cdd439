"""Parses dates as people write them, whatever the machine's zone, locale and clock."""

import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import lru_cache

from sitegen.content.dates.zones import find_zone, zone_in_date
from sitegen.content.formats.parsing import shorten
from sitegen.patterns import lazy_pattern

_MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FILLERS = ("of", "the", "at", "on", "st", "nd", "rd", "th", "de", "er", "um", "à", "г", *"年月日년월일")
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")
_ISO = lazy_pattern(
    r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z| ?[-+]0\d:?[0-5]\d)?)?", re.ASCII
)
_CLOCK = (
    r"(?i)(?:(?<=\d)[T_]|(?<![\d:+]))(?P<hour>\d{1,2})"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?|(?= ?[ap]\.?m\b))"
    r"(?: ?(?P<half>[ap])\.?m\b\.?)?(?P<zone>.*)"
)
_FORM = "write it as YYYY-MM-DD, with HH:MM and an offset if you need them"


def parse_date(value: object, zone: tzinfo, *languages: str) -> datetime:
    """An aware date with a fixed offset: its own if it has one, else that of `zone` at that time.

    A month's name is looked up in English, and then in each of `languages`.
    """
    text = value.isoformat() if isinstance(value, date) else str(value)
    try:
        moment = _iso(text) or _written(text, zone, languages)
        if not 1 < moment.year < 9999:  # so that it can be shown in any zone
            raise ValueError(f"the year {moment.year} is out of range")
    except ValueError as error:
        raise ValueError(f"cannot read the date '{shorten(text)}': {error}") from None
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=zone)
    if isinstance(moment.tzinfo, timezone):
        return moment
    # Through UTC, so that a time which the clocks skipped moves on as they did.
    moment = moment.astimezone(UTC).astimezone(moment.tzinfo)
    return moment.replace(tzinfo=timezone(moment.utcoffset() or timedelta()), fold=0)


def _iso(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text) if _ISO.fullmatch(text) else None
    except ValueError:
        return None  # the slower reading names the cause


def _written(text: str, zone: tzinfo, languages: tuple[str, ...]) -> datetime:
    from unicodedata import normalize

    if len(text) > 120:
        raise ValueError(_FORM)
    text = " ".join(normalize("NFKC", text).translate(_DASHES).split()).strip("\"'“”‘’„«»")
    text = re.sub(r"^(\d{8})T(\d\d)(\d\d)(\d\d)", r"\1 \2:\3:\4", text)
    clock = re.search(_CLOCK, text)
    if not clock:
        zoned = re.fullmatch(r"(.*\d)(Z| UTC| GMT| ?\+\d{4}| -\d{4}(?<=-\d\d -\d{4}))", text)
        return (
            _day(zoned[1], languages).replace(tzinfo=find_zone(zoned[2].strip()))
            if zoned
            else _day(text, languages)
        )
    day, zone_name = text[: clock.start()], clock["zone"].strip(" ,")
    if not day:
        day, zone_name = zone_name, ""
    elif not re.search(r"\d{4}", day) and (late := re.fullmatch(r"(.*?) ?(?<![-+\d])(\d{4})", zone_name)):
        day, zone_name = f"{day} {late[2]}", late[1]  # as the `date` command prints it
    moment = _day(day, languages) + _time_of_day(clock)
    return moment.replace(tzinfo=zone_in_date(zone_name, moment, zone)) if zone_name else moment


def _time_of_day(clock: re.Match[str]) -> timedelta:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    half = (clock["half"] or "").lower()
    if minute > 59 or second > 60 or (hour, minute, second) > (24, 0, 0) or (half == "a" and hour > 12):
        raise ValueError(f"there is no time {clock.string[clock.start('hour') : clock.start('zone')]}")
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "p" else 0)
    microseconds = int((clock["fraction"] or "")[:6].ljust(6, "0"))
    return timedelta(hours=hour, minutes=minute, seconds=min(second, 59), microseconds=microseconds)


def _day(text: str, languages: tuple[str, ...]) -> datetime:
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)\b", r"\1-\2-\3", text)
    numbers = re.findall(r"\d+", text)
    words = [word for word in re.split(r"[-\d\s,./]+", text.lower()) if word and word not in _FILLERS]
    months = _months_named(words, languages)
    years = [number for number in numbers if len(number) == 4]
    rest = [int(number) for number in numbers if len(number) <= 2]
    if len(numbers) + len(months) == len(rest) + len(months) == 3:
        raise ValueError(f"the year needs four digits, and the order is ambiguous; {_FORM}")
    if len(years) != 1 or len(rest) != len(numbers) - 1 or len(months) > 1:
        raise ValueError(_FORM)
    parts = months + rest
    if len(parts) not in (1, 2):
        raise ValueError(_FORM if parts else f"it has no month or day; {_FORM}")
    year, month, day = int(years[0]), parts[0], (*parts, 1)[1]
    if not months and len(rest) == 2 and numbers[0] != years[0]:
        month, day = _month_and_day(year, *rest)
    return _existing_day(year, month, day)


def _month_and_day(year: int, first: int, second: int) -> tuple[int, int]:
    if first != second and 0 < first <= 12 and 0 < second <= 12:
        raise ValueError(
            f"it is ambiguous; write {year}-{second:02}-{first:02} for {first} {_MONTHS[second - 1]}, "
            f"or {year}-{first:02}-{second:02} for {second} {_MONTHS[first - 1]}"
        )
    return min(first, second), max(first, second)


def _existing_day(year: int, month: int, day: int) -> datetime:
    if not 1 < year < 9999:
        raise ValueError(f"the year {year} is out of range")
    if not 1 <= month <= 12:
        raise ValueError(f"there is no month {month}; the order is year, month, day")
    days = (date(year + month // 12, month % 12 + 1, 1) - date(year, month, 1)).days
    if not 1 <= day <= days:
        raise ValueError(f"there is no day {day} in {_MONTHS[month - 1]} {year}, which has {days} days")
    return datetime(year, month, day)


def _months_named(words: list[str], languages: tuple[str, ...]) -> list[int]:
    """The months among the words; a weekday is passed over, and any other word is a mistake."""
    months = []
    for word in words:
        month = _english_names().get(word)
        for language in languages:
            if month is None and not language.startswith("en"):
                month = _local_names(language).get(word)
        if month is None:
            raise ValueError(f"'{word}' is not the name of a month; {_FORM}" if len(word) > 2 else _FORM)
        if month:
            months.append(month)
    return months


@lru_cache(maxsize=1)
def _english_names() -> dict[str, int]:
    """Each name and its short forms, with the month's number, or 0 for a weekday."""
    names = dict.fromkeys(_WEEKDAYS, 0) | {name.lower(): number for number, name in enumerate(_MONTHS, 1)}
    return {name[:length]: number for name, number in names.items() for length in range(3, 10)}


@lru_cache(maxsize=8)
def _local_names(language: str) -> dict[str, int]:
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale.parse(language, sep="-")
    except (ValueError, UnknownLocaleError):
        return {}
    months = locale.months
    return {
        name.lower().rstrip("."): number if table is months else 0
        for table in (locale.days, months)
        for context in ("format", "stand-alone")
        for width in ("abbreviated", "wide")
        for number, name in table[context][width].items()
    }
