"""What the site generator needs from the engine beyond its public interface. Not promised to users.

This module is for rendering, `embedding` for VTL in Markdown, `analysis` for checking templates, and
`tracing` for finding what wrote a part of the output.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, tzinfo
from typing import NamedTuple

from engine.environment import Engine, Template, render_isolated
from engine.errors import Source, TemplateError, nearest
from engine.languages.registry import TEMPLATE_SUFFIXES
from engine.languages.vtl.runtime.values import to_text
from engine.loaders import Loader, normalise
from engine.properties import check_properties
from engine.runtime.hosting import EACH, Hosting, Observer, Record
from engine.runtime.java.failures import JavaError
from engine.runtime.java_objects import with_java_methods
from engine.runtime.macros import signature
from engine.runtime.markup import names_script
from engine.runtime.script_urls import block_script_urls
from engine.runtime.units import Macro
from engine.tools import tools_for

__all__ = [
    "EACH",
    "TEMPLATE_SUFFIXES",
    "Hosting",
    "Loader",
    "MacroInfo",
    "Observer",
    "ParameterInfo",
    "Record",
    "Source",
    "block_script_urls",
    "check_properties",
    "compile_source",
    "in_hash_order",
    "library_macros",
    "library_warnings",
    "names_script",
    "nearest",
    "normalise",
    "parse_java_date",
    "render_isolated",
    "to_text",
    "tools_for",
    "with_java_methods",
]


class ParameterInfo(NamedTuple):
    """One parameter of a library macro."""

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


def parse_java_date(text: str, pattern: str, zone: tzinfo) -> datetime | None:
    """The date that a text spells in a pattern of Java's `SimpleDateFormat`, or None."""
    from engine.runtime.java.date_parsing import parse_date

    try:
        return parse_date(text, pattern, zone)
    except JavaError:
        return None


def in_hash_order(texts: Iterable[str]) -> list[str]:
    """The distinct texts in the order of a `java.util.HashSet` to which they were added."""
    from engine.runtime.java.equality import hash_code

    codes = {text: hash_code(text) & 0xFFFFFFFF for text in texts}
    buckets = 16
    while len(codes) > buckets * 3 // 4:
        buckets *= 2
    return sorted(codes, key=lambda text: (codes[text] ^ codes[text] >> 16) % buckets)


def library_macros(engine: Engine) -> dict[str, MacroInfo]:
    """The global macros by name. This parses the libraries, but compiles nothing."""
    return {name: _describe(macro) for name, macro in engine._catalog.libraries().items()}


def library_warnings(engine: Engine, has_objects: bool) -> Iterator[tuple[str, TemplateError]]:
    """The mistakes in the libraries' text, each with its name. No render reports these.

    `has_objects` says that templates are given Python objects of any kind.
    """
    macros = engine._catalog.libraries()
    for unit in dict.fromkeys(macro.unit for macro in macros.values()):
        for mistake in unit.module.mistakes:
            if mistake.applies(macros, (), has_objects):
                yield mistake.name, mistake.error(unit.source)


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
