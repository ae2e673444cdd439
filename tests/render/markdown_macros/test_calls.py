"""Calls of library macros, which work alike with and without `vtl: true`."""

import pytest

from engine import TemplateError
from tests.content.markdown import rendering
from tests.content.markdown.rendering import both_flavors
from tests.render.markdown_macros.embedding import Warnings, compact, render

both_modes = pytest.mark.parametrize("vtl", [False, True], ids=["macros", "vtl"])
FIGURE = '<figure><img src="a.png" width="1" loading="eager"></figure>'
NOTE = '<div class="note">'

PLACES = {
    "alone": ('a\n\n#figure("a.png")\n\nb', f"<p>a</p>{FIGURE}<p>b</p>"),
    "between lines": ('a\n#figure("a.png")\nb', f"<p>a</p>{FIGURE}<p>b</p>"),
    "two in a row": ('#figure("a.png")\n#figure("a.png")\nb', f"{FIGURE}{FIGURE}<p>b</p>"),
    "under a list": ('- a\n#figure("a.png")\n- b', f"<ul><li>a</li></ul>{FIGURE}<ul><li>b</li></ul>"),
    "over a rule": ('#kbd("a")\n===', "<kbd>a</kbd><p>===</p>"),
    "as an item": ('- #figure("a.png")\n- b', f"<ul><li>{FIGURE}</li><li>b</li></ul>"),
    "inline": (
        'Press **#kbd("a")**, H#kbd(2)O.',
        "<p>Press <strong><kbd>a</kbd></strong>, H<kbd>2</kbd>O.</p>",
    ),
    "wrapped line": ('Press\n#kbd("a")\nnow', "<p>Press<kbd>a</kbd>now</p>"),
    "in a heading": ('## Use #kbd("Tab")', '<h2 id="use-tab">Use <kbd>Tab</kbd></h2>'),
    "in a target": ('[a](#url("b.pdf"))', '<p><a href="/docs/files/b.pdf">a</a></p>'),
    "in a title": ("<i title='#kbd(1)'>a</i>", "<p><i title='1'>a</i></p>"),
    "own paragraph": ('<p>#kbd("a")</p>', "<p><kbd>a</kbd></p>"),
    "several lines": ('#figure(\n\n    "a.png"\n)', FIGURE),
    "lines in a quote": ('> #figure(\n>   "a.png"\n> )', f"<blockquote>{FIGURE}</blockquote>"),
    "odd arguments": ("#kbd('*a* ) `b` #end ## c')", "<kbd>*a* ) `b` #end ## c</kbd>"),
    "body": ("a\n#@note()\n*b*\n\nc\n#end\nd", f"<p>a</p>{NOTE}<p><em>b</em></p><p>c</p></div><p>d</p>"),
    "list in body": ("#@note()\n- a\n- b\n#end", f"{NOTE}<ul><li>a</li><li>b</li></ul></div>"),
    "quote in body": ("#@note()\n> a\n#end", f"{NOTE}<blockquote><p>a</p></blockquote></div>"),
    "one line": ("#@note()*a*#end", f"{NOTE}<em>a</em></div>"),
    "inline body": ("a #@mark()*b*#{end}c", "<p>a <mark><em>b</em></mark>c</p>"),
    "text on the lines": ("#@note() a\n\nb #end", f"{NOTE}<p>a</p><p>b</p></div>"),
    "nested": ("#@note() #@note()\na\n#end #end", f"{NOTE}{NOTE}<p>a</p></div></div>"),
    "indented": (
        '#@note()\n  #@note()\n    a\n\n    #figure("a.png")\n\n        #kbd(1)\n  #end\n#end',
        f"{NOTE}{NOTE}<p>a</p>{FIGURE}<pre><code>#kbd(1)</code></pre></div></div>",
    ),
    "in a quote": (
        "> #@note()\n> a\n>\n> b\n> #end",
        f"<blockquote>{NOTE}<p>a</p><p>b</p></div></blockquote>",
    ),
    "in an item": (
        "1. a\n\n    #@note()\n    b\n    #end\n\n2. c",
        f"<ol><li><p>a</p>{NOTE}<p>b</p></div></li><li><p>c</p></li></ol>",
    ),
    "in a tight item": ("- a\n  #@note()\n  b\n  #end", f"<ul><li><p>a</p>{NOTE}<p>b</p></div></li></ul>"),
    "opens an item": ("- #@note()\n  b\n  #end", f"<ul><li>{NOTE}<p>b</p></div></li></ul>"),
    "end in code": ("#@note()\n```\n#end\n```\n#end", f"{NOTE}<pre><code>#end</code></pre></div>"),
    "end in a URL": ("#@note()\n[a](#end)\n#end", f'{NOTE}<p><a href="#end">a</a></p></div>'),
    "empty body": ("#@note()\n#end", f"{NOTE}</div>"),
    "unused body": ("a\n\n#@never()\n#broken()\n#end", "<p>a</p>"),
    "body twice": ("#@twice()\n# A\n#end", '<div><h1 id="a">A</h1><hr><h1 id="a-1">A</h1></div>'),
    "shared counter": ("a #count() #count()", "<p>a 1 2</p>"),
    "data": ("a #kbd($title)", "<p>a <kbd>&lt;b&gt; &amp; *c* `d&lt;`</kbd></p>"),
    "escaped": ('a \\#kbd("a") \\\\#kbd("b")', '<p>a #kbd("a") \\<kbd>b</kbd></p>'),
}


@both_flavors
@both_modes
@pytest.mark.parametrize("name", PLACES)
def test_a_call_takes_its_place_in_the_markdown(name, vtl, flavor):
    text, html = PLACES[name]
    assert compact(text, flavor, vtl) == html


@both_flavors
@both_modes
def test_a_call_under_a_table_is_no_row_and_one_in_a_cell_may_hold_a_bar(vtl, flavor):
    html = compact('| a |\n|---|\n| #kbd("b|c") |\n#figure("a.png")', flavor, vtl)
    assert html.endswith(f"<td><kbd>b|c</kbd></td></tr></tbody></table>{FIGURE}")


@both_flavors
@both_modes
def test_a_macros_html_is_not_read_as_markdown(vtl, flavor):
    assert render("#loose()", flavor, vtl).html.strip() == "<div>\n\n    *a* _b_\n\n# c\n</div>"


@both_flavors
@both_modes
def test_headings_references_and_footnotes_in_a_body_belong_to_the_page(vtl, flavor):
    body = render(
        "## A\n\n#@note()\n## A\n\n[x][out][^1]\n\n[in]: /in\n#end\n\n[y][in]\n\n[out]: /out\n\n[^1]: N",
        flavor,
        vtl,
    )
    assert [heading.id for heading in body.toc] == ["a", "a-1"]
    assert 'href="/docs/out"' in body.html
    assert 'href="/docs/in"' in body.html
    assert body.html.index("</div>") < body.html.index('<section class="footnotes">')


@both_modes
def test_a_link_that_a_macro_writes_is_resolved_once(vtl):
    assert 'src="/docs/a.png"' in render('#@note()\n#@note()\n#figure("/a.png")\n#end\n#end', vtl=vtl).html


@both_flavors
@both_modes
@pytest.mark.parametrize(
    "text",
    [
        "## Title\n\n### #1 is C#, #hashtags, #fff and $5",
        "https://example.org/#kbd(1) [a](#note) [b](b.md#end) <a href='#kbd()'>c</a>",
        '`#kbd("$a")` and ``#@note() ` #end``',
        '```sh $x\n#kbd("$a")\n```',
        '    #kbd("$a")\n    #@note()\n      b\n    #end',
        '- a\n\n    ~~~\n    #kbd("$a")\n    ~~~\n\n> ```\n> #kbd(1)\n> ```',
        '<pre>\n#kbd("$a")\n</pre>',
    ],
)
def test_what_is_not_a_call_is_never_touched(text, vtl, flavor):
    plain = rendering.render(f"{text}\n\nx <kbd>1</kbd>", flavor)
    assert render(f"{text}\n\nx #kbd(1)", flavor, vtl) == plain


@both_flavors
@pytest.mark.parametrize(
    "text",
    ['$HOME ${x #foo("a" #if($a) #end #kbd', "a #@foo()\nb #end", "<!-- #kbd(1) -->", "a #kbd (1) \\$a"],
)
def test_without_vtl_only_known_macros_are_called(text, flavor):
    warnings = Warnings()
    plain = rendering.render(f"{text}\n\nx <kbd>1</kbd>", flavor)
    assert render(f"{text}\n\nx #kbd(1)", flavor, observer=warnings) == plain
    assert not warnings.found


def test_an_unknown_block_keeps_its_own_end():
    assert compact("#@note()\na #@foo() b #end\n#end") == f"{NOTE}<p>a #@foo() b #end</p></div>"


def test_a_macro_gets_its_body_as_html():
    assert compact("#@size()\n*a*\n#end") == f"{len('<p><em>a</em></p>')}\n"


def test_an_extension_decides_what_is_code():
    html = compact('!!! tip\n    a #kbd("b")', "python-markdown", extensions=("admonition",))
    assert "<p>a <kbd>b</kbd></p>" in html


@both_modes
def test_calls_work_for_velocity_1_7(vtl):
    assert compact("#@mark()\n#kbd(1) a\n#end", vtl=vtl, compat="1.7") == "<mark><p><kbd>1</kbd> a</p></mark>"


@both_flavors
@both_modes
@pytest.mark.parametrize(
    ("text", "line", "column", "message"),
    [
        ("é\n\n> `$x` #kbd(1 +)", 6, 15, "expected a value"),
        ("#@note()\n    a #@note()\n\n    b\n#end", 4, 1, "never closed"),
        ('#@note()\n    a #kbd("b)\n#end', 5, 12, "string is never closed"),
        ("a\n\n> #@note()\n> b\n\nc\n#end", 6, 3, "ends before its #end"),
        ("a\n#kbd(nope=1)", 5, 1, "nope"),
    ],
)
def test_an_error_points_into_the_page(text, line, column, message, vtl, flavor):
    with pytest.raises(TemplateError, match=message) as raised:
        render(text, flavor, vtl)
    error = raised.value
    assert (error.template, error.line, error.column) == ("a.md", line, column)
    assert error.source_line == text.split("\n")[line - 4]


@both_modes
def test_an_error_in_a_macro_names_the_call(vtl):
    with pytest.raises(TemplateError) as raised:
        render("a\n\nb #broken()", vtl=vtl)
    assert raised.value.template == "library.vm"
    assert raised.value.chain == ("in #broken, called at a.md:6:3",)


@both_modes
def test_a_warning_points_into_the_page(vtl):
    warnings = Warnings()
    render('`$x`\n\n- #kbd("$titel")', vtl=vtl, observer=warnings)
    assert [(each.line, each.column, each.source_line) for each in warnings.found] == [
        (6, 9, '- #kbd("$titel")')
    ]


@both_modes
def test_deep_nesting_is_a_positioned_error(vtl):
    with pytest.raises(TemplateError, match=r"a\.md:\d+:\d+: .*nested"):
        render("#@note()\n" * 2000 + "#end\n" * 2000, vtl=vtl)
