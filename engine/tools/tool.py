"""What the tools have in common."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any

from engine.errors import TemplateError
from engine.languages.vtl.runtime.references import member
from engine.runtime.hosting import Observer, Record
from engine.runtime.members import member_names
from engine.runtime.render import Render
from engine.runtime.tracebacks import locate_here

NOT_GIVEN = object()  # The default of a parameter for which null is a value like any other.
_SAMPLE = 50  # So many items are enough to learn their keys from.
# A key that no item has may well be optional, so it takes a name this close to call it a typo.
_TYPO = 0.75
_DESCENDING = re.compile(r"-(.+)|(.+)[ ,]+desc", re.IGNORECASE)


class Tool(Record):
    """A record whose methods are plain functions, which take it as a first argument."""

    __slots__ = ("_observer",)

    def __init__(self, observer: Observer) -> None:
        self._observer = observer

    def values_at(self, key: object, items: list[Any], is_optional: bool = True) -> list[Any]:
        """Each item's value for a key. It warns if none has one, but they have a key much like it.

        With `is_optional`, the call makes sense though no item has the key: a filter does, and a sort not.
        """
        values = list(map(key_reader(key), items))
        if all(value is None for value in values) and (
            meant := _key_meant(str(key), items[:_SAMPLE], is_optional)
        ):
            warning = TemplateError(*describe_unknown_key(str(key), meant))
            self._observer.warn("unknown-key", locate_here(warning))
        return values

    def __str__(self) -> str:
        return type(self).__name__


class BoundTool(Tool):
    """A tool that belongs to one render."""

    __slots__ = ("render",)

    def __init__(self, render: Render) -> None:
        super().__init__(render.hosting.observer)
        self.render = render


def spread(arguments: tuple[object, ...]) -> list[Any]:
    """A method's last arguments, which may also be given as one list."""
    return list(arguments[0] if len(arguments) == 1 and isinstance(arguments[0], list | tuple) else arguments)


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


def describe_unknown_key(key: str, meant: str) -> tuple[str, str]:
    """The message and the hint, which are the same from a build as from `check`."""
    return f'no item has the key "{key}"', f'did you mean "{meant}"?'


@lru_cache(maxsize=256)
def close_key(key: str, known: frozenset[str], is_optional: bool) -> str | None:
    from difflib import get_close_matches

    # "rate" is no typo of "date", nor "subtitle" of "title".
    alike = (name for name in known if name[:1].lower() == key[:1].lower() and abs(len(name) - len(key)) <= 2)
    names = {name.lower(): name for name in sorted(alike)}
    if is_optional and key.endswith("s"):  # Some pages may have "authors" where others have an "author".
        names.pop(key[:-1].lower(), None)
    return next((names[each] for each in get_close_matches(key.lower(), names, 1, _TYPO)), None)


def _key_meant(key: str, items: list[Any], is_optional: bool) -> str | None:
    """The key with its first unknown step put right, or None if no known one is close."""
    if found := _DESCENDING.fullmatch(key):
        return f"{found[1] or found[2]}:desc" if items else None
    steps = key.split(".")
    for index, step in enumerate(steps):
        known = frozenset(
            name for item in items for name in member_names(item, False) if isinstance(name, str)
        )
        if step not in known:
            if step.lower() == "params" and known.intersection(steps[index + 1 : index + 2]):
                return ".".join([*steps[:index], *steps[index + 1 :]])  # Hugo keeps front matter there.
            meant = close_key(step, known, is_optional and not index)
            return meant and ".".join([*steps[:index], meant, *steps[index + 1 :]])
        items = [value for item in items if (value := member(item, step)) is not None]
    return None
