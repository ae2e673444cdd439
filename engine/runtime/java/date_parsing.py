"""Reads dates with SimpleDateFormat's patterns."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from engine.runtime.java.dates import split_pattern
from engine.runtime.java.failures import JavaError
from engine.runtime.java.locales import CalendarNames, calendar_names

_OFFSET = re.compile(r"(?:GMT|UTC)?([+-])([0-9]{1,2}?):?([0-9]{2})?(?![0-9])")
_ZONE_HOURS = {
    "UTC": 0,
    "GMT": 0,
    "Z": 0,
    "BST": 1,
    "CET": 1,
    "CEST": 2,
    "EET": 2,
    "EEST": 3,
    "JST": 9,
    "EST": -5,
    "EDT": -4,
    "CST": -6,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
}
_SAME_AS = {"L": "M", "Y": "y", "k": "H", "K": "h", "z": "Z", "X": "Z", "x": "Z"}
# Java places a two-digit year by today's date. A fixed window keeps output free of the clock.
_FIRST_TWO_DIGIT_YEAR = 1950


def parse_date(
    text: str, pattern: str, zone: tzinfo, locale: str = "en", *, strict: bool = False
) -> datetime:
    """The date that text spells in a pattern.

    As in Java, text after the date is ignored and 32 January is 1 February, unless `strict`.
    """
    try:
        fields, rest = _read_fields(text, pattern, calendar_names(locale))
        if strict:
            _check_whole_and_real(fields, rest)
        return _build(fields, zone)
    except JavaError:
        raise
    except (ValueError, OverflowError):
        raise JavaError(f'"{text[:60]}" is not a date of the form "{pattern[:60]}"') from None


def _read_fields(text: str, pattern: str, names: CalendarNames) -> tuple[dict[str, int], str]:
    tokens = split_pattern(pattern)
    fields: dict[str, int] = {}
    rest = text
    for index, (is_field, token) in enumerate(tokens):
        if not is_field:
            if not rest.startswith(token):
                raise ValueError(token)
            rest = rest[len(token) :]
            continue
        letter = "y" if token.startswith("uu") else _SAME_AS.get(token[0], token[0])
        rest = rest.lstrip(" \t")
        if letter == "Z":
            fields[letter], used = _read_offset(rest)
        elif words := _words(letter, len(token), names):
            fields[letter], used = _read_word(rest, words)
        else:
            abuts_next = index + 1 < len(tokens) and tokens[index + 1][0]
            digits = re.match("-?[0-9]{1,18}|", rest[: len(token)] if abuts_next else rest)
            used = digits.end() if digits else 0
            fields[letter] = _adjust(token, int(rest[:used]), used)
        rest = rest[used:]
    return fields, rest


def _check_whole_and_real(fields: dict[str, int], rest: str) -> None:
    if rest:
        raise ValueError(rest)
    date(fields.get("y", 1970), fields.get("M", 0) + 1, fields.get("d", 1))
    time(
        fields.get("H", fields.get("h", 0)), fields.get("m", 0), fields.get("s", 0), fields.get("S", 0) * 1000
    )


def _adjust(token: str, value: int, digits: int) -> int:
    if token in ("y", "yy", "uu") and digits == 2:
        return _FIRST_TWO_DIGIT_YEAR + (value - _FIRST_TWO_DIGIT_YEAR) % 100
    if token[0] in "ML":
        return value - 1
    return 0 if (token[0], value) in (("h", 12), ("k", 24)) else value


def _words(letter: str, count: int, names: CalendarNames) -> Sequence[Sequence[str]]:
    if letter == "M" and count > 2:
        return names.months + names.standalone_months
    return {"E": names.weekdays, "a": (names.day_halves,), "G": (names.era,)}.get(letter, ())


def _read_word(text: str, tables: Sequence[Sequence[str]]) -> tuple[int, int]:
    used, index = max(
        (len(word), index)
        for table in tables
        for index, word in enumerate(table)
        if text[: len(word)].lower() == word.lower()
    )
    return index, used


def _read_offset(text: str) -> tuple[int, int]:
    if offset := _OFFSET.match(text):
        minutes = int(offset[2]) * 60 + int(offset[3] or 0)
        return -minutes if offset[1] == "-" else minutes, offset.end()
    name = max((name for name in _ZONE_HOURS if text.startswith(name)), key=len)
    return _ZONE_HOURS[name] * 60, len(name)


def _build(fields: dict[str, int], zone: tzinfo) -> datetime:
    years, month = divmod(fields.get("M", 0), 12)
    written_in = timezone(timedelta(minutes=fields["Z"])) if "Z" in fields else zone
    start = datetime(fields.get("y", 1970) + years, month + 1, 1, tzinfo=written_in)
    elapsed = timedelta(
        days=fields.get("d", fields.get("D", 1)) - 1,
        hours=fields.get("H", fields.get("h", 0) + 12 * fields.get("a", 0)),
        minutes=fields.get("m", 0),
        seconds=fields.get("s", 0),
        milliseconds=fields.get("S", 0),
    )
    return (start + elapsed).astimezone(zone)
