"""The context that templates share, and how one template reaches another."""

import posixpath
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ClassVar

from engine.errors import Source, TemplateError
from engine.languages.jetx.runtime.values import Origin, kind_of
from engine.languages.registry import TEMPLATE_SUFFIXES
from engine.loaders import normalise
from engine.runtime.hosting import Record
from engine.runtime.java.charsets import checked_charset
from engine.runtime.java.collections import OrderedSet
from engine.runtime.markup import plain
from engine.runtime.render import Render
from engine.runtime.units import Unit

_PARENTS = "jetbrick parent contexts"
_OTHER_SUFFIXES = "jetbrick templates with other suffixes"


def variable_name(name: object) -> str:
    # Names that start with "@" are the engine's own.
    if not isinstance(name, str) or name.startswith("@"):
        raise TemplateError(
            f"a name in the context must be text that does not start with @, not {kind_of(name)}"
        )
    return plain(name)


class Context(Record):
    """The variable `context`."""

    __slots__ = ("_render",)

    def __init__(self, render: Render) -> None:
        self._render = render

    def field(self, name: str) -> object:
        return None if name.startswith("@") else self._render.variables.get(name)

    def fields(self) -> Iterable[str]:
        return sorted(name for name in self._render.variables if not str(name).startswith("@"))

    def assign(self, name: object, value: object) -> None:
        self._render.variables[variable_name(name)] = value

    def put_all(self, values: object) -> None:
        for name, value in _entries(values):
            self.assign(name, value)

    def __str__(self) -> str:
        return "context"

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "put": assign,
        "putAll": put_all,
        "putAsParents": lambda self, name, value: put(self._render, name, value),
        "keySet": lambda self: OrderedSet(self.fields()),
    }


def _entries(values: object) -> list[tuple[str, object]]:
    if values is not None and not isinstance(values, Mapping):
        raise TemplateError(f"the parameters must be a map, not {kind_of(values)}")
    return [(variable_name(name), value) for name, value in (values or {}).items() if name is not None]


def put(render: Render, *pairs: object) -> None:
    """#put: sets names in this template's context, and in those of all that include it."""
    for name, value in zip(pairs[::2], pairs[1::2], strict=True):
        for variables in (render.variables, *render.state.get(_PARENTS, ())):
            variables[variable_name(name)] = value


@contextmanager
def child_context(render: Render, parameters: object) -> Iterator[None]:
    """Runs a block in a context of its own. A parameter that is null hides nothing."""
    inner = {**render.variables, **{name: value for name, value in _entries(parameters) if value is not None}}
    render.spend(len(inner) // 8)
    parents: list[dict[str, Any]] = render.state.setdefault(_PARENTS, [])
    parents.append(render.variables)
    render.variables = inner
    try:
        yield
    finally:
        render.variables = parents.pop()


def find_file(
    render: Render, origin: Origin, name: object, load: Callable[[str], Source | None] | None = None
) -> tuple[str, Source]:
    """A file's full name and text.

    A name is looked up beside the template that gives it, and then from the root.
    """
    if not isinstance(name, str):
        raise TemplateError(f"a file's name must be text, not {kind_of(name)}")
    beside = normalise(posixpath.join(posixpath.dirname(origin.name), plain(name)))
    from_root = () if name.startswith((".", "/")) else (normalise(plain(name)),)
    for candidate in dict.fromkeys((beside, *from_root)):
        if source := (load or render.find_source)(candidate):
            return candidate, source
    return render.catalog.not_found(beside)


def read_as(render: Render, origin: Origin, name: object, encoding: str) -> str:
    def load(path: str) -> Source | None:
        render.hosting.observer.read_template(path)
        return render.catalog.loader.with_encoding(checked_charset(encoding)).load(path)

    render.spend(100)
    return find_file(render, origin, name, load)[1].text


def find_template(render: Render, origin: Origin, name: object) -> Unit:
    """The template that an include names.

    A file such as header.html is in the language of the template that includes it.
    """
    path, source = find_file(render, origin, name)
    if path.lower().endswith((*TEMPLATE_SUFFIXES, ".vtl")):
        return render.get_unit(path)
    units: dict[str, Unit] = render.catalog.state.setdefault(_OTHER_SUFFIXES, {})
    if path not in units or units[path].source != source:
        units[path] = render.catalog.parse(source, f"{path}.jetx")
    return units[path]


def include(render: Render, origin: Origin, out: list[str], name: object, parameters: object = None) -> None:
    unit = find_template(render, origin, name)
    render.spend(20)
    with child_context(render, parameters):
        render.run(unit, out)
