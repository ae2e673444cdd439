"""What the compiler knows about the Python function that it is writing."""

import ast
from collections.abc import Callable

from engine import ir
from engine.compiler.python import STORE, Builder
from engine.runtime.loops import ABSENT, restore

MAX_HOT_NAMES = 1000  # About 400 references.


class OpenLoop:
    """The Python variables of a loop whose body is being compiled. `size` is 0 where it is not known."""

    def __init__(self, py: Builder) -> None:
        self.state, self.index, self.size = map(py.fresh, ("loop", "index", "size"))
        self.is_counted = False


class FunctionScope:
    """The state of one Python function while it is compiled.

    The function has `render`, `out` and `frame`, and reads `shared` from the render.
    """

    def __init__(self, py: Builder, label: ir.Label | None, outer: "FunctionScope | None" = None) -> None:
        self.py = py
        self.label = label
        self.escaping: bool = outer.escaping if outer else False
        self.null_is_unset: bool = outer.null_is_unset if outer else False
        self.tracer: ir.Tracer | None = outer.tracer if outer else None
        self.repeats: bool = outer.repeats if outer else False  # In a loop or a macro.
        # The jumps that have to travel as exceptions, which their targets must then catch.
        self.thrown: set[tuple[type, ir.Label]] = outer.thrown if outer else set()
        self.closure: Callable[[FunctionScope, ir.Closure], ast.expr]
        self.loops: list[ir.Label | None] = []  # The Python loops that are open.
        self.open_loops: dict[ir.Label, OpenLoop] = {}
        self.blocks = 0
        self.bound: list[ir.Target] = []  # Variables that are sure to exist here.
        self.subjects: list[str] = []
        self.weight = 0  # The steps that one pass through the code so far costs.
        self.uses_frame = False
        self.uses_shared = False
        if outer:
            self.closure = outer.closure
            outer.uses_frame = True

    @property
    def hot(self) -> bool:
        """Whether longer code that runs faster is worth its time to compile."""
        return self.repeats and self.py.names < MAX_HOT_NAMES and not self.tracer

    def frame(self) -> ast.expr:
        self.uses_frame = True
        return self.py.name("frame")

    def container(self, target: ir.Target) -> str:
        """The name of the dict that holds a variable."""
        if type(target) is ir.Local:
            self.uses_frame = True
            return "frame"
        self.uses_shared = True
        return "shared"

    def read(self, target: ir.Target) -> ast.expr:
        py = self.py
        if any(type(each) is type(target) and each.name == target.name for each in self.bound):
            return py.item(py.name(self.container(target)), py.const(target.name))
        return py.method(self.container(target), "get", py.const(target.name))

    def slot(self, target: ir.Target) -> ast.expr:
        return self.py.item(self.py.name(self.container(target)), self.py.const(target.name), STORE)

    def peek(self, target: ir.Target) -> ast.expr:
        """A variable's value, to restore later."""
        absent = () if self.null_is_unset else (self.py.const(ABSENT),)
        return self.py.method(self.container(target), "get", self.py.const(target.name), *absent)

    def restore(self, target: ir.Target, earlier: ast.expr) -> ast.stmt:
        py = self.py
        if self.null_is_unset:
            return py.assign(self.slot(target), earlier)
        return py.do(py.apply(restore, py.name(self.container(target)), py.const(target.name), earlier))

    def prologue(self) -> list[ast.stmt]:
        py = self.py
        return [py.assign("shared", py.attribute("render", "variables"))] if self.uses_shared else []
