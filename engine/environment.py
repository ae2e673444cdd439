"""Engine and Template, which programs use, and the parsed templates that an engine keeps."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NoReturn

from engine import compiler
from engine.errors import LimitError, Source, TemplateError, TemplateNotFound, nearest, past_limit
from engine.ir import FrontEnd, Module, Options, Tracer
from engine.languages.registry import parse
from engine.loaders import FileLoader, Loader, normalise
from engine.properties import FREEMARKER_SETTINGS, Properties, resolve
from engine.runtime import sandbox
from engine.runtime.hosting import UNHOSTED, Hosting, Observer
from engine.runtime.jumps import Jump
from engine.runtime.render import Render
from engine.runtime.tracebacks import explain
from engine.runtime.units import Additions, Catalog, Macro, MacroFunction, Unit

DEFAULT_LIBRARIES = ("velocimacros.vtl", "VM_global_library.vm")


class Template:
    """A parsed template, which any number of threads can render at once."""

    def __init__(self, catalog: Catalog, unit: Unit, convert: Callable[[str], str] | None = None) -> None:
        self._catalog = catalog
        self._unit = unit
        self._convert = convert

    def render(self, context: Mapping[str, object] | None = None) -> str:
        """The template's output. The context itself is not changed, though a list or map in it can be."""
        render = Render(self._catalog, _variables_of(context), UNHOSTED)
        if self._catalog.has_tools:
            from engine.tools.toolbox import add_tools

            add_tools(render)
        return _run(render, self._unit)


class Engine:
    """The entry point: it reads templates from a loader, and keeps them compiled.

    `properties` holds Velocity's properties, or is the path of a velocity.properties file.
    `compat` is the version of Velocity to follow: "2" or "1.7".
    `tools` gives each template VelocityTools, such as `$esc` and `$date`.
    `macros` makes Python functions macros of all three languages, by name.
    `methods`, `functions` and `tags` add Python functions to jetbrick templates, by name.
    """

    def __init__(
        self,
        loader: Loader | None = None,
        *,
        properties: Mapping[str, object] | str | os.PathLike[str] | None = None,
        compat: str = "2",
        autoescape: bool = False,
        tools: bool = False,
        macros: Mapping[str, Callable[..., object]] | None = None,
        methods: Mapping[str, Callable[..., object]] | None = None,
        functions: Mapping[str, Callable[..., object]] | None = None,
        tags: Mapping[str, Callable[..., object]] | None = None,
    ) -> None:
        if compat not in ("2", "1.7"):
            raise TemplateError(f'compat must be "2" or "1.7", not {compat!r}')
        _check_sources(loader, properties)
        _check_flags(autoescape=autoescape, tools=tools)
        _check_functions(macros=macros, methods=methods, functions=functions, tags=tags)
        values = resolve(properties, legacy=compat == "1.7", has_loader=loader is not None)
        roots = values["resource.loader.file.path"]
        if loader is not None and roots:
            raise TemplateError("give either a loader or the property resource.loader.file.path, not both")
        if loader is None:
            loader = FileLoader(*roots)
        if values["resource.default_encoding"] != "utf-8":
            loader = loader.with_encoding(values["resource.default_encoding"])
        additions = Additions(dict(methods or ()), dict(functions or ()), dict(tags or ()))
        self._catalog = LoaderCatalog(loader, values, compat == "1.7", autoescape, additions)
        self._catalog.has_tools = tools
        for name, function in (macros or {}).items():
            self._catalog.add_python_macro(name, function)
        if any(values[f"freemarker.{name}"] is not None for name in FREEMARKER_SETTINGS):
            from engine.languages.ftl.runtime.settings import configure

            configure(self._catalog)

    def get_template(self, name: str) -> Template:
        """The loader's template of that name. The suffix picks the language."""
        _check_texts(name=name)
        unit = self._catalog.find_unit(name, 0, UNHOSTED.observer) or self._catalog.not_found(name)
        return Template(self._catalog, unit)

    def from_string(self, text: str, name: str = "<string>") -> Template:
        """A template from text. Errors show the name, and its suffix picks the language."""
        _check_texts(text=text, name=name)
        return Template(self._catalog, self._catalog.parse(Source(text, name), name))


def _variables_of(context: Any) -> dict[str, object]:
    try:
        return dict(context or ())
    except (TypeError, ValueError) as error:
        message = f"the context must map names to values, and not be a {type(context).__name__}"
        raise TemplateError(message, 'write render({"name": value})') from error


def _check_sources(loader: Any, properties: object) -> None:
    if loader is not None and not callable(getattr(loader, "load", None)):
        hint = "write DictLoader(templates)" if isinstance(loader, Mapping) else "write FileLoader(folder)"
        raise TemplateError(f"loader must be a Loader, not {type(loader).__name__}", hint)
    if isinstance(loader, type):
        raise TemplateError("loader must be a Loader, not its class", f"write {loader.__name__}(...)")
    if loader is not None and not sandbox.accepts(loader.load, 2):
        raise TemplateError("a loader's method must be load(name, level=0)")
    if not isinstance(properties, Mapping | str | os.PathLike | None):
        raise TemplateError(f"properties must be a mapping or a path, not {type(properties).__name__}")


def _check_texts(**texts: object) -> None:
    for name, value in texts.items():
        if not isinstance(value, str):
            raise TemplateError(f"a template's {name} must be a str, not {type(value).__name__}")


def _check_flags(**flags: object) -> None:
    for name, value in flags.items():
        if not isinstance(value, int | None):
            raise TemplateError(f"{name} must be True or False, not {value!r}")


def _check_functions(**arguments: object) -> None:
    for argument, functions in arguments.items():
        if not isinstance(functions, Mapping | None):
            raise TemplateError(
                f"{argument} must map names to functions, and not be a {type(functions).__name__}"
            )
        for name, function in (functions or {}).items():
            if not isinstance(name, str) or not callable(function):
                raise TemplateError(f"{argument} must map names to functions, but has {name!r}: {function!r}")


def render_isolated(template: Template, context: Mapping[str, object], hosting: Hosting) -> str:
    """Renders for a host, and puts back every list, map and set that the template changed."""
    render = Render(template._catalog, dict(context), hosting)
    render.journal = {}
    try:
        output = _run(render, template._unit)
        return render.resolve_url_marks(template._convert(output)) if template._convert else output
    finally:
        render.undo_changes()


def _run(render: Render, unit: Unit) -> str:
    out: list[str] = []
    try:
        render.run(unit, out)
    except Jump:
        pass
    except Exception as error:
        explained = explain(error, unit.source)
        raise explained.with_traceback(None) from explained.__cause__
    finally:
        render.links.clear()
        del render.links.render  # Without this cycle, the render's data is freed at once.
    if sum(map(len, out)) > (limit := render.properties["runtime.max_output_size"]):
        raise unit.source.locate(past_limit("the output is too long", "runtime.max_output_size", limit), 0)
    return render.resolve_url_marks("".join(out))


class CompiledUnit:
    """The Unit of one source: parsed at once, and compiled when it first runs."""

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
        with self._bounded():
            return compiler.compile_template(self.module, self.source, self.options)

    def compile_macro(self, macro: Macro) -> MacroFunction:
        with self._bounded():
            return compiler.compile_macro(macro, self.module, self.source, self.options)

    @contextmanager
    def _bounded(self) -> Iterator[None]:
        try:
            yield
        except RecursionError:
            error = LimitError("this is nested more deeply than Python's recursion limit allows")
            raise self.source.locate(error, 0) from None


class LoaderCatalog:
    """The Catalog that keeps the templates that it has read from a loader. Threads may share it."""

    def __init__(
        self, loader: Loader, properties: Properties, legacy: bool, autoescape: bool, additions: Additions
    ) -> None:
        self.loader = loader
        self.properties = properties
        self.legacy = legacy
        self.autoescape = autoescape
        self.additions = additions
        self.has_tools = False
        self.state: dict[Any, Any] = {}
        self.tracer: Tracer | None = None  # for the templates that are parsed from now on
        self._cached: bool = properties["resource.loader.file.cache"]
        self._sources: dict[tuple[str, int], Source] = {}
        self._units: dict[tuple[str, int], CompiledUnit] = {}
        self.python_macros: dict[str, Macro] = {}
        self._libraries: tuple[list[CompiledUnit], dict[str, Macro]] | None = None

    def add_python_macro(self, name: str, function: Callable[..., object]) -> None:
        """Adds a global macro, which a library's of the same name overrides."""
        from engine.python_macros import PythonUnit

        (self.python_macros[name],) = PythonUnit(name, function, self.options("<python>")).macros

    def parse(
        self, source: Source, name: str, level: int = 0, front_end: FrontEnd | None = None
    ) -> CompiledUnit:
        return CompiledUnit(source, self.options(name, level, front_end))

    def options(self, name: str, level: int = 0, front_end: FrontEnd | None = None) -> Options:
        return Options(name, level, self.properties, self.legacy, self.autoescape, front_end, self.tracer)

    def find_source(self, name: str, level: int, observer: Observer, fresh: bool = False) -> Source | None:
        name = normalise(name)
        observer.read_template(name)
        source = self._sources.get((name, level)) if self._cached and not fresh else None
        if source is None and (source := self.loader.load(name, level)):
            if not isinstance(getattr(source, "text", None), str):
                message = f"the loader gave no Source with a text for {name!r}"
                raise TemplateError(message, "return Source(text, path), where the text is a str")
            self._sources[name, level] = source
        return source

    def find_unit(
        self, name: str, level: int, observer: Observer, fresh: bool = False
    ) -> CompiledUnit | None:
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
        raise TemplateNotFound(name, nearest(name, self.loader.names(), "{!r}"))

    def libraries(self) -> Mapping[str, Macro]:
        reload = self.properties["velocimacro.library.autoreload"]
        if self._libraries is None or reload:
            units = list(self._library_units(reload))
            if self._libraries is None or units != self._libraries[0]:
                self._libraries = units, _merge(units, self.python_macros)
        return self._libraries[1]

    def _library_units(self, fresh: bool) -> Iterator[CompiledUnit]:
        names = self.properties["velocimacro.library.path"]
        for name in names or DEFAULT_LIBRARIES:
            if unit := self.find_unit(name, 0, UNHOSTED.observer, fresh):
                yield unit
            elif names:
                self.not_found(name)


def _merge(units: list[CompiledUnit], python_macros: Mapping[str, Macro]) -> dict[str, Macro]:
    macros = dict(python_macros)
    for unit in units:
        for definition in unit.module.macros:
            macros[definition.name] = Macro(definition, unit, macros.get(definition.name))
    return macros
