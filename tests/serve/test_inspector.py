"""What the inspector says of an element, and who may ask. tests/browser has its panel."""

import json
from types import SimpleNamespace

import pytest
from tornado.httputil import HTTPHeaders

from sitegen.serve.inspector import _is_local
from sitegen.serve.inspector.tags import _IDENTIFYING_ATTRIBUTES, read_tags
from tests.serve.running import fetch, serving, write
from tests.sites import page

NOTE = '## A note.\n#macro(note $kind)\n<aside class="$kind">\n  <b>Note</b>$!bodyContent\n</aside>\n#end\n'


def ask(running, question, **headers):
    headers = {"Origin": running.url(""), **headers}
    return fetch(running.port, "/_sitegen/inspect", "POST", json.dumps(question), **headers)


def inspect(running, name, number=0, path="/a/"):
    """The answer for one of the served page's elements of that name."""
    tags = read_tags(running.get(path).text)
    elements = [
        [tag.name, dict(zip(_IDENTIFYING_ATTRIBUTES, tag.attributes, strict=True)), tag.text] for tag in tags
    ]
    position = [index for index, tag in enumerate(tags) if tag.name == name][number]
    return json.loads(ask(running, {"path": path, "elements": elements, "lineage": [position]}).text)


def places(running, name, number=0, path="/a/"):
    return [step["place"] for step in inspect(running, name, number, path)["steps"]]


@pytest.mark.parametrize(
    ("suffix", "layout", "part"),
    [
        (
            "vm",
            '<main>\n#parse("part.vm")\n</main>',
            "#macro(m $x)\n## <i>\n<p>\n<i>$x</i>\n#end\n#m(1)\n#m(2)",
        ),
        (
            "ftl",
            '<main>\n<#include "part.ftl">\n</main>',
            "<#macro m x>\n<#-- <i> -->\n<p>\n<i>${x}</i>\n</#macro>\n<@m 1/>\n<@m 2/>",
        ),
        (
            "jetx",
            '<main>\n#include("part.jetx")\n</main>',
            "#macro m(int x)\n## <i>\n<p>\n<i>${x}</i>\n#end\n${m(1)}\n${m(2)}",
        ),
    ],
    ids=["vtl", "ftl", "jetx"],
)
def test_the_chain_leads_from_the_tag_through_each_call_to_the_layout(site, suffix, layout, part):
    (site / "layouts/page.vm").unlink()
    with serving(write(site, {f"layouts/page.{suffix}": layout, f"layouts/part.{suffix}": part})) as running:
        steps = inspect(running, "i", 1)["steps"]
    assert [(step["place"], step["macro"]) for step in steps] == [
        (f"layouts/part.{suffix}:4", "m"),
        (f"layouts/part.{suffix}:7", ""),
        (f"layouts/page.{suffix}:2", ""),
    ]
    assert steps[0]["url"] == f"vscode://file/{site.as_posix().lstrip('/')}/layouts/part.{suffix}:4:1"


def test_a_macros_body_leads_through_the_macro(site):
    files = {"macros/note.vm": NOTE, "layouts/page.vm": '#@note("a")\n\n<em>x</em>\n#end'}
    with serving(write(site, files)) as running:
        assert places(running, "em") == ["layouts/page.vm:3", "macros/note.vm:4", "layouts/page.vm:1"]


@pytest.mark.parametrize("flavor", ["gfm", "python-markdown"])
def test_markdown_is_traced_to_its_line(site, flavor):
    text = '# Head\n\nsame\n\nsame\nand *"more"*\n\n- one\n- two\n\n![An oak](/site.css)\n\n***\n\nend'
    with serving(write(site, {"content/a.md": page(text, flavor=flavor)})) as running:
        found = [
            places(running, *each)[0] for each in [("p", 0), ("p", 1), ("em",), ("li", 1), ("img",), ("hr",)]
        ]
        assert found == [*(f"content/a.md:{line}" for line in (6, 8, 9, 12, 14)), "content/a.md"]
        assert places(running, "em")[1:] == ["layouts/page.vm:3"]


@pytest.mark.parametrize("vtl", ["false", "true"])
def test_each_call_in_markdown_is_told_from_an_equal_one(site, vtl):
    text = 'words\n\n#note("a")\n\n#note("a")\n\n#@note("b")\nsome *inner* words\n#end\n'
    with serving(write(site, {"macros/note.vm": NOTE, "content/a.md": page(text, vtl=vtl)})) as running:
        for number, line in enumerate((6, 8, 10)):
            assert places(running, "b", number) == [
                "macros/note.vm:4",
                f"content/a.md:{line}",
                "layouts/page.vm:3",
            ]
        assert places(running, "em")[0] == "content/a.md:11"


def test_an_element_with_no_words_gets_the_line_of_those_around_it(site):
    with serving(write(site, {"content/a.md": "one\ntwo `+` three\nfour"})) as running:
        assert places(running, "code")[0] == "content/a.md:2"


def test_a_summary_on_a_list_leads_to_its_own_page(site):
    files = {
        "layouts/home.vm": "#foreach($p in $site.pages)\n$p.summary\n#end",
        "content/b.md": "\n*other* words",
    }
    with serving(write(site, files)) as running:
        assert places(running, "em", path="/") == ["content/b.md:2", "layouts/home.vm:2"]


def test_a_template_that_tests_and_replaces_its_own_text_is_traced_as_it_runs(site):
    layout = """#define($list)<ul>
<li>one</li></ul>#end
#set($text = "$list")
#if($text.startsWith("<ul>"))
$text.replace("ul>", "ol>")
#end"""
    with serving(write(site, {"layouts/page.vm": layout})) as running:
        assert (places(running, "li")[0], places(running, "ol")) == (
            "layouts/page.vm:2",
            ["layouts/page.vm:5"],
        )


def test_a_page_that_is_filtered_and_minified_is_traced(site):
    plugin = """def setup(plugin):
    plugin.add_filter(".html", lambda text, _: text.replace("<p>", "<hr><p class=x>").replace("same", "new"))
"""
    files = {
        "sitegen.yaml": "theme: bare\nminify: true\nplugins: [change]",
        "plugins/change.py": plugin,
        "layouts/page.vm": "<main>\n  <p>same</p>\n  <p>same</p>\n</main>",
    }
    with serving(write(site, files)) as running:
        assert [places(running, "p", number) for number in (0, 1)] == [
            ["layouts/page.vm:2"],
            ["layouts/page.vm:3"],
        ]
        assert places(running, "hr") == []


def test_a_copied_file_and_a_template_in_content_are_traced(site):
    files = {"static/x.html": "<p>\n<b>x</b>", "content/y.html.vm": page("\n<b>$title</b>", title="Y")}
    with serving(write(site, files)) as running:
        assert places(running, "b", path="/x.html") == ["static/x.html:2"]
        assert places(running, "b", path="/y.html") == ["content/y.html.vm:5"]


def test_tracing_changes_neither_the_cache_nor_the_page(site):
    with serving(write(site, {"macros/note.vm": NOTE, "content/a.md": '#note("a")'})) as running:

        def state():
            files = {file: file.read_bytes() for file in (site / ".sitegen").rglob("*") if file.is_file()}
            return files, running.get("/a/").text, list(running.session.preview.pipeline.scheduler.ran)

        before = state()
        assert places(running, "aside")[0] == "macros/note.vm:3"
        assert state() == before


def test_the_last_good_version_of_a_page_is_not_traced(site):
    with serving(site) as running:
        running.save("layouts/page.vm", "#if(")
        running.shows("/a/", "The build stopped")
        answer = inspect(running, "main")
    assert answer["steps"] == [] and "last good version" in answer["notes"][0]


def test_the_environment_chooses_the_editor(tmp_path, site, monkeypatch):
    site = site.rename(tmp_path.resolve() / "my site")
    with serving(site) as running:
        monkeypatch.setenv("SITEGEN_EDITOR_URL", "idea://open?file={path}&line={line}")
        url = inspect(running, "main")["steps"][0]["url"]
        assert url.startswith("idea://open?file=/") and url.endswith("/my%20site/layouts/page.vm&line=3")
        monkeypatch.setenv("SITEGEN_EDITOR_URL", "vim")
        assert inspect(running, "main")["notes"] == [
            "SITEGEN_EDITOR_URL is not used, because it has no {path}."
        ]


def test_only_the_servers_own_pages_may_ask(site):
    question = {"path": "/a/", "elements": [], "lineage": []}
    refused = [
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": ""},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"X-Forwarded-For": "192.0.2.1"},
    ]
    with serving(site) as running:
        assert ask(running, question).status == 200
        assert [ask(running, question, **headers).status for headers in refused] == [403] * len(refused)
        assert running.get("/_sitegen/inspect").status == 405
        assert "sitegen-inspector" not in running.get("/livereload.js", Forwarded="for=192.0.2.1").text


def test_only_a_loopback_peer_is_local():
    peers = ["127.0.0.1", "::1", "192.0.2.1", "fe80::1%eth0", None]
    found = [_is_local(SimpleNamespace(remote_ip=peer, headers=HTTPHeaders())) for peer in peers]
    assert found == [True, True, False, False, False]


def test_a_malformed_question_is_refused(site):
    questions = [
        [],
        {},
        {"path": "/", "elements": [["a", [], 1]], "lineage": []},
        {"path": "/", "elements": [], "lineage": [[]]},
    ]
    with serving(site) as running:
        assert [ask(running, question).status for question in questions] == [400] * len(questions)
