from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sitegen.content.formats.full_yaml import read_full_yaml
from sitegen.content.formats.parsing import ParseInput
from sitegen.content.formats.simple_yaml import read_simple_yaml
from sitegen.content.limits import DEFAULT_LIMITS
from sitegen.content.values import dump_values, load_values
from tests.content.reading import data, error_of, refuse, warned

RECORDS = [{"a": "1", "b": "x"}, {"a": "2", "b": "y"}]


@pytest.mark.parametrize(
    ("suffix", "text", "value"),
    [
        (
            "yaml",
            "[1, -2.5, 1.10, 010, 1e3, no, True, ~]",
            [1, -2.5, Decimal("1.10"), "010", "1e3", "no", True, None],
        ),
        ("yaml", "a: &a {x: 1, y: 1}\nb: {<<: *a, y: 2}", {"a": {"x": 1, "y": 1}, "b": {"x": 1, "y": 2}}),
        ("yaml", "a:\n\u00a0\u00a0b:\u00a0c\u00a0d", {"a": {"b": "c\u00a0d"}}),
        ("yaml", 'a: "\\ud83d\\ude00"\nb: x\u2028y', {"a": "😀", "b": "x\u2028y"}),
        ("yaml", "---\n1: a\n---\n", {"1": "a"}),
        ("json", '{"a": [1.10, "//",], // note\n}', {"a": [Decimal("1.10"), "//"]}),
        ("json", "", None),
        ("toml", "a = 1.10\nb = 10:30:00\n[[c]]", {"a": Decimal("1.10"), "b": "10:30:00", "c": [{}]}),
        ("csv", "a\n1\n\n2", [{"a": "1"}, {"a": "2"}]),
        ("csv", 'a,b\n"5"" disk","x\ny"\n1', [{"a": '5" disk', "b": "x\ny"}, {"a": "1", "b": ""}]),
    ],
)
def test_a_file_gives_its_value_and_the_cache_keeps_it(suffix, text, value):
    assert repr(data(text, suffix)) == repr(value) == repr(load_values(dump_values(value)))


@pytest.mark.parametrize(
    "text",
    [
        "a;b\n1;x\n2;y",
        "a\tb\n1\tx\n2\ty",
        "sep=|\na|b\n1|x\n2|y",
        'a , b,,\n1, "x" ,,\n,,,\n2,y,,\n',
        "Sales, by month\n\n\na;b\n1;x\n2;y",
        ",,\n,My table,\n,a,b\n,1,x\n,2,y",
    ],
)
def test_a_table_is_found_however_it_was_saved(text):
    assert data(text, "csv") == RECORDS


@pytest.mark.parametrize(
    ("suffix", "text", "line", "advice"),
    [
        ("yaml", "a: 1\nb: 'It's'", 2, 'b: "It\'s"'),
        ("yaml", 'a: "b" or "c"', 1, 'a: "\\"b\\" or \\"c\\""'),
        ("yaml", 'a: "C:\\Users"', 1, "a backslash starts an escape"),
        ("yaml", "a: @me", 1, 'a: "@me"'),
        ("yaml", "a: *bold*", 1, 'a: "*bold*"'),
        ("yaml", "a: 1\nb:2\nc: 3", 2, "write it as: b: 2"),
        ("yaml", 'a: "b", "c"', 1, 'a: ["b", "c"]'),
        ("yaml", "a: 1\n<<<<<<< HEAD\nb: 2", 2, "merge conflict"),
        ("yaml", "a: 1\n---\nb: 2", 3, "second YAML document"),
        ("yaml", "a: &a [*a]", 1, "inside the value that it names"),
        ("yaml", "a: !!python/name:os.system", 1, "no tag can run code"),
        ("yaml", "```yaml\na: 1\n```", 1, "remove the lines of backticks"),
        ("json", "```json\n{}\n```", 1, "remove the lines of backticks"),
        ("toml", "```\na = 1\n```", 1, "remove the lines of backticks"),
        ("csv", "```csv\na,b\n1,2\n```", 1, "remove the lines of backticks"),
        ("json", '{"a": 1,\n"a": 2}', 2, "already set on line 1"),
        ("json", "{\n'a': 1}", 2, "straight double quotes"),
        ("json", '["\\ud83d"]', 1, "half of a character"),
        ("toml", "a = 1\na = 2", 2, "already set on line 1"),
        ("toml", "a = some text", 1, 'a = "some text"'),
        ("csv", "a,b\n1,2\n3,4\n5,6,7", 4, "has 3 cells, but the header has 2"),
        ("csv", 'a,b\n1,"x\n2,y', 2, "opens a quote"),
        ("csv", "a,a\n1,2", 1, "two columns are named 'a'"),
    ],
)
def test_a_mistake_has_its_line_and_its_cause(suffix, text, line, advice):
    error = error_of(data, text, suffix)
    assert error.line == line and advice in f"{error.message} {error.hint}"


@pytest.mark.parametrize(
    ("suffix", "text", "advice"),
    [
        ("yaml", "title: Tips #1", 'title: "Tips #1"'),
        ("yaml", "color: #fff", 'color: "#fff"'),
        ("yaml", "a: 2024-02-30", "read as text"),
        ("toml", "a = 2024-02-30", "read as text"),
        ("csv", "a,,c\n1,2,3", "name it"),
    ],
)
def test_what_may_not_be_meant_warns(suffix, text, advice):
    assert advice in warned(data, text, suffix)[1].hint


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.lists(
        st.sampled_from(["\nb: ", "\nc:", "\n- ", "\n  - ", "x", "1", "[x, ", *"]'\" #:,-é"]), max_size=6
    )
)
def test_the_quick_yaml_reader_agrees_with_the_full_one(pieces):
    source = ParseInput("a.yaml", "a: " + "".join(pieces), DEFAULT_LIMITS, refuse)
    if quick := read_simple_yaml(source):
        assert quick.tree == read_full_yaml(source)


@pytest.mark.parametrize(("suffix", "start"), [("json", "\n"), ("toml", "\na = "), ("yaml", "\na: ")])
def test_deep_nesting_is_an_error_at_its_line_in_any_python(suffix, start):
    error = error_of(data, start + "[" * 100_000, suffix)
    assert ("limit of 64 levels" in error.message, error.line) == (True, 2)


@pytest.mark.parametrize(
    ("suffix", "text"), [("json", '{"a": "BRACKETS"} // BRACKETS'), ("toml", "a = 'BRACKETS' # BRACKETS")]
)
def test_brackets_in_text_and_comments_are_not_nesting(suffix, text):
    assert data(text.replace("BRACKETS", "[" * 100), suffix) == {"a": "[" * 100}
