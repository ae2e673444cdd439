"""Templates and macros as running code sees them. engine.environment parses and compiles them."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, NoReturn, Protocol

from engine.errors import Source
from engine.ir import FrontEnd, MacroDefinition, Module, Options
from engine.loaders import Loader
from engine.properties import Properties
from engine.runtime.hosting import Observer, Record

# Called as function(render, out, body, *arguments); gives what the macro returned.
MacroFunction = Callable[..., Any]


class Macro(Record):
    """A definition, compiled when it is first called. `overrides` is the one that it replaced."""

    def __init__(self, definition: MacroDefinition, unit: "Unit", overrides: "Macro | None" = None) -> None:
        self.definition = definition
        self.name = definition.name
        self.unit = unit
        self.overrides = overrides

    @cached_property
    def function(self) -> MacroFunction:
        """The compiled macro.

        Takes one argument for each parameter, ABSENT for a default, and then the catch-all.
        """
        return self.unit.compile_macro(self)

    def __str__(self) -> str:
        return f"#{self.name}"


class Unit(Protocol):
    """A compilation unit: one parsed template, with the macros that it defines."""

    name: str
    source: Source
    options: Options
    module: Module
    macros: tuple[Macro, ...]

    @property
    def function(self) -> Callable[..., Any]:
        """The compiled template, called as function(render, out, frame)."""

    def compile_macro(self, macro: Macro) -> MacroFunction: ...


class Additions(NamedTuple):
    """The Python functions that a program registered for jetbrick templates, by name."""

    methods: Mapping[str, Callable[..., object]]
    functions: Mapping[str, Callable[..., object]]
    tags: Mapping[str, Callable[..., object]]


class Catalog(Protocol):
    """An engine's settings, and the templates that it can find."""

    loader: Loader
    properties: Properties
    legacy: bool
    autoescape: bool
    additions: Additions
    has_tools: bool
    python_macros: dict[str, Macro]
    state: dict[Any, Any]  # For whatever a language keeps for the life of the engine.

    def parse(self, source: Source, name: str, level: int = 0, front_end: FrontEnd | None = None) -> Unit:
        """A template that is not in the loader. The name's suffix picks its language."""

    def find_source(self, name: str, level: int, observer: Observer) -> Source | None: ...

    def find_unit(self, name: str, level: int, observer: Observer) -> Unit | None: ...

    def not_found(self, name: str) -> NoReturn: ...

    def libraries(self) -> Mapping[str, Macro]:
        """The global macros. Of two with one name, that of the later library wins."""
