"""Finds the Pygments lexer for a fence's language, without Pygments' scan of installed plugins."""

from functools import cache
from importlib import import_module

from pygments.lexer import Lexer
from pygments.lexers import LEXERS

from sitegen.content.markdown.shortlists import with_shortlists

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


def find_lexer(language: str) -> type[Lexer] | None:
    """The lexer for a language's name or file suffix, if there is one."""
    place = _places().get(_SYNONYMS.get(language, language) or "")
    return _load(*place) if place else None


@cache
def _load(module: str, name: str) -> type[Lexer]:
    return with_shortlists(getattr(import_module(module), name))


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
