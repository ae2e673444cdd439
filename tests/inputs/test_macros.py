"""Macros in Markdown, as an author uses them in a site."""

import re

import pytest

from tests.content.markdown.rendering import both_flavors
from tests.sites import page

LIBRARIES = {
    "macros/parts.vm": '#macro(byline $by="")<i>$page.title, $by</i>#end\n#macro(bad)$title.substring(9)#end',
    "macros/card.ftl": '<#macro card title><div title="${title}"><#nested></div></#macro>',
}


@both_flavors
def test_one_macro_serves_layouts_and_pages_in_any_language(site, flavor):
    body = '## $HOME\n\n#byline(by="me") #tag `#byline()`\n\n#@card(title=$title)\n[b](b.md)\n#end\n'
    files = {**LIBRARIES, "content/a.md": page(body, title="A & B", flavor=flavor), "content/b.md": ""}
    assert re.sub(r"\n+", "", site.show('#byline("you")$page.content', files)) == (
        '<i>A &amp; B, you</i><h2 id="home">$HOME</h2><p><i>A &amp; B, me</i> #tag <code>#byline()</code></p>'
        '<div title="A &amp; B"><p><a href="/b/">b</a></p></div>'
    )


@both_flavors
def test_a_page_with_vtl_lists_other_pages(site, flavor):
    body = "#foreach($one in $site.pages)\n- [$one.title]($one.url)\n#end\n"
    site.build({"content/a.md": page(body, title="'*A*'", vtl="true", flavor=flavor)})
    assert '<li><a href="/a/">*A*</a></li>' in site.read("a")


@both_flavors
@pytest.mark.parametrize("call", ['#byline(bye="me")', "#@card(title=1)\nText", "#bad()"])
def test_an_error_names_the_line_of_the_markdown_file(site, flavor, call):
    text = "\n" + page(f"One\n\n{call}\n", title="A", flavor=flavor)
    error = site.error({**LIBRARIES, "content/a.md": text.replace("\n", "\r\n")})
    assert "content/a.md:8:1" in str(error)
