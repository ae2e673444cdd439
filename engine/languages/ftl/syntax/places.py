"""What lowering knows: about the whole template, and about the place in it that it has reached."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from engine import ir
from engine.errors import TemplateError
from engine.ir import FrontEnd, Options
from engine.languages.ftl.runtime.output_formats import AUTOESCAPE, FORMATS, OutputFormat
from engine.languages.ftl.runtime.scopes import LoopVariable, LoopVariables
from engine.languages.ftl.runtime.templates import Origin
from engine.languages.ftl.syntax.elements import Element
from engine.languages.ftl.syntax.grammar import Node, ParseContext, Reader
from engine.languages.ftl.syntax.tokens import PartCounter

Lowering = Callable[[Node, "Place"], ir.Expression]


@dataclass(slots=True)
class TemplateState:
    """What lowering knows about the whole template."""

    context: ParseContext
    options: Options
    origin: Origin
    lowerings: Mapping[str, Lowering]  # For each kind of expression.
    # For ?eval (True) or ?interpret, given the output format and whether it is escaped.
    string_front_end: Callable[[bool, OutputFormat, bool], FrontEnd]
    nodes: PartCounter  # Counted apart from the tokens, because #escape can multiply an expression.
    macros: list[ir.MacroDefinition] = field(default_factory=list)
    keys: int = 0

    def new_key(self) -> str:
        """A name for an entry of the frame that no template can spell."""
        self.keys += 1
        return f"@{self.keys}"


class Listing(NamedTuple):
    """The nearest #list. `items` is the frame's entry for its value, while it waits for #items."""

    state: str
    items: str | None = None
    of_entries: bool = False


class OpenMacro(NamedTuple):
    """The macro or function that is being defined."""

    label: ir.Label
    is_function: bool


class Place(NamedTuple):
    """What lowering knows about the point that it has reached."""

    template: TemplateState
    form: OutputFormat = FORMATS["undefined"]
    escaping: bool = False
    escapes: tuple[tuple[str, Node], ...] = ()  # Each open #escape, outermost first.
    variables: LoopVariables = ()
    loops: tuple[tuple[str, str | None], ...] = ()  # Each name bound, and the entry of its loop's state.
    listing: Listing | None = None
    definition: OpenMacro | None = None
    wants_escaping: bool = True  # Whether an #outputformat here would be escaped.
    break_to: ir.Label | None = None
    continue_to: ir.Exit | ir.Continue | None = None

    @property
    def literals_are_markup(self) -> bool:
        return self.form is AUTOESCAPE

    def reader(self, element: Element) -> Reader:
        return Reader(self.template.context, element.tokens)

    def error(self, message: str, at: int, hint: str | None = None) -> TemplateError:
        return self.template.context.source.error(message, at, hint)

    def written(self, node: Node) -> str:
        text = " ".join(
            self.template.context.source.text[node.start : min(node.end, node.start + 200)].split()
        )
        return text if len(text) <= 80 else text[:77] + "..."

    def binding(self, *variables: LoopVariable, state: str | None = None) -> "Place":
        loops = tuple((each.name, state) for each in variables)
        return self._replace(variables=self.variables + variables, loops=self.loops + loops)
