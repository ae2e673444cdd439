import pytest

from sitegen.render.assets.preformatted import selectors_in
from sitegen.render.postprocessing.minify import minify

INDENTED = '<div class="poem">\n    <b>a</b>   <i>b</i>\n</div>'


def minified(html):
    return minify(html, lambda url: [])


@pytest.mark.parametrize(
    ("html", "result"),
    [
        (INDENTED, "<div class=poem>\n<b>a</b> <i>b</i>\n</div>"),
        ("<head>\n <title> a </title>\n</head>\n<p>", "<head><title> a </title></head><p>"),
        ("<p>\n  <!-- a -->\n  b\n  </p>", "<p>\nb\n</p>"),
        ('<input type="text"  value="" alt="a b" />', '<input type=text value alt="a b">'),
        ('<a href="/a/" title="&quot;">&quot;&#39;</a>', "<a href=/a/ title=&quot;>\"'</a>"),
        ("<style>\n a {\n  /* b */\n  c: ';  d';\n }\n</style>", "<style>a {c: ';  d';}</style>"),
        ("<p>a <String> b</p>\n  </main>", "<p>a <String> b</p>\n</main>"),
    ],
)
def test_comments_indentation_and_needless_quotes_go(html, result):
    assert minified(html) == result


@pytest.mark.parametrize(
    "html",
    [
        "<pre>\n\n  <b>a</b>\n  <pre></pre>  <!-- b --></pre>",
        "<textarea>\n  <!-- a -->  </textarea>",
        '<script>\n  a = "<b class="c">  &quot;"\n</script>',
        '<script><!-- <script></script>  <b id="a"> --></script>',
        '<svg>\n  <g id="a"/>  <style/>\n  </svg>',
        "<div>graph\n    a\n      b</div>",
        "<div class=mermaid>\n  a<br>\n    b</div>",
        "<my-box>\n  <b>a</b></my-box>",
        "<div style=white-space:pre>\n  <b>a</b></div>",
        "<p><!--[if IE]>a<![endif]--> <!-- MIT License --> <!--#include --> <!-- ko if: a -->",
        r"<style>a{}/*! b */ .c\;  d{e:url(f;  g)}/* MIT License */</style>",
        "<meta content=\"style-src 'sha256-a'\"><style> a { } </style>",
        "<p>&am<!-- -->p;",
        '<meta property="og:type" content="article">',
        '<a b="c"d="e">',
    ],
)
def test_what_may_matter_is_copied(html):
    assert minified(html) == html


@pytest.mark.parametrize(
    ("css", "selectors"),
    [
        ("a { white-space: nowrap } b { --white-space: pre } /* c { white-space: pre } */", []),
        ("main div.Poem:hover, #a > q { WHITE-SPACE : pre-wrap }", [".poem", "q"]),
        ('@media print { a { content: "}"; .b & { white-space: var(--c) } } }', [".b"]),
        (".a :not(b, [c]), [data-raw='] x'] { white-space-collapse: preserve }", [".a", "[data-raw"]),
        (r".md\:pre, .\32 x { white-space: break-spaces }", [".md:pre", ".2x"]),
        (".a + *, body, :is(b) { white-space: pre-line }", ["*", "*", "*"]),
    ],
)
def test_a_rule_that_preserves_white_space_gives_a_selector_that_matches_no_less(css, selectors):
    assert list(selectors_in(css)) == selectors


@pytest.mark.parametrize("href", ["/x/a.css?v=1", "../a.css", '$site.asset("a.css")', "/x/sass.css"])
def test_white_space_follows_the_stylesheets_that_a_page_links(site, href):
    files = {"static/a.css": '@import "b.css";', "static/b.css": "", "static/sass.scss": '@use "b";'}
    site.settings("minify: true\nbase_url: /x/")
    assert "    <b>" not in site.show(f'<link rel="stylesheet" href="{href}">{INDENTED}', files)
    site.build({"static/b.css": ".poem { white-space: pre }"})
    assert "    <b>" in site.read("a")


def test_an_edit_to_other_rules_renders_no_page(site):
    site.settings("minify: true").show('<link rel="stylesheet" href="/a.css">', {"static/a.css": ""})
    assert site.build({"static/a.css": "a { color: red }"}).rendered == ("a.css",)


def test_a_stylesheet_from_elsewhere_keeps_all_white_space(site):
    link = '<link rel="stylesheet" href="https://example.com/a.css">'
    assert "    <b>" in site.settings("minify: true").show(link + INDENTED)
