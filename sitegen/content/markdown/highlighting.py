"""A code block as HTML, with Pygments' short class names."""

import re
from functools import cache
from typing import TYPE_CHECKING

from sitegen.content.markdown.tags import escape

if TYPE_CHECKING:
    from pygments.token import _TokenType

# `rust,ignore`, `js{1,3}`, `ruby:app.rb`, `{r}` and `{.python}` all start with the language.
_LANGUAGE = re.compile(r"[{\s.]*+(?:language-)?(\w[\w+#.-]*+)(?!=)")


def code_block(info: str | None, code: str, highlight: bool = True) -> str:
    """`info` is what follows the opening fence."""
    named = _LANGUAGE.match(info or "")
    if not named:
        return f"<pre><code>{escape(code)}</code></pre>"
    language = named[1].lower()
    shell = f'data-lang="{language}"><code class="language-{language}">'
    if not highlight:
        return f"<pre {shell}{escape(code)}</code></pre>"
    return f'<pre class="highlight" {shell}{_highlighted(language, code)}</code></pre>'


def _highlighted(language: str, code: str) -> str:
    from sitegen.content.markdown.lexers import find_lexer

    lexer = find_lexer(language)
    if lexer is None:
        return escape(code)
    pieces = []
    current = ""
    for _, kind, text in lexer.get_tokens_unprocessed(code):
        opening = _opening_tag(kind)
        if opening != current:
            pieces.append("</span>" + opening if current else opening)
            current = opening
        pieces.append(escape(text))
    return "".join(pieces) + ("</span>" if current else "")


@cache
def _opening_tag(kind: "_TokenType") -> str:
    from pygments.token import STANDARD_TYPES

    while kind not in STANDARD_TYPES and kind.parent is not None:
        kind = kind.parent
    name = STANDARD_TYPES.get(kind, "")
    # White space needs no colour, and a sample that the lexer cannot follow is not the reader's problem.
    return "" if name in ("", "w", "err") else f'<span class="{name}">'
