"""Parsed templates, and the catalog in which an engine keeps them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple, NoReturn

from engine import compiler
from engine.errors import LimitError, Source, TemplateError, nearest
from engine.ir import Module
from engine.languages.registry import FrontEnd, Options, parse
from engine.loaders import Loader, normalise
from engine.properties import Properties
from engine.runtime.hosting import UNHOSTED, Observer
from engine.runtime.macros import Macro, MacroFunction

DEFAULT_LIBRARIES = ("velocimacros.vtl", "VM_global_library.vm")


class Unit:
    """One template: parsed at once, and compiled when it first runs."""

    def __init__(
        self, source: Source, options: Options, parse: Callable[[Source, Options], Module] = parse
    ) -> None:
        self.source = source
        self.options = options
        self.name = options.name
        with self._bounded():
            self.module = parse(source, options)
        self.macros = tuple(Macro(definition, self) for definition in self.module.macros)

    @cached_property
    def function(self) -> Callable[..., Any]:
        """Called as function(render, out, frame)."""
        with self._bounded():
            return compiler.compile_template(self.module, self.source)

    def compile_macro(self, macro: Macro) -> MacroFunction:
        with self._bounded():
            return compiler.compile_macro(macro, self.module, self.source, self.options.properties)

    @contextmanager
    def _bounded(self) -> Iterator[None]:
        try:
            yield
        except RecursionError:
            error = LimitError("this is nested more deeply than Python's recursion limit allows")
            raise self.source.locate(error, 0) from None


class Additions(NamedTuple):
    """The Python functions that a program registered for jetbrick templates, by name."""

    methods: Mapping[str, Callable[..., object]]
    functions: Mapping[str, Callable[..., object]]
    tags: Mapping[str, Callable[..., object]]


class Catalog:
    """An engine's settings, and the templates that it has read. Safe to share between threads."""

    def __init__(
        self, loader: Loader, properties: Properties, legacy: bool, autoescape: bool, additions: Additions
    ) -> None:
        self.loader = loader
        self.properties = properties
        self.legacy = legacy
        self.autoescape = autoescape
        self.additions = additions
        self.state: dict[Any, Any] = {}  # For whatever a language keeps for the life of the engine.
        self._cached: bool = properties["resource.loader.file.cache"]
        self._sources: dict[tuple[str, int], Source] = {}
        self._units: dict[tuple[str, int], Unit] = {}
        self._libraries: tuple[list[Unit], dict[str, Macro]] | None = None

    def parse(self, source: Source, name: str, level: int = 0, front_end: FrontEnd | None = None) -> Unit:
        """A template that is not in the loader. The name's suffix picks its language."""
        return Unit(source, Options(name, level, self.properties, self.legacy, self.autoescape, front_end))

    def find_source(self, name: str, level: int, observer: Observer, fresh: bool = False) -> Source | None:
        name = normalise(name)
        observer.read_template(name)
        source = self._sources.get((name, level)) if self._cached and not fresh else None
        if source is None and (source := self.loader.load(name, level)):
            self._sources[name, level] = source
        return source

    def find_unit(self, name: str, level: int, observer: Observer, fresh: bool = False) -> Unit | None:
        if self._cached and not fresh and (unit := self._units.get((name, level))):
            observer.read_template(name)
            return unit
        source = self.find_source(name, level, observer, fresh)
        if source is None:
            return None
        name = normalise(name)
        unit = self._units.get((name, level))
        if unit is None or unit.source != source:
            unit = self._units[name, level] = self.parse(source, name, level)
        return unit

    def not_found(self, name: str) -> NoReturn:
        raise TemplateError(f"there is no template {name!r}", nearest(name, self.loader.names(), "{!r}"))

    def libraries(self) -> Mapping[str, Macro]:
        """The global macros. Of two with one name, that of the later library wins."""
        reload = self.properties["velocimacro.library.autoreload"]
        if self._libraries is None or reload:
            units = list(self._library_units(reload))
            if self._libraries is None or units != self._libraries[0]:
                self._libraries = units, _merge(units)
        return self._libraries[1]

    def _library_units(self, fresh: bool) -> Iterator[Unit]:
        names = self.properties["velocimacro.library.path"]
        for name in names or DEFAULT_LIBRARIES:
            if unit := self.find_unit(name, 0, UNHOSTED.observer, fresh):
                yield unit
            elif names:
                self.not_found(name)


def _merge(units: list[Unit]) -> dict[str, Macro]:
    macros: dict[str, Macro] = {}
    for unit in units:
        for definition in unit.module.macros:
            macros[definition.name] = Macro(definition, unit, macros.get(definition.name))
    return macros
