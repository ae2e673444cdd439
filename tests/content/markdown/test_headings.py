import re

import pytest

from sitegen.content.html.body import Heading
from sitegen.content.markdown import first_heading, title_heading
from tests.content.markdown.rendering import both_flavors, render


def ids(html):
    return re.findall(r'<h\d id="([^"]*)"', html)


@both_flavors
@pytest.mark.parametrize(
    ("title", "anchor"),
    [
        ("Hello, World!", "hello-world"),
        ("Q & A", "q--a"),
        ("The `snake_case` *way*", "the-snake_case-way"),
        ("日本語の見出し", "日本語の見出し"),
        ("हिन्दी", "हिन्दी"),
        ("Über Größe", "über-größe"),
        ("Cafe\u0301", "café"),
        ("🎉 Party", "-party"),
        ("???", "section"),
        ("GET /users/{id}", "get-usersid"),
        ("Setup {#Install}", "Install"),
        ("Setup {: #install }", "install"),
        ("Write `{#id}`", "write-id"),
        ("Noted[^1]\n\n[^1]: A note.", "noted"),
    ],
)
def test_a_heading_gets_the_id_that_github_gives(flavor, title, anchor):
    assert ids(render(f"## {title}", flavor).html) == [anchor]


@both_flavors
def test_only_an_explicit_id_leaves_the_text(flavor):
    html = render("# GET /users/{id}\n\n## Two {#b .wide}", flavor).html
    assert html == '<h1 id="get-usersid">GET /users/{id}</h1>\n<h2 id="b" class="wide">Two</h2>\n'


@both_flavors
def test_ids_are_unique_and_written_ones_come_first(flavor):
    text = "# A\n\n# A\n\n# A 1\n\n# B\n\n# X {#b}\n\n# Y {#b}\n\n# C\n\n<div id='c'></div>"
    assert ids(render(text, flavor).html) == ["a", "a-1", "a-1-1", "b-1", "b", "b-2", "c-1"]


@both_flavors
def test_the_table_of_contents_nests_by_level(flavor):
    toc = render("### Deep\n\n## `a<b`\n\n#### Under\n\n## Last", flavor).toc
    assert toc == [
        Heading(3, "deep", "Deep", []),
        Heading(2, "ab", "a<b", [Heading(4, "under", "Under", [])]),
        Heading(2, "last", "Last", []),
    ]


@pytest.mark.parametrize(
    ("text", "opens"),
    [("# T\n\nx", True), ("<!-- c -->\n<h1 align=center>T</h1>", True), ("## T", False), ("x\n\n# T", False)],
)
def test_a_body_knows_whether_it_opens_with_its_title(text, opens):
    assert render(text).opens_with_title is opens


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("```sh\n# comment\n```\n\n## The *real* one {#x}", "The real one"),
        ("Under & lined\n===", "Under & lined"),
        ("<!-- <h1>Old</h1> -->\n<h1 align='center'>New</h1>", "New"),
        ("<div>\n\n    <h1>Indented</h1>\n</div>", "Indented"),
        ("#hashtag only", ""),
    ],
)
def test_the_first_heading_is_found_outside_code(text, title):
    assert first_heading(text) == title


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("# One\n\n# Two", "One"),
        ("A note.\n\n# Only\n\n## Part", "Only"),
        ("[![badge](b.svg)](/ci)\n\n## Opens\n\n### Part", "Opens"),
        ("# The \\(x_1\\) case", "The \\(x_1\\) case"),
        ("# **提示：**保存", "提示：保存"),
        ("About trust.\n\n### Turning checks off", ""),
        ("- a list\n\n## Part", ""),
        ("Text.\n\n# Install\n\n# Use", ""),
        ("## Install\n\n## Use", ""),
        ("$$\nx\n=\ny\n$$", ""),
    ],
)
def test_a_heading_is_the_title_only_if_it_heads_the_whole_page(text, title):
    assert title_heading(text) == title


def test_html_in_a_shortcode_does_not_move_the_id_of_its_heading():
    assert render('## {{< badge "<b>x</b>" >}} y').toc[0].id == "-badge-x--y"
