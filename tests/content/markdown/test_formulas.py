from html import escape

import pytest

from tests.content.markdown.rendering import both_flavors, render

DISPLAYED = [
    "$$\na_1 *b* \\\\ \\{x\\}\n=\n- y\n$$",
    "$$\nx\n=\ny\n\nz\n$$",
    "\\[\na <b\n\n    c' -- d\n\\]",
    "$$ a *b*\n\n= c $$",
    "\\begin{align*}\na &= b \\\\[2pt]\n\n+ c\n\\end{align*}",
]
INLINE = [
    "$a*b*c$",
    r"$\{x\}_1 + \hat{y}_{2}$",
    "$a<b>c$",
    "$price*count*2$",
    r"\(x^2\)\(2\)",
    "$f[a](b) = |x|$",
    r"$ \alpha * b * \, c $",
    r"$$a \\ b$$",
    r"\(x\)",
    r"\(a*b*c\)",
    r"\(O(n \log n)\)",
    r"\[E=mc^2\]",
]


@both_flavors
@pytest.mark.parametrize("formula", DISPLAYED + INLINE)
def test_a_formula_is_published_as_typed(flavor, formula):
    html = render(f"*a*\n\n{formula}\n\n*b*", flavor, smart_punctuation=True).html
    assert html == f"<p><em>a</em></p>\n<p>{escape(formula, quote=False)}</p>\n<p><em>b</em></p>\n"


@both_flavors
@pytest.mark.parametrize("formula", DISPLAYED)
@pytest.mark.parametrize(("opening", "margin"), [("> ", "> "), ("- a\n\n    ", "    "), ("1.  ", "    ")])
def test_a_displayed_formula_may_stand_in_a_quote_or_list(flavor, formula, opening, margin):
    html = render(opening + formula.replace("\n", f"\n{margin}"), flavor).html
    assert " ".join(escape(formula, quote=False).split()) in " ".join(html.split())


@both_flavors
@pytest.mark.parametrize("formula", INLINE)
def test_a_formula_may_stand_in_a_sentence_or_cell(flavor, formula):
    html = render(f"From $5, **{formula}** is.\n\n| a | b |\n|---|---|\n| {formula} | c |", flavor).html
    assert f"<strong>{escape(formula, quote=False)}</strong>" in html
    assert f"<td>{escape(formula, quote=False)}</td><td>c</td>" in html.replace("\n", "")


@both_flavors
@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("$5 for *one* and $10", "$5 for <em>one</em> and $10"),
        ("$5 for *one*, or 4$", "$5 for <em>one</em>, or 4$"),
        ("**$5**/**$9**", "<strong>$5</strong>/<strong>$9</strong>"),
        ("$HOME/*a*/$USER", "$HOME/<em>a</em>/$USER"),
        ("A $$ is *cheap*, unlike $$", "A $$ is <em>cheap</em>, unlike $$"),
        (
            r"\[1\] \[my\_name\] \[--key=value\] file\(s\) \(see below\)",
            "[1] [my_name] [--key=value] file(s) (see below)",
        ),
        (r"\[C++\] \[x=1\] arr\[i+1\] print\(a_b\)", "[C++] [x=1] arr[i+1] print(a_b)"),
        (r"\(1+ years\), option \(a\), \(n=30\)", "(1+ years), option (a), (n=30)"),
        (r"\(x^2\) \(since v1.2\)", r"\(x^2\) (since v1.2)"),
        (r"\\(x\\) $a\_1$", r"\(x\) $a_1$"),
        ("`$a` *b* `c$`", "<code>$a</code> <em>b</em> <code>c$</code>"),
        ("[a](/?b=$c_d$)", '<a href="/docs/?b=$c_d$">a</a>'),
    ],
)
def test_prices_variables_and_escaped_brackets_are_markdown(flavor, text, html):
    assert render(text, flavor).html == f"<p>{html}</p>\n"


@both_flavors
def test_an_unclosed_formula_does_not_reach_the_next_one(flavor):
    html = render("$$\nx\n\n## Next\n\n$$\na*b*c\n$$", flavor).html
    assert '<h2 id="next">' in html
    assert "a*b*c" in html


@pytest.mark.parametrize(("flavor", "extensions"), [("gfm", ()), ("python-markdown", ("toc",))])
def test_a_formula_does_not_move_the_id_of_its_heading(flavor, extensions):
    (heading,) = render(r"## On $\hat{x}_{1} + \hat{y}_{2}$", flavor, extensions=extensions).toc
    assert (heading.id, heading.title) == ("on-hatx1--haty2", r"On $\hat{x}_{1} + \hat{y}_{2}$")


def test_a_formula_is_left_to_an_extension_that_reads_it():
    html = render("$a*b*c$", "python-markdown", extensions=("pymdownx.arithmatex",)).html
    assert '<script type="math/tex">a*b*c</script>' in html


def test_a_formula_in_an_admonition_is_no_code():
    html = render("!!! note\n\n    $a*b*c$", "python-markdown", extensions=("admonition",)).html
    assert "<p>$a*b*c$</p>" in html
