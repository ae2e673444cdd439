import json
from datetime import UTC, date, datetime
from decimal import Decimal
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Markup, TemplateError
from engine.host import Record
from engine.tools.json_text import to_json

TITLE = '<b>"R&D" it\'s</b>'
ESCAPED = "&lt;b&gt;&quot;R&amp;D&quot; it&#39;s&lt;/b&gt;"


class Page(Record):
    def __init__(self, **values):
        self.values = values

    def field(self, name):
        return self.values.get(name)

    def fields(self):
        return self.values


@pytest.mark.parametrize("autoescape", [True, False])
@pytest.mark.parametrize("template", ["$esc.html($t)", "$esc.html($esc.html($t))", "$esc.html($esc.raw($t))"])
def test_html_is_escaped_exactly_once(render, template, autoescape):
    assert render(template, t=TITLE, autoescape=autoescape) == ESCAPED


def test_escaped_text_stays_escaped_once_through_a_string(render):
    assert render('#set($s = "$esc.html($t) $t")$esc.html($s)', t=TITLE) == f"{ESCAPED} {ESCAPED}"


def test_data_that_looks_like_an_entity_is_escaped(render):
    assert render("$esc.html($t)", t="&amp;") == "&amp;amp;"


@pytest.mark.parametrize("content", ["<p>a &amp; b&nbsp;]]></p>", "a&nbsp;b"])
def test_markup_survives_a_trip_through_xml(render, content):
    assert ElementTree.fromstring(render("<c>$esc.xml($c)</c>", c=Markup(content))).text == content


def test_xml_drops_forbidden_characters(render):
    assert render("$esc.xml($esc.xml($t))", t="a\x00\x0b'\n") == "a&apos;\n"


def test_raw_turns_escaping_off(render):
    assert render("$esc.raw($t)", t=TITLE) == TITLE


@pytest.mark.parametrize(
    ("method", "text", "expected"),
    [
        ("java", "é😀\"'\\\t\x01", "\\u00E9\\uD83D\\uDE00\\\"'\\\\\\t\\u0001"),
        ("javascript", "</a>'\n", "\\u003C\\/a\\u003E\\u0027\\n"),
        ("javascript", Markup("</a>'\""), "<\\/a>\\'\\\""),
        ("url", "a b&é~*/", "a+b%26%C3%A9%7E*%2F"),
        ("unurl", "a+b%26%C3%A9", "a b&é"),
        ("sql", "it's", "it''s"),
        ("propertyKey", "a b=é", "a\\ b\\=\\u00e9"),
        ("propertyValue", " a b:#", "\\ a b\\:\\#"),
        ("velocity", "$a #b", "${esc.d}a ${esc.h}b"),
        ("unicode", "20AC", "€"),
    ],
)
def test_each_language_gets_its_escapes(render, method, text, expected):
    assert render(f"$esc.{method}($t)", t=text, autoescape=False) == expected


def test_decoded_text_is_data(render):
    assert render('$esc.unurl("%3Cb%3E")$esc.unicode("3C")') == "&lt;b&gt;&lt;"


def test_a_bad_character_code_is_an_error(render):
    with pytest.raises(TemplateError, match="not the code of a character"):
        render('$esc.unicode("D800")')


def test_awkward_characters_have_names(render):
    assert render("${esc.d}${esc.h}${esc.b}${esc.q}${esc.s}${esc.n}${esc.e}$esc.getDollar()") == "$#\\\"'\n!$"


def test_null_stays_null(render):
    assert render("[$!esc.html($x)$!esc.raw($x)] $esc.json($x)") == "[] null"


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.recursive(
        st.none() | st.booleans() | st.integers() | st.text("</script>&'\"\\\u2028é\n"),
        lambda inner: st.lists(inner) | st.dictionaries(st.text("<a'"), inner),
        max_leaves=8,
    )
)
def test_json_round_trips_and_cannot_end_a_script(value):
    text = to_json(value)
    assert json.loads(text) == value
    assert not set(text) & set("<>&'\u2028")


def test_json_writes_dates_and_every_kind_of_number(render):
    values = [date(2024, 5, 17), datetime(2024, 5, 17, tzinfo=UTC), Decimal("9.90"), 1e20, float("nan")]
    assert render("$esc.json($v)", v=values) == '["2024-05-17","2024-05-17T00:00:00+00:00",9.90,1e+20,null]'


def test_json_writes_the_pages_that_a_page_leads_to_as_links():
    first, second = Page(title="A", url="/a/", content="a"), Page(title="B", url="/b/", content="b")
    first.values["next"], second.values["prev"] = second, first
    link = {"title": "B", "url": "/b/"}
    assert json.loads(to_json([first])) == [{"title": "A", "url": "/a/", "content": "a", "next": link}]


def test_json_ends_a_cycle_with_null(render):
    assert render("#set($l = [1])#set($x = $l.add($l))$esc.json($l)") == "[1,null]"


def test_json_refuses_a_value_that_expands_without_bound():
    value = ["x" * 100_000]
    for _ in range(60):
        value = [value, value]
    with pytest.raises(ValueError, match="limit"):
        to_json(value)
