"""Keeps a `$$` block as typed, for KaTeX or MathJax: Markdown would eat its backslashes and asterisks."""

import re

from sitegen.content.markdown.parser import blank_code

# From a `$$` that starts a line to one that ends a line, with no empty line between them.
_FORMULA = re.compile(r"^ *+\$\$((?>(?:[^$\n]++|\$(?!\$)|\n(?![ \t]*+\n))+))\$\$ *+$", re.MULTILINE)
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def escape_formulas(text: str) -> str:
    if "$" not in text or "$$" not in text:
        return text
    pieces: list[str] = []
    copied = 0
    prose = blank_code(text, with_html=True)
    for found in _FORMULA.finditer(text):
        start, end = found.span(1)
        if prose[start - 1] == prose[end] == "$":
            pieces += text[copied:start], _PUNCTUATION.sub(r"\\\g<0>", found[1])
            copied = end
    return "".join(pieces) + text[copied:]
