"""Stores each job's reads as its difference from a set that many jobs share.

A menu of every page, on every page, is then recorded once and not once for each page.
"""

from typing import NamedTuple

from sitegen.build.cache import lines_of
from sitegen.build.database import seal
from sitegen.render.reads import fingerprint

_RECENT_BASES = 6
# A smaller difference is not worth another base.
_SMALL = 24


class Packed(NamedTuple):
    """`base_reads` is given only by the job that made the base."""

    base: str
    base_reads: bytes | None
    added: bytes | None
    removed: bytes | None


class Packer:
    def __init__(self, stored: dict[str, bytes]) -> None:
        self._stored = stored
        self._recent: dict[str, set[str]] = {}
        self._last: dict[str, set[str]] = {}

    def pack(self, reads: set[str], kind: str, earlier_base: str) -> Packed:
        if earlier_base in self._stored and earlier_base not in self._recent:
            self._recent[earlier_base] = set(lines_of(self._stored[earlier_base]))
        name, base, difference = self._closest(reads)
        base_reads = None
        common = reads & self._last.get(kind, set()) if len(difference) > _SMALL or not name else set()
        self._last[kind] = reads
        if len(common) > _SMALL // 4 and len(reads) - len(common) < len(difference) * 0.6:
            text = "\n".join(sorted(common))
            name, base, difference, base_reads = fingerprint(text), common, reads - common, seal(text)
        if name:
            self._recent.pop(name, None)
            self._recent[name] = base
        while len(self._recent) > _RECENT_BASES:
            del self._recent[next(iter(self._recent))]
        removed = difference - reads
        return Packed(name, base_reads, seal("\n".join(difference - removed)), seal("\n".join(removed)))

    def _closest(self, reads: set[str]) -> tuple[str, set[str], set[str]]:
        best: tuple[str, set[str], set[str]] = ("", set(), reads)
        for name, base in reversed(self._recent.items()):
            if abs(len(base) - len(reads)) < len(best[2]) and len(difference := reads ^ base) < len(best[2]):
                best = (name, base, difference)
                if len(difference) <= _SMALL:
                    break
        return best
