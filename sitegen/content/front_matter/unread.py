"""Finds front matter that is not read as such, so that a draft stays unpublished all the same."""

from typing import NamedTuple

from sitegen.diagnostics import Diagnostic, line_of, place_of, warning
from sitegen.patterns import lazy_pattern

_COMMENTS = r"(?>(?:<!--(?s:.*?)-->\s*+)*)"
_KEY = r"[\w-]++ ?[:=]"
_BELOW_COMMENT = lazy_pattern(
    rf"\s*+(?=<!--){_COMMENTS}(---|\+\+\+) *+\n(?P<keys>{_KEY}(?s:.{{0,5000}}?))\n\1 *+(?:\n|\Z)"
)
# As Pelican and JBake have it.
_UNFENCED = lazy_pattern(
    rf"(?i)\s*+{_COMMENTS}(?:-{{2,}}+\s*+)?"
    rf"(?P<keys>(?:title|date|layout|draft) ?[:=].*+\n(?:{_KEY}|--|\+\+\+|~~~)(?:.++\n?){{0,100}})"
)
_DRAFT = lazy_pattern(
    r"""(?im)^(?:#\+|:)?(?:draft ?[:=] *["']?(?:true|yes|t)|published ?[:=] *["']?(?:false|no)"""
    r"""|status ?[:=] *["']?draft)["']?\s*?(?:#.*)?$"""
)


class UnreadFrontMatter(NamedTuple):
    """Keys at the top of a Markdown page that show as text."""

    warning: Diagnostic
    is_draft: bool


def marks_draft(keys: str) -> bool:
    """Whether one of these lines marks a draft, in any generator's way."""
    return _DRAFT.search(keys) is not None


def find_unread_front_matter(text: str, path: str) -> UnreadFrontMatter | None:
    """The keys that stand below a comment, or that have no opening line, if there are any."""
    header = _BELOW_COMMENT.match(text) or _UNFENCED.match(text)
    if not header:
        return None
    line, column = place_of(text, header.start("keys"))
    is_draft = marks_draft(header["keys"])
    result = "all but its mark as a draft is ignored" if is_draft else "it is shown as text"
    message = f"this looks like front matter, but the file does not start with '---', so {result}"
    hint = "make '---' the first line, then the keys as 'key: value', then '---' again"
    found = warning("unfenced-front-matter", message, path, line, column, line_of(text, line), hint)
    return UnreadFrontMatter(found, is_draft)
