"""Which variable a name means, at each place in a template, a macro or the body of a default tag.

As in jetbrick, a variable takes its value from the context once: at its #define, or else when the
template, macro or body starts. It then lives in the frame.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

from engine import ir


class Binding(NamedTuple):
    """A variable and its type. `declared` is false where the type was only inferred from the first value."""

    slot: ir.Local
    type: str | None = None
    declared: bool = False


class Variables:
    """The variables of one template, macro or tag body.

    `outer` holds those around a tag's body, which shares their frame and knows their types.
    """

    def __init__(self, outer: "Variables | None" = None) -> None:
        self._outer = outer
        self._blocks: list[dict[str, Binding]] = [{}]
        self._numbers: Iterator[int] = outer._numbers if outer else count(1)
        self._suffix = f" {next(self._numbers)}" if outer else ""
        self.free: dict[str, ir.Local] = {}  # The names that are read without being declared or set.
        self.loops: list[ir.Label] = outer.loops if outer else []
        self.parameters: set[ir.Local] = outer.parameters if outer else set()

    @contextmanager
    def block(self) -> Iterator[None]:
        self._blocks.append({})
        yield
        self._blocks.pop()

    def find(self, name: str) -> Binding | None:
        """The variable of that name that is declared or set, here or around this body."""
        return self._own(name) or (self._outer.find(name) if self._outer else None)

    def _own(self, name: str) -> Binding | None:
        return next((block[name] for block in reversed(self._blocks) if name in block), None)

    def resolve(self, name: str) -> Binding:
        if binding := self._own(name):
            return binding
        outer = self.find(name)
        if outer and outer.slot in self.parameters:  # The context does not hold a macro's parameters.
            return outer
        slot = self.free[name] = ir.Local(name + self._suffix)
        return outer._replace(slot=slot) if outer else Binding(slot)

    def is_declared_here(self, name: str) -> bool:
        return name in self._blocks[-1] and self._blocks[-1][name].declared

    def declare(self, name: str, type_name: str | None) -> Binding:
        """A new variable, which lasts to the end of the block."""
        binding = Binding(ir.Local(f"{name} {next(self._numbers)}"), type_name, declared=True)
        self._blocks[-1][name] = binding
        return binding

    def assign(self, name: str, type_name: str | None) -> Binding:
        """The variable that an untyped #set means. A new one outlasts its block, but its type does not."""
        if self.find(name):
            return self.resolve(name)
        binding = Binding(ir.Local(name + self._suffix), None if name in self.free else type_name)
        self._blocks[-1][name] = binding
        return binding
