"""The state of a running loop."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any

from engine.runtime.hosting import Record
from engine.runtime.render import Render

ABSENT: Any = object()
SHORT = 1000  # A list up to this long is paid for at the start, and a longer one as the loop goes.
CURSOR_STEPS = 2


class Cursor:
    """An iterator over any iterable, which counts its items and looks ahead only when asked."""

    def __init__(self, items: Iterable[object], render: Render, weight: int) -> None:
        self.source = iter(items)
        self.taken = 0
        self.ahead: list[object] = []
        self.render = render
        self.weight = weight

    def __iter__(self) -> Iterator[object]:
        while (item := self.ahead.pop() if self.ahead else next(self.source, ABSENT)) is not ABSENT:
            self.taken += 1
            self.render.spend(self.weight)
            yield item

    def has_next(self) -> bool:
        if not self.ahead:
            self.ahead.extend(islice(self.source, 1))
        return bool(self.ahead)


class LoopState(Record):
    """The state of a loop. It reads the iterator only when a template asks, so an iteration costs nothing.

    `previous` is what the state's variable held before the loop, and `hidden` the same for the
    loop's own variable `name`. Either may be ABSENT.
    """

    __slots__ = ("extras", "hidden", "items", "name", "place", "previous")
    items: Any
    place: Any
    name: str
    hidden: object
    previous: object
    extras: dict[str, object]

    @property
    def index(self) -> int:
        """The current item's position, from 0; -1 before the first."""
        if type(self.place) is Cursor:
            return self.place.taken - 1
        remaining: int = self.place.__length_hint__()
        return len(self.items) - remaining - 1

    @property
    def has_next(self) -> bool:
        if type(self.place) is Cursor:
            return self.place.has_next()
        return bool(self.place.__length_hint__())

    @property
    def size(self) -> int:
        """The number of items. For a one-way source this reads all that are left."""
        if type(self.place) is not Cursor:
            return len(self.items)
        cursor = self.place
        rest = list(Cursor(cursor.source, cursor.render, 1))
        cursor.source = iter(rest)
        return cursor.taken + len(cursor.ahead) + len(rest)


def begin(
    render: Render,
    state: LoopState,
    items: Any,
    iterate: Callable[[Any], Iterable[object] | None],
    weight: int,
) -> Iterable[object]:
    """Fills the state for a loop whose body costs `weight` steps an iteration, and gives the iterations."""
    given, items = items, iterate(items)
    if items is None:
        items = ()
    elif items is not given and type(items) is list:
        render.spend(len(items) // 8)
    state.items = items
    if type(items) not in (list, tuple, range):
        state.place = cursor = Cursor(items, render, weight + CURSOR_STEPS)
        return cursor
    place: Iterator[object] = iter(items)
    state.place = place
    if len(items) > SHORT:
        if isinstance(items[0], Mapping | Record | list):
            render.allow_for_table(len(items))
        return chain.from_iterable(_in_chunks(render, place, weight))
    render.spend(len(items) * weight)
    return place


def _in_chunks(render: Render, place: Any, weight: int) -> Iterator[Iterable[object]]:
    while count := min(place.__length_hint__(), SHORT):
        render.spend(count * weight)
        yield islice(place, count)


def restore(variables: dict[str, object], name: str, earlier: object) -> None:
    if earlier is ABSENT:
        variables.pop(name, None)
    else:
        variables[name] = earlier
