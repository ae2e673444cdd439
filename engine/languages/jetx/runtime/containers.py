"""The collections that differ from Python's lists and dicts in their order or their methods."""

from collections.abc import Callable, ItemsView, Iterable, Iterator, KeysView, ValuesView
from typing import Any

from engine.runtime.java import lists
from engine.runtime.java.collections import Array, OrderedSet, as_key
from engine.runtime.java.equality import hash_code, natural_order
from engine.runtime.java.methods import NO_MATCH, select_method
from engine.runtime.java.signatures import JavaType
from engine.runtime.render import Render


class Deque(list[Any]):
    """A LinkedList or an ArrayDeque, whose top is its first item."""

    __slots__ = ()


class Stack(list[Any]):
    """Java's Stack."""

    __slots__ = ()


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
    """A map in the order of Java's HashMap.

    Java's hash codes are fixed, so this order is the same on every run.
    """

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
    """A map in the order of its keys."""

    __slots__ = ()

    def __iter__(self) -> Iterator[Any]:
        return iter(natural_order(super().__iter__()))


def filled(mapping: dict[Any, Any], entries: Iterable[tuple[object, object]]) -> dict[Any, Any]:
    for key, value in entries:
        mapping[as_key(key)] = value
    return mapping


def array_part(items: Any, start: int, end: int) -> Array:
    return Array(lists.sub_list(lists.copy(items), start, end))


def set_on(mapping: dict[Any, Any], items: Iterable[object]) -> OrderedSet:
    """A set in the order of the map that backs it."""
    members = OrderedSet()
    members.source = filled(mapping, ((item, None) for item in items))
    return members


def map_literal(render: Render, parts: list[object]) -> dict[Any, Any]:
    render.make_items(len(parts), 64 + 16 * len(parts))
    return filled(HashMap(len(parts) or 16), zip(parts[::2], parts[1::2], strict=True))


def _or_null(method: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda items: method(items) if items else None


def _first(items: Any) -> object:
    lists.check_index(0, len(items))
    return next(iter(items))


def _last(items: Any) -> object:
    lists.check_index(0, len(items))
    return (items if isinstance(items, list) else list(items))[-1]


def _push(items: Stack, item: object) -> object:
    _CHANGES["add(Object)"](items, item)
    return item


_CHANGES = lists.LIST.writers
_DEQUE = JavaType(
    {
        "element()": _first,
        **dict.fromkeys(("peek()", "peekFirst()"), _or_null(_first)),
        "peekLast()": _or_null(_last),
    },
    {
        **dict.fromkeys(("offer(Object)", "offerLast(Object)"), _CHANGES["add(Object)"]),
        "void push(Object)": _CHANGES["void addFirst(Object)"],
        **dict.fromkeys(("pop()", "remove()"), _CHANGES["removeFirst()"]),
        **dict.fromkeys(("poll()", "pollFirst()"), _or_null(_CHANGES["removeFirst()"])),
        "pollLast()": _or_null(_CHANGES["removeLast()"]),
    },
)
_OWN_METHODS: dict[type, JavaType] = {
    Deque: _DEQUE,
    Stack: JavaType(
        {"peek()": _last, "empty()": lambda items: not items},
        {"push(Object)": _push, "pop()": _CHANGES["removeLast()"]},
    ),
    TreeMap: JavaType({"firstKey()": _first, "lastKey()": _last}),
    OrderedSet: JavaType({"first()": _first, "last()": _last}),
}


def call_own(render: Render, owner: Any, name: str, arguments: tuple[object, ...]) -> object:
    """Calls a method that a collection has besides those of every list, set or map. Else NO_MATCH."""
    java_type = _OWN_METHODS.get(type(owner))
    method = select_method(java_type, name, len(arguments)) if java_type else None
    if method is None:
        return NO_MATCH
    if method.mutates:
        render.will_change(owner)
        render.make_items(len(owner), 64)
    return method.call(owner, *arguments)
