"""Which variable a name means, at each place in a template or macro.

As in jetbrick, a variable takes its value from the context once: at its #define, or else when the
template or macro starts. It then lives in the frame.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from engine.syntax import tree


class Binding(NamedTuple):
    """`declared` is false where the type was only inferred from the first value."""

    slot: tree.Local
    type: str | None = None
    declared: bool = False


class Variables:
    def __init__(self) -> None:
        self._blocks: list[dict[str, Binding]] = [{}]
        self.free: dict[str, None] = {}  # The names that are read without being declared or set.
        self._declarations = 0
        self.loops: list[tree.Label] = []

    @contextmanager
    def block(self) -> Iterator[None]:
        self._blocks.append({})
        yield
        self._blocks.pop()

    def find(self, name: str) -> Binding | None:
        return next((block[name] for block in reversed(self._blocks) if name in block), None)

    def resolve(self, name: str) -> Binding:
        if binding := self.find(name):
            return binding
        self.free[name] = None
        return Binding(tree.Local(name))

    def is_declared_here(self, name: str) -> bool:
        return name in self._blocks[-1] and self._blocks[-1][name].declared

    def declare(self, name: str, type_name: str | None) -> Binding:
        """A new variable, which lasts to the end of the block."""
        self._declarations += 1
        binding = Binding(tree.Local(f"{name} {self._declarations}"), type_name, declared=True)
        self._blocks[-1][name] = binding
        return binding

    def assign(self, name: str, type_name: str | None) -> Binding:
        """The variable that an untyped #set means. A new one outlasts its block, but its type does not."""
        if binding := self.find(name):
            return binding
        binding = Binding(tree.Local(name), None if name in self.free else type_name)
        self._blocks[-1][name] = binding
        return binding
