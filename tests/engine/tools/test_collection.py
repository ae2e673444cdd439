from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

import pytest

from engine import TemplateError
from tests.sites import page

TOKYO = timezone(timedelta(hours=9))
POSTS = [
    {"id": "a", "title": "beta", "date": datetime(2024, 1, 1, tzinfo=TOKYO), "tags": ["x", "y"], "stars": 3},
    {"id": "b", "title": "Alpha", "date": date(2023, 6, 1), "tags": ["y"], "stars": Decimal("4.50")},
    {"id": "c", "title": "Gamma", "tags": [], "stars": 3, "featured": True},
    {"id": "d", "title": 2024, "date": datetime(2024, 3, 1), "featured": False},
]


@pytest.mark.parametrize(
    ("call", "ids"),
    [
        ('sort($posts, "title")', "dbac"),
        ('sort($posts, "date")', "badc"),
        ('sort($posts, "date:desc")', "dabc"),
        ('sort($posts, "stars:DESC")', "bacd"),
        ('sort($posts, ["stars", "title:desc"])', "cabd"),
        ('where($posts, "featured")', "c"),
        ('where($posts, "tags", "y")', "ab"),
        ('where($posts, "stars", 3)', "ac"),
        ('where($posts, "stars", $null)', "d"),
        ('where($posts, "date.year", 2024)', "ad"),
        ('where($posts, "tags", "!=", "x")', "bcd"),
        ('where($posts, "stars", ">", 3.5)', "b"),
        ('where($posts, "date", ">=", "2024-01-01")', "ad"),
        ('where($posts, "tags", "in", ["x", "z"])', "a"),
        ('where($posts, "id", "not in", ["a", "d"])', "bc"),
        ("limit($posts, 2)", "ab"),
        ('limit($posts, "9")', "abcd"),
        ("limit($posts, 0)", ""),
        ("limit($null, 2)", ""),
        ("offset($posts, 1)", "bcd"),
        ("offset($posts, 9)", ""),
        ("reverse($posts)", "dcba"),
        ("reverse($null)", ""),
        ("unique($posts)", "abcd"),
        ('unique($posts, "stars")', "abd"),
    ],
)
def test_a_call_selects_and_orders_items(render, call, ids):
    posts = list(POSTS)
    assert render(f"#foreach($p in $collection.{call})$p.id#end", posts=posts) == ids
    assert posts == POSTS


@pytest.mark.parametrize(("key", "groups"), [("date.year", "2024:ad 2023:b :c "), ("tags", "x:a y:ab :cd ")])
def test_groups_keep_their_order_and_lose_no_item(render, key, groups):
    loop = "#foreach($g in $collection.groupBy($posts, $key).entrySet())"
    assert render(loop + "$g.key:#foreach($p in $g.value)$p.id#end #end", posts=POSTS, key=key) == groups


def test_plain_values_sort_as_in_java(render):
    template = '$collection.sort(["b", "A", "C", "a"]) $collection.sort({"a": 2, "b": 1.5})'
    assert render(template) == "[A, C, a, b] [1.5, 2]"


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ("first($posts).id", "a"),
        ("last($posts).id", "d"),
        ("first([])", ""),
        ("last($null)", ""),
        ('map($posts, "tags")', "[x, y, y]"),
        ('map($posts, "date.year")', "[2024, 2023, 2024]"),
        ("unique([1, true, 1, [2], [2], 0])", "[1, true, [2], 0]"),
        ("join([1, $null, 2])", "1, 2"),
        ('join([1, 2, 3], "; ", " and ")', "1; 2 and 3"),
        ('join([1], "; ", " and ")', "1"),
        ("join([])", ""),
    ],
)
def test_a_call_gives_an_item_values_or_text(render, call, printed):
    assert render(f"$!collection.{call}", posts=POSTS) == printed


def test_join_escapes_data_and_not_markup(site):
    files = {"content/a.md": page(names="[a<b, c]")}
    assert site.show('$collection.join($names, "<br>")', files) == "a&lt;b<br>c"


def test_split_trims_the_parts(render):
    assert render('$collection.split("a, b,,c ,") $collection.split("").size()') == "[a, b, , c] 0"


def test_a_key_cannot_leave_the_sandbox(render):
    assert render('$collection.groupBy([1], "__class__.__name__")') == "{=[1]}"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('sort($posts, "date:down")', "asc or desc"),
        ('where($posts, "id", "~", "a")', "not an operator"),
        ('where($posts, "id", "in", "a")', "needs a list"),
        ('where($posts, "date", "<", "May")', "2024-05-17"),
        ("groupBy($posts, 1)", "must be text"),
        ("limit($posts, -1)", "whole number"),
        ("limit($posts)", "argument"),
    ],
)
def test_a_mistake_is_an_error_at_its_line(render, call, message):
    with pytest.raises(TemplateError, match=message) as caught:
        render(f"\n$collection.{call}", posts=POSTS)
    assert caught.value.line == 2


def test_a_key_sorts_text_in_natural_order(render):
    items = [{"title": title} for title in ("Part 10", "Zoo", "Part 2", "Émile")]
    template = '#foreach($each in $collection.sort($items, "title"))$each.title;#end'
    assert render(template, items=items) == "Émile;Part 2;Part 10;Zoo;"
