"""A file's text, and its offsets as the lines and columns that an editor counts."""

import re
from bisect import bisect_right
from functools import cached_property

from lsprotocol import types

from engine.host.analysis import language_of
from sitegen.content.files.names import MARKDOWN_SUFFIXES, suffix_of

# For each unit in which an editor may count columns: its codec, and its size in bytes.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_BYTE_ORDER_MARK = "\ufeff"


class Text:
    """A file's text as the pipeline reads it: with "\\n" for line ends, and no byte-order mark."""

    def __init__(self, uri: str, file: str, written: str, encoding: str) -> None:
        self.uri, self.file = uri, file
        self.string = re.sub("\r\n?", "\n", written).removeprefix(_BYTE_ORDER_MARK)
        self.is_markdown = suffix_of(file) in MARKDOWN_SUFFIXES
        self.language = language_of(file)
        self._codec, self._unit = _UNITS[encoding]
        self._mark = self._width(_BYTE_ORDER_MARK) if written.startswith(_BYTE_ORDER_MARK) else 0

    @cached_property
    def data(self) -> bytes:
        return self.string.encode(errors="replace")

    def offset(self, position: types.Position) -> int:
        """The offset of an editor's position. One past the end of its line, or of the text, is that end."""
        if position.line >= len(self._line_starts):
            return len(self.string)
        offset = self._line_starts[position.line]
        end, left = self.line_end(offset), position.character - (0 if position.line else self._mark)
        while offset < end and (left := left - self._width(self.string[offset])) >= 0:
            offset += 1
        return offset

    def offset_of(self, line: int, column: int) -> int:
        """The offset of a diagnostic's place, which counts characters from 1, or is 0 for the whole."""
        start = self._line_starts[min(max(line, 1), len(self._line_starts)) - 1]
        return min(start + max(column, 1) - 1, self.line_end(start))

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._line_starts, offset) - 1
        before = self.string[self._line_starts[line] : offset]
        return types.Position(line, self._width(before) + (0 if line else self._mark))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def location(self, start: int, end: int) -> types.Location:
        return types.Location(self.uri, self.range(start, end))

    def line_start(self, offset: int) -> int:
        return self.string.rfind("\n", 0, offset) + 1

    def line_end(self, offset: int) -> int:
        end = self.string.find("\n", offset)
        return len(self.string) if end < 0 else end

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.string))]

    def _width(self, string: str) -> int:
        return len(string.encode(self._codec, "surrogatepass")) // self._unit
