"""pyromark, set to GitHub's syntax and held to a bounded output."""

from io import BytesIO
from itertools import pairwise
from typing import Any

from pyromark import Markdown, Options, events, events_with_range

from sitegen.content.markdown.errors import MarkdownError
from sitegen.patterns import lazy_pattern

OPTIONS = (
    Options.ENABLE_TABLES
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_GFM
)
# A table's short rows are filled up with cells, so a wide one can grow a thousandfold.
_ALWAYS_SAFE = 20_000
_OUTPUT_FLOOR = 32_000_000
_OUTPUT_FACTOR = 10
# The bytes of URLs that pyromark lets the references of any text expand to.
_REFERENCE_ALLOWANCE = 100_000
_LABEL = lazy_pattern(r"\[((?>(?:[^\[\]\\]++|\\.)+))\]")

# The offsets at which a part of a text starts and ends.
Span = tuple[int, int]


class _BoundedOutput(BytesIO):
    """A buffer that refuses to grow past a limit."""

    def __init__(self, limit: int) -> None:
        super().__init__()
        self._limit = limit

    def write(self, data: Any) -> int:
        if self.tell() > self._limit:
            raise _too_much_html(self._limit)
        return super().write(data)


def bounded_html(converter: Markdown, text: str) -> str:
    """Converts Markdown, and refuses output past the limit."""
    if "]:" in text:
        text = _with_room_for_references(converter, text)
    if len(text) < _ALWAYS_SAFE:
        return converter.html(text)
    output = _BoundedOutput(max(_OUTPUT_FLOOR, _OUTPUT_FACTOR * len(text)))
    converter.write_html(text, output)
    return output.getvalue().decode()


def _with_room_for_references(converter: Markdown, text: str) -> str:
    """The text, padded if need be.

    pyromark stops resolving references once their URLs outweigh the text, so an empty line adds weight.
    """
    sizes = {
        _label(label): len(f"{link['dest']}{link['title'] or ''}".encode())
        for label, link in converter.reference_definitions(text).items()
    }
    if max(sizes.values(), default=0) * text.count("]") < _REFERENCE_ALLOWANCE:
        return text
    needed = sum(sizes.get(_label(label), 0) for label in _LABEL.findall(text))
    if needed > _OUTPUT_FLOOR:
        raise _too_much_html(_OUTPUT_FLOOR)
    return " " * (needed + _REFERENCE_ALLOWANCE) + "\n" + text


def _label(written: str) -> str:
    return " ".join(written.casefold().split())


def _too_much_html(limit: int) -> MarkdownError:
    return MarkdownError(f"the Markdown gives more than the limit of {limit // 1_000_000} MB of HTML")


def code_and_html(text: str) -> tuple[list[Span], list[Span]]:
    """Where the code spans and code blocks are, and where the raw HTML is."""
    data = text.encode()
    code: list[Span] = []
    html: list[Span] = []
    byte = offset = 0
    for event, span in events_with_range(text, options=OPTIONS):
        match event:
            case {"Code": _} | {"Start": {"CodeBlock": _}}:
                spans = code
            case {"Html": _} | {"InlineHtml": _}:
                spans = html
            case _:
                continue
        if span["start"] >= byte:
            start = offset + len(data[byte : span["start"]].decode())
            byte, offset = span["end"], start + len(data[span["start"] : span["end"]].decode())
            spans.append((start, offset))
    return code, html


def with_hard_breaks(text: str, options: Options) -> str:
    """The text with two spaces before each line end inside a paragraph, which makes that a line break."""
    data = text.encode()
    ends = [span["start"] for event, span in events_with_range(text, options=options) if event == "SoftBreak"]
    return b"  ".join(data[start:end] for start, end in pairwise([0, *ends, len(data)])).decode()


def fence_infos(text: str) -> list[str | None]:
    """What follows the opening fence of each code block, or None if the block is indented."""
    infos: list[str | None] = []
    for event in events(text, options=OPTIONS):
        match event:
            case {"Start": {"CodeBlock": {"Fenced": str(info)}}}:
                infos.append(info)
            case {"Start": {"CodeBlock": _}}:
                infos.append(None)
    return infos


def blank_code(text: str, with_html: bool = False) -> str:
    """The text with spaces in the place of its code spans and code blocks, and of raw HTML if asked."""
    code, html = code_and_html(text)
    return blank(text, sorted(code + html) if with_html else code)


def blank(text: str, spans: list[Span]) -> str:
    """The text with spaces in the place of those spans, which are in order."""
    pieces: list[str] = []
    copied = 0
    for start, end in spans:
        pieces += text[copied:start], " " * (end - start)
        copied = end
    return "".join(pieces) + text[copied:]
