import pytest

from sitegen.content.html.length import measure
from sitegen.content.markdown import finish_html
from tests.content.markdown.rendering import SubPathLinks, both_flavors, render


@both_flavors
@pytest.mark.parametrize(
    ("text", "summary"),
    [
        ("# Title\n\nOne [a](/a).\n\nTwo.", '<p>One <a href="/docs/a">a</a>.</p>'),
        ("[![b](b.svg)](/ci)\n\nWords.", "<p>Words.</p>"),
        ("One[^1].\n\n[^1]: Note.", "<p>One.</p>"),
        ("# T\n\n[a](/a)\n\n## Two\n\n<!-- more -->\n\nx", '<p><a href="/docs/a">a</a></p>\n<h2>Two</h2>'),
        ("> *One <!--more--> two*", "<blockquote>\n<p><em>One</em></p></blockquote>"),
        ("`<!--more-->` splits.\n\nTwo.", "<p><code>&lt;!--more--&gt;</code> splits.</p>"),
        ("", ""),
    ],
)
def test_the_summary_stands_alone(flavor, text, summary):
    assert render(text, flavor).summary == summary


def test_the_description_is_short_plain_text():
    assert render("A *b* &\n`<c>`").description == "A b & <c>"
    assert render("word " * 100).description == ("word " * 32).strip() + "…"
    assert render("字" * 500).description == "字" * 159 + "…"
    assert render("- one\n- two").description == "one two"


@both_flavors
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# One\n\ntwo **thr**ee [four](/a 'x y') Größe", 5),
        ("one\n\n```python\nnot = counted\n```\n\n<!-- nor this -->", 1),
        ("| a | b |\n|---|---|\n| c | d |", 4),
        ("日本語です。 sitegen を", 7),
    ],
)
def test_words_are_counted_outside_code_blocks(flavor, text, words):
    assert measure(render(text, flavor).html).word_count == words


def test_another_generators_tag_is_no_summary():
    assert (
        render('{{% image "a.png" %}}\n\n{% include a.html %}\n\n!!! hint\n    No.\n\nWords.').description
        == "Words."
    )


def test_a_link_within_the_page_is_only_its_words_in_the_summary():
    assert (
        render("See [*it*](#it) or [b](/b).").summary == '<p>See <em>it</em> or <a href="/docs/b">b</a>.</p>'
    )


@pytest.mark.parametrize(
    ("html", "words"),
    [
        ("<preview-card>one</preview-card> <script-x>two</script-x> <style-x>three</style-x> four", 4),
        ("<p>one</p><p>two<br>three <time>four</time>.</p><PRE>no</PRE><SCRIPT>no</SCRIPT>", 4),
    ],
)
def test_an_element_is_known_by_its_whole_name(html, words):
    assert measure(finish_html(html, SubPathLinks()).html).word_count == words
