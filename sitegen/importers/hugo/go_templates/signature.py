"""The parameters of a shortcode's macro."""

from dataclasses import dataclass, field

from sitegen.importers import vtl
from sitegen.importers.hugo.go_templates.parsing import Access, Expression, Literal
from sitegen.importers.vtl import UntranslatableError

_MOST_POSITIONS = 10_000
# The parameter that takes a body which Hugo does not read as Markdown.
INNER = "inner"


@dataclass
class Signature:
    """A macro's parameters by the shortcode's names and positions, and how their arguments are converted."""

    names: dict[str | int, str] = field(default_factory=dict)
    markdown: set[str] = field(default_factory=set)
    dates: set[str] = field(default_factory=set)

    def add(self, key: str | int, preferred_name: str = "") -> str:
        """The parameter for an argument, which is added if it is new."""
        if isinstance(key, int) and not 0 <= key < _MOST_POSITIONS:
            raise UntranslatableError(f"the argument at position {key}")
        if key not in self.names:
            name = vtl.variable_name(
                preferred_name or (key if isinstance(key, str) else f"argument{key + 1}")
            )
            self.names[key] = vtl.unused_name(name, set(self.names.values()))
        return self.names[key]

    def parameters(self) -> list[str]:
        """Those that are passed by position come first."""
        count = max((key + 1 for key in self.names if isinstance(key, int)), default=0)
        positional = [self.add(position) for position in range(count)]
        return positional + [name for key, name in self.names.items() if isinstance(key, str)]


def is_context(key: str | int) -> bool:
    """Whether a key is a field such as `.Ordinal`, which the importer adds to each call."""
    return str(key).startswith(".")


def argument_key(expression: Expression) -> str | int | None:
    """The name or the position in `.Get "name"`."""
    match expression:
        case Access("." | "$", ("Get",), (Literal(str() | int() as key),)):
            return key
    return None
