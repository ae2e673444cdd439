"""Highlights code with Pygments, using its short class names."""

import threading
from collections.abc import Iterable
from functools import cache
from importlib import import_module

from pygments.lexer import Lexer
from pygments.lexers import LEXERS
from pygments.token import STANDARD_TYPES, _TokenType

from sitegen.content.html.tags import escape
from sitegen.content.markdown.code.shortlists import with_shortlists

# Some lexers take quadratic time, and a block or a line this long is data that nobody reads for its syntax.
_LONGEST_BLOCK = 100_000
_LONGEST_LINE = 5_000
# These stand for a tag's `<` and `>` until the whole block has been escaped in one go.
_LESS, _GREATER = "\x01", "\x02"
_CLOSING = f"{_LESS}/span{_GREATER}"
_LEXING = threading.Lock()

# Names that GitHub knows and Pygments does not, or reads otherwise. None is plain text.
_SYNONYMS = {
    "cjs": "javascript",
    "conf": "ini",
    "dotenv": "bash",
    "env": "bash",
    "gitconfig": "ini",
    "go-html-template": "html",
    "gradle": "groovy",
    "json5": "javascript",
    "jsonc": "json",
    "jsonl": "json",
    "mdx": "markdown",
    "njk": "html+jinja",
    "nunjucks": "html+jinja",
    "plain": None,
    "plaintext": None,
    "shellsession": "console",
    "svelte": "html",
    "svg": "xml",
    "tera": "html+jinja",
    "terminal": "console",
    "text": None,
    "txt": None,
    "raw": None,
    "vm": "velocity",
    "vtl": "velocity",
    "yml": "yaml",
}


class _OpeningTags(dict[_TokenType, str]):
    """The opening tag for each kind of token, made on first use."""

    def __missing__(self, kind: _TokenType) -> str:
        known = kind
        while known not in STANDARD_TYPES and known.parent is not None:
            known = known.parent
        name = STANDARD_TYPES.get(known, "")
        # White space needs no colour, and a sample that the lexer cannot follow is not the reader's problem.
        self[kind] = "" if name in ("", "w", "err") else f'{_LESS}span class="{name}"{_GREATER}'
        return self[kind]


_OPENING_TAGS = _OpeningTags()


def highlight_code(language: str, code: str) -> str:
    """The code as HTML. It is left plain where there is no lexer, or the lexer fails or loses text."""
    lexer = find_lexer(language, code.isascii())
    if lexer is None or not _is_worth_lexing(code):
        return escape(code)
    try:
        with _LEXING:
            # A new lexer for each block, since some keep state. Samples of PHP seldom open with `<?php`.
            marked, length = _mark(lexer(startinline="<?" not in code).get_tokens_unprocessed(code))
    except Exception:  # A lexer's bug must not cost the page its code.
        return escape(code)
    return escape(marked).replace(_LESS, "<").replace(_GREATER, ">") if length == len(code) else escape(code)


def _is_worth_lexing(code: str) -> bool:
    if len(code) > _LONGEST_BLOCK or _LESS in code or _GREATER in code:
        return False
    return len(code) <= _LONGEST_LINE or max(map(len, code.split("\n"))) <= _LONGEST_LINE


def _mark(tokens: Iterable[tuple[int, _TokenType, str]]) -> tuple[str, int]:
    """The text with a span around each run of like tokens, and its length without them."""
    pieces = []
    current = ""
    length = 0
    for _, kind, text in tokens:
        opening = _OPENING_TAGS[kind]
        if opening != current and text:
            if current:
                pieces.append(_CLOSING)
            pieces.append(opening)
            current = opening
        pieces.append(text)
        length += len(text)
    return "".join(pieces) + (_CLOSING if current else ""), length


def find_lexer(language: str, is_for_ascii: bool = False) -> type[Lexer] | None:
    """The lexer for a language's name or file suffix, if there is one."""
    place = _places().get(_SYNONYMS.get(language, language) or "")
    return _load(*place, is_for_ascii) if place else None


@cache
def _load(module: str, name: str, is_for_ascii: bool) -> type[Lexer]:
    return with_shortlists(getattr(import_module(module), name), is_for_ascii)


@cache
def _places() -> dict[str, tuple[str, str]]:
    """Each lexer's module and class, by its aliases and then by its file suffixes."""
    by_suffix, by_alias = {}, {}
    for name, (module, _, aliases, patterns, _) in reversed(LEXERS.items()):
        for alias in aliases:
            by_alias[alias] = module, name
        for pattern in patterns:
            if pattern.startswith("*."):
                by_suffix[pattern[2:]] = module, name
    return by_suffix | by_alias
