import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sitegen.content.pages import split_body
from sitegen.content.values import dump_values, load_values
from sitegen.diagnostics import SiteError
from tests.content.reading import error_of, meta, warned

PIECES = [
    "\n",
    "\n",
    "\n  ",
    "\n- ",
    "\t",
    "title",
    "date",
    "tags",
    "cascade",
    "weight",
    ": ",
    ": ",
    " = ",
    " #",
]
PIECES += [
    *"[]{}\"',|>!?%\\é\0\u00a0\u2028",
    "&a ",
    "*a",
    "<<",
    "2024-02-30",
    "2024-1-5",
    "1.10",
    "---",
    "+++",
]


@pytest.mark.parametrize(
    "text",
    ["---\n\nNote: read this first\n\n---\n", "---\n\n# Heading\n\n---\n", "---\nSome prose.\n", "{{ a }}\n"],
)
def test_a_rule_at_the_top_is_not_front_matter(text):
    assert (meta(text), split_body(text.encode(), "a.md")) == ({}, (text, 1))


def test_the_body_starts_after_the_first_closing_line():
    text = "\n---\nnote: |\n  ---\n---\nOne\n---\n"
    assert (meta(text), split_body(text.encode(), "a.md")) == ({"note": "---\n"}, ("One\n---\n", 6))


@pytest.mark.parametrize("text", ["Title: A\nDate: 2024-01-01\n\nB", "title=A\ntype=post\n~~~~~~\nB"])
def test_keys_with_no_opening_line_warn(text):
    assert "looks like front matter" in warned(meta, text)[1].message


@pytest.mark.parametrize(
    ("written", "name", "value"),
    [
        ("title: 1.10", "title", "1.10"),
        ("title: true", "title", "true"),
        ("title: 2024-01-01", "title", "2024-01-01"),
        ('weight: "3"', "weight", 3),
        ("layout: “wide”", "layout", "wide"),
        ("tags: 甲，乙、丙", "tags", ["甲", "乙", "丙"]),
        ('tags: ["a, b", ~]', "tags", ["a, b"]),
        ("permalink: /b/\nurl: /a/", "url", "/a/"),
        ("path: [a, b]", "url", None),
        ("redirect_from: /a\naliases: [/b]", "aliases", ["/b", "/a"]),
        ("excerpt: Short", "summary", "Short"),
        ("paginate: false", "paginate", 0),
        ("cascade: [{Layout: a}, {tags: b}]", "cascade", {"Layout": "a", "layout": "a", "tags": ["b"]}),
    ],
)
def test_a_known_key_gets_its_name_and_type(written, name, value):
    assert meta(f"---\n{written}\n---\n").get(name) == value


@pytest.mark.parametrize(
    "written",
    ["lastmod: 2024-03-05", "last_modified_at: 2024-03-05", "date: {created: , updated: 2024-03-05}"],
)
def test_other_generators_names_for_updated_are_known(written):
    assert meta(f"---\n{written}\n---\n")["updated"].day == 5


@pytest.mark.parametrize(
    "path", ["2024-05-17-a.md", "2024-5-17 a.de.md", "2024-05-17.de.md", "2024_05_17_a/index.md"]
)
def test_a_name_gives_the_date(path):
    assert meta("", f"content/{path}")["date"].isoformat() == "2024-05-17T00:00:00+00:00"


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("---\ndraft: maybe\n---\n", (2, 8), "'draft' must be true or false, not 'maybe'"),
        ("---\ntitle: [WIP]\n---\n", (2, 8), "'title' must be text, not a list"),
        ("---\ntitle: a\nTitle: b\n---\n", (3, 1), "duplicate key 'title': it is already set on line 2"),
        ('+++\n\nweight = "x"\n+++\n', (3, 10), "'weight' must be a number, not 'x'"),
        ("---\ntitle: a\n\nText.\n\n---\n", (4, 1), "expected 'key: value' on this line"),
    ],
)
def test_a_wrong_value_is_an_error_at_its_place(text, place, message):
    error = error_of(meta, text)
    assert ((error.line, error.column), error.message) == (place, message)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    fence=st.sampled_from(["---", "+++", "{", ""]),
    inside=st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20),
)
def test_any_text_gives_a_result_or_a_positioned_error(fence, inside):
    text, diagnostics = f"{fence}\n{inside}\n{fence}\n", []
    try:
        found = meta(text, warn=diagnostics.append)
        assert load_values(dump_values(found)) == found
    except SiteError as error:
        diagnostics += error.diagnostics
    for each in diagnostics:
        assert 1 <= each.line <= len(text.splitlines()) and each.column >= 1
