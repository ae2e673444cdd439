"""The setting `markdown.diagrams`."""

import re
import sys

import pytest

from tests.sites import page

FLOWCHART = "```mermaid\nflowchart LR\n  A[Write] --> B\n```\n\n"
SEQUENCE = "```mermaid\nsequenceDiagram\n  A->>B: Save\n```\n\n"


@pytest.fixture(params=("gfm", "python-markdown"))
def site(site, request):
    pytest.importorskip("merman")
    return site.settings(f"markdown: {{flavor: {request.param}, diagrams: true}}")


def test_without_the_setting_a_diagram_is_code(site):
    assert site.settings("").show("$page.content", {"content/a.md": FLOWCHART}).startswith("<pre")


def test_no_id_is_repeated_among_the_diagrams_of_a_site(site):
    text = FLOWCHART + SEQUENCE * 2
    html = site.show("$page.content", {"content/a.md": text, "content/b.md": text}) + site.read("b")
    ids = re.findall(r' id="([^"]*)"', html)
    assert html.count('<figure class="diagram" tabindex="0"><svg') == 6
    assert len(ids) == len(set(ids))


def test_a_diagram_is_neither_the_summary_nor_counted_as_words(site):
    assert (
        site.show("$page.summary $page.word_count", {"content/a.md": FLOWCHART + "Text"}) == "<p>Text</p> 1"
    )


def test_only_the_hook_for_mermaid_renders_a_diagram(site):
    files = {"content/a.md": FLOWCHART, "layouts/_markdown/code.vm": "code"}
    assert site.show("$page.content", files).startswith("<figure")
    files["layouts/_markdown/code-mermaid.vm"] = "own #super()"
    assert site.show("$page.content", files).startswith("own <figure")


@pytest.mark.parametrize(
    ("diagram", "line"), [("flowchart LR\n  É --> B\n  B --> C[x\n", 7), ("nonsense\n", 4)]
)
def test_a_bad_diagram_is_reported_at_its_line(site, diagram, line):
    error = site.error({"content/a.md": page(f"```mermaid\n{diagram}```\n", title="A")})
    assert (error.path, error.line) == ("content/a.md", line)
    assert error.message.startswith("the diagram cannot be drawn: ")


def test_without_the_extra_the_error_gives_the_install_command(site, monkeypatch):
    monkeypatch.setitem(sys.modules, "merman", None)
    error = site.error({"content/a.md": FLOWCHART}, jobs=1)
    assert (error.line, error.hint) == (1, "install it with: pip install 'sitegen-vtl[diagrams]'")
