"""What #for walks, and its `for` object."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from engine.languages.vtl.runtime import values as velocity
from engine.runtime.java.collections import EntrySet
from engine.runtime.loops import LoopState

_FIELDS: dict[str, Callable[[LoopState], object]] = {
    "index": lambda loop: loop.index + 1,
    "size": lambda loop: loop.size,
    "first": lambda loop: loop.index == 0,
    "last": lambda loop: not loop.has_next,
    "odd": lambda loop: loop.index % 2 == 0,
    "even": lambda loop: loop.index % 2 == 1,
}


class ForState(LoopState):
    """The `for` object of a loop."""

    __slots__ = ()

    def field(self, name: str) -> object:
        if name not in _FIELDS:
            raise ValueError(f"for has no property {name}: it has {', '.join(_FIELDS)}")
        return _FIELDS[name](self)

    def fields(self) -> Iterable[str]:
        return _FIELDS

    def __str__(self) -> str:
        return "for"


def items_of(value: Any) -> Iterable[object] | None:
    """The items that #for walks.

    A map gives its entries, and a value that is no collection gives itself, once.
    """
    if isinstance(value, Mapping):
        return list(EntrySet(value))
    items = velocity.items_of(value)
    return [value] if items is None and value is not None else items
