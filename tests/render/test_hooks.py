"""Templates in layouts/_markdown/ render Markdown's elements."""

import re

import pytest

from tests.sites import page

FLAVORS = ("gfm", "python-markdown")
EVERYTHING = """## A [link](b.md "T") {#own .wide}

![Alt](https://x.org/a.png)

> [!TIP]
> See <https://x.org>[^n].

| a |
| - |
| ![i](https://x.org/i.png) |

```python title="a.py"
x = 1
```

[^n]: A note.
"""


@pytest.fixture(params=FLAVORS)
def show(site, request):
    """Gives the content of a page with that text, under those hooks."""

    def run(text, hooks, settings="", **files):
        site.settings(f"markdown: {{flavor: {request.param}}}\n{settings}")
        templates = {f"layouts/_markdown/{name}": template for name, template in hooks.items()}
        pages = {"content/a.md": page(text, title="A"), "content/b.md": page(title="B")}
        return site.show("$page.content", pages | templates | files).strip()

    return run


def test_a_link_hook_sees_the_resolved_url_and_the_page(show):
    hook = "[$link.url|$link.text|$link.title|$link.external|$!link.page.title|$page.title]\n"
    text = '[*b*](b.md#x "T & U") [c](https://x.org/) [d](https://me.org/sub/b/)'
    assert show(text, {"link.vm": hook}, "base_url: https://me.org/sub/") == (
        "<p>[/sub/b/#x|<em>b</em>|T &amp; U|false|B|A] [https://x.org/|c||true||A]"
        " [https://me.org/sub/b/|d||false||A]</p>"
    )


def test_a_block_for_a_standalone_image_takes_the_place_of_its_paragraph(show):
    hook = "#if($image.standalone)<figure>$image.src $image.url $image.alt $image.title</figure>#{else}i#end"
    html = show('![A](é.svg "T")\n\nsee ![B](é.svg)', {"image.vm": hook}, **{"content/é.svg": "<svg/>"})
    assert html == "<figure>é.svg /%C3%A9.svg A T</figure>\n<p>see i</p>"


def test_a_heading_hook_changes_neither_the_toc_nor_the_word_count(site):
    hook = '<h$heading.level id="$heading.id">$heading.text <a href="#$heading.id">link</a></h$heading.level>'
    files = {"content/a.md": "## One `x`\n\n## One `x`", "layouts/_markdown/heading.vm": hook}
    shown = site.show("$page.toc[1].title $page.word_count $page.content", files)
    assert shown.startswith("One x 4 ")
    assert '<h2 id="one-x-1">One <code>x</code> <a href="#one-x-1">link</a></h2>' in shown


def test_a_hook_for_a_language_wins_over_the_one_for_all_code(show):
    hooks = {
        "code-chart.vm": "[$code.text|$code.title|$code.options.kind]",
        "code.vm": "($code.lang $code.html)",
    }
    html = show('```chart title="T" kind=bar\n1<2\n```\n\n```\nx\n```', hooks)
    assert html.split() == ["[1&lt;2", "|T|bar]", "(", "<pre><code>x", "</code></pre>)"]


def test_inner_hooks_run_before_those_of_alerts_and_tables(show):
    hooks = {
        "alert.vm": "<aside>$alert.kind $alert.title $alert.body</aside>",
        "table.vm": "<div>$table.html</div>",
        "link.vm": "L",
    }
    html = show("> [!NOTE]\n> [a](b.md)\n\ntext\n\n> plain\n\n| a |\n| - |\n| [a](b.md) |", hooks)
    assert "<aside>note Note <p>L</p></aside>" in html
    assert "<blockquote>\n<p>plain" in html
    assert re.search(r"(?s)<div><table>.*<td>L</td>.*</table></div>", html)


@pytest.mark.parametrize(
    ("suffix", "call"), [("vm", "#super()"), ("ftl", "<@super/>"), ("jetx", "${super()}")]
)
def test_super_gives_the_built_in_html(show, suffix, call):
    plain = show(EVERYTHING, {})
    names = ("link", "image", "heading", "code", "alert", "table")
    assert show(EVERYTHING, {f"{name}.{suffix}": call for name in names}) == plain


@pytest.mark.parametrize(("name", "own"), [("link.vm", "site(#super())"), ("link.ftl", "site(<@super/>)")])
def test_super_gives_the_themes_hook_in_any_language(show, name, own):
    theme = {"themes/bare/layouts/_markdown/link.vm": "theme(#super())\n"}
    html = show("[a](b.md)", {name: own}, **theme)
    assert html.replace("\n", "") == '<p>site(theme(<a href="/b/">a</a>))</p>'


def test_raw_html_footnotes_and_a_macros_output_are_left_alone(show):
    macros = {"macros/m.vm": '#macro(box)<a href="/b/">m</a>$bodyContent#end'}
    text = '<a href="b.md">raw</a>[^n] `<a href="x">`\n\n<h2>Raw</h2>\n\n#@box()[a](b.md)#end\n\n[^n]: Note'
    html = show(text, {"link.vm": "LINK", "heading.vm": "HEADING"}, **macros)
    assert html.count("LINK") == 1
    for kept in ('<a href="/b/">raw</a>', '<h2 id="raw">Raw</h2>', '<a href="/b/">m</a>LINK', "&lt;a href="):
        assert kept in html


def test_a_hook_may_call_macros_and_read_its_own_page(show):
    macros = {"macros/m.vm": "#macro(count)$page.toc.size()#end"}
    assert show("## A\n\n## B", {"heading.vm": "#count()"}, **macros).split() == ["2", "2"]


def test_other_templates_in_the_folder_are_no_hooks(show):
    assert show("[a](b.md)", {"links.vm": "x", "link.txt": "x"}) == '<p><a href="/b/">a</a></p>'


def test_a_mistake_in_a_hook_is_reported_at_its_line(site):
    error = site.error({"content/a.md": "[a](/)", "layouts/_markdown/link.vm": "\n#if("})
    assert (error.path, error.line) == ("layouts/_markdown/link.vm", 2)


def test_adding_editing_and_removing_a_hook_renders_the_page_again(site):
    site.build({"content/a.md": "[a](/)"})
    for hook, shown in (("one", "one"), ("two", "two"), (None, '<a href="/">a</a>')):
        site.build({"layouts/_markdown/link.vm": hook})
        assert f"<p>{shown}</p>" in site.read("a")


def test_an_alert_within_an_alert_keeps_its_kind(show):
    text = "> [!WARNING]\n> Out\n>\n> > [!NOTE]\n> > In"
    html = show(text, {"alert.vm": "($alert.kind $alert.body)"})
    assert html.split() == ["(warning", "<p>Out</p>", "(note", "<p>In</p>))"]


def test_the_word_count_follows_text_that_a_hook_leaves_out(site):
    files = {"content/a.md": "> [!TIP]\n> One", "layouts/_markdown/alert.vm": "<hr>"}
    assert site.show("$page.word_count", files) == "1"
    assert site.show("$page.word_count", {"content/a.md": "> [!TIP]\n> One two"}) == "2"


@pytest.mark.parametrize(
    ("text", "summary"),
    [
        ('# [t](b.md)\n\n<a href="/">raw</a> [a](b.md)\n\n[c](b.md)', '<p><a href="/">raw</a> (B a)</p>'),
        ("![i](https://x.org/i.png)\n\nWords", "<p>Words</p>"),
        ("![i](https://x.org/i.png)\n\n<!--more-->\n\n[a](b.md)", "<figure>i</figure>"),
        ("> [!TIP]\n> See [a](b.md)", "<p>See (B a)</p>"),
        ("> [!TIP]\n> Rest\n\n<!--more-->", "<aside><p>Label</p><p>Rest</p></aside>"),
        ("## Part\n\n<!--more-->", "<h2>Part ¶</h2>"),
    ],
)
@pytest.mark.parametrize("flavor", FLAVORS)
def test_a_summary_is_chosen_from_the_authors_text_and_rendered_by_the_hooks(site, flavor, text, summary):
    hooks = {
        "link": "($link.page.title $link.text)",
        "image": "<figure>$image.alt</figure>",
        "alert": "<aside><p>Label</p>$alert.body</aside>",
        "heading": '<h2 id="$heading.id">$heading.text <a href="#$heading.id">¶</a></h2>',
    }
    site.settings(f"markdown: {{flavor: {flavor}}}")
    files = {f"layouts/_markdown/{name}.vm": hook for name, hook in hooks.items()}
    files |= {"content/a.md": page(text, title="A"), "content/b.md": page(title="B")}
    assert site.show("$page.summary", files) == summary


def test_a_hook_does_not_change_the_description(site):
    files = {"content/a.md": "See [a](/)", "layouts/_markdown/link.vm": "$link.text (a link)"}
    assert site.show("$page.description", files) == "See a"
