"""The setting `markdown.math`."""

import pytest

from tests.sites import page

X = "<math><mi>x</mi></math>"
DISPLAYED_X = '<math display="block" tabindex="0"><mi>x</mi></math>'


@pytest.fixture(params=("gfm", "python-markdown"))
def flavor(request):
    return request.param


@pytest.fixture
def show(site, flavor):
    def run(text, math="true", template="$page.content"):
        site.settings(f"markdown: {{flavor: {flavor}, math: {math}}}")
        return site.show(template, {"content/a.md": page(text, title="A")}).strip()

    return run


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("$x$", X),
        (r"\(x\)", X),
        ("the $x$th", f"the {X}th"),
        ("**$x$**", f"<strong>{X}</strong>"),
        ("$$x$$", DISPLAYED_X),
        ("$$\nx\n$$", DISPLAYED_X),
        (r"\[x\]", DISPLAYED_X),
        ("```math\nx\n```", DISPLAYED_X),
        ("$<$", "<math><mo>&lt;</mo></math>"),
    ],
)
def test_a_formula_becomes_mathml(show, text, html):
    assert show(text).replace(' lspace="0"', "").replace(' rspace="0"', "") == f"<p>{html}</p>"


@pytest.mark.parametrize(
    "text",
    [
        "$5 or $6",
        "$5-$6, or 5$ and 6$",
        "US$5 and **$6**/**$7**",
        "$HOME/$USER, $PATH:$HOME and $A$B2",
        "from $5 down to 4$",
        r"\$x\$, `$x$`, file\(s\) and \[1\]",
        "rated $$ or $$$",
        "![$x$](https://x.org/a.png)",
    ],
)
def test_what_is_no_formula_is_as_it_is_without_the_setting(show, text):
    assert show(text) == show(text, "false")


def test_a_formula_may_stand_in_a_quote_or_a_table(show):
    html = show("> $$\n> a > b\n> $$\n\n| a |\n| - |\n| $abc + |x|$ |")
    assert html.count("<math") == 2
    assert html.count("&gt;") == 1


def test_raw_keeps_formulas_as_typed(show):
    html = show("$abc*d*e$\n\n```math\na<b\n```", "raw")
    assert html.replace("\n", "") == "<p>$abc*d*e$</p><p>$$a&lt;b$$</p>"


def test_a_heading_keeps_its_id(show):
    text, template = r"## The $\alpha_1$ case", "$page.toc[0].id"
    assert show(text, template=template) == show(text, "false", template)


def test_a_pages_formulas_share_commands_and_labels(show):
    text = r"$\newcommand{\own}{x}\own$ $\eqref{e}$" + "\n\n" + r"\begin{equation}\own\label{e}\end{equation}"
    html = show(text)
    assert html.count("<mi>x</mi>") == 2
    assert '<a href="#e">(1)</a>' in html


def test_each_bad_formula_is_reported_at_its_line(site, flavor):
    text = "`$\\oops$` and\n$\\oops$\n\n$$\nα +\n\\bad\n$$\n\n#m()\n\n```math\na\n\\frac{\n```\n"
    site.settings(f"markdown: {{flavor: {flavor}, math: true}}")
    report = site.attempt({"content/a.md": page(text, title="A"), "macros/m.vm": "#macro(m)m#end"})
    assert [(each.severity, each.line) for each in report.diagnostics] == [("error", n) for n in (5, 9, 16)]
    assert report.diagnostics[0].message == 'the formula cannot be read: unknown command "\\oops"'


@pytest.mark.parametrize("text", ["${A}_${B}", "${name}-v${version:-1}", "$a.${ext}", "$(CC)$(FLAGS)"])
def test_shell_variables_side_by_side_stay_text(show, text):
    assert show(text) == f"<p>{text}</p>"


@pytest.mark.parametrize("text", [r"$$x \tag{1.2}$$", "```math\nx \\tag{1.2} % why\n```"])
def test_a_displayed_formula_may_have_a_tag(show, text):
    assert "<mtext>(1.2)</mtext>" in show(text)


@pytest.mark.parametrize(
    ("tex", "rows"), [(r"a \\ b", 2), (r"a \\", 0), (r"\begin{matrix}a \\ b\end{matrix}", 2)]
)
def test_a_displayed_formula_keeps_its_line_breaks(show, tex, rows):
    assert show(f"$$\n{tex}\n$$").count("<mtr") == rows
