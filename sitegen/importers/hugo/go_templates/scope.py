"""The macro that is being written: its parameters, its variables and its pieces so far."""

from collections import ChainMap
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from sitegen.importers import vtl
from sitegen.importers.hugo.go_templates.formatting import Piece
from sitegen.importers.hugo.go_templates.signature import Signature
from sitegen.importers.hugo.go_templates.values import SHORTCODE, Value
from sitegen.importers.vtl import UntranslatableError


class Scope:
    """The state of one translation. `variables` are by their names in Go, and `names` are those in VTL."""

    def __init__(self) -> None:
        self.signature = Signature()
        self.pieces: list[Piece] = []
        self.variables: ChainMap[str, Value] = ChainMap({".": SHORTCODE, "$": SHORTCODE})
        self.names: set[str] = set()
        self.read_once: set[str] = set()  # parameters that can serve as the variable they are given to
        self.preferred_name = ""  # for the variable that will hold the current expression

    def directive(self, code: str) -> None:
        self.pieces.append(Piece(code, True))

    def variable(self, name: str) -> Value:
        if name not in self.variables:
            raise UntranslatableError(f"the undefined variable '{name}'")
        return self.variables[name]

    def new_variable(self, preferred_name: str) -> str:
        name = vtl.unused_name(
            vtl.variable_name(preferred_name), self.names | set(self.signature.names.values())
        )
        self.names.add(name)
        return f"${name}"

    def local(self, preferred_name: str, value: Value) -> Value:
        """A new variable that is set to the value."""
        if not value.code:
            raise UntranslatableError("this use of the shortcode's context")
        variable = self.new_variable(preferred_name)
        self.directive(f"#local({variable} = {value.code})")
        return replace(value, code=variable, has_operator=False)

    @contextmanager
    def nested(self, variables: dict[str, Value]) -> Iterator[None]:
        self.variables = self.variables.new_child(variables)
        yield
        self.variables = self.variables.parents

    def reference(self, value: Value) -> str:
        """A reference to the value, for which a variable is made if need be."""
        return value.code if value.is_reference else self.local("value", value).code

    def choice(self, condition: Value, chosen: Value, other: Value) -> Value:
        """A variable that has one of two values."""
        preferred_name, self.preferred_name = self.preferred_name or "choice", ""
        if condition is chosen:
            result = chosen if self.is_reusable(chosen) else self.local(preferred_name, chosen)
            self.directive(f"#if(!{result.code})#set({result.code} = {other.code})#end")
        else:
            result = self.local(preferred_name, other)
            self.directive(f"#if({condition.code})#set({result.code} = {chosen.code})#end")
        return Value(result.code, chosen.kind or other.kind)

    def is_reusable(self, value: Value) -> bool:
        """Whether it is a parameter that nothing else reads, and so may be changed."""
        is_held = any(value.code == each.code for each in self.variables.values())
        return value.code in self.read_once and not is_held
