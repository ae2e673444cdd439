"""What the site generator needs from the engine beyond its public interface. Not promised to users."""

from typing import NamedTuple

from engine.errors import Source
from engine.loaders import Loader
from engine.properties import check_properties
from engine.runtime.hosting import Hosting, Observer, Record
from engine.runtime.macros import Macro, signature
from engine.runtime.markup import Markup, html_of, plain
from engine.runtime.vtl.references import READERS
from engine.runtime.vtl.values import equal, is_true, text_of
from engine.syntax.languages import TEMPLATE_SUFFIXES
from engine.templates import Engine, Template, render_isolated

__all__ = [
    "TEMPLATE_SUFFIXES",
    "Hosting",
    "Loader",
    "MacroInfo",
    "Observer",
    "ParameterInfo",
    "Record",
    "Source",
    "check_properties",
    "compile_source",
    "equal",
    "is_true",
    "library_macros",
    "member",
    "render_isolated",
    "to_html",
    "to_text",
]


class ParameterInfo(NamedTuple):
    name: str
    required: bool
    catch_all: bool


class MacroInfo(NamedTuple):
    """A library macro. `source` is all the text that decides its behaviour."""

    name: str
    signature: str
    parameters: tuple[ParameterInfo, ...]
    doc: str
    path: str
    line: int
    source: str
    overrides: "MacroInfo | None"


def compile_source(engine: Engine, source: Source) -> Template:
    """A template that is part of a file, such as what follows its front matter."""
    return Template(engine._catalog, engine._catalog.parse(source, source.path))


def library_macros(engine: Engine) -> dict[str, MacroInfo]:
    """The global macros by name. This parses the libraries, but compiles nothing."""
    return {name: _describe(macro) for name, macro in engine._catalog.libraries().items()}


def _describe(macro: Macro) -> MacroInfo:
    definition, source = macro.definition, macro.unit.source
    parameters = [ParameterInfo(each.name, each.default is None, False) for each in definition.parameters]
    if definition.catch_all:
        parameters.append(ParameterInfo(definition.catch_all, False, True))
    return MacroInfo(
        macro.name,
        signature(definition),
        tuple(parameters),
        definition.doc,
        source.path,
        source.position(definition.at)[0],
        definition.source or source.text,
        _describe(macro.overrides) if macro.overrides else None,
    )


def member(value: object, name: str) -> object:
    """The sandboxed `$value.name`; None if it is absent."""
    return READERS[type(value)](value, name)


def to_text(value: object) -> str:
    """A value as VTL prints it, unescaped."""
    return plain(text_of(value) or "")


def to_html(value: object) -> Markup:
    """A value as VTL prints it with escaping on."""
    return Markup(html_of(text_of(value) or ""))
