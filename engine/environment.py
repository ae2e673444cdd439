"""The engine and its templates, as Python programs see them."""

import os
from collections.abc import Callable, Mapping

from engine.errors import Source, TemplateError, past_limit
from engine.loaders import FileLoader, Loader
from engine.properties import resolve
from engine.runtime.hosting import UNHOSTED, Hosting
from engine.runtime.jumps import Jump
from engine.runtime.render import Render
from engine.runtime.tracebacks import explain
from engine.units import Additions, Catalog, Unit


class Template:
    """A parsed template, which any number of threads can render at once."""

    def __init__(self, catalog: Catalog, unit: Unit, convert: Callable[[str], str] | None = None) -> None:
        self._catalog = catalog
        self._unit = unit
        self._convert = convert

    def render(self, context: Mapping[str, object] | None = None) -> str:
        """The template's output. The context itself is not changed, though a list or map in it can be."""
        return _run(Render(self._catalog, dict(context or ()), UNHOSTED), self._unit)


class Engine:
    """Reads templates from a loader, and keeps them compiled.

    `properties` holds Velocity's properties, or is the path of a velocity.properties file.
    `compat` is the version of Velocity to follow: "2" or "1.7".
    `methods`, `functions` and `tags` add Python functions to jetbrick templates, by name.
    """

    def __init__(
        self,
        loader: Loader | None = None,
        *,
        properties: Mapping[str, object] | str | os.PathLike[str] | None = None,
        compat: str = "2",
        autoescape: bool = False,
        methods: Mapping[str, Callable[..., object]] | None = None,
        functions: Mapping[str, Callable[..., object]] | None = None,
        tags: Mapping[str, Callable[..., object]] | None = None,
    ) -> None:
        if compat not in ("2", "1.7"):
            raise TemplateError(f'compat must be "2" or "1.7", not {compat!r}')
        values = resolve(properties, legacy=compat == "1.7")
        roots = values["resource.loader.file.path"]
        if loader is not None and roots:
            raise TemplateError("give either a loader or the property resource.loader.file.path, not both")
        if loader is None:
            loader = FileLoader(*roots)
        if values["resource.default_encoding"] != "utf-8":
            loader = loader.with_encoding(values["resource.default_encoding"])
        additions = Additions(dict(methods or ()), dict(functions or ()), dict(tags or ()))
        self._catalog = Catalog(loader, values, compat == "1.7", autoescape, additions)

    def get_template(self, name: str) -> Template:
        """The loader's template of that name. The suffix picks the language."""
        unit = self._catalog.find_unit(name, 0, UNHOSTED.observer) or self._catalog.not_found(name)
        return Template(self._catalog, unit)

    def from_string(self, text: str, name: str = "<string>") -> Template:
        """A template from text. Errors show the name, and its suffix picks the language."""
        return Template(self._catalog, self._catalog.parse(Source(text, name), name))


def render_isolated(template: Template, context: Mapping[str, object], hosting: Hosting) -> str:
    """Render for a host, and put back every list, map and set that the template changed."""
    render = Render(template._catalog, dict(context), hosting)
    render.journal = {}
    try:
        output = _run(render, template._unit)
        return render.settle_urls(template._convert(output)) if template._convert else output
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
    return render.settle_urls("".join(out))
