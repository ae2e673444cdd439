import pytest

from sitegen.content.markdown.problems import markdown_problems
from tests.content.markdown.rendering import both_flavors, render
from tests.sites import page


def warnings(site, text, flavor="gfm", settings=""):
    site.settings(f"markdown: {{flavor: {flavor}, {settings}}}")
    return [(each.line, each.name, each.message) for each in site.attempt({"content/a.md": text}).diagnostics]


@both_flavors
@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('{{< note >}}a{{< /note >}} {{% note "b" %}}', "'note' is a Hugo"),
        ('{{< figure\n  src="a.png"\n>}}', "'figure' is a Hugo"),
        ('[a]({{< ref "b.md" >}})', "'ref' is a Hugo"),
        ('{{ video(id="1") }}', "'video' is a Zola"),
        ('{% quote(by="a") %}b{% end %}', "'quote' is a Zola"),
        ("{%- if a %}b{% else %}c{% endif %}", "'if' is a Liquid"),
        ("{% raw %}{{ a }}{% endraw %}", "'raw' is a Liquid"),
        ('<img src="{{ site.url }}/a.png"> {{ page.title | upcase }}', "{{ ... }}"),
        ("{# a note #}", "Jinja comment"),
        ('[a](/b){:target="_blank"}', "kramdown"),
        ("{: .note }", "kramdown"),
        ('!!! note "A"\n    b', "admonition"),
        ("??? tip\n    b", "folding"),
        ('=== "A"\n    b', "tab"),
        ('--8<-- "b.md"', "snippet"),
        (":::tip\na\n:::", "container"),
        ('![a](https://e.org/a.png){ width="300" }', "attribute list"),
        ("[a](https://e.org){ .button }", "attribute list"),
        ("{.lead}", "attribute list"),
        (":material-check: Done", "icon"),
        ("Press ++ctrl+alt+c++", "key combination"),
        ("*[HTML]: Hypertext", "abbreviation"),
        ('<div markdown="1">\n*a*\n</div>', "inside an HTML element"),
        ("`{{</* figure */>}}`", "escape for a shortcode"),
    ],
)
def test_each_foreign_construct_gets_one_warning(site, flavor, text, named):
    ((line, name, message),) = warnings(site, f"# A\n\n{text}\n\n{text}", flavor)
    assert (line, name) == (3, "foreign-syntax")
    assert named in message


@both_flavors
def test_code_formulas_and_ordinary_braces_get_no_warning(site, flavor):
    text = (
        "## A {: #b}\n\n`{{ a }}` <code>{% b %}</code> ${{ secrets.c }} {{1, 2}, {3}} $x^{{a}}$ {:ok, 1}\n\n"
        "```\n{{< d >}}\n!!! note\n{: .e}\n```\n\n<!-- {{ f }} -->\n\n<script>{{ g }}</script>\n\n    {% h %}"
    )
    assert warnings(site, text, flavor) == []


def test_a_definition_list_needs_its_extension(site):
    assert [found[1] for found in warnings(site, "Term\n: Meaning")] == ["foreign-syntax"]
    assert warnings(site, "Term\n: Meaning", "python-markdown", "extensions: [def_list]") == []


@pytest.mark.parametrize(
    "text",
    [
        "!!! That was great",
        "C++ and i++ or ++i, the set {a=1}",
        "## A {#b .c}",
        '<div markdown="1">\n\n*a*\n\n</div>',
        "$$\nf(x)\n{n=1}^2\n$$",
        'Write markdown="1" <b>there</b>.',
    ],
)
def test_prose_that_is_only_like_foreign_syntax_gets_no_warning(site, text):
    assert warnings(site, text) == []


def test_a_footnote_that_nothing_cites_gets_a_warning(site):
    text = "Text[^A]\n\n[^a]: Cited\n\n[^b]: Not cited\n\n```\n[^c]: Code\n```"
    assert [found[:2] for found in warnings(site, text)] == [(5, "unused-footnote")]


def test_a_bare_url_ends_before_a_shortcode():
    assert '"https://e.org/">https://e.org/</a>{{&lt; v &gt;}}' in render("https://e.org/{{< v >}}").html


def test_a_redirect_to_another_site_gets_a_warning(site):
    assert [each[:2] for each in warnings(site, page(redirect_to="https://e.org/"))] == [
        (2, "unsupported-key")
    ]


def test_syntax_that_an_extension_reads_gets_no_warning(site):
    text = "[TOC]\n\n!!! note\n    a\n    {: .b}"
    assert warnings(site, text, "python-markdown", "extensions: [admonition, attr_list, toc]") == []


@both_flavors
@pytest.mark.parametrize(
    "text",
    [
        '{{<photo caption="A `<script>` tag">}}',
        '{{< photo caption="a ` b"\n<!-- >}}',
        '<div>\n{{<photo caption="<textarea>">}}\n</div>',
        "{% highlight html %}\n<script>\n{% endhighlight %}",
        "{% if a\n<style %}",
    ],
)
def test_a_foreign_tag_does_not_disturb_what_follows(flavor, text):
    assert render(f"{text}\n\n## Later", flavor).html.endswith('<h2 id="later">Later</h2>\n')


def test_an_html_page_is_checked_too(site):
    body = '<pre>{{ a }}</pre>\n{{<photo alt="<script>">}}\n<h2>Later</h2>'
    (found,) = site.attempt({"content/a.html": page(body, title="A")}).diagnostics
    assert (found.line, found.name) == (5, "foreign-syntax")
    assert '{{&lt;photo alt="&lt;script&gt;"&gt;}}\n<h2 id="later">' in site.read("a")


@pytest.mark.parametrize(
    ("text", "flavor", "lines"),
    [
        ("| a | b |\n|---|---|\n| 1 | 2 |\n| 1 | 2 | 3 |", "gfm", [4]),
        ("a | b\n--|--\n1 | 2 | 3", "python-markdown", [3]),
        ("> | a |\n> |:-:|\n> | 1 | 2 |", "gfm", [3]),
        ("| a | b |\n|---|---|\n| `x|y` |", "gfm", [3]),
        ("| a | b |\n|---|---|\n| `x|y` | 2 |", "python-markdown", []),
        ("| `x|y` | b |\n|---|---|\n| 1 | 2 |", "gfm", [1]),
        ("| a | b |\n|---|---|\n| `x\\|y` | $|z|$ | |\n| 1 |\n\nx | y | z", "gfm", []),
        ("```\n| a |\n|---|\n| 1 | 2 |\n```", "gfm", []),
    ],
)
def test_a_row_that_loses_text_gets_a_warning(site, text, flavor, lines):
    assert [found[:2] for found in warnings(site, text, flavor)] == [(line, "table-cells") for line in lines]


@pytest.mark.parametrize(
    "unit", ["{% a" + ' "b"' * 40 + "\n\n", "{{< a ", "\n|-|", "a|b\n-|-\n"], ids=range(4)
)
def test_unclosed_tags_and_endless_rules_are_checked_quickly(unit):
    text = unit * 1000
    assert markdown_problems(text, "gfm", render(text).html) == []
