"""A body with `vtl: true`."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import TemplateError
from tests.content.markdown.rendering import both_flavors
from tests.render.markdown_macros.embedding import Warnings, compact, render

TITLE = "&lt;b&gt; &amp; *c* `d&lt;`"
LIST = "<ul><li>x</li><li>y_1</li></ul>"
CASES = {
    "data is text": ("## T\n\n$title", f'<h2 id="t">T</h2><p>{TITLE}</p>'),
    "data in a link": ("[$title]($path)", f'<p><a href="/docs/a b">{TITLE}</a></p>'),
    "data through a string": ('#set($s = "<i>$title</i> ## x")\n$s', f"<p><i>{TITLE}</i> ## x</p>"),
    "list": ("#foreach($i in $items)\n- $i\n#end", LIST),
    "indented list": (
        "a\n\n#foreach ($i in $items)\n    #if($i)\n        - $i\n    #end\n#end",
        f"<p>a</p>{LIST}",
    ),
    "nested list": ("- a\n#foreach($i in $items)\n    - $i\n#end", f"<ul><li>a{LIST}</li></ul>"),
    "numbers": ("#foreach($i in [1, 2])\n$i. a\n#end", "<ol><li>a</li><li>a</li></ol>"),
    "in a quote": ("> #foreach($i in $items)\n> - $i\n> #end", f"<blockquote>{LIST}</blockquote>"),
    "else": ("#if(false)\n    a\n#else\n    b\n\n    $items.size()\n#end", "<p>b</p><p>2</p>"),
    "one-line if": ("#if(true)a#end\n\nb", "<p>a</p><p>b</p>"),
    "end after a URL": ('#if(true)<a href="/a#end">b</a>', '<p><a href="/docs/a">b</a></p>'),
    "comment": ("a\n#* $x\n\n*#\nb **C#**", "<p>a\nb <strong>C#</strong></p>"),
    "unparsed": ("#[[*$a* #if]]#", "<p><em>$a</em> #if</p>"),
    "escapes": ("a \\$title \\$HOME \\#if(x)", "<p>a $title $HOME #if(x)</p>"),
    "words": ("a #if #set #include #hashtag (it's", "<p>a #if #set #include #hashtag (it's</p>"),
    "own macro": ("#macro(row $v)\n- $v\n#end\n#row('x')\n#row('y_1')", LIST),
    "own block macro": ("#macro(box)\n$bodyContent\n#end\n#@box()*a*#end", "<p><em>a</em></p>"),
    "define": ("#define($d)*a* $path#end\n\n$d", "<p><em>a</em> /a b</p>"),
    "plain define": ("#define($d)*a*#end\n\n$d", "<p><em>a</em></p>"),
    "include": ('#include("snippet.md")\n\na', "<p><em>shared</em></p><p>a</p>"),
    "loop variables": (
        "#@each($items; $i)\n*$i*\n#end",
        "<div><p><em>x</em></p></div><div><p><em>y_1</em></p></div>",
    ),
    "loop in a body": ("#@mark()\n#foreach($i in $items)\n- $i\n#end\n#end", f"<mark>{LIST}</mark>"),
    "break": ("#foreach($i in $items)\n- $i\n#break\n#end", "<ul><li>x</li></ul>"),
    "stop in a body": ("#@mark()\na\n#stop\n#end\nb", "<mark><p>a</p>"),
    "HTML value": ("#set($h = '<div>*a*</div>')\n$h", "<div>*a*</div>"),
    "code in a loop": ("#foreach($i in $items)\n`$i`\n#end", "<p><code>$i</code><code>$i</code></p>"),
}


@both_flavors
@pytest.mark.parametrize("name", CASES)
def test_the_template_writes_the_markdown(name, flavor):
    text, html = CASES[name]
    warnings = Warnings()
    assert compact(text, flavor, vtl=True, observer=warnings) == html
    assert not warnings.found


@both_flavors
def test_a_loop_writes_table_rows(flavor):
    html = compact("| a |\n|---|\n#foreach($i in ['x|y', $title])\n| $i |\n#end", flavor, vtl=True)
    assert f"<tbody><tr><td>x|y</td></tr><tr><td>{TITLE}</td></tr></tbody>" in html


def test_an_undefined_reference_prints_as_written_and_warns():
    warnings = Warnings()
    assert compact("a\nb $HOME", vtl=True, observer=warnings) == "<p>a\nb $HOME</p>"
    assert [(each.template, each.line, each.column) for each in warnings.found] == [("a.md", 5, 3)]


PIECES = ["#@note()", "#@mark()", "#@twice()", "#end", "#kbd(1)", "#loose()", "$title", "#if($a)", "#else"]
PIECES += ["\n", "\n\n", "> ", "- ", "    ", "`", "```", "\\", "[a](", ")", "<div>", "# ", "[^a]", ": ", "x"]


@both_flavors
@settings(derandomize=True, deadline=None, max_examples=120)
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=14), vtl=st.booleans())
def test_no_marker_shows_and_data_never_becomes_markup(flavor, pieces, vtl):
    with contextlib.suppress(TemplateError):
        html = render("".join(pieces), flavor, vtl).html
        assert "zq" not in html
        assert "<b>" not in html
        assert not any("\ufdd0" <= letter <= "\ufdef" for letter in html)


def test_a_noncharacter_in_the_page_is_not_taken_for_a_bodys_edge():
    assert compact("#@twice()$path\ufdd3#end", vtl=True) == "<div>/a b\ufffd<hr>/a b\ufffd</div>"
