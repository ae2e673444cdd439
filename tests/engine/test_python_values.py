"""Python's own values in templates."""

from collections import OrderedDict, defaultdict, namedtuple
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum
from itertools import count
from types import MappingProxyType, SimpleNamespace

import pytest

from tests.engine.rendering import failure, render


@dataclass
class Book:
    title: str
    unset: int = field(init=False)


@dataclass(slots=True)
class SlottedBook:
    title: str


class Bean:
    def getTitle(self):
        return "Emma"

    def isOpen(self):
        return True

    def get_page_count(self):
        return 474

    def setTitle(self, title):
        self.given = title

    def quote(self, start, *more, end="!"):
        return start + "".join(more) + end


class Lookup:
    def get(self, name):
        return "Emma" if name == "title" else None


class Dynamic:
    def __getattr__(self, name):
        if name == "title":
            return "Emma"
        raise AttributeError(name)


BOOKS = [
    Book("Emma"),
    SlottedBook("Emma"),
    namedtuple("Row", "title")("Emma"),
    SimpleNamespace(title="Emma"),
    OrderedDict(title="Emma"),
    MappingProxyType({"title": "Emma"}),
    Bean(),
    Lookup(),
    Dynamic(),
]


@pytest.mark.parametrize("compat", ["2", "1.7"])
@pytest.mark.parametrize("book", BOOKS, ids=lambda book: type(book).__name__)
def test_a_property_reads_alike_inside_and_outside_a_loop(book, compat):
    template = "$b.title $b.unset#foreach($i in [1..2]) $b.title $b.unset#end"
    assert render(template, {"b": book}, compat=compat) == " ".join(["Emma $b.unset"] * 3)


def test_getters_answer_to_either_case_and_to_snake_case():
    assert render("$b.Title $b.open $b.page_count", {"b": Bean()}) == "Emma true 474"


def test_a_java_style_getter_reads_a_python_attribute():
    assert render("$b.getTitle()", {"b": Book("Emma")}) == "Emma"


def test_methods_take_any_number_of_positional_arguments():
    assert render("$b.quote('a') $b.quote('a', 'b', 'c') $b.quote()", {"b": Bean()}) == "a! abc! $b.quote()"


def test_set_goes_through_a_setter_or_an_attribute():
    bean, book = Bean(), Book("Emma")
    render("#set($a.title = 'x')#set($b.title = 'y')", {"a": bean, "b": book})
    assert (bean.given, book.title) == ("x", "y")


def test_a_property_runs_once_for_each_use():
    numbers = count()
    ticket = type("Ticket", (), {"next": property(lambda self: Decimal(next(numbers)))})()
    assert render("#foreach($i in [1..3])$t.next#end", {"t": ticket}) == "012"


def test_a_bug_inside_a_property_is_not_taken_for_a_missing_one():
    broken = type("Broken", (), {"title": property(lambda self: self.tilte)})()
    assert "tilte" in failure("#foreach($i in [1])$b.title#end", {"b": broken}).message


def test_a_missing_key_is_not_added_to_a_defaultdict():
    table = defaultdict(list)
    assert render("$t.a $t['a']", {"t": table}) == "$t.a $t['a']"
    assert not table


def test_a_generator_is_read_only_as_far_as_the_loop_goes():
    numbers = count(1)
    assert render("#foreach($i in $g)$i#if($i == 3)#break#end#end", {"g": numbers}) == "123"
    assert next(numbers) == 4


def test_a_loop_over_a_generator_knows_its_last_turn():
    template = "#foreach($i in $g)$foreach.count:$i#if($foreach.hasNext),#end#end"
    assert render(template, {"g": (letter for letter in "abc")}) == "1:a,2:b,3:c"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ((1, "a", None), "[1, a, null]"),
        ({3, 1, 2}, "[1, 2, 3]"),
        ({"a": True}, "{a=true}"),
        (1e10, "1.0E10"),
        (Decimal("1.50"), "1.50"),
        (date(2024, 5, 17), "2024-05-17"),
    ],
)
def test_values_print_as_in_java(value, text):
    assert render("$v #foreach($i in [1])$v#end", {"v": value}) == f"{text} {text}"


def test_an_enum_has_its_name_and_value():
    assert render("$c.name $c.value", {"c": Enum("Colour", "RED").RED}) == "RED 1"


@pytest.mark.parametrize(
    "method", ["getAsBoolean", "length", "size", "getAsString", "getAsNumber", "__len__"]
)
def test_an_object_can_say_that_it_is_false(method):
    value = type("Value", (), {method: lambda self: 0})()
    assert render("#if($v)yes#{else}no#end", {"v": value}) == "no"


def test_the_context_is_left_as_it_was():
    context = {"a": 1}
    render("#set($a = 2)#set($b = 3)#foreach($c in [1])#end", context)
    assert context == {"a": 1}
