"""Converts Markdown that holds markers, and works out how each slot's HTML is to sit where it landed."""

import re
from dataclasses import dataclass, field
from itertools import groupby

from engine import TemplateError
from sitegen.content.html.tags import escape_attribute, plain_text
from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.patterns import lazy_pattern
from sitegen.render.markdown_macros.slots import BETWEEN, OPEN, WHOLE, Slot, Slots
from sitegen.render.markdown_macros.spacing import set_apart

_CONTAINER_TAG = lazy_pattern(r"<(/?)(?:p|li|blockquote|t[dh]|h[1-6])(?=[\s>])")
_UNFINISHED_TAG = lazy_pattern(r"<[a-zA-Z][^<>]*+\Z")
_BLOCK_HTML = lazy_pattern(
    r"<(?:address|article|aside|blockquote|details|dialog|div|dl|fieldset|figure|footer|form|h[1-6]|header"
    r"|hr|main|menu|nav|ol|p|pre|section|table|ul)[\s/>]",
    re.IGNORECASE,
)
# Noncharacters, for where a paragraph has to end before a block and start again after it.
_END, _RESUME = "\ufdd1", "\ufdd2"


@dataclass
class Placed:
    """A slot in the HTML. `may_split` says that it has a line of a longer paragraph to itself."""

    slot: Slot
    in_tag: bool
    in_paragraph: bool
    bodies: list[list["Piece"]] = field(default_factory=list)
    may_split: bool = False

    def fit(self, html: str) -> str:
        if self.slot.is_call:  # The white space around a macro's output is the layout of its source.
            html = html.strip()
        if self.in_tag and "<" in html:
            return escape_attribute(plain_text(html))
        return f"{_END}{html}{_RESUME}" if self.may_split and _BLOCK_HTML.match(html) else html


Piece = str | Placed


def place(text: str, slots: Slots, settings: MarkdownSettings) -> list[Piece]:
    """The HTML as text and slots in turn, with text at both ends; and each slot's bodies likewise."""
    html = convert(set_apart(text, slots, settings.flavor == "python-markdown"), settings)

    def unwrap(found: re.Match[str]) -> str:
        return found[1] + "\n" if found[2] != WHOLE and slots[found[3]].is_block else found[0]

    pieces = _nest(re.sub(rf"<p>\s*+({slots.pattern.pattern})\s*+</p>\n?", unwrap, html), slots)
    _free_from_paragraphs(pieces)
    return pieces


def close_paragraphs(html: str) -> str:
    """Completes what `Placed.fit` began, given the joined pieces of a page or of a body."""
    if _END not in html and _RESUME not in html:
        return html
    html = "</p>\n".join(part.rstrip() for part in html.split(_END))
    html = "\n<p>".join(part.lstrip() for part in html.split(_RESUME))
    return re.sub("<p></p>\n?", "", html) + "\n"


def _nest(html: str, slots: Slots) -> list[Piece]:
    page: list[Piece] = []
    # Each slot whose body is open, with how many containers were open where the body began.
    unclosed: list[tuple[Placed, int]] = []
    parts = slots.pattern.split(html)
    depth, in_tag, in_paragraph = 0, False, False
    for text, kind, number in zip(parts[::3], [*parts[1::3], ""], [*parts[2::3], ""], strict=True):
        for tag in _CONTAINER_TAG.finditer(text):
            depth += -1 if tag[1] else 1
            in_paragraph = text.startswith("<p>", tag.start())
            if unclosed and depth < unclosed[-1][1]:
                raise _misnested(unclosed[-1][0].slot, slots)
        if "<" in text or ">" in text:
            in_tag = bool(_UNFINISHED_TAG.match(text, max(text.rfind("<"), 0)))
        pieces = unclosed[-1][0].bodies[-1] if unclosed else page
        pieces.append(text)
        if kind in (WHOLE, OPEN):
            placed = Placed(slots[number], in_tag, in_paragraph)
            pieces.append(placed)
            if kind == OPEN:
                placed.bodies.append([])
                unclosed.append((placed, depth))
        elif kind:
            if not unclosed or unclosed[-1][0].slot is not slots[number]:
                raise _misnested(slots[number], slots)
            if kind == BETWEEN:
                unclosed[-1][0].bodies.append([])
            else:
                unclosed.pop()
    if unclosed:
        raise _misnested(unclosed[-1][0].slot, slots)
    return page


def _misnested(slot: Slot, slots: Slots) -> TemplateError:
    return slots.source.error(
        "this call starts in a paragraph, list item, quote or table cell that ends before its #end",
        slot.at,
        "put the call and its #end on lines of their own, and indent or quote the lines between them alike",
    )


def _free_from_paragraphs(pieces: list[Piece]) -> None:
    """Takes a paragraph of nothing but calls out of its <p>, and notes the slots that may split one."""
    texts = [piece for piece in pieces if isinstance(piece, str)]
    slots = [piece for piece in pieces if isinstance(piece, Placed)]
    for placed in slots:
        for body in placed.bodies:
            _free_from_paragraphs(body)
    # A run is slots with only white space between them; slot n stands between texts n and n + 1.
    run_starts = [0]
    for index in range(1, len(slots)):
        run_starts.append(index if texts[index].strip() else run_starts[-1])
    for first, members in groupby(range(len(slots)), run_starts.__getitem__):
        run = [slots[index] for index in members]
        before, after = texts[first].rstrip(" "), texts[first + len(run)].lstrip(" ")
        if not run[0].in_paragraph or run[0].in_tag or not run[0].slot.starts_line:
            continue
        fills_paragraph = before.endswith("<p>") and after.lstrip().startswith("</p>")
        if fills_paragraph and all(each.slot.is_call and each.slot.starts_line for each in run):
            texts[first] = before.removesuffix("<p>")
            texts[first + len(run)] = after.lstrip().removeprefix("</p>")
        elif before.endswith(("<p>", "\n")) and after.startswith(("</p>", "\n")):
            for each in run:
                each.may_split = True
    pieces[::2] = texts
