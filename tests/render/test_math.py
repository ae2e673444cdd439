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
        r"\[1\], \[1, 2\], \[1-3\], \[x\], \[Y/n\], \[a-z\], \[C++\], \[+1\]",
        r"\[id=3\], \[my_id\] and a\[i+1\]",
        r"\[a\_1\] and \[a_1\](b)",
        r"\[see below\] and \[x=1\]",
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


@pytest.mark.parametrize(
    "text", ["Use $!. Regex ^a$ fits", "Test $? or ^a$", "If $line matches ^[a-z]+$", r"$x is like /^\d+$"]
)
def test_a_variable_and_the_end_of_a_regular_expression_stay_text(show, text):
    assert show(text) == f"<p>{text}</p>"


def test_an_escaped_footnote_mark_stays_text(show):
    assert show(r"Write \[^1\] there") == "<p>Write [^1] there</p>"


@pytest.mark.parametrize(
    "formula",
    [
        r"\[y_1\]",
        r"\[a+b\]",
        r"\[x=1\]",
        r"\[f(x)<2\]",
        r"\(y_1\)",
        "$!n$",
        "$* + 1$",
        r"$\sum ^n$",
        "$ab ^2$",
    ],
)
def test_a_short_formula_may_stand_in_a_sentence(show, formula):
    html = show(rf"So {formula} holds \[1\].")
    assert html.count("<math") == 1
    assert html.endswith("holds [1].</p>")


def test_a_subscript_is_a_formula_even_on_a_page_that_escapes_brackets(show):
    assert show(r"\[see below\] for \[y_1\] and \(y_2\)").count("<math") == 2


@pytest.mark.parametrize("math", ["true", "false"])
@pytest.mark.parametrize(
    "table",
    [
        "| a | b |\n| - | - |\n| $6 | 7$ |",
        "|a|b|c|\n|-|-|-|\n|1|2|3|\n|$6|7$|\n\nText",
        "| $6 | 7$ |\n| - | - |\n| a | b |",
        "> a | b\n> --|--\n> $6 | 7$",
    ],
)
def test_prices_in_two_cells_stay_apart(show, table, math):
    html = show(table, math)
    assert ">$6</t" in html
    assert ">7$</t" in html


@pytest.mark.parametrize(
    "text",
    [
        "| a | b |\n| - | - |\n| $2 | n$ | c |",
        "| a |\n| - |\n\nSo $2 | 6$",
        "| a | b |\n| - | - |\n| $P(a|b)$ |",
        "> | a | b |\n> | - | - |\n>\n> $a | b$",
    ],
)
def test_a_pipe_that_no_column_needs_is_part_of_a_formula(show, text):
    assert show(text).count("<math") == 1
