"""Markers: plain words that hold the place of a macro call or a value while Markdown is converted."""

import re
from dataclasses import dataclass, field
from zlib import crc32

from engine.host import Source
from engine.host.embedding import nodes
from sitegen.patterns import lazy_pattern

Statements = list[nodes.Statement]

# A marker stands for a whole call, or for what comes before, between or after the call's bodies.
WHOLE, OPEN, BETWEEN, CLOSE = "w", "o", "b", "c"
_BLOCK_SHAPE = lazy_pattern(r"\A[ \t]*+\n|\n[ \t>]*+\n")


@dataclass
class Slot:
    """A call or value whose place a marker holds.

    With `is_block`, its body is whole blocks and not words in a line. `html` has its parts, if it has run
    already.
    """

    at: int
    is_call: bool
    is_block: bool = False
    directive: nodes.Directive | None = None
    html: list[str] = field(default_factory=list)
    starts_line: bool = False


def marker_prefix(text: str) -> str:
    """The text that starts each marker.

    Letters and digits, which no flavor changes, and which depend on the text so as not to be in it.
    """
    return f"zq{crc32(text.encode()):x}q"


class Slots:
    """The slots of one body, and their markers."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.prefix = marker_prefix(source.text)
        self._slots: dict[str, Slot] = {}
        # Split by this, a text gives: words, a marker's kind, its number, words...
        self.pattern = re.compile(rf"{self.prefix}([{WHOLE}{OPEN}{BETWEEN}{CLOSE}])(\d++)z")

    def __getitem__(self, number: str) -> Slot:
        # A number is unknown only if a macro has rewritten the digits of its body.
        return self._slots.get(number) or Slot(0, False, html=[""])

    def hold(self, slot: Slot, bodies: list[str]) -> str:
        """The Markdown that stands for the slot, around its bodies."""
        number = str(len(self._slots))
        self._slots[number] = slot
        if not bodies:
            return self.marker(WHOLE, number)
        between = self.marker(BETWEEN, number)
        return self.marker(OPEN, number) + between.join(bodies) + self.marker(CLOSE, number)

    def marker(self, kind: str, number: str) -> str:
        return f"{self.prefix}{kind}{number}z"

    def is_block_shaped(self, body: str) -> bool:
        """Whether a body starts or ends on a line of its own, has several paragraphs, or holds a block."""
        if _BLOCK_SHAPE.search(body) or body.rstrip(" \t>").endswith("\n"):
            return True
        return any(self[number].is_block for _, number in self.pattern.findall(body))
