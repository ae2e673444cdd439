"""A fence's options: the setting `markdown.code_options`."""

import re

import pytest

from sitegen.content.html.tags import plain_text
from tests.sites import page

CODE = "a\nb\nc\nd\ne\n"


@pytest.fixture(params=("gfm", "python-markdown"))
def site(site, request):
    return site.settings(f"markdown: {{flavor: {request.param}, code_options: true}}")


def fence(info, code=CODE):
    return page(f"```{info}\n{code}```\n", title="A")


def show(site, info, code=CODE, **files):
    return site.show("$page.content", {"content/a.md": fence(info, code), **files})


def highlighted(html):
    return "".join(map(plain_text, re.findall(r'<span class="hll">(.*\n)</span>', html)))


def numbers(html):
    return [int(number) for number in re.findall(r'<span class="linenos" data-line="(.*?)"></span>', html)]


def test_without_the_setting_options_change_nothing(site):
    site.settings("")
    assert show(site, 'py title="a" hl_lines="9" linenos file="none"') == show(site, "py")


@pytest.mark.parametrize(
    "info",
    ['py title="a <b>"', "py title='a <b>'", 'py {title="a <b>"}', "py,name=a&nbsp", 'py {file="a <b>"}'],
)
def test_a_title_is_the_caption(site, info):
    assert re.match(
        '<figure class="code-block"><figcaption>a( &lt;b&gt;|&amp;nbsp)</figcaption><pre', show(site, info)
    )


@pytest.mark.parametrize(
    "info",
    [
        'py hl_lines="2 4-5"',
        'py hl_lines="2 4-"',
        'py {hl_lines=[2,"4-5"] style=emacs}',
        'py {linenos=table,hl_lines=["2", "4-5"]}',
        "py,hl_lines=2 4-5,linenos",
        "py {2,4-5}",
        "py{2,4-5}",
        '{.py hl_lines="2 4 5"}',
        "{2,4-5}",
    ],
)
def test_lines_are_highlighted_in_each_spelling(site, info):
    assert highlighted(show(site, info)) == "bde"


def test_comments_highlight_lines_and_are_dropped(site):
    html = show(
        site, "js", "a\n// highlight-next-line\nb\nc\n/* highlight-start */\nd\ne\n# highlight-end\nf\n"
    )
    assert (highlighted(html), plain_text(html)) == ("bde", "a b c d e f")


@pytest.mark.parametrize(
    ("info", "first"),
    [
        ("py linenos", 1),
        ("py {lineNos=true}", 1),
        ("py {linenos=inline, linenostart=8}", 8),
        ("py,linenos,linenostart=8", 8),
        ("py showLineNumbers", 1),
        ("py showLineNumbers=8", 8),
        ('py linenums="8"', 8),
        ('py linenums="8 2"', 8),
    ],
)
def test_lines_are_numbered_outside_the_text(site, info, first):
    html = show(site, info)
    assert (numbers(html), plain_text(html)) == (list(range(first, first + 5)), "a b c d e")


def test_numbers_can_be_turned_off_and_lines_hidden(site):
    assert numbers(show(site, "py {linenos=false}")) == []
    assert numbers(show(site, "py,linenos,hide_lines=1-2")) == [3, 4, 5]


def test_a_token_of_several_lines_is_closed_on_each(site):
    html = show(site, "py {2}", '"""a\nb\n"""\n')
    assert '<span class="hll"><span class="sd">b</span>\n</span>' in html


@pytest.mark.parametrize("path", ["content/demo.py", "demo.py"])
def test_a_file_fills_an_empty_fence_and_is_a_dependency(site, path):
    html = show(
        site, 'file="demo.py" lines="2-3" linenos hl_lines=1', "", **{path: CODE.replace("\n", "\r\n")}
    )
    assert (plain_text(html), numbers(html), highlighted(html)) == ("b c", [2, 3], "b")
    assert 'data-lang="py"' in html
    site.build({path: "x\ny\nz"})
    assert plain_text(site.read("a")) == "y z"


def test_a_file_that_appears_beside_the_page_wins(site):
    show(site, "text file=demo.txt", "", **{"demo.txt": "site"})
    site.build({"content/demo.txt": "beside"})
    assert plain_text(site.read("a")) == "beside"


@pytest.mark.parametrize(
    ("info", "code", "message"),
    [
        ('py file="none.py"', "", "there is no file 'none.py' in the site"),
        ('py file="../../demo.py"', "", "there is no file '../../demo.py' in the site"),
        ('py file="demo.py" lines="4-9"', "", "lines names line 9, but demo.py has 5 lines"),
        ('py title="&amp;" hl_lines="6"', CODE, "hl_lines names line 6, but the block has 5 lines"),
        ('py hl_lines="3-2"', CODE, "'3-2' in hl_lines is not a line or a range of lines"),
        ("py hl_lines", CODE, "hl_lines needs a value"),
        ("py linenos linenostart=x", CODE, "linenostart must be a whole number"),
    ],
)
def test_a_bad_option_is_reported_at_its_fence(site, info, code, message):
    example, real = (
        f"````\n```{info}\n```\n````",
        f"> ```{info}\n" + "".join(f"> {c}\n" for c in code.split()),
    )
    error = site.error({"content/a.md": page(f"{example}\n\n{real}> ```\n", title="A"), "demo.py": CODE})
    assert (error.path, error.line, error.message) == ("content/a.md", 9, message)


@pytest.mark.parametrize(
    ("info", "messages"),
    [
        ('py titel="a.py"', ["a fence has no option 'titel'"]),
        ("py hl_line=1", ["a fence has no option 'hl_line'"]),
        ('py title="a.py', ["the value of title has no closing quote"]),
        ("rust,ignore,no_run frame=none", []),
    ],
)
def test_an_option_that_looks_mistyped_gets_a_warning_at_its_fence(site, info, messages):
    report = site.attempt({"content/a.md": f"Text\n\n```{info}\na\n```\n"})
    assert [(each.line, each.message) for each in report.diagnostics] == [(3, text) for text in messages]


def test_an_extension_that_highlights_leaves_files_to_sitegen(site):
    site.settings("markdown: {code_options: true, extensions: [pymdownx.superfences]}")
    text = "```py\na\n```\n\n```py file=demo.py\n```\n"
    html = site.show("$page.content", {"content/a.md": text, "demo.py": "b"})
    assert html.startswith('<div class="highlight">')
    assert plain_text(html) == "a b"
