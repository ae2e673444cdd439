import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import pytest

from engine import DictLoader, Engine, TemplateError
from tests.engine.conformance import load_cases

MESSAGES = r"""
hello=Hi
hello.whoever=Hello {0}, it''s {1}!
world=World \u00e9
num={0,number,integer} and {0} {1,date,yyyy}
q=it's {0}
menu.a=A
menu.b=B
pick={0,choice,0#none|1#one|1<{0} files}
"""
BUNDLES = {
    "resources.properties": MESSAGES,
    "resources_de.properties": "hello=Hallo",
    "other.properties": "x=Other\n# a=b\nlong\\ key : one \\\n    two",
}
DATA = {
    "name": "Ada",
    "d": datetime(2024, 5, 17, 14, 5, 9, tzinfo=UTC),
    "e": datetime(2025, 5, 21, 14, tzinfo=UTC),
}


def render(text, name="t.vm", data=DATA, **options):
    return Engine(DictLoader(BUNDLES), tools=True, **options).from_string(text, name).render(data)


@pytest.mark.parametrize("case", load_cases(Path(__file__).with_name("recorded.jsonl")))
def test_a_tool_gives_what_velocitytools_gave(case):
    assert render(case["template"]) == case["output"]


def test_tools_come_only_when_asked_for_and_data_wins_over_them():
    assert Engine().from_string("$math.add(1, 2)").render() == "$math.add(1, 2)"
    assert render("$date $math.add(1, 2)", data={"date": "today"}) == "today 3"


@pytest.mark.parametrize("name", ["t.ftl", "t.jetx"])
def test_the_other_languages_have_the_tools(name):
    text = '${date.format("yyyy", d)} ${number.percent(0.5)} ${text.hello} ${render.eval("$name")}'
    assert render(text, name) == "2024 50% Hi Ada"


def test_dates_have_the_iso_and_international_styles():
    text = "#foreach($style in ['iso', 'iso_tz', 'iso_date', 'intl_tz'])$date.format($style, $d)|#end"
    assert render(text) == "2024-05-17T14:05:09|2024-05-17T14:05:09Z|2024-05-17|2024-05-17 14:05:09 UTC|"


def test_the_date_tool_knows_the_time_now():
    before = datetime.now(UTC).replace(microsecond=0)
    assert before <= datetime.fromisoformat(render("$date.iso_tz")) <= datetime.now(UTC)


def test_a_bundle_has_comments_escapes_and_continued_lines():
    assert (
        render("$text.bundle('other').keys $text.bundle('other').get('long key')") == "[long key, x] one two"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$display.br($x)", "&lt;a&gt;<br />\n"),
        ("$display.list([$x, 1], '<br>')", "&lt;a&gt;\n<br>1"),
        ("$display.stripTags($x, 'a')", "&lt;a&gt;\n"),
        ("$render.eval('<b>$x</b>')", "<b>&lt;a&gt;\n</b>"),
        ("$render.eval($x)", "&lt;a&gt;\n"),
        ("$text.hello.whoever.insert($x, 1)", "Hello &lt;a&gt;\n, it&#39;s 1!"),
    ],
)
def test_data_that_passes_through_a_tool_is_escaped_once(text, expected):
    assert render(text, data={"x": "<a>\n"}, autoescape=True) == expected


@pytest.mark.parametrize("text", ["$!date.render", "$!context.render.render", "$!text.render.catalog.raw"])
def test_a_tool_does_not_lead_to_the_engine(text):
    assert render(text) == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("$display.space(2000000000)", "limit"),
        ("$display.cell('a', 2000000000)", "limit"),
        ("#set($a = '$render.eval($a)')$render.eval($a)", "nested too deeply"),
        ("$render.eval('#if(')", "cut short"),
        ("$display.message('{0', 1)", "not closed"),
        ("$display.message('{0,date}', 'a')", "not a date"),
        ("$text.hello.locale('../x')", "not a locale"),
        ("$date.toDate('jj', 'a')", "j"),
    ],
)
def test_a_wrong_or_endless_call_is_an_error(text, words):
    with pytest.raises(TemplateError, match=words):
        render(text)


@pytest.mark.slow
def test_a_build_loads_none_of_the_extra_tools(site):
    site.write({"content/a.md": "", "layouts/page.vm": "$math.add(1, 2) $!number.format(1)"})
    code = "import sitegen, sys; sitegen.build(jobs=1); print('engine.tools.dates' in sys.modules)"
    result = subprocess.run([sys.executable, "-c", code], cwd=site.root, capture_output=True, text=True)
    assert (result.stdout, site.read("a")) == ("False\n", "3 ")
