"""Questions about a body's source text: its first heading, and where a link was written."""

import re
from bisect import bisect_right
from functools import lru_cache
from urllib.parse import unquote

from pyromark import Markdown

from sitegen.content.markdown.body import MarkdownError
from sitegen.content.markdown.headings import apply_explicit_ids, heading_title
from sitegen.content.markdown.parser import OPTIONS, blank_code, bounded_html
from sitegen.content.markdown.size_limit import check_size
from sitegen.content.markdown.tags import ATTRIBUTES, COMMENT, unescape, whole_elements

_HEADING = re.compile(
    rf"<(?:{COMMENT}|{whole_elements('script', 'style')}"
    rf"|([hH][1-6]{ATTRIBUTES}>(?>(?:[^<]++|<(?!/?[hH][1-6][\s>]))*)(?:</h[1-6]>)?))"
)
# Where a target can stand: in a link or image, a reference definition, an attribute or a macro's argument.
_TARGET = re.compile(
    r"""\][(:]\s*+(?:<([^<>\n]*+)>|((?>(?:[^\s()\\]++|\\.|\([^\s()]*+\))+)))"""
    r"""|=\s*+(?:"([^"\n]*+)"|'([^'\n]*+)'|([^\s"'<>]++))"""
    r"""|[(,]\s*+(?:"([^"\n]*+)"|'([^'\n]*+)')"""
)
_BACKSLASH = re.compile(r"\\([!-/:-@\[-`{-~])")


def find_first_heading(text: str) -> str:
    try:
        check_size(text)
        title = _first_title(bounded_html(Markdown(options=OPTIONS), text))
    except MarkdownError:  # Rendering the page reports it.
        return ""
    # Markdown takes the indented part of an HTML page for code.
    if not title and text.lstrip().startswith("<") and "`" not in text:
        return _first_title(text)
    return title


def _first_title(html: str) -> str:
    for found in _HEADING.finditer(html):
        if found[1] and (title := heading_title(apply_explicit_ids(found[0]))):
            return title
    return ""


def find_target(text: str, target: str) -> tuple[int, int]:
    prose, line_starts, offsets = _index(text)
    offset = offsets.get(unquote(target))
    if offset is None:
        offset = max(prose.find(target), prose.find(unquote(target)))
    if offset < 0:
        return 1, 1
    line = bisect_right(line_starts, offset)
    return line, offset - line_starts[line - 1] + 1


@lru_cache(maxsize=1)  # A page's dead links are located one after another.
def _index(text: str) -> tuple[str, list[int], dict[str, int]]:
    """The text without its code, where its lines start, and where each target first stands."""
    prose = re.sub(f"<{COMMENT}", lambda comment: " " * len(comment[0]), blank_code(text))
    offsets: dict[str, int] = {}
    for found in _TARGET.finditer(prose):
        group = found.lastindex or 0
        offsets.setdefault(unquote(unescape(_BACKSLASH.sub(r"\1", found[group]))), found.start(group))
    return prose, [0, *(found.end() for found in re.finditer("\n", text))], offsets
