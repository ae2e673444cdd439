"""Starting a template or a macro in its namespace, and what #include and #import do."""

from collections.abc import Iterator, Sequence
from typing import Any

from engine.errors import Source, TemplateError
from engine.ir import FrontEnd, Options
from engine.languages.ftl.runtime.printing import string_of
from engine.languages.ftl.runtime.scopes import (
    MACRO,
    NAMESPACE,
    UNIT,
    Frame,
    LoopVariables,
    Namespace,
    assign_global,
    own_variables,
    scopes_of,
    shared_with_other_languages,
)
from engine.languages.ftl.runtime.values import BOOLEAN_WORDS, Routine, truth
from engine.languages.registry import TEMPLATE_SUFFIXES, language_of
from engine.loaders import normalise
from engine.runtime.hosting import Record
from engine.runtime.markup import plain
from engine.runtime.render import Render
from engine.runtime.units import Macro, Unit


def is_freemarker(unit: Unit) -> bool:
    return unit.options.front_end is not None or language_of(unit.name) == "ftl"


def enter_template(render: Render, frame: Frame) -> None:
    """Sets up the frame of a template that starts.

    A template that another language includes keeps its variables where that language does.
    """
    unit = frame[UNIT] = render.units[-1]
    if NAMESPACE not in frame:
        is_included = len(render.units) > 1 and isinstance(render.variables, dict)
        frame[NAMESPACE] = render.variables if is_included else scopes_of(render).main
    if unit.macros:
        render.spend(len(unit.macros))
        for index in range(len(unit.macros)):
            define_macro(render, frame, index)


def define_macro(render: Render, frame: Frame, index: int) -> None:
    macro = frame[UNIT].macros[index]
    frame[NAMESPACE][macro.name] = macro
    scopes_of(render).defined_in[macro] = frame[NAMESPACE]


def enter_macro(render: Render, frame: Frame) -> None:
    frame[NAMESPACE] = defining_namespace(render, frame[MACRO])


def defining_namespace(render: Render, macro: Macro) -> Namespace:
    """The namespace that a macro runs in.

    A library's own statements run once in a render, before the first call of one of its macros.
    """
    scopes = scopes_of(render)
    namespace = scopes.defined_in.get(macro)
    if namespace is None:
        namespace = scopes.defined_in[macro] = _load(render, macro.unit, scopes.libraries)
    return namespace


def _load(render: Render, unit: Unit, loaded: dict[Unit, Namespace]) -> Namespace:
    if unit not in loaded:
        namespace = loaded[unit] = {}
        if is_freemarker(unit):
            render.run(unit, [], {NAMESPACE: namespace}, defines=False)
        else:
            namespace.update((macro.name, macro) for macro in unit.macros)
    return loaded[unit]


def resolve(name: str, base: str) -> str:
    """The full name of a template.

    A name that does not start with / is relative to the template that holds it.
    """
    return name if name.startswith("/") else base[: base.rfind("/") + 1] + name


def absolute_name(render: Render, own_name: str, name: object, base: object = "") -> str:
    start = resolve(string_of(render, base), own_name)
    path = resolve(string_of(render, name), start)
    render.make_text(len(path))
    return "/" + normalise(path) + "/" * path.endswith("/")


def _find_unit(render: Render, name: str, front_end: FrontEnd, level: int = 0) -> Unit | None:
    """The template of that name, if there is one.

    A file whose suffix names no language, such as header.html, is FreeMarker when FreeMarker reads it.
    """
    if name.lower().endswith(TEMPLATE_SUFFIXES):
        return render.find_unit(name, level)
    catalog = render.catalog
    source = catalog.find_source(name, level, render.hosting.observer)
    if source is None:
        return None
    unit: Unit | None = catalog.state.get((front_end, name, level))
    if unit is None or unit.source != source:
        unit = catalog.state[front_end, name, level] = catalog.parse(source, name, level, front_end)
    return unit


class Origin:
    """The template that a directive is written in, and the front end for the files that it names."""

    def __init__(self, options: Options, front_end: FrontEnd) -> None:
        self.name = options.name
        self.level = options.level
        self.front_end = front_end
        self.is_library = options.name in options.properties["velocimacro.library.path"]

    def paths(self, name: str) -> Iterator[str]:
        """Where to look for a file. In `a/b/*/c.ftl`, the star is a/b and then each folder above it."""
        above, _, below = f"/{resolve(name, self.name)}".rpartition("/*/")
        folders = [folder for folder in above.split("/") if folder not in ("", "*")]
        for count in range(len(folders), -1, -1):
            yield "/".join([*folders[:count], below]).lstrip("/")
        if self.is_library:  # A host may keep the macro libraries apart from the other templates.
            yield name

    def find(self, render: Render, name: object, parsed: bool = True) -> Unit | Source | None:
        for path in self.paths(plain(string_of(render, name))):
            render.spend(20 + len(path))
            found = (
                _find_unit(render, normalise(path), self.front_end) if parsed else render.find_source(path)
            )
            if found:
                return found
        return None

    def get(self, render: Render, name: object, parsed: bool = True) -> Any:
        found = self.find(render, name, parsed)
        return found or render.catalog.not_found(self._title(plain(string_of(render, name))))

    def _title(self, name: str) -> str:
        return name if self.is_library else normalise(next(self.paths(name)))


class Included(Routine):
    """A template, ready to run among the variables of some place."""

    __slots__ = ("namespace", "own", "unit")

    def __init__(self, unit: Unit | Source, frame: Frame, loop_variables: LoopVariables) -> None:
        self.unit = unit
        self.namespace = frame[NAMESPACE]
        self.own = own_variables(frame, loop_variables)

    def write(self, render: Render, out: list[str]) -> None:
        if isinstance(self.unit, Source):
            out.append(self.unit.text)
        elif is_freemarker(self.unit):
            render.run(self.unit, out, {**self.own, NAMESPACE: self.namespace})
        else:
            with shared_with_other_languages(render, self.namespace, self.own):
                render.run(self.unit, out)

    def run(
        self, render: Render, out: list[str], body: Any, arguments: Sequence[object], names: tuple[str, ...]
    ) -> None:
        self.write(render, out)
        if body is not None:
            body.call(out)


def include(
    render: Render,
    out: list[str],
    frame: Frame,
    loop_variables: LoopVariables,
    origin: Origin,
    name: object,
    parse: object,
    ignore_missing: object,
) -> None:
    parsed = truth(BOOLEAN_WORDS.get(parse.lower(), parse) if isinstance(parse, str) else parse)
    if found := (origin.find if truth(ignore_missing) else origin.get)(render, name, parsed):
        Included(found, frame, loop_variables).write(render, out)


def overridden_template(
    render: Render, frame: Frame, loop_variables: LoopVariables, origin: Origin
) -> Included:
    unit = _find_unit(render, origin.name, origin.front_end, origin.level + 1)
    if unit is None:
        raise TemplateError(f"<@super/> has nothing to render: {origin.name!r} overrides no other template")
    return Included(unit, frame, loop_variables)


def import_as(render: Render, frame: Frame, origin: Origin, name: object, variable: str) -> None:
    scopes = scopes_of(render)
    namespace = frame[NAMESPACE][variable] = _load(render, origin.get(render, name), scopes.imported)
    if frame[NAMESPACE] is scopes.main:  # What the main template imports, its libraries see too.
        assign_global(render, variable, namespace)


class OptionalTemplate(Record):
    """What .get_optional_template gives."""

    __slots__ = ("included",)

    def __init__(self, included: Included | None) -> None:
        self.included = included

    def field(self, name: str) -> object:
        if name == "import" and self.included and not isinstance(unit := self.included.unit, Source):
            return _Import(unit)
        return {"exists": self.included is not None, "include": self.included}.get(name)


class _Import(Routine):
    """The `import` method of an optional template."""

    __slots__ = ("unit",)
    is_function = True

    def __init__(self, unit: Unit) -> None:
        self.unit = unit

    def run(self, render: Render, *_: Any) -> Namespace:
        return _load(render, self.unit, scopes_of(render).imported)


def optional_template(
    render: Render,
    frame: Frame,
    loop_variables: LoopVariables,
    origin: Origin,
    name: object,
    options: object = None,
) -> OptionalTemplate:
    parsed = truth(options.get("parse", True)) if isinstance(options, dict) else True
    found = origin.find(render, name, parsed)
    return OptionalTemplate(Included(found, frame, loop_variables) if found else None)
