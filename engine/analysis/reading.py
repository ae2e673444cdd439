"""Parses a template as its engine would, and hands it to the walk for its language."""

from engine.analysis.findings import Outline
from engine.analysis.ftl import FreeMarkerWalk
from engine.analysis.jetx import JetbrickWalk
from engine.analysis.vtl import VelocityWalk
from engine.embedding import Embedded, embedded_template, nodes
from engine.errors import Source
from engine.syntax.languages import FRONT_ENDS
from engine.syntax.vtl.parser import Parser
from engine.templates import Engine

_LOWERED_WALKS = {"ftl": FreeMarkerWalk, "jetx": JetbrickWalk}


def language_of(name: str, otherwise: str = "vtl") -> str:
    """ "vtl", "ftl" or "jetx", by the name's suffix."""
    package = FRONT_ENDS.get(name[name.rfind(".") :].lower())
    return package.rpartition(".")[2] if package else otherwise


def outline_template(engine: Engine, source: Source, name: str, language: str) -> Outline:
    """Raises TemplateError if it does not parse. Relative names in it count from `name`."""
    outline = Outline(source, language)
    unit = engine._catalog.parse(source, name if language_of(name) == language else f"{name}.{language}")
    outline.mistakes = unit.module.mistakes
    with unit._bounded():
        if language in _LOWERED_WALKS:
            _LOWERED_WALKS[language](outline, name).module(unit.module)
        else:
            body = Parser(source, unit.options, source.text).template()
            VelocityWalk(outline, unit.module, unit.options).template(body)
    return outline


def outline_embedded(engine: Engine, source: Source, embedded: Embedded) -> Outline:
    """The same for the VTL inside a document of another kind."""
    outline, body = Outline(source, "vtl"), list[nodes.Statement]()

    def keep(parsed: list[nodes.Statement]) -> list[nodes.Statement]:
        body.extend(parsed)
        return parsed

    unit = embedded_template(engine, source, embedded, keep)._unit
    outline.mistakes = unit.module.mistakes
    VelocityWalk(outline, unit.module, unit.options).template(body)
    return outline
