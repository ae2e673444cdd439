import html
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pygments.lexers import get_lexer_by_name

from sitegen.content.markdown.code.highlighting import find_lexer
from sitegen.content.markdown.code.shortlists import LETTERS, first_letters
from tests.content.markdown.rendering import both_flavors, render

SAMPLE = """\
#include <stdio.h>
@cache
def größe(a, b=0x1F):  # note
    return f"{a!r:>3}" + r'\\d' if a else None
fn main<'a>(x: &'a str) -> u8 { println!("{x}"); /* c */ }
const re = /a+/g, s = `t ${x}`; // c
key: [1.5e3, true]
<a href="x">&amp;</a>
SELECT * FROM t WHERE a <> 'b';
if [ -f "$HOME" ]; then cat <<EOF
x
EOF
fi
"""


@both_flavors
def test_a_fence_is_highlighted_with_short_classes(flavor):
    assert render("```Python\n\nif a < 1: pass\n```", flavor).html == (
        '<pre class="highlight" data-lang="python"><code class="language-python">\n'
        '<span class="k">if</span> <span class="n">a</span> <span class="o">&lt;</span> '
        '<span class="mi">1</span><span class="p">:</span> <span class="k">pass</span>\n</code></pre>\n'
    )


@both_flavors
@pytest.mark.parametrize(
    ("info", "language"),
    [
        ("rust,ignore", "rust"),
        ("yml", "yml"),
        ("jsonc", "jsonc"),
        ('js title="a.js"', "js"),
        ("js{1,3}", "js"),
        ("{.python}", "python"),
        ("c++", "c++"),
        ("php", "php"),
    ],
)
def test_the_language_is_read_from_the_fence(flavor, info, language):
    page = render(f'```{info}\n{{"a": 1}}\n```', flavor).html
    assert f'data-lang="{language}"' in page
    assert '<span class="p">' in page


@both_flavors
@pytest.mark.parametrize(
    ("text", "shell"),
    [
        (
            "```mermaid\na --> b\n```",
            '<pre class="highlight" data-lang="mermaid"><code class="language-mermaid">',
        ),
        ("~~~\na --> b\n~~~", "<pre><code>"),
        ('```"><b>\na --> b\n```', "<pre><code>"),
        ("```\na --> b", "<pre><code>"),
        ("    a --> b\n", "<pre><code>"),
    ],
)
def test_code_with_no_lexer_is_plain(flavor, text, shell):
    assert render(text, flavor).html == f"{shell}a --&gt; b\n</code></pre>\n"


@both_flavors
def test_highlighting_can_be_turned_off(flavor):
    page = render("```python\npass\n```", flavor, highlight=False).html
    assert page == '<pre data-lang="python"><code class="language-python">pass\n</code></pre>\n'


@both_flavors
@pytest.mark.parametrize(
    ("text", "container"),
    [
        ("1. x\n\n   ```\n   a\n\n     b\n   ```\n2. y", "li"),
        ("- ```\n  a\n\n    b\n  ```", "li"),
        ("> ```\n> a\n>\n>   b\n> ```", "blockquote"),
    ],
)
def test_fences_nest_in_lists_and_quotes(flavor, text, container):
    code = "<pre><code>a\n\n  b\n</code></pre>"
    assert re.search(f"<{container}>[^/]*(</p>\n)?{code}\n?</{container}>", render(text, flavor).html)


@both_flavors
def test_a_fence_inside_other_code_is_code(flavor):
    assert render("````\n```\na\n```\n````", flavor).html == "<pre><code>```\na\n```\n</code></pre>\n"
    assert render("    ```\n    a\n", flavor).html == "<pre><code>```\na\n</code></pre>\n"


@pytest.mark.parametrize("language", ["python", "console", "json", "robotframework"])
@pytest.mark.parametrize(
    "code", [SAMPLE, "\ta\x01<\x02\n", "a" * 6000 + "\n"], ids=["mixed", "control", "long"]
)
def test_highlighting_never_changes_the_text(language, code):
    page = render(f"```{language}\n{code}```").html
    assert html.unescape(re.sub("<[^>]*>", "", page)) == code + "\n"


@pytest.mark.parametrize(
    "language", ["python", "rust", "js", "yaml", "html", "sql", "bash", "c", "ruby", "go"]
)
@pytest.mark.parametrize("is_ascii", [False, True])
def test_the_quick_lexers_give_the_tokens_of_pygments(language, is_ascii):
    quick, original = find_lexer(language, is_ascii)(), get_lexer_by_name(language)
    assert type(quick) is not type(original)
    lines = (SAMPLE.encode("ascii", "ignore").decode() if is_ascii else SAMPLE).splitlines(keepends=True)
    for start in range(len(lines)):
        code = "".join(lines[start:])
        assert list(quick.get_tokens_unprocessed(code)) == list(original.get_tokens_unprocessed(code))


@pytest.mark.parametrize(
    ("pattern", "letters"),
    [(r"\b(?:if|else)", "ie"), (r"-?\d", "-0123456789"), ("(?i)x", "xX"), ("(?=a)", "a"), ("a*", LETTERS)],
)
def test_first_letters_are_narrow(pattern, letters):
    assert first_letters(pattern, 0) == frozenset(letters)


PATTERNS = st.recursive(
    st.sampled_from(["a", "K", "\u212a", ".", r"\W", "[^a]", r"[^\sk]", "[A-c]", "$", r"\b", "(?<!a)", ""]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{}{}", "({}|{})", "({})*{}", "(?={}){}", "(?!{}){}", "(?i:{}){}", "(?-i:{}){}"]),
        inner,
        inner,
    ),
    max_leaves=5,
)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(PATTERNS, st.sampled_from([0, re.IGNORECASE, re.DOTALL]))
def test_first_letters_miss_no_match(pattern, flags):
    matching = {a for a in "aAbkK -\n" for b in ("", *"ak ") if re.match(pattern, a + b, flags)}
    assert matching <= first_letters(pattern, flags)
