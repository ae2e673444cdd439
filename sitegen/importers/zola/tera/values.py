"""A translated expression, and what the translation of one macro knows about its variables."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from sitegen.importers import vtl

# "markup" is printed without escaping, as numbers are. "" is a kind that is not known.
Kind = Literal["", "text", "markup", "number", "list", "map", "page", "image", "date"]


class Value(NamedTuple):
    """An expression in VTL. Only a reference can take a method, and an operation cannot stand in a list."""

    code: str
    kind: Kind = ""
    shape: Literal["reference", "literal", "operation"] = "reference"

    @property
    def operand(self) -> str:
        return f"({self.code})" if self.shape == "operation" else self.code


def constant(value: object) -> Value:
    """The expression for a literal."""
    kind: Kind = "text" if isinstance(value, str) else "list" if isinstance(value, list) else "number"
    return Value(vtl.literal(value), kind, "literal")


@dataclass
class Scope:
    """The variables of one macro.

    `passed` has the values that the site's pages give to each parameter. `pending` are the directives that
    must run before the statement that is being translated.
    """

    name: str
    has_block_body: bool = False
    passed: dict[str, list[object]] = field(default_factory=dict)
    parameters: dict[str, str] = field(default_factory=dict)  # each with its default, or ""
    rest: str = ""  # the parameter that takes all other arguments
    known: dict[str, Value] = field(default_factory=dict)  # the variables that are sure to be set
    assigned: dict[str, Kind] = field(default_factory=dict)
    markdown_parameters: dict[str, bool] = field(default_factory=dict)  # whether each is a phrase
    made_from: dict[str, str] = field(default_factory=dict)  # the variable that each is a filtered copy of
    pending: list[str] = field(default_factory=list)
    opening: list[str] = field(default_factory=list)  # the directives that the macro starts with
    to_review: list[str] = field(default_factory=list)
    _temporaries: int = 0

    def read(self, name: str) -> Value:
        """A variable. One that may not have been set is a parameter."""
        if name in self.known:
            return self.known[name]
        self.parameters.setdefault(name, "")
        is_list = any(isinstance(value, list) for value in self.passed.get(name, ()))
        return Value(f"${vtl.variable_name(name)}", "list" if is_list else self.assigned.get(name, "text"))

    def assign(self, name: str, kind: Kind) -> str:
        self.assigned[name] = kind if self.assigned.get(name, kind) == kind else ""
        self.known[name] = Value(f"${vtl.variable_name(name)}", kind)
        return self.known[name].code

    def keep(self, value: Value, name: str = "value") -> Value:
        """Puts a value in a variable of its own."""
        self._temporaries += 1
        reference = f"${name}_{self._temporaries}"
        self.pending.append(f"#local({reference} = {value.code})")
        return Value(reference, value.kind)

    def reference(self, value: Value) -> str:
        """The value in a form that can take a method."""
        if value.code == "$bodyContent":
            return "$bodyContent.toString()"
        return value.code if value.shape == "reference" else self.keep(value).code

    def item(self, value: Value) -> vtl.Code:
        """The value in a form that can stand in a list or a map."""
        return vtl.Code(self.keep(value).code if value.shape == "operation" else value.code)

    def member(self, owner: Value, key: str) -> str:
        return vtl.member(self.reference(owner), key)

    def call_count(self) -> Value:
        """How often the page has called this macro, counting this call."""
        counter = f"{self.name}_calls"
        directive = f"#set(${counter} = ${{{counter}|0}} + 1)"
        if directive not in self.opening:
            self.opening.append(directive)
        return Value(f"${counter}", "number")
