import re

import pytest

from sitegen.content.markdown import MarkdownSettings, check_markdown_settings
from tests.content.markdown.rendering import both_flavors, render


def test_gfm_has_tables_tasks_and_strikethrough():
    html = render("| a |\n|--:|\n| ~~b~~ |\n\n- [x] done").html
    assert '<td style="text-align: right"><del>b</del></td>' in html
    assert 'type="checkbox" checked=""' in html


@both_flavors
def test_each_alert_is_a_quote_of_its_own(flavor):
    assert render("> [!NOTE]\n> One\n\n> [!WARNING]\n> Two", flavor).html == (
        '<blockquote class="markdown-alert-note">\n<p>One</p>\n</blockquote>\n'
        '<blockquote class="markdown-alert-warning">\n<p>Two</p>\n</blockquote>\n'
    )


@both_flavors
def test_footnotes_come_last_and_link_both_ways(flavor):
    html = render("A[^x] B[^x]\n\n[^x]: The note.\n\nLast.", flavor).html
    assert html.index("Last.") < html.index('<section class="footnotes">') < html.index("The note.")
    targets = re.findall(r'href="#([^"]*)"', html)
    assert len(targets) == 4
    assert sorted(set(targets)) == sorted(re.findall(r' id="([^"]*)"', html))


def test_gfm_numbers_footnotes_as_cited_and_drops_the_rest():
    html = render("[^b]: Bee[^c]\n[^unused]: No\n[^a]: Ay\n\n    <div>in</div>\n[^c]: Sea\n\n[^A] [^b]").html
    assert re.findall(r'<li id="fn-(\d)">\n<p>(\w+)', html) == [("1", "Ay"), ("2", "Bee"), ("3", "Sea")]
    assert "No" not in html
    assert html.index("<section") < html.index("<div>in</div>")


def test_a_footnote_with_an_unclosed_div_does_not_swallow_the_page():
    assert "<p>Kept</p>" in render("[^a]: <div>x\n\nKept").html


@both_flavors
@pytest.mark.parametrize(
    "text",
    [
        "{% include a.html b=1 %} {{ site.url }}",
        '{{< figure src="https://example.org/a.png" >}}',
        '{{<youtube id="x">}} {{</note>}}',
        '{{ youtube(id="x") }} $HOME costs $5',
    ],
)
def test_other_generators_tags_stay_as_text(flavor, text):
    assert render(text, flavor).html == f"<p>{text.replace('<', '&lt;').replace('>', '&gt;')}</p>\n"


@both_flavors
def test_smart_punctuation_is_a_setting(flavor):
    assert render('"a"', flavor).description == '"a"'
    assert render('"a"', flavor, smart_punctuation=True).description == "“a”"


@both_flavors
def test_a_page_does_not_depend_on_earlier_pages(flavor):
    page = "# A\n\n[r] HTML[^1]\n\n```python\nx = 1\n```"
    before = render(page, flavor, extensions=("extra", "toc"))
    render(
        "# A\n\nx[^1]\n\n[^1]: n\n\n[r]: /r\n\n*[HTML]: H\n\n```python\n'''\n```",
        flavor,
        extensions=("extra",),
    )
    assert render(page, flavor, extensions=("extra", "toc")) == before


def test_extensions_get_their_settings():
    body = render(
        "[TOC]\n\n# 日本語\n\n!!! note\n    ```yml\n    a: 1\n    ```",
        "python-markdown",
        extensions=("admonition", "markdown.extensions.toc"),
        extension_configs={"toc": {"permalink": True}},
    )
    assert '<a class="headerlink" href="#日本語"' in body.html
    assert re.search(r'class="admonition note">.*data-lang="yml".*</div>', body.html, re.DOTALL)
    assert [heading.title for heading in body.toc] == ["日本語"]


def test_a_listed_highlighter_takes_over():
    html = render("```python\nx\n```", "python-markdown", extensions=("codehilite",)).html
    assert html.startswith('<div class="codehilite">')


@pytest.mark.parametrize(
    ("extension", "config", "problem"),
    [
        ("nope", {}, "'nope' cannot be loaded"),
        ("toc", {"x": 1}, "no option 'x'"),
        ("json", {}, "cannot be set up"),
    ],
)
def test_an_extension_that_cannot_work_is_named(extension, config, problem):
    settings = MarkdownSettings("python-markdown", (extension,), {extension: config})
    assert problem in check_markdown_settings(settings)


def test_good_settings_have_no_problem():
    assert check_markdown_settings(MarkdownSettings("python-markdown", ("extra",))) == ""
