"""HashMap and TreeMap, which iterate in Java's order."""

from collections.abc import ItemsView, Iterable, Iterator, KeysView, ValuesView
from functools import cmp_to_key
from typing import TYPE_CHECKING, Any

from engine.runtime.java.collections import OrderedSet, as_key
from engine.runtime.java.equality import compare, hash_code

if TYPE_CHECKING:
    from engine.runtime.render import Render


class _Reordered(dict[Any, Any]):
    """A dict whose views follow its own `__iter__`."""

    __slots__ = ()

    def keys(self) -> Any:
        return KeysView(self)

    def values(self) -> Any:
        return ValuesView(self)

    def items(self) -> Any:
        return ItemsView(self)


class HashMap(_Reordered):
    """Java's hash codes are fixed, so this order is the same on every run."""

    __slots__ = ("buckets", "hashes")

    def __init__(self, capacity: int = 16) -> None:
        super().__init__()
        self.buckets = 1 << (max(capacity, 1) - 1).bit_length()
        self.hashes: dict[Any, int] = {}

    def __iter__(self) -> Iterator[Any]:
        while len(self) > self.buckets * 0.75:
            self.buckets *= 2
        return iter(sorted(super().__iter__(), key=self._bucket))

    def _bucket(self, key: object) -> int:
        if key not in self.hashes:
            code = hash_code(key) & 0xFFFFFFFF
            self.hashes[key] = code ^ (code >> 16)
        return self.hashes[key] % self.buckets


class TreeMap(_Reordered):
    __slots__ = ()

    def __iter__(self) -> Iterator[Any]:
        return iter(sorted(super().__iter__(), key=cmp_to_key(compare)))


def filled(mapping: dict[Any, Any], entries: Iterable[tuple[object, object]]) -> dict[Any, Any]:
    for key, value in entries:
        mapping[as_key(key)] = value
    return mapping


def set_on(mapping: dict[Any, Any], items: Iterable[object]) -> OrderedSet:
    """A set in the order of the map that backs it."""
    members = OrderedSet()
    members.source = filled(mapping, ((item, None) for item in items))
    return members


def map_literal(render: "Render", parts: list[object]) -> dict[Any, Any]:
    render.make_items(len(parts), 32 + 8 * len(parts))
    return filled(HashMap(len(parts) or 16), zip(parts[::2], parts[1::2], strict=True))
