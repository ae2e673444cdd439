from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from engine.runtime.java.collections import Array, OrderedSet
from engine.runtime.java.methods import NO_MATCH, JavaError, changed_container, find_method, method_names
from engine.runtime.java.printing import to_string


def call(receiver, name, *arguments):
    return find_method(type(receiver), name, len(arguments)).call(receiver, *arguments)


def convert_and_call(receiver, name, *arguments):
    return find_method(type(receiver), name, len(arguments)).call_converting(receiver, *arguments)


@pytest.mark.parametrize(
    ("invocation", "printed"),
    [
        (("hello", "substring", 1, 3), "el"),
        (("hello", "indexOf", 108), "2"),
        (("hello", "indexOf", "", 9), "5"),
        (("hello", "lastIndexOf", "l", 2), "2"),
        (("é" + "ab" * 40, "lastIndexOf", "ab" * 20), "41"),
        (("é" + "ab" * 40, "lastIndexOf", "ab" * 20, 4), "3"),
        (("ab" * 40, "lastIndexOf", "b" * 40), "-1"),
        (("hello", "startsWith", "ll", 2), "true"),
        (("hello", "regionMatches", True, 1, "ELL", 0, 3), "true"),
        (("hello", "hashCode"), "99162322"),
        (("apple", "compareTo", "cherry"), "-2"),
        (("a", "compareToIgnoreCase", "ABC"), "-2"),
        (("ß", "equalsIgnoreCase", "SS"), "false"),
        (("a", "equalsIgnoreCase", None), "false"),
        (("\x01 a\xa0", "trim"), "a\xa0"),
        (("\u2003a\xa0", "strip"), "a\xa0"),
        (("a\r\n b\n", "indent", -1), "a\nb\n"),
        (("é", "getBytes"), "[-61, -87]"),
        (("  a\n    b \n\n  c", "stripIndent"), "a\n  b\n\nc"),
        (("ab" * 1500, "hashCode"), "-1239252260"),
        (("a", "isDigit", "7"), "true"),
        (("a", "toUpperCase", "ß"), "ß"),
        ((2**64, "toString", 16), "10000000000000000"),
        ((7, "toString", 16), "16"),
        ((0, "decode", "-0x10"), "-16"),
        ((-(10**20), "mod", 7), "5"),
        (("", "join", "-", "a", "b"), "a-b"),
        (("", "join", "-", ["a", "b"]), "a-b"),
        (("%s=%03d", "formatted", "a", 7), "a=007"),
        (("a😀b", "length"), "4"),
        (("a😀b", "indexOf", "b"), "3"),
        (("a😀b", "substring", 3), "b"),
        (("a😀b", "codePointAt", 1), "128512"),
        (([1, 1.0, True], "indexOf", True), "2"),
        (([1, 2], "contains", 1.0), "false"),
        (([1, 2, 1], "lastIndexOf", 1), "2"),
        (((1, 2, 3), "subList", 1, 3), "[2, 3]"),
        (([1, [2]], "equals", (1, [2])), "true"),
        (([1, "a"], "hashCode"), "1089"),
        (([1, "a"], "containsAll", ["a"]), "true"),
        (({"a": None}, "getOrDefault", "a", 1), "null"),
        (({"a": 1}, "get", []), "null"),
        (({"a": 1}, "entrySet"), "[a=1]"),
        (({"b", "a", 3}, "toArray"), "[3, a, b]"),
        ((2**32 + 5, "intValue"), "5"),
        ((1e30, "intValue"), "2147483647"),
        ((1 / 3, "floatValue"), "0.33333334"),
        ((0, "parseInt", "-ff", 16), "-255"),
        ((0, "toHexString", -1), "ffffffff"),
        ((True, "compareTo", False), "1"),
        ((Decimal("2.345"), "setScale", 2, 4), "2.35"),
        ((Decimal(2), "divide", Decimal(3), 3, "HALF_UP"), "0.667"),
        ((Decimal("1.50"), "movePointRight", 3), "1500"),
        ((date(2024, 1, 31), "plusMonths", 1), "2024-02-29"),
        ((date(2024, 5, 17), "format", "long"), "May 17, 2024"),
        ((date(1970, 1, 2), "getTime"), "86400000"),
        ((date(2024, 5, 17), "isBefore", datetime(2024, 5, 17, 1, tzinfo=UTC)), "true"),
        (
            (datetime(2024, 3, 31, 1, tzinfo=ZoneInfo("Europe/Oslo")), "plusHours", 1),
            "2024-03-31T03:00:00+02:00",
        ),
    ],
)
def test_a_method_gives_what_java_gives(invocation, printed):
    assert to_string(call(*invocation)) == printed


@pytest.mark.parametrize(
    ("invocation", "message"),
    [
        (("abc", "substring", 2, 1), "out of bounds"),
        (("abc", "charAt", -1), "out of bounds"),
        (("abc", "concat", None), "is null"),
        (([1], "get", -1), "out of bounds"),
        (((1,), "add", 2), "read-only"),
        ((Array([1]), "add", 2), "fixed size"),
        (({}, "put", [], 1), "key"),
        (([1, "a"], "sort", None), "in order"),
        ((0, "parseInt", "1_0"), "not a whole number"),
        ((0.0, "parseDouble", "inf"), "not a number"),
        ((Decimal(1), "divide", Decimal(3)), "no exact"),
        ((date(2024, 1, 1), "format", "%Y"), "strftime"),
        ((date(2024, 1, 1), "plusDays", 10**12), "outside the years"),
    ],
)
def test_a_failure_says_what_is_wrong(invocation, message):
    with pytest.raises(JavaError, match=message):
        call(*invocation)


@pytest.mark.parametrize(
    "invocation",
    [
        ("a", "repeat", 2_000_000_000),
        ("a" * 100_000, "replace", "", "b" * 100_000),
        ("a" * 100_000, "replaceAll", "a", "b" * 100_000),
        ("a" * 100_000, "replaceAll", ".+", "$0" * 1000),
        ("a\n" * 1000, "indent", 2_000_000_000),
        ("%2000000000d", "formatted", 1),
        ("%.2000000000f", "formatted", 1.0),
        ("", "join", "x" * 100_000, range(100_000)),
        ([], "addAll", range(10**9)),
        (9, "pow", 999_999_999),
        (Decimal(1), "setScale", 2_000_000_000),
    ],
    ids=lambda invocation: invocation[1],
)
def test_a_huge_result_is_refused_before_it_is_made(invocation):
    with pytest.raises(JavaError, match="limit"):
        call(*invocation)


def test_a_cut_never_leaves_half_a_character():
    text = "a😀b"
    assert [call(text, "charAt", index) for index in range(4)] == ["a", "😀", "", "b"]


def test_only_velocity_2_converts_arguments():
    assert call("abc", "substring", "1") is NO_MATCH
    assert convert_and_call("abc", "substring", "1") == "bc"
    assert convert_and_call("a", "concat", 7) == "a7"
    assert convert_and_call("abc", "contains", 1) is NO_MATCH


def test_remove_takes_a_number_as_an_index_and_anything_else_as_an_item():
    items = ["1", 1, 0]
    assert call(items, "remove", 0) == "1"
    assert convert_and_call(items, "remove", "1") is False
    assert items == [1, 0]


def test_a_method_tells_whether_it_changes_its_receiver_and_has_a_result():
    flags = [(m.mutates, m.void) for m in map(find_method, [list] * 3, ["add", "add", "get"], [1, 2, 1])]
    assert flags == [(True, False), (True, True), (False, False)]


def test_views_change_their_map_and_name_it():
    mapping = {"a": 1, "b": 2, "c": 3}
    iterator = call(call(mapping, "entrySet"), "iterator")
    entry = call(iterator, "next")
    assert changed_container(iterator) is changed_container(entry) is mapping
    call(entry, "setValue", 9)
    call(iterator, "next")
    call(iterator, "remove")
    call(call(mapping, "values"), "removeAll", [3])
    assert mapping == {"a": 9}


def test_an_iterator_removes_from_a_list_as_it_goes():
    items = [1, 2, 2, 3]
    iterator = call(items, "iterator")
    while call(iterator, "hasNext"):
        if call(iterator, "next") == 2:
            call(iterator, "remove")
    assert items == [1, 3]


def test_an_ordered_set_keeps_one_of_each():
    items = OrderedSet("ba")
    assert [call(items, "add", "a"), call(items, "add", "c")] == [False, True]
    assert to_string(items) == "[b, a, c]"


def test_comparing_lists_that_share_parts_takes_no_longer_than_building_them():
    left, right = [1], [1]
    for _ in range(100):
        left, right = [left, left], [right, right]
    assert call(left, "equals", right)
    assert call(left, "hashCode") == call(right, "hashCode")


def test_python_methods_are_not_offered():
    assert find_method(str, "format_map", 1) is None
    assert find_method(object, "toString", 0) is None
    assert "toUpperCase" in method_names(str)
