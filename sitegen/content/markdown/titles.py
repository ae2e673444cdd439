"""Finds a body's first heading and its title, without rendering the page."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pyromark import Markdown

from sitegen.content.html.headings import apply_explicit_ids, heading_title
from sitegen.content.html.summaries import has_prose
from sitegen.content.html.tags import ATTRIBUTES, COMMENT, HEADING_CONTENT, whole_elements
from sitegen.content.markdown.errors import MarkdownError
from sitegen.content.markdown.limits import check_size
from sitegen.content.markdown.masking import drop_fillers, free_emphasis, mask, unmask
from sitegen.content.markdown.parser import OPTIONS, bounded_html
from sitegen.patterns import lazy_pattern

_HEADING = lazy_pattern(
    rf"<(?:{COMMENT}|{whole_elements('script', 'style')}"
    rf"|[hH](?P<level>[1-6]){ATTRIBUTES}>{HEADING_CONTENT}(?:</h[1-6]>)?)"
)
# Loading a page has no limit on its time, and a title is not worth a search of a huge text for formulas.
_LONGEST_MASKED = 200_000


class _Heading(NamedTuple):
    """A heading, and the offset in the HTML at which it starts."""

    level: int
    title: str
    start: int


def find_first_heading(text: str) -> str:
    """The plain text of the first heading, or ""."""
    return next((heading.title for heading in _headings(_html_with_headings(text))), "")


def find_title_heading(text: str) -> str:
    """The first heading, unless it only heads a part of the page."""
    source = free_emphasis(mask(text, "gfm"), "gfm") if len(text) < _LONGEST_MASKED else text
    html = _html_with_headings(source)
    html = html if source == text else unmask(drop_fillers(html))
    headings = _headings(html)
    first = next(headings, None)
    if not first:
        return ""
    level, title, start = first
    opens_page = not start or not has_prose(html[:start])
    if opens_page and level == 1:
        return title
    has_peer = any(other.level <= level for other in headings)
    return title if (opens_page or level == 1) and not has_peer else ""


@lru_cache(maxsize=1)  # A page is asked for its first heading and for its title in turn.
def _html_with_headings(text: str) -> str:
    try:
        check_size(text)
        html = bounded_html(Markdown(options=OPTIONS), text)
    except MarkdownError:  # Rendering the page reports it.
        return ""
    # Markdown takes the indented part of an HTML page for code.
    is_html = text.lstrip().startswith("<") and "`" not in text
    return text if is_html and not any(_headings(html)) else html


def _headings(html: str) -> Iterator[_Heading]:
    """The headings that have words."""
    for found in _HEADING.finditer(html):
        if found["level"] and (title := heading_title(apply_explicit_ids(found[0]))):
            yield _Heading(int(found["level"]), title, found.start())
