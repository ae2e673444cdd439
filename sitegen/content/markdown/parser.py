"""pyromark, set to GitHub's syntax and held to a bounded output."""

from io import BytesIO
from typing import Any

from pyromark import Markdown, Options, events_with_range

from sitegen.content.markdown.body import MarkdownError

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


class _BoundedOutput(BytesIO):
    def __init__(self, limit: int) -> None:
        super().__init__()
        self._limit = limit

    def write(self, data: Any) -> int:
        if self.tell() > self._limit:
            raise MarkdownError(
                f"the Markdown gives more than the limit of {self._limit // 1_000_000} MB of HTML"
            )
        return super().write(data)


def bounded_html(converter: Markdown, text: str) -> str:
    if len(text) < _ALWAYS_SAFE:
        return converter.html(text)
    output = _BoundedOutput(max(_OUTPUT_FLOOR, _OUTPUT_FACTOR * len(text)))
    converter.write_html(text, output)
    return output.getvalue().decode()


def blank_code(text: str, with_html: bool = False) -> str:
    """The text with spaces in the place of its code spans and code blocks, and of raw HTML if asked."""
    data = text.encode()
    pieces: list[str] = []
    copied = 0
    for event, span in events_with_range(text, options=OPTIONS):
        match event:
            case {"Code": _} | {"Start": {"CodeBlock": _}}:
                pass
            case {"Html": _} | {"InlineHtml": _} if with_html:
                pass
            case _:
                continue
        if span["start"] >= copied:
            blanked = data[span["start"] : span["end"]].decode()
            pieces += data[copied : span["start"]].decode(), " " * len(blanked)
            copied = span["end"]
    return "".join(pieces) + data[copied:].decode()
