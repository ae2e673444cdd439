"""Where the engine departs from FreeMarker on purpose, and what it makes of Python's values."""

from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal

import pytest

from tests.engine.ftl.rendering import render


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('${"a é"?url}', "a%20%C3%A9"),
        ("<#macro m rest...><#list rest as key, value>${key}<#else>none</#list></#macro><@m/>", "none"),
        ('<#setting locale="de-DE">${1234.5}', "1.234,5"),
        (r'${("é" == "e\x0301")?c}', "false"),
        ('<#include "a.ftl">', "plain"),
        (
            '<#outputformat "HTML"><#assign b><b></#assign></#outputformat>'
            '<#outputformat "XML">${b}</#outputformat>',
            "<b>",
        ),
    ],
)
def test_the_documented_differences_hold(text, expected):
    assert render(text, {"a.ftl": "plain", "a_en_US.ftl": "localized"}) == expected


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (date(2024, 3, 5), "Mar 5, 2024"),
        (time(14, 7), "2:07:00 PM"),
        (datetime(2024, 3, 5, 23, 30, tzinfo=timezone(timedelta(hours=-8))), "Mar 5, 2024, 11:30:00 PM"),
        (Decimal("1234.50"), "1,234.5"),
        (0.1 + 0.2, "0.3"),
    ],
)
def test_python_values_print_as_their_kind(value, expected):
    assert render("${value}", value=value) == expected


def test_a_zoned_date_moves_only_when_the_template_sets_a_zone():
    moment = datetime(2024, 3, 5, 23, 30, tzinfo=timezone(timedelta(hours=-8)))
    text = '${at?iso_local} <#setting time_zone="UTC">${at?iso_local}'
    assert render(text, at=moment) == "2024-03-05T23:30:00-08:00 2024-03-06T07:30:00Z"


@pytest.mark.parametrize("items", [(1, 2), range(1, 3), iter([1, 2]), {1: 0, 2: 0}.keys()])
def test_any_iterable_can_be_listed(items):
    assert render("<#list items as i>${i?counter}:${i}<#sep>,</#list>", items=items) == "1:1,2:2"


def test_a_number_can_be_the_key_of_a_map():
    assert render("${years[2024]}", years={2024: "leap"}) == "leap"
