"""Java's string positions, which count UTF-16 units, on Python's strings.

Half a surrogate pair cannot be written as UTF-8, so a cut through a pair leaves the whole character with
the first half.
"""

from collections.abc import Sequence

from engine.runtime.java.failures import JavaError


def length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def code_units(text: str) -> Sequence[int]:
    units = memoryview(text.encode("utf-16", "surrogatepass")).cast("H")
    return units[1:]  # The first is the byte order mark.


def to_offset(text: str, position: int) -> int:
    """Turns a Java position into a Python one."""
    if position <= 0 or text.isascii():
        return max(position, 0)
    units = text[:position].encode("utf-16-le", "surrogatepass")[: 2 * position]
    return len(units.decode("utf-16-le", "surrogatepass"))


def to_position(text: str, offset: int) -> int:
    return offset if offset <= 0 or text.isascii() else length(text[:offset])


def substring(text: str, start: int, end: int | None = None) -> str:
    size = length(text)
    end = size if end is None else end
    if not 0 <= start <= end <= size:
        raise JavaError(f"the range {start} to {end} is out of bounds for length {size}")
    return text[start:end] if size == len(text) else text[to_offset(text, start) : to_offset(text, end)]
