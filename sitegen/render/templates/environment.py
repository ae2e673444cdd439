"""A site's layouts and macro libraries, and the engines that compile them on first use."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from engine import Engine, TemplateError
from engine.host import MacroInfo, check_properties, library_macros
from sitegen.content.files.names import MARKDOWN_SUFFIXES, TEMPLATE_SUFFIXES
from sitegen.diagnostics import SiteError
from sitegen.plugins.api import Additions, macros_of
from sitegen.render.templates.loader import SiteLoader
from sitegen.sources.tree import SourceTree

_MACROS = "@macros/"
_LIBRARY_PROPERTIES = ("velocimacro.library", "velocimacro.library.path")


class TemplateEnvironment:
    """Finds a site's templates and macros. It is kept until a template changes, so each is compiled once."""

    def __init__(self, sources: SourceTree, plugins: Sequence[Additions] = ()) -> None:
        self.sources = sources
        self.plugin_macros = macros_of(plugins)
        self._engines: dict[bool, Engine] = {}

    def paths(self, name: str) -> list[str]:
        """The files behind a template's name; the one that counts is first."""
        if not name.startswith(_MACROS):
            return self.sources.find(f"layouts/{name}")
        number, _, below = name[len(_MACROS) :].partition("/")
        layers = [layer for index, layer in enumerate(self.sources.layers) if str(index) == number]
        return [path for layer in layers if (path := f"{layer}macros/{below}") in self.sources.digests]

    def find_layout(self, name: str) -> str:
        """The file's name for a layout's, or "". A site's layout in any language beats its theme's."""
        stem = name.removesuffix(".html")
        suffixes = (*TEMPLATE_SUFFIXES, *map(str.upper, TEMPLATE_SUFFIXES))
        names = [name] if name.endswith(suffixes) else [stem + suffix for suffix in suffixes]
        found = {candidate: self.sources.find(f"layouts/{candidate}") for candidate in names}
        for layer in self.sources.layers:
            for candidate, paths in found.items():
                if any(path.startswith(f"{layer}layouts/") for path in paths):
                    return candidate
        return ""

    @cached_property
    def macro_libraries(self) -> list[str]:
        """The names of the macro libraries, each after those that it overrides.

        Those in the settings come first, then those of the furthest theme, and the site's own last.
        """
        velocity = self.sources.settings.velocity
        named: list[str] = []
        for value in (velocity[key] for key in _LIBRARY_PROPERTIES if velocity.get(key)):
            named += [str(name).strip() for name in (value.split(",") if isinstance(value, str) else value)]
        return named + [
            f"{_MACROS}{index}/{name}"
            for index, layer in reversed(list(enumerate(self.sources.layers)))
            for name in self.sources.names(layer, "macros")
            if not name.lower().endswith(MARKDOWN_SUFFIXES)
        ]

    @cached_property
    def properties(self) -> dict[str, Any]:
        settings, velocity = self.sources.settings, self.sources.settings.velocity
        properties = {key: velocity[key] for key in velocity if key not in ("compat", *_LIBRARY_PROPERTIES)}
        if problems := check_properties(properties):
            raise SiteError(*(settings.error(f"velocity.{key}", problem) for key, problem in problems))
        return properties

    def engine(self, autoescape: bool) -> Engine:
        if autoescape not in self._engines:
            self._engines[autoescape] = Engine(
                SiteLoader(self.sources, self.paths),
                properties={**self.properties, _LIBRARY_PROPERTIES[0]: self.macro_libraries},
                compat=str(self.sources.settings.velocity.get("compat", "2")),
                autoescape=autoescape,
                macros=self.plugin_macros,
            )
        return self._engines[autoescape]

    @cached_property
    def parsed_macros(self) -> dict[str, MacroInfo]:
        """As `macros`, but empty while a library does not parse, for a caller that reports that elsewhere."""
        try:
            return self.macros
        except (TemplateError, SiteError):
            return {}

    @cached_property
    def macros(self) -> dict[str, MacroInfo]:
        return library_macros(self.engine(self.sources.settings.autoescape))
