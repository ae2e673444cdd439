import re

import pytest

from sitegen.content.html.urls import map_urls
from sitegen.content.markdown import finish_html, locate
from tests.content.markdown.rendering import SubPathLinks, both_flavors, render


@both_flavors
def test_links_and_images_are_rewritten_but_not_code(flavor):
    text = '[a](/a "T") [b][r] ![c](/c.png) `<a href="/x">`\n\n    <img src="/y">\n\n[r]: /b?x=1&y=2'
    found = re.findall(r'(?:href|src)="([^"]*)"', render(text, flavor).html)
    assert found == ["/docs/a", "/docs/b?x=1&amp;y=2", "/docs/c.png", "/x", "/y"]


@pytest.mark.parametrize(
    ("html", "result"),
    [
        ("<A HREF=/a title='x>y'>", "<A HREF=\"/docs/a\" title='x>y'>"),
        ('<a title="href=/b" data-href="/c" href="">', None),
        ('<a href="/a?b=1&copy=2">', '<a href="/docs/a?b=1&amp;copy=2">'),
        ('<img src="a.png"/>', '<img src="a.png" width="8" height="6" loading="lazy" />'),
        ('<img src="a.png" width="4">', '<img src="a.png" width="4" loading="lazy">'),
        ('<source srcset="/a.png 1x, /b.png 2x">', '<source srcset="/docs/a.png 1x, /docs/b.png 2x">'),
        ('<video poster="/a.png"></video>', '<video poster="/docs/a.png"></video>'),
        ("<script>'<a href=\"/a\"><h2>x</h2>'</script>", None),
        ('<!-- <a href="/a"> -->', None),
    ],
)
def test_raw_html_is_rewritten_as_a_browser_reads_it(html, result):
    assert finish_html(html, SubPathLinks()).html == (result or html)


@pytest.mark.parametrize(
    ("text", "url"),
    [
        ("See https://example.org/a.", "https://example.org/a"),
        ("(https://example.org/a_(b))", "https://example.org/a_(b)"),
        ("**https://example.org/?a=1&b=2**!", "https://example.org/?a=1&amp;b=2"),
        ("www.example.org, then", "http://www.example.org"),
        ("Write to me@example.org.", "mailto:me@example.org"),
        ("见https://example.org/a。然后", "https://example.org/a"),
        ("https://example.org/pkg/__init__.py and `https://a.b/_c_`", "https://example.org/pkg/__init__.py"),
        ("[https://example.org](https://example.com)", "https://example.com"),
        ("`https://example.org` lodash@4.17.21 git@example.org:a/b.git http://", None),
    ],
)
def test_bare_addresses_become_links(text, url):
    html = render(text).html
    assert re.findall(r'href="([^"]*)"', html) == ([url] if url else [])
    assert "\\" not in html


def test_smart_punctuation_spares_a_bare_url():
    html = render("https://example.org/a--b -- yes", smart_punctuation=True).html
    assert html == '<p><a href="https://example.org/a--b">https://example.org/a--b</a> – yes</p>\n'


@pytest.mark.parametrize(
    ("text", "target", "place"),
    [
        ("é `[x](a.md)`\n\n```\n[x](a.md)\n```\né [y](data.md) [x](a.md)", "a.md", (6, 20)),
        ("a.md is [here][r]\n\n[r]: a.md", "a.md", (3, 6)),
        ("[x](<my é.md>)", "my%20%C3%A9.md", (1, 6)),
        ('<!-- [x](a?b&c) -->\n<a href="a?b&amp;c">', "a?b&c", (2, 10)),
        ('x\n#figure("a.png")', "a.png", (2, 10)),
        ("x\nnothing", "a.md", (1, 1)),
    ],
)
def test_a_target_is_located_where_it_was_written(text, target, place):
    assert locate(text, target) == place


@pytest.mark.parametrize(
    "html",
    [
        '<form action="@/a"><button formaction="@/b"><input type="image" src="@/c"></form>',
        '<blockquote cite="@/a"><q cite="@/b"><del cite="@/c"><object data="@/d">',
        '<svg><use xlink:href="@/a.svg#b"/><image href="@/c.png"/></svg>',
        "<div style=\"background: url(@/a.png), URL( '@/b.png' ), url(#c), url(data:,/d)\">",
        '<style>@import "@/a.css"; /* url(/b) */ p { content: "url(/c)"; mask: url("@/d") }</style>'.replace(
            "@i", "%i"
        ),
        '<meta http-equiv="Refresh" content="0; URL=@/a"><meta property="og:image" content="@/b">',
        '<link imagesrcset="@/a 1x, @/b 2x"><a ping="@/a @/b"><td BACKGROUND="@/c"><iframe data-src="@/d">',
        '<my-player src="@/a" href="b" action="/c"><meta name="path" content="/a"><div data="/b" cite="/c">',
        "<script>'</scripts><a href=\"/a\">'</script>",
    ],
)
def test_every_url_attribute_gets_the_sub_path(html):
    written, result = (html.replace("@", prefix).replace("%", "@") for prefix in ("", "/docs"))
    assert finish_html(written, SubPathLinks()).html == result
    assert map_urls(written, SubPathLinks().link) == result


def test_more_references_than_pyromark_allows_are_all_links():
    html = render(
        "![a][Y] " * 3000 + f"[guide]\n\n[guide]: /g\n[y]: https://example.org/{'é' * 60}\n\n```\nx"
    ).html
    assert html.count("<img") == 3000
    assert html.endswith('<a href="/docs/g">guide</a></p>\n<pre><code>x\n</code></pre>\n')
