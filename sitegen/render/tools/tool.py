"""What the tools have in common."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from engine.host import Record, member


class Tool(Record):
    """A record whose methods are plain functions, which take it as a first argument and ignore it."""

    __slots__ = ()

    def __str__(self) -> str:
        return type(self).__name__


def items_of(value: Any) -> list[Any] | None:
    """The items of a list or the values of a map; None for anything else."""
    if isinstance(value, Mapping):
        return list(value.values())
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else None


def key_reader(key: object) -> Callable[[object], Any]:
    """Returns the function that reads a key such as "date.year" from an item."""
    if not isinstance(key, str) or not key:
        raise ValueError('a key must be text, such as "title" or "date.year"')
    steps = key.split(".")

    def read(item: object) -> object:
        if isinstance(item, Mapping) and key in item:
            return item[key]
        for step in steps:
            if (item := member(item, step)) is None:
                break
        return item

    return read
