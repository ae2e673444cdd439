"""The Java collection types that Python lacks: arrays, ordered sets, entries, map views and iterators."""

from collections.abc import Collection, Iterable, Iterator, Mapping, MutableMapping, MutableSet
from collections.abc import Set as AbstractSet
from typing import Any

from engine.runtime.java.failures import JavaError


class Array(list[Any]):
    """A list of fixed size, as `split` and `toArray` return."""

    __slots__ = ()


class View:
    """A window on `source`: a change made through the view is a change to that container."""

    __slots__ = ("source",)
    source: Any


class Entry(View):
    """Java's Map.Entry."""

    __slots__ = ("key", "value")

    def __init__(self, key: object, value: object, source: Mapping[Any, Any] | None = None) -> None:
        self.key = key
        self.value = value
        self.source = source

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entry) and (self.key, self.value) == (other.key, other.value)

    def __hash__(self) -> int:
        return hash(self.key)


class MapView(View, Collection[Any]):
    """A live view of a map."""

    __slots__ = ()

    def __init__(self, source: Mapping[Any, Any]) -> None:
        self.source = source

    def __len__(self) -> int:
        return len(self.source)

    def __contains__(self, item: object) -> bool:
        return any(item == mine for mine in self)


class KeySet(MapView, AbstractSet[Any]):
    """A map's `keySet()`."""

    __slots__ = ()

    def __iter__(self) -> Iterator[Any]:
        return iter(list(self.source))

    def __contains__(self, item: object) -> bool:
        return item in self.source


class Values(MapView):
    """A map's `values()`."""

    __slots__ = ()

    def __iter__(self) -> Iterator[Any]:
        return iter(list(self.source.values()))


class EntrySet(MapView, AbstractSet[Entry]):
    """A map's `entrySet()`."""

    __slots__ = ()

    def __iter__(self) -> Iterator[Entry]:
        return iter([Entry(key, value, self.source) for key, value in self.source.items()])


class OrderedSet(View, MutableSet[Any]):
    """A set that keeps the order of insertion, so that its output never depends on a hash seed."""

    __slots__ = ()

    def __init__(self, items: Iterable[Any] = ()) -> None:
        self.source = dict.fromkeys(map(as_key, items))

    def __len__(self) -> int:
        return len(self.source)

    def __iter__(self) -> Iterator[Any]:
        return iter(list(self.source))

    def __contains__(self, item: object) -> bool:
        return item in self.source

    def add(self, value: object) -> None:
        self.source[value] = None

    def discard(self, value: object) -> None:
        self.source.pop(value, None)


class JavaIterator(View, Iterator[Any]):
    """Java's Iterator.

    Walks the items that a collection had when the walk began. It is a ListIterator too.
    """

    __slots__ = ("_current", "_items", "position")

    def __init__(self, collection: Collection[Any], position: int = 0) -> None:
        self.source = collection
        self.position = position
        self._items = list(in_order(collection))
        self._current: int | None = None  # The index of the item that was given last.

    def has_next(self) -> bool:
        return self.position < len(self._items)

    def __next__(self) -> Any:
        if not self.has_next():
            raise StopIteration
        self._current, self.position = self.position, self.position + 1
        return self._items[self._current]

    def take(self) -> Any:
        if not self.has_next():
            raise JavaError("the iterator has no more items")
        return next(self)

    def take_previous(self) -> Any:
        if not self.position:
            raise JavaError("the iterator has no earlier item")
        self._current = self.position = self.position - 1
        return self._items[self.position]

    def remove(self) -> None:
        index = self._index_to_change()
        remove_at(self.source, index, self._items[index])
        del self._items[index]
        self._current, self.position = None, index

    def replace(self, item: object) -> None:
        index = self._index_to_change()
        self._list()[index] = self._items[index] = item

    def insert(self, item: object) -> None:
        self._list().insert(self.position, item)
        self._items.insert(self.position, item)
        self._current, self.position = None, self.position + 1

    def _list(self) -> list[Any]:
        if not isinstance(items := resizable(self.source), list):
            raise JavaError("only a list's iterator can set or add an item")
        return items

    def _index_to_change(self) -> int:
        if self._current is None:
            raise JavaError("call next() before each remove() or set()")
        if len(self.source) != len(self._items):
            raise JavaError("the collection changed while it was being iterated")
        return self._current


def changed_container(receiver: object) -> object:
    """Returns the object that a mutating method of `receiver` really changes."""
    while isinstance(receiver, View):
        receiver = receiver.source
    return receiver


def in_order(items: Iterable[Any]) -> Iterable[Any]:
    """Gives Python's sets, whose own order depends on the hash seed, a fixed order."""
    if not isinstance(items, (set, frozenset)):
        return items
    return sorted(items, key=_set_order)


def _set_order(item: object) -> tuple[int, Any]:
    if isinstance(item, (int, float)):
        return 0, item
    if isinstance(item, (frozenset, tuple)):
        return 2, [_set_order(part) for part in in_order(item)]
    return 1, str(item)


def as_key(key: object) -> object:
    try:
        hash(key)
    except TypeError:
        raise JavaError("a list or a map cannot be a map's key or a set's item") from None
    return key


def resizable(container: Any) -> Any:
    """Returns a container that items can be added to and removed from, or fails."""
    if isinstance(container, Array):
        raise JavaError("an array has a fixed size; copy it into a list first")
    if not isinstance(container, (list, MutableMapping, MutableSet)):
        raise JavaError("this collection is read-only; copy it first")
    return container


def remove_at(collection: Any, index: int, item: Any) -> None:
    """Removes the item that comes at `index` when the collection is iterated."""
    if isinstance(collection, MapView):
        source = resizable(collection.source)
        if isinstance(collection, Values):
            del source[list(source)[index]]
        else:
            source.pop(item.key if isinstance(collection, EntrySet) else item, None)
    elif isinstance(resizable(collection), list):
        del collection[index]
    else:
        collection.discard(item)
