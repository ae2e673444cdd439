"""What the generator's checks need: templates' outlines, and the runtime's rules for names and calls."""

import inspect

from engine.analysis.outline import Call, Include, MethodCall, Outline, Place, Read, Scope
from engine.environment import Engine
from engine.errors import Source, misspelling_of
from engine.host.embedding import Embedded, embedded_template, nodes
from engine.ir import MacroDefinition
from engine.languages.registry import language_of
from engine.languages.vtl.analysis import VelocityVisitor
from engine.languages.vtl.runtime.hints import FOREIGN_PROPERTIES, path_hint
from engine.languages.vtl.runtime.missing_members import describe_missing, is_of_another_type
from engine.languages.vtl.runtime.references import MAP_METHODS, member
from engine.languages.vtl.runtime.scopes import Foreach
from engine.languages.vtl.syntax.parser import Parser
from engine.runtime.hosting import EACH, Record
from engine.runtime.java.methods import find_method
from engine.runtime.macros import plan_arguments, signature
from engine.runtime.members import member_names
from engine.tools.tool import Tool, close_key, describe_unknown_key, items_of

__all__ = [
    "EACH",
    "FOREIGN_PROPERTIES",
    "MAP_METHODS",
    "Call",
    "Foreach",
    "Include",
    "MacroDefinition",
    "MethodCall",
    "Outline",
    "Place",
    "Read",
    "Scope",
    "Tool",
    "close_key",
    "describe_missing",
    "describe_unknown_key",
    "is_of_another_type",
    "items_of",
    "language_of",
    "member",
    "member_names",
    "method_parameters",
    "misspelling_of",
    "outline_embedded",
    "outline_template",
    "path_hint",
    "plan_arguments",
    "signature",
]

_MOST_JAVA_PARAMETERS = 4


def method_parameters(kind: type, name: str) -> list[tuple[str, ...]]:
    """The parameters of each form of a method: by their names for a record's, and their types for Java's."""
    if issubclass(kind, Record):
        if name not in kind.methods:
            return []
        _, *parameters = inspect.signature(kind.methods[name]).parameters.values()
        return [tuple(each.name + "..." * (each.kind is each.VAR_POSITIONAL) for each in parameters)]
    methods = (find_method(kind, name, count) for count in range(_MOST_JAVA_PARAMETERS + 1))
    return [each.parameters for method in methods if method for each in method.overloads]


def outline_template(engine: Engine, source: Source, name: str, language: str) -> Outline:
    """The outline of a template.

    Raises TemplateError if it does not parse. Relative names in it count from `name`.
    """
    outline = Outline(source, language)
    unit = engine._catalog.parse(source, name if language_of(name) == language else f"{name}.{language}")
    outline.mistakes = unit.module.mistakes
    with unit._bounded():
        # Each of these imports a whole language, which most sites never use.
        if language == "ftl":
            from engine.languages.ftl.analysis import FreeMarkerVisitor

            FreeMarkerVisitor(outline, name).module(unit.module)
        elif language == "jetx":
            from engine.languages.jetx.analysis import JetbrickVisitor

            JetbrickVisitor(outline, name).module(unit.module)
        else:
            body = Parser(source, unit.options, source.text).template()
            VelocityVisitor(outline, unit.module, unit.options).template(body)
    return outline


def outline_embedded(engine: Engine, source: Source, embedded: Embedded) -> Outline:
    """The outline of the VTL inside a document of another kind."""
    outline, body = Outline(source, "vtl"), list[nodes.Statement]()

    def keep(parsed: list[nodes.Statement]) -> list[nodes.Statement]:
        body.extend(parsed)
        return parsed

    unit = embedded_template(engine, source, embedded, keep)._unit
    outline.mistakes = unit.module.mistakes
    VelocityVisitor(outline, unit.module, unit.options).template(body)
    return outline
