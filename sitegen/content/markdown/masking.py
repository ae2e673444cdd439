"""Keeps formulas and other generators' tags as typed: Markdown would eat their `\\`, `*` and `_`.

Each sign in them is swapped for a Unicode noncharacter, its mask, until the text has been converted.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from pyromark import Markdown

from sitegen.content.html.headings import heading_slug, heading_title
from sitegen.content.html.tags import escape, escape_attribute, plain_text
from sitegen.content.markdown.east_asian import blocked_delimiters
from sitegen.content.markdown.foreign_syntax import find_tags, may_have_tags
from sitegen.content.markdown.math.formulas import find_formulas
from sitegen.content.markdown.regions import Regions, html_regions, markdown_regions
from sitegen.patterns import lazy_pattern

# A character that Markdown takes for a letter, and that is dropped later. Macro calls use lower ones.
_FILLER = "\ufdd5"
_ENCODED_FILLER = "%EF%B7%95"
# They stand around each formula that is to become MathML, and outlast the masks.
FORMULA_START, FORMULA_END = "\ufded", "\ufdee"
_WITHOUT_EDGES = str.maketrans("", "", FORMULA_START + FORMULA_END)
_MASKS = {sign: chr(0xFDD6 + index) for index, sign in enumerate("\\*_`[]<>&~|-'\".:@^=+{}\n")}
_MASK = str.maketrans(_MASKS)
_MASK_BRACKETS = str.maketrans({sign: _MASKS[sign] for sign in "<>"})
_SIGNS = {mask: sign for sign, mask in _MASKS.items()} | {_FILLER: ""}
_ANY_MASK = lazy_pattern("[\ufdd5-\ufdef]")
_QUOTE = _MASKS['"']
_TAG_WITH_QUOTE = lazy_pattern(f"<[^<>{_QUOTE}]*+{_QUOTE}[^<>]*+>")
_HEADING = lazy_pattern(r"<h([1-6])>((?>(?:[^<]++|<(?!/?h[1-6][\s>]))*))")
# The signs that Markdown would read in a heading: those that have masks, and `#`.
_PUNCTUATION = lazy_pattern(f"[{re.escape(''.join(_MASKS))}#]")
_IN_DESTINATION = lazy_pattern(r"(?:\]\(|\]:[ \t]*+|<[a-z]++:)[^\s()]*+\Z")


class _Edit(NamedTuple):
    """A replacement for the characters from `start` to `end`."""

    start: int
    end: int
    replacement: str


def mask(text: str, flavor: str, with_formulas: bool = True, math: bool | str = False) -> str:
    """The Markdown with its formulas and foreign tags masked.

    `math` is the setting. Unless that is true, every offset stays as it was.
    """
    if not ("$" in text or "\\" in text or "{" in text):
        return text
    formulas = find_formulas(text, flavor, bool(math)) if with_formulas else ()
    before, after = (FORMULA_START, FORMULA_END) if math is True else ("", "")
    edits = [_Edit(start, end, before + _masked(text, start, end) + after) for start, end in formulas]
    if may_have_tags(text):
        edits += _tag_edits(text, markdown_regions(text, flavor))
    return _edited(text, edits)


def free_emphasis(text: str, flavor: str) -> str:
    """The Markdown with a filler beside each delimiter that CJK punctuation would keep from working."""
    gaps = [gap for at, gap in blocked_delimiters(text) if markdown_regions(text, flavor).is_prose(at)]
    if not gaps:
        return text
    pieces = (text[start:end] for start, end in zip([0, *gaps], [*gaps, len(text)], strict=True))
    return _FILLER.join(pieces)


def drop_fillers(html: str) -> str:
    return html.replace(_FILLER, "").replace(_ENCODED_FILLER, "")


def unmask(html: str, heading_ids: str = "github") -> str:
    """The HTML with the signs in the place of their masks."""
    html = _HEADING.sub(lambda heading: _with_stable_id(heading, heading_ids), html)
    html = _TAG_WITH_QUOTE.sub(lambda tag: tag[0].replace(_QUOTE, "&quot;"), html)
    return _ANY_MASK.sub(lambda found: escape(_SIGNS.get(found[0], found[0])), html)


def escape_foreign_tags(html: str) -> str:
    """An HTML page in which Hugo's `{{<name>}}` is text, not an element."""
    masked = _edited(html, _tag_edits(html, html_regions(html))) if may_have_tags(html) else html
    return html if masked == html else unmask(masked)


def masked_slug(title: str, style: str) -> str:
    """The id for a heading's masked text. It is made as if nothing were masked, so that links to it last."""
    if _ANY_MASK.search(title):
        source = _unmasked_text(_PUNCTUATION.sub(r"\\\g<0>", title.translate(_WITHOUT_EDGES)))
        title = plain_text(Markdown().html(f"# {source}"))
    return heading_slug(title, style)


def _with_stable_id(heading: re.Match[str], style: str) -> str:
    title = heading_title(heading[2]) if _ANY_MASK.search(heading[2]) else ""
    if not title:
        return heading[0]
    slug = masked_slug(title, style)
    if FORMULA_START not in title and slug == heading_slug(_unmasked_text(title), style):
        return heading[0]
    return f'<h{heading[1]} id="{escape_attribute(slug)}">{heading[2]}'


def _unmasked_text(text: str) -> str:
    return text.translate(str.maketrans(_SIGNS))


def _tag_edits(text: str, regions: Regions) -> Iterable[_Edit]:
    for start, end, code_end, _ in find_tags(text, regions):
        if _IN_DESTINATION.search(text, max(start - 200, 0), start):
            continue
        is_prose = regions.is_prose(start)
        masked = _masked(text, start, end) if is_prose else text[start:end].translate(_MASK_BRACKETS)
        yield _Edit(start, end, masked)
        if code_end > end and "```" not in text[end:code_end]:
            yield _Edit(end, code_end, text[end:code_end].replace("<", _MASKS["<"]))


def _masked(text: str, start: int, end: int) -> str:
    """The span as one line of letters, less the marks of the quote or table that it stands in."""
    span = text[start:end]
    if "\n" in span or "\\|" in span:
        margin = re.match(r"[ \t>\d.)*+-]*+\|?", text[text.rfind("\n", 0, start) + 1 : start])
        quotes = margin[0].count(">") if margin else 0
        if quotes:
            span = re.sub(
                rf"(?<=\n)(?:[ \t]*+>){{1,{quotes}}} ?", lambda marks: _FILLER * len(marks[0]), span
            )
        if margin and margin[0].endswith("|"):
            span = span.replace("\\|", _FILLER + "|")
    return span.translate(_MASK)


def _edited(text: str, edits: Iterable[_Edit]) -> str:
    """The text with the edits made. Of two that overlap, the one that starts first is made."""
    pieces: list[str] = []
    copied = 0
    for start, end, replacement in sorted(edits):
        if start >= copied:
            pieces += text[copied:start], replacement
            copied = end
    return "".join(pieces) + text[copied:]
