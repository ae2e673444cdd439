"""Makes raw HTML in Markdown mean what it means to kramdown.

There, an element runs to its end tag and holds no Markdown unless it says `markdown="1"`. In CommonMark it
runs to the next empty line.
"""

import re
import textwrap
from collections.abc import Iterator

from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.content.markdown.regions import code_spans
from sitegen.importers.edits import Edit, apply_edits, code_predicate, replace_outside_code

BLOCK_ELEMENTS = (
    "address|article|aside|blockquote|center|details|div|dl|fieldset|figure|footer|form|h[1-6]|header|iframe|li"
    "|main|nav|ol|p|section|table|tr|td|ul"
)
_OPENER = re.compile(rf"(?mi)^ {{0,3}}<({BLOCK_ELEMENTS})(?=[\s>])")
_WITH_MARKDOWN = re.compile(r"""<(\w+)([^<>]*?)\s+markdown=["']?(1|0|block|span)["']?([^<>]*)>""")
_HOLDS_A_LINE = re.compile(r"(?i)p|h[1-6]|span|a|em|strong|b|i|dt|summary|figcaption|caption|th|td|label")
_LONE_SPAN_TAG = re.compile(
    r"(?i)(?:(?<=\n\n)|\A\n?)(<(?:br|hr|img)\b[^<>\n]*>)[ \t]*\n"
    r"(?=(?:[^\n]+\n)*?[^\n<]*[*`\[#])"
)
_VERBATIM = re.compile(r"(?is)<(pre|textarea)[\s>].*?</\1>")


def rewrite_html_blocks(text: str) -> str:
    """The text with each block of HTML spaced so that CommonMark reads it as kramdown did."""
    if "<" not in text:
        return text
    return _open_to_markdown(apply_edits(text, _raw_edits(text)))


def separate_span_tags(text: str) -> str:
    """Lets Markdown follow a lone tag such as `<img>`, which would open a block of HTML."""
    return replace_outside_code(_LONE_SPAN_TAG, lambda found: f"{found[0].rstrip()}\n\n", text)


def markdown_spans(text: str) -> list[tuple[int, int]]:
    """Where the contents of the elements that say `markdown="1"` are."""
    return [
        (found.end(), _end_of_contents(text, found))
        for found in _WITH_MARKDOWN.finditer(text)
        if found[3] != "0"
    ]


def _end_of_contents(text: str, opener: re.Match[str]) -> int:
    """An element that is never closed runs to the end."""
    closer = _element_end(text, opener[1], opener.start())
    return closer.start() if closer else len(text)


def _element_end(text: str, name: str, start: int) -> re.Match[str] | None:
    """The end tag of the element that opens at `start`."""
    depth = 0
    for tag in re.compile(rf"(?i)<(/?){name}(?:\s[^<>]*)?>").finditer(text, start):
        depth += -1 if tag[1] else 1
        if not depth:
            return tag
    return None


def _raw_edits(text: str) -> Iterator[Edit]:
    """Removes the empty lines that would make code of HTML, and puts one after each element."""
    is_code, done = code_predicate(text), 0
    for opener in _OPENER.finditer(text):
        if opener.start() < done or is_code(opener.start(1)):
            continue
        closer = _element_end(text, opener[1], opener.start())
        if not closer:
            continue
        done = closer.end()
        element = text[opener.start() : done]
        kept = [found.span() for found in _VERBATIM.finditer(element)]
        inner = markdown_spans(element)
        for gap in re.finditer(r"\n((?:[ \t]*\n)+)(?=([ \t]*))", element):
            start, end = opener.start() + gap.start(1), opener.start() + gap.end(1)
            if any(first <= gap.start() < last for first, last in inner):
                continue
            if any(first <= gap.start() < last for first, last in kept):
                yield start, end, "&#10;" * gap[1].count("\n")
            elif len(gap[2].expandtabs(4)) >= 4 and not re.match("```|~~~", text[end:].lstrip()):
                yield start, end, ""
        if below := re.compile(r"[ \t]*\n(?=[ \t]*[^\s<])").match(text, done):
            yield below.end(), below.end(), "\n"


def _open_to_markdown(text: str) -> str:
    """Rewrites the elements that say `markdown="1"`, from the last, so that inner ones come first."""
    if "markdown=" not in text:
        return text
    code = [span for span in code_spans(text, "gfm") if not text.startswith(("<", " ", "\t"), span[0])]
    for found in reversed(list(_WITH_MARKDOWN.finditer(text))):
        if any(start <= found.start() < end for start, end in code):
            continue
        tag, closer = f"<{found[1]}{found[2]}{found[4]}>", _element_end(text, found[1], found.start())
        if not closer or found[3] == "0":
            gap = "" if found[3] == "0" else "\n"
            text = text[: found.start()] + tag + gap + text[found.end() :]
            continue
        first, newline, rest = text[found.end() : closer.start()].partition("\n")
        inside = (first.strip() + newline + textwrap.dedent(rest)).strip("\n").rstrip()
        before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        if found[3] == "span" or (found[3] == "1" and _HOLDS_A_LINE.fullmatch(found[1])):
            inside = convert(re.sub(r"\n\s+", "\n", inside), MarkdownSettings(highlight=False)).strip()
            inside = inside.removeprefix("<p>").removesuffix("</p>")
        else:
            indent = before if not before.strip() and len(before) < 4 else ""
            inside = f"\n\n{textwrap.indent(inside, indent)}\n\n{indent}"
        text = text[: found.start()] + tag + inside + text[closer.start() :]
    return text
