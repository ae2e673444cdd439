from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from engine.runtime.java.date_parsing import parse_date
from engine.runtime.java.dates import format_date, style_pattern
from engine.runtime.java.failures import JavaError
from engine.runtime.java.number_format import format_number, standard_pattern
from engine.runtime.java.string_format import format_string

MOMENT = datetime(2024, 12, 29, 0, 5, 9, 45_000, ZoneInfo("Asia/Kolkata"))


@pytest.mark.parametrize(
    ("value", "pattern", "expected"),
    [
        (1234567.891, "#,##0.00", "1,234,567.89"),
        (0.5, "#.##", "0.5"),
        (0.5, "#.00", ".50"),
        (0, "#", "0"),
        (2.5, "0", "2"),
        (0.15, "0.0", "0.1"),
        (Decimal("0.15"), "0.0", "0.2"),
        (-0.001, "0.0", "-0.0"),
        (7, "000.", "007."),
        (0.256, "0.0%", "25.6%"),
        (-5, "$0.00;($0.00)", "($5.00)"),
        (5, "'#'0 'o''clock'", "#5 o'clock"),
        (12345, "0.##E0", "1.23E4"),
        (12345, "##0.##E0", "12.345E3"),
        (0.00012, "00.#E00", "12E-05"),
        (float("-inf"), "0", "-∞"),
    ],
)
def test_numbers_follow_decimal_format(value, pattern, expected):
    assert format_number(value, pattern) == expected


def test_numbers_take_the_symbols_of_the_language():
    assert format_number(1234.5, standard_pattern("currency", "de-DE"), "de-DE") == "1.234,50\xa0€"


@pytest.mark.parametrize(
    ("pattern", "arguments", "expected"),
    [
        ("%-5s|%5S|%.2s", ["a", "b", True], "a    |    B|tr"),
        ("%2$s %1$s %<s %%%n", ["a", None], "null a a %\n"),
        ("%,d %+05d %(d", [1234567, 7, -7], "1,234,567 +0007 (7)"),
        ("%x %#06X %o %c %b", [-1, 255, 8, 233, None], "ffffffff 0X00FF 10 é false"),
        ("%.2f %.0f %,08.1f", [1.005, 2.5, 1234.56], "1.01 3 01,234.6"),
        ("%.2e %g %.3g", [12345.678, 0.5, 1234.5], "1.23e+04 0.500000 1.23e+03"),
        ("%tF %<tB %<tp", [MOMENT], "2024-12-29 December am"),
    ],
)
def test_strings_follow_string_format(pattern, arguments, expected):
    assert format_string(pattern, arguments) == expected


@pytest.mark.parametrize(
    ("pattern", "arguments"), [("%d", [1.5]), ("%f", [1]), ("%s", []), ("100%", []), ("%05s", ["a"])]
)
def test_a_specifier_that_does_not_fit_is_an_error(pattern, arguments):
    with pytest.raises(JavaError, match="%"):
        format_string(pattern, arguments)


@pytest.mark.parametrize(
    ("pattern", "locale", "expected"),
    [
        ("EEE, d MMM yy", "en", "Sun, 29 Dec 24"),
        ("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "en", "2024-12-29T00:05:09.045+05:30"),
        ("h 'o''clock' a k K", "en", "12 o'clock AM 24 0"),
        ("YYYY-w W D u uuuu QQQ", "en", "2025-1 5 364 7 2024 Q4"),
        ("z Z X VV", "en", "IST +0530 +05 Asia/Kolkata"),
        ("YYYY-w EEEE d. MMMM", "de", "2024-52 Sonntag 29. Dezember"),
        ("d MMMM, LLLL", "ru", "29 декабря, декабрь"),
        (style_pattern("medium", "short"), "en", "Dec 29, 2024, 12:05 AM"),
        (style_pattern("long", None, "ja"), "ja", "2024年12月29日"),
    ],
)
def test_dates_follow_java_patterns(pattern, locale, expected):
    assert format_date(MOMENT, pattern, locale) == expected


def test_a_date_with_no_zone_is_in_utc():
    assert format_date(date(2024, 5, 17), "HH:mm XXX") == "00:00 Z"


@pytest.mark.parametrize(
    ("pattern", "locale", "message"),
    [("yyyy T", "en", "single quotes"), ("'at", "en", "never closed"), ("MMM", "xx", "language")],
)
def test_a_bad_date_pattern_is_an_error(pattern, locale, message):
    with pytest.raises(JavaError, match=message):
        format_date(MOMENT, pattern, locale)


@pytest.mark.parametrize(
    ("text", "pattern", "expected"),
    [
        ("20240517", "yyyyMMdd", "2024-05-17T00:00"),
        ("2024-02-30 and more", "yyyy-MM-dd", "2024-03-01T00:00"),
        ("5 march 99, 12:30 AM", "d MMM yy, h:mm a", "1999-03-05T00:30"),
        ("Fri, 17 May 2024 01:02 +0530", "EEE, dd MMM yyyy HH:mm Z", "2024-05-16T19:32"),
    ],
)
def test_dates_are_read_as_leniently_as_in_java(text, pattern, expected):
    assert parse_date(text, pattern, UTC) == datetime.fromisoformat(expected).replace(tzinfo=UTC)


@pytest.mark.parametrize("text", ["", "May", "2024/05", "99999999999-01"])
def test_text_that_is_no_date_is_an_error(text):
    with pytest.raises(JavaError, match="is not a date"):
        parse_date(text, "yyyy-MM", UTC)


@pytest.mark.parametrize(("locale", "expected"), [("ja_JP", "￥1,234"), ("de_DE", "1.234,50\xa0€")])
def test_a_currency_has_its_own_number_of_decimal_places(locale, expected):
    assert format_number(1234.5, standard_pattern("currency", locale), locale) == expected


def test_a_language_s_time_pattern_has_plain_spaces():
    assert style_pattern(None, "short", "en_IN") == "h:mm a"
