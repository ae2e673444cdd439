"""Finds where a page's front matter ends and its body begins."""

import re
from typing import NamedTuple

from sitegen.content.files.names import ASCIIDOC_SUFFIXES, HTML_SUFFIXES, MARKDOWN_SUFFIXES
from sitegen.content.formats.lenient_json import object_end
from sitegen.diagnostics import Diagnostic, SiteError, line_of, place_of
from sitegen.patterns import lazy_pattern

# Word processors turn three hyphens into a dash.
_DASHES = r"-{3,}+|[–—][-–—]*+"
_OPENER = lazy_pattern(rf"[\s\u200b]*+({_DASHES}|\+{{3,}}+)[^\S\n]*+(yaml|toml|json)?[^\S\n]*+(?:\n|\Z)")
_CLOSERS = {"-": rf"(?:{_DASHES}|\.\.\.)", "+": r"\+{3,}+"}
_FIRST_CONTENT = lazy_pattern(r"^[^\S\n]*+([^#\s].*)", re.MULTILINE)
_KEY = lazy_pattern(r"""(?:[\w.$@-]++(?: [\w-]++){0,2}|"[^"]*+"|'[^']*+')[^\S\n]*+(?::(?!//)|[=：])""")
_COMMON_KEY = r"(?im)^(?:title|date|layout|tags|draft) ?[:=]"
# A template for a JSON file opens with a brace too.
_JSON_SUFFIXES = (*MARKDOWN_SUFFIXES, *HTML_SUFFIXES)


class PageParts(NamedTuple):
    """A page's front matter, and where its body starts."""

    format: str  # "yaml", "toml", "json", or "" with no front matter
    front_matter: str
    lines_before: int  # how many lines come before the front matter
    body_start: int  # an offset


_NO_FRONT_MATTER = PageParts("", "", 0, 0)


def split_front_matter(text: str, path: str) -> PageParts:
    """Finds the front matter of a page, in any of its formats."""
    opener = _OPENER.match(text)
    if not opener:
        return _split_json(text, path)
    fence, start = opener[1], opener.end()
    if fence in ("----", "++++") and path.lower().endswith(ASCIIDOC_SUFFIXES):  # These open a block.
        return _NO_FRONT_MATTER
    closer = _find_closer(text, opener)
    inside = text[start : closer.start() + 1] if closer else text[start:]
    if not (opener[2] or _is_front_matter(inside, fence, closed=bool(closer))):
        return _NO_FRONT_MATTER
    if not closer:
        raise _never_closed(text, path, opener)
    language = opener[2] or ("toml" if fence[0] == "+" else "yaml")
    return PageParts(language, inside, text.count("\n", 0, start), closer.end())


def _find_closer(text: str, opener: re.Match[str]) -> re.Match[str] | None:
    fence = _CLOSERS["+" if opener[1][0] == "+" else "-"]
    # Indented further than the opener, dashes are inside a block of text; one space is a slip.
    indent = opener.start(1) - text.rfind("\n", 0, opener.start(1)) - 1
    pattern = rf"\n[^\S\n]{{0,{min(indent or 1, 16)}}}{fence}[^\S\n]*+(?:\n|\Z)"
    return re.compile(pattern).search(text, opener.end() - 1)


def _is_front_matter(inside: str, fence: str, *, closed: bool) -> bool:
    """Whether the text after a fence is front matter.

    Dashes also draw a horizontal rule, and then what follows them reads as prose.
    """
    first = _FIRST_CONTENT.search(inside)
    is_exact = fence in ("---", "+++")
    if first and _KEY.match(first[1]) and not _is_paragraph(inside, first[1]):
        return closed or is_exact
    if not (closed and is_exact):
        return False
    if fence == "+++":
        return True
    if not first:  # only comments, or a heading between two rules
        return not (inside.strip() and inside.startswith("\n") and inside.endswith("\n\n"))
    if re.search(_COMMON_KEY, inside):
        return not re.search("```|~~~", inside)
    return not inside.startswith(("\n", "#")) and "\n\n" not in inside.rstrip()


def _is_paragraph(inside: str, first_line: str) -> bool:
    """Whether the text is prose such as `Note: read this first`, between empty lines."""
    return (
        first_line[0].isupper()
        and inside.startswith(f"\n{first_line}\n\n")
        and not re.search(_COMMON_KEY, inside)
    )


def _never_closed(text: str, path: str, opener: re.Match[str]) -> SiteError:
    line, column = place_of(text, opener.start(1))
    fence = "+++" if opener[1][0] == "+" else "---"
    last = line
    for written in text[opener.end() :].split("\n", 1000)[:1000]:
        if not (_KEY.match(written) or written.startswith((" ", "\t", "- ", "["))):
            break
        last += 1
    message = f"the front matter that opens here has no closing '{fence}'"
    hint = f"add a line with only '{fence}' after line {last}"
    return SiteError(Diagnostic("error", message, path, line, column, line_of(text, line), hint))


def _split_json(text: str, path: str) -> PageParts:
    opener = re.match(r'\s*+(\{)\s*+"[^"\n]*+"\s*+:', text)
    if not opener or not path.lower().endswith(_JSON_SUFFIXES):
        return _NO_FRONT_MATTER
    end = object_end(text, opener.start(1))
    if end is None:
        return PageParts("json", text, 0, len(text))  # the reader says what is wrong with it
    rest = re.compile(r"[^\S\n]*+\n?").match(text, end)
    return PageParts("json", text[:end], 0, rest.end() if rest else end)
