"""Records which statement wrote each piece of a render's output. For the site generator only.

The output itself gets no marks, so a template that tests or changes its own text works as it always does.
"""

from collections.abc import Iterator
from typing import NamedTuple

from engine import ir
from engine.environment import Engine
from engine.runtime.tracebacks import PART, Location, current_locations

__all__ = ["Location", "Trace", "Write"]


class Write(NamedTuple):
    """What one statement wrote. `stack` has its place, and then those of the calls that led there.

    `is_markup` says that the text stands in the template, at or soon after that place. Otherwise it is a
    value, or text that a host put into the template. A later write has a greater `number`.
    """

    text: str
    is_markup: bool
    stack: tuple[Location, ...]
    number: int


class _Buffer:
    """A list of output pieces, of which the first `known` are in `writes`."""

    def __init__(self, out: list[str]) -> None:
        self.out = out  # Held, so that no other list gets its id.
        self.known = 0
        self.writes: list[Write] = []


class Trace:
    """The writes of the engines that it is attached to."""

    def __init__(self) -> None:
        self._buffers: dict[int, _Buffer] = {}
        self._count = 0

    def attach(self, engine: Engine) -> None:
        """Traces an engine that has not read any template yet."""
        engine._catalog.tracer = self._note

    def take(self) -> list[list[Write]]:
        """The writes since the last call, for each text that was made, in the order in which those ended.

        A render makes its output, and before that a text for each string that it captures.
        """
        texts = [buffer.writes for buffer in self._buffers.values()]
        self._buffers = {}
        return sorted(texts, key=lambda writes: writes[-1].number)

    def _note(self, out: list[str], text: ir.Text | None) -> None:
        buffer = self._buffers.get(id(out)) or _Buffer(out)
        pieces, buffer.known = out[buffer.known :], len(out)
        markup = pieces.pop() if text and text.at is not None else ""
        for written, is_markup in (("".join(pieces), False), (markup, True)):
            if written:
                self._count += 1
                buffer.writes.append(Write(written, is_markup, tuple(_calls()), self._count))
        if buffer.writes:
            self._buffers[id(out)] = buffer


def _calls() -> Iterator[Location]:
    """The running places, without those at which a template only runs a part of itself."""
    inner = None
    for location in current_locations():
        is_own_part = inner and inner.name == PART and inner.source is location.source
        if not is_own_part or location.name.startswith("#"):
            yield location
        inner = location
