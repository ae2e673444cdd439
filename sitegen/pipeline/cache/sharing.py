"""Stores each job's reads as its difference from a set that many jobs share.

A menu of every page, on every page, is then recorded once and not once for each page.
"""

from typing import NamedTuple

from sitegen.pipeline.cache.database import seal
from sitegen.pipeline.cache.store import lines_of
from sitegen.render.dependencies.dependency import fingerprint

_RECENT_BASES = 6
# A smaller difference is not worth another base.
_SMALL = 24


class Packed(NamedTuple):
    """`base_reads` is given only by the job that made the base."""

    base: str
    base_reads: bytes | None
    added: bytes | None
    removed: bytes | None
    volatile: bytes | None


class Packer:
    def __init__(self, stored: dict[str, bytes], structural: set[str]) -> None:
        self._structural = structural
        self._stored = stored
        self._recent: dict[str, set[str]] = {}
        self._last: dict[str, set[str]] = {}

    def pack(self, reads: set[str], kind: str, earlier_base: str) -> Packed:
        if earlier_base in self._stored and earlier_base not in self._recent:
            self._remember(earlier_base, set(lines_of(self._stored[earlier_base])))
        name, difference = self._closest(reads)
        base_reads = None
        if difference > _SMALL or not name:
            common = reads & self._last.get(kind, set())
            if len(common) > _SMALL // 4 and len(reads) - len(common) < difference * 0.6:
                text = "\n".join(sorted(common))
                name, base_reads = fingerprint(text), seal(text)
                self._recent[name] = common
        self._last[kind] = reads
        added, removed = reads, set[str]()
        if name:
            base = self._recent.pop(name)
            self._remember(name, base)
            added, removed = reads - base, base - reads
        return Packed(name, base_reads, _sealed(added), _sealed(removed), _sealed(added - self._structural))

    def _remember(self, name: str, base: set[str]) -> None:
        self._recent[name] = base
        if len(self._recent) > _RECENT_BASES:
            del self._recent[next(iter(self._recent))]

    def _closest(self, reads: set[str]) -> tuple[str, int]:
        """The base that differs least, and in how many lines; "" is the empty one."""
        closest, least = "", len(reads)
        for name, base in reversed(self._recent.items()):
            if len(base) < 2 * len(reads):
                difference = len(reads) + len(base) - 2 * len(reads & base)
                if difference < least:
                    closest, least = name, difference
                    if least <= _SMALL:
                        break
        return closest, least


def _sealed(lines: set[str]) -> bytes | None:
    return seal("\n".join(lines))
