"""The methods of Collection, Set, List and Iterator."""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import compress, count, repeat
from operator import eq
from typing import Any

from engine.runtime.java.collections import (
    Array,
    JavaIterator,
    MapView,
    as_key,
    in_order,
    remove_at,
    resizable,
)
from engine.runtime.java.equality import SCALARS, equals, natural_order
from engine.runtime.java.failures import JavaError, check_items
from engine.runtime.java.signatures import JavaType, Methods


def check_index(index: int, size: int, *, inserting: bool = False) -> int:
    if not 0 <= index < size + inserting:
        raise JavaError(f"index {index} is out of bounds for length {size}")
    return index


def copy(items: Collection[Any]) -> list[Any]:
    check_items(len(items))
    return list(in_order(items))


def _index_of(items: Iterable[Any], wanted: object) -> int:
    """The index of an item in a list.

    Python's equality is quick and looser than Java's, so it picks the candidates.
    """
    items = items if isinstance(items, Sequence) else list(items)
    alike = map(eq, items, repeat(wanted)) if type(wanted) in SCALARS else repeat(True, len(items))
    candidates = compress(count(), alike)
    return next((index for index in candidates if equals(wanted, items[index])), -1)


def contains(items: Collection[Any], wanted: object) -> bool:
    if isinstance(wanted, str):
        return wanted in items
    return _index_of(items, wanted) >= 0


def _membership(items: Collection[Any]) -> Callable[[object], bool]:
    """Returns a test for many look-ups, which hashes the values that it can."""
    hashed = {(type(item), item) for item in items if type(item) in SCALARS}
    others = [item for item in items if type(item) not in SCALARS]

    def holds(wanted: object) -> bool:
        if type(wanted) not in SCALARS:
            return contains(items, wanted)
        return (type(wanted), wanted) in hashed or (isinstance(wanted, str) and wanted in others)

    return holds


def _last_index_of(items: Sequence[Any], wanted: object) -> int:
    from_end = _index_of(reversed(items), wanted)
    return -1 if from_end < 0 else len(items) - 1 - from_end


def sub_list(items: Sequence[Any], start: int, end: int) -> list[Any]:
    if not 0 <= start <= end <= len(items):
        raise JavaError(f"the range {start} to {end} is out of bounds for length {len(items)}")
    return copy(items[start:end])


def _add(items: Any, item: object) -> bool:
    size = len(items)
    check_items(size + 1)
    if isinstance(resizable(items), list):
        items.append(item)
    else:
        items.add(as_key(item))
    return len(items) > size


def _add_all(items: Any, others: Collection[Any]) -> bool:
    if isinstance(resizable(items), list):
        return _insert_all(items, len(items), others)
    size = len(items)
    for item in copy(others):
        _add(items, item)
    return len(items) > size


def _insert_all(items: Any, index: int, others: Collection[Any]) -> bool:
    check_index(index, len(items), inserting=True)
    check_items(len(items) + len(others))
    resizable(items)[index:index] = copy(others)
    return bool(others)


def _insert(items: Any, index: int, item: object) -> None:
    _insert_all(items, index, (item,))


def _set(items: Any, index: int, item: object) -> object:
    previous = items[check_index(index, len(items))]
    (items if isinstance(items, Array) else resizable(items))[index] = item
    return previous


def _pop(items: Any, index: int) -> object:
    return resizable(items).pop(check_index(index, len(items)))


def _remove(items: Any, item: object) -> bool:
    index = _index_of(items, item)
    if index >= 0:
        remove_at(items, index, item)
    return index >= 0


def _filter(items: Any, others: Collection[Any], *, keep: bool) -> bool:
    holds, size = _membership(others), len(items)
    if isinstance(items, MapView):
        source = resizable(items.source)
        for key, item in zip(list(source), items, strict=True):
            if holds(item) != keep:
                del source[key]
    else:
        kept = [item for item in items if holds(item) == keep]
        resizable(items).clear()
        _add_all(items, kept)
    return len(items) < size


def _clear(items: Any) -> None:
    resizable(items.source if isinstance(items, MapView) else items).clear()


def sort(items: Any) -> None:
    ordered = natural_order(items)
    (items if isinstance(items, Array) else resizable(items))[:] = ordered


_READERS: Methods = {
    "size()": len,
    "isEmpty()": lambda items: len(items) == 0,
    "contains(Object)": contains,
    "containsAll(Collection)": lambda items, others: all(map(_membership(items), others)),
    "iterator()": JavaIterator,
    "toArray()": lambda items: Array(copy(items)),
    "toArray(Collection)": lambda items, _: Array(copy(items)),
}

_WRITERS: Methods = {
    "add(Object)": _add,
    "addAll(Collection)": _add_all,
    "remove(Object)": _remove,
    "removeAll(Collection)": lambda items, others: _filter(items, others, keep=False),
    "retainAll(Collection)": lambda items, others: _filter(items, others, keep=True),
    "void clear()": _clear,
}

COLLECTION = JavaType(_READERS, _WRITERS)

LIST = JavaType(
    {
        **_READERS,
        "get(int)": lambda items, index: items[check_index(index, len(items))],
        "getFirst()": lambda items: items[check_index(0, len(items))],
        "getLast()": lambda items: items[check_index(len(items) - 1, len(items))],
        "indexOf(Object)": _index_of,
        "lastIndexOf(Object)": _last_index_of,
        "subList(int, int)": sub_list,
        "reversed()": lambda items: copy(items)[::-1],
        "listIterator()": JavaIterator,
        "listIterator(int)": lambda items, at: JavaIterator(
            items, check_index(at, len(items), inserting=True)
        ),
        "clone()": copy,
    },
    {
        "remove(int)": _pop,
        **_WRITERS,
        "void add(int, Object)": _insert,
        "addAll(int, Collection)": _insert_all,
        "void addFirst(Object)": lambda items, item: _insert(items, 0, item),
        "void addLast(Object)": lambda items, item: _insert(items, len(items), item),
        "removeFirst()": lambda items: _pop(items, 0),
        "removeLast()": lambda items: _pop(items, len(items) - 1),
        "set(int, Object)": _set,
        "void sort(null)": lambda items, _: sort(items),
    },
)

ITERATOR = JavaType(
    {
        "hasNext()": JavaIterator.has_next,
        "next()": JavaIterator.take,
        "hasPrevious()": lambda iterator: iterator.position > 0,
        "previous()": JavaIterator.take_previous,
        "nextIndex()": lambda iterator: iterator.position,
        "previousIndex()": lambda iterator: iterator.position - 1,
    },
    {
        "void remove()": JavaIterator.remove,
        "void set(Object)": JavaIterator.replace,
        "void add(Object)": JavaIterator.insert,
    },
)
