"""A piece of template as a value: a macro's body, a #define, a lambda."""

from collections.abc import Callable
from typing import Any

from engine.runtime.hosting import Record
from engine.runtime.markup import plain
from engine.runtime.render import Render


class Renderable(Record):
    """A value that is printed by running it. Its output is markup."""

    __slots__ = ()

    def write(self, out: list[str]) -> bool:
        """Adds the output to `out`. False if there is none to give, and it counts as null."""
        raise NotImplementedError

    def text(self) -> str | None:
        """The output as a string, which knows its markup from its data."""
        raise NotImplementedError

    def __str__(self) -> str:
        return plain(self.text() or "")


class Block(Renderable):
    """What a Closure evaluates to."""

    __slots__ = ("escaping", "frame", "function", "render")

    def __init__(
        self, function: Callable[..., Any], render: Render, frame: dict[str, Any], escaping: bool
    ) -> None:
        self.function = function
        self.render = render
        self.frame = frame
        self.escaping = escaping

    def call(self, out: list[str], *arguments: object) -> Any:
        """Runs it with its parameters bound. Missing arguments are null, and extra ones are dropped."""
        return self.function(self.render, out, self.frame, *arguments)

    def write(self, out: list[str]) -> bool:
        self.call(out)
        return True

    def text(self) -> str:
        return self.render.capture(self.call, self.escaping)
