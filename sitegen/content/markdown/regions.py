"""Finds which parts of a source are prose, raw HTML and code."""

import re
from functools import lru_cache
from typing import NamedTuple

from sitegen.content.html.tags import COMMENT, whole_elements
from sitegen.content.markdown.parser import Span, blank, code_and_html
from sitegen.patterns import lazy_pattern

# The line of dashes below a table's header: its margin, and its cells.
TABLE_RULE = lazy_pattern(
    r"\n([ \t>]*+)(?=[-:| \t]*?\|)(\|?+(?:[ \t]*+:?-++:?[ \t]*+\|?+)++)[ \t]*+(?=\n|\Z)"
)
_VERBATIM = whole_elements("code", "kbd", "pre", "samp", "script", "style", "template", "textarea")
# A `<script>` among a shortcode's arguments opens no element.
_SHORTCODE_OR_VERBATIM = lazy_pattern(
    rf"\{{(?:\{{<(?:[^{{>]|>(?!\}}))*+>|\{{?%[^{{}}]*+)\}}|(<(?<!\\<)(?:{COMMENT}|{_VERBATIM}))"
)
# An admonition, a tab or a definition holds what is indented below it, as a list item does.
_CONTAINER = lazy_pattern(r"^([ >]*+)(?:!!! |\?\?\?[+ ]|===[+! ]|:   )", re.MULTILINE)


class Regions(NamedTuple):
    """Copies of a text with spaces in the place of code, scripts and comments, and in `prose` of all HTML."""

    outside_code: str
    prose: str

    def is_code(self, offset: int) -> bool:
        return self.outside_code[offset] == " "

    def is_prose(self, offset: int) -> bool:
        """Whether the sign at that offset is read as Markdown."""
        return self.prose[offset] != " " and not self.is_code(offset)


@lru_cache(maxsize=2)  # Each step that prepares or checks a page asks in turn.
def markdown_regions(text: str, flavor: str) -> Regions:
    """The regions of a Markdown text."""
    code, html = _code_and_html(text, flavor)
    outside_code = blank(text, code)
    return Regions(_blank_verbatim(outside_code), blank(outside_code, html))


def code_spans(text: str, flavor: str) -> list[Span]:
    """Where the code spans and code blocks of a Markdown text are."""
    return _code_and_html(text, flavor)[0]


def _code_and_html(text: str, flavor: str) -> tuple[list[Span], list[Span]]:
    return code_and_html(text if flavor == "gfm" else _CONTAINER.sub(r"\1-   ", text))


def html_regions(html: str) -> Regions:
    """The regions of an HTML text, none of which is prose."""
    return Regions(_blank_verbatim(html), " " * len(html))


def _blank_verbatim(text: str) -> str:
    return blank(text, [found.span() for found in _SHORTCODE_OR_VERBATIM.finditer(text) if found[1]])
