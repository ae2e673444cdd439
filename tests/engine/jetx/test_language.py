"""What no recording shows: Python's values, and where the language departs from jetbrick on purpose."""

import logging
from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

import pytest

from tests.engine.jetx.rendering import error_of, render


@dataclass
class Book:
    title: str
    price: int = 0
    tags: list = field(default_factory=list)

    def getIsbn(self):
        return "0-1"

    def isSold(self):
        return True

    def cite(self, *pages):
        return f"{self.title} {len(pages)}"

    def shelve(self):
        self.tags.append("shelved")


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("#define(Book book, List<Book> books)${book.title} ${books[1].price}", "Emma 200"),
        ("${book.isbn} ${book.sold} ${book.getTitle()}", "0-1 true Emma"),
        ("${book.cite()} ${book.cite(1, 2)}", "Emma 0 Emma 2"),
        ("[${book.shelve()}]${book.tags}", "[][shelved]"),
        ("#for(Book b : books)#break(b.price > 100)${b.title}#end", "A"),
        ("#for(b : books)#continue(b.price > 100)${b.title}#end", "AC"),
        ("${books[0].asJSON()}", '{"price":5,"tags":[],"title":"A"}'),
        ("#for(n : stream)${n}${for.last ? '.' : ','}#end", "1,2."),
        (
            "${day < '2024-06-01'.asDate()} ${day.format('d MMM')} ${day.format()}",
            "true 1 May 2024-05-01 00:00:00",
        ),
        ("${day.year} #define(Date day)${day.year} ${day.month}", "2024 124 4"),
    ],
)
def test_python_s_objects_stand_in_for_beans(template, expected):
    books = [Book("A", 5), Book("B", 200), Book("C", 7)]
    context = {"book": Book("Emma"), "books": books, "stream": iter([1, 2]), "day": date(2024, 5, 1)}
    assert render(template, context) == expected


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("${{role: 'admin'}.role} #set(k = 'x')${{k: 1}}", "admin {x=1}"),
        ("${3.5 > 3} ${7 < 7.5} ${!0.5}", "true true false"),
        ("${'Ada'.charAt(0) == 'A'}", "true"),
        ("${n * 1000000000} #define(int n)${n * 1000000000}", "7000000000 -1589934592"),
        ("${user.address.city}", "Oslo"),
        ("#if(n)#set(x = 1)#end${x}", "1"),
        ("${m()}#macro m()x#end${m() + '!'}", "xx!"),
        ("#macro m(int a)#tag default_block('b')${a}#end#end${m(1)}", "1"),
        ("#for(i : [1, 2])#tag default_block('b')${for.index}#break#end#end", "1"),
        ("#macro box(String a)${a}(${bodyContent})#end#set(x = 1)#tag box(a='b')#set(x = 2)#end${x}", "b()2"),
        (
            "#set(l = [1])${l.add(2)} ${l.sum()} ${l.avg()} ${[1, 2.5].max()} ${[0.5, 1].sum()}",
            "true 3 1 2.5 1.5",
        ),
        ("${'2024-05-17T10:11:12+0200'.asDate().format()}", "2024-05-17 08:11:12"),
        ("[${nothing.escapeXml()}${nothing.format()}]", "[]"),
    ],
)
def test_the_language_is_more_forgiving_than_jetbrick(template, expected):
    assert render(template, {"n": 7, "user": {"address": {"city": "Oslo"}}}) == expected


def test_a_name_without_a_folder_is_looked_for_beside_the_template_and_then_at_the_root():
    files = {
        "a/one.jetx": "#include('x.jetx')#include('y.jetx')",
        "a/x.jetx": "1",
        "x.jetx": "0",
        "y.jetx": "2",
    }
    assert render("#include('a/one.jetx')", files=files) == "12"


def test_outside_a_site_random_values_differ_on_each_render():
    first, second = (render("${uuid()} ${random()} ${@Math.random()}").split() for _ in range(2))
    assert UUID(first[0]).version == 4
    assert -(2**31) <= int(first[1]) < 2**31
    assert 0 <= float(first[2]) < 1
    assert set(first).isdisjoint(second)


def test_shuffle_keeps_the_items():
    shuffled = render("#set(l = new ArrayList(loop(0, 49)))${@Collections.shuffle(l)}#for(i : l)${i} #end")
    assert sorted(numbers := list(map(int, shuffled.split()))) == list(range(50)) != numbers


def test_a_function_named_now_replaces_the_clock_even_where_it_is_only_formatted():
    assert render("${now().format('yyyy')}", functions={"now": lambda: date(1999, 1, 1)}) == "1999"


def test_debug_writes_to_the_log_and_not_the_output(caplog):
    with caplog.at_level(logging.DEBUG, "engine.jetbrick"):
        assert render("${debug('{} and {} and {}', [1], null)}") == ""
    assert caplog.messages == ["[1] and null and {}"]


def test_outside_a_site_the_web_root_is_the_top_folder():
    assert render("[${ctxpath()}] ${ctxpath('/a')} ${webroot('/a')}") == "[] /a /a"


@pytest.mark.parametrize(
    ("template", "place", "message", "hint"),
    [
        ("a\n #if(x)", (2, 2), "this #if has no #end", None),
        (
            "#for(a : b)\n#elseif(c)#end",
            (2, 1),
            "expected the #end of the #for on line 1, found #elseif",
            None,
        ),
        ("<a href='#for'>", (1, 10), "#for must be written #for(...)", "write \\#for for the text"),
        ("#if($x)#end", (1, 5), "a variable's name cannot start with $", "write x"),
        ("${'a}", (1, 3), "this string does not end on its line", None),
        ("${(1 + 2}", (1, 9), "expected ), found }", None),
        ("#macro m(a)#end", (1, 10), "a needs a type", "write Object a for any"),
        ("${'a'.lenght()}", (1, 7), "a string has no method lenght()", "did you mean length()?"),
        ("${'a'.length}", (1, 7), "a string has no property length", "did you mean length()?"),
        ("${x.y}", (1, 5), "cannot read y of null", "write ?.y to get null instead"),
        ("${new HashSet().get(0)}", (1, 17), "a set has no method get(a number)", None),
        ("${incude('a')}", (1, 3), "there is no function or macro incude()", "did you mean include()?"),
        ("#tag blok('a')#end", (1, 1), "there is no tag or macro blok()", "did you mean block()?"),
        ("#set(String s = 1)", (1, 13), "s is declared as String, but its value is a number", None),
        ("${@Math.PIE}", (1, 9), "Math has no static field PIE", "did you mean PI?"),
        ("${1++}", (1, 4), "++ needs a variable or an item of an array", None),
        ("${'a'.escapeUrl('punycode')}", (1, 7), '"punycode" is not a known character set', None),
    ],
)
def test_a_mistake_is_reported_at_its_place(template, place, message, hint):
    error = error_of(template)
    assert (error.template, (error.line, error.column)) == ("main.jetx", place)
    assert error.message == message
    assert hint is None or error.hint == hint


def test_an_error_in_an_included_file_names_the_file_that_included_it():
    error = error_of("\n#include('part.jetx')", files={"part.jetx": "${1 / 0}"})
    assert (error.template, error.chain) == ("part.jetx", ("in part.jetx, called at main.jetx:2:1",))
