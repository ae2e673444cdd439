"""Stores each job's dependencies as its difference from a base, which is a set that many jobs share.

A menu of every page, on every page, is then recorded once and not once for each page.
"""

from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

from sitegen.pipeline.cache.records import joined, lines_of
from sitegen.render.dependencies.dependency import EncodedDependency
from sitegen.sources.hashing import fingerprint

_RECENT_BASES = 6
# A smaller difference is not worth another base.
_SMALL = 24


class Packed(NamedTuple):
    """A job's dependencies. `base` is "" for none, and `new_base` is its encoded form if this job made it."""

    base: str
    new_base: str | None
    added: set[EncodedDependency]
    removed: set[EncodedDependency]


class Packer:
    """Chooses or makes a base for each job of one kind. `stored` are the cache's bases."""

    def __init__(self, stored: Mapping[str, str]) -> None:
        self._stored = stored
        self._recent: dict[str, set[EncodedDependency]] = {}
        # Two neighbours often share much that no third job does, so a base is made of what three share.
        self._last_two: deque[set[EncodedDependency]] = deque([set(), set()], maxlen=2)

    def pack(self, dependencies: set[EncodedDependency], earlier_base: str) -> Packed:
        if earlier_base in self._stored and earlier_base not in self._recent:
            self._remember(earlier_base, set(lines_of(self._stored[earlier_base])))
        name, difference = self._closest(dependencies)
        new_base = None
        if difference > _SMALL or not name:
            common = dependencies.intersection(*self._last_two)
            if len(common) > 1 and len(dependencies) - len(common) < difference * 0.6:
                new_base = joined(sorted(common))
                name = fingerprint(new_base)
                self._recent[name] = common
        self._last_two.append(dependencies)
        if not name:
            return Packed("", None, dependencies, set())
        base = self._recent.pop(name)
        self._remember(name, base)
        return Packed(name, new_base, dependencies - base, base - dependencies)

    def _remember(self, name: str, base: set[EncodedDependency]) -> None:
        self._recent[name] = base
        if len(self._recent) > _RECENT_BASES:
            del self._recent[next(iter(self._recent))]

    def _closest(self, dependencies: set[EncodedDependency]) -> tuple[str, int]:
        """The base that differs least, and in how many dependencies."""
        closest, least = "", len(dependencies)
        for name, base in reversed(self._recent.items()):
            if len(base) < 2 * len(dependencies):
                difference = len(dependencies) + len(base) - 2 * len(dependencies & base)
                if difference < least:
                    closest, least = name, difference
                    if least <= _SMALL:
                        break
        return closest, least
