"""Lowers #macro, #function and the calls of macros."""

from collections.abc import Callable

from engine import ir
from engine.ir import FRAME, RENDER, Body, Call, Const, Do, Local
from engine.languages.ftl.runtime import calls, templates
from engine.languages.ftl.runtime.blocks import TRANSFORMS
from engine.languages.ftl.runtime.scopes import LoopVariable
from engine.languages.ftl.syntax import signatures
from engine.languages.ftl.syntax.elements import Element
from engine.languages.ftl.syntax.expressions import callee
from engine.languages.ftl.syntax.grammar import Node
from engine.languages.ftl.syntax.operands import closure, optional, required
from engine.languages.ftl.syntax.places import OpenMacro, Place

LowerChildren = Callable[[Element, Place], Body]


def definition(element: Element, place: Place, lower: LowerChildren) -> Body:
    if place.definition:
        raise place.error(f"a #{element.name} cannot be defined inside a macro or function", element.start)
    signature = signatures.read_signature(place.reader(element))
    own, at = OpenMacro(ir.Label(), element.name == "function"), element.start
    inside = Place(place.template, place.form, place.escaping, place.escapes, definition=own)
    inside = inside._replace(wants_escaping=place.wants_escaping)
    # A default can read the macro's namespace, so it is evaluated in the body, once that is known.
    body: list[ir.Statement] = [Do(Call(templates.enter_macro, (RENDER, FRAME), at))]
    body += _defaults(signature, inside, at)
    parameters = tuple(
        ir.Parameter(name, Const(None), place.written(default)) if default else ir.Parameter(name)
        for name, default in signature.defaults.items()
    )
    rules = calls.FUNCTION_RULES if own.is_function else calls.MACRO_RULES
    body += lower(element, inside)
    doc = signatures.documentation(element.comment)
    macros = place.template.macros
    macros.append(
        ir.MacroDefinition(
            signature.name, parameters, tuple(body), own.label, rules, at, signature.catch_all, doc
        )
    )
    return (Do(Call(templates.define_macro, (RENDER, FRAME, Const(len(macros) - 1)), at)),)


def _defaults(signature: signatures.Signature, place: Place, at: int) -> Body:
    values = {name: required(default, place) for name, default in signature.defaults.items() if default}
    if signature.looks_ahead():
        closures = ir.ListOf(tuple(map(closure, values.values())))
        return (Do(Call(calls.fill_defaults, (RENDER, FRAME, Const(tuple(values)), closures), at)),)
    return tuple(
        ir.If(((ir.IfPresent(Local(name), Const(False), Const(True)), (ir.Assign(Local(name), value),)),))
        for name, value in values.items()
    )


def call(element: Element, place: Place, lower: LowerChildren) -> Body:
    reader = place.reader(element)
    node = signatures.read_callee(reader)
    arguments = signatures.read_arguments(reader)
    names = signatures.read_names(reader) if reader.accept(";") and reader.peek().kind != "end" else []
    reader.finish()
    if not element.children:
        return _invoke(element, place, node, arguments, None)
    variables = [LoopVariable(name, place.template.new_key()) for name in names]
    inside, label = place.binding(*variables), None
    if (
        place.definition
        and not place.definition.is_function
        and _calls_macro(element)
        and _holds_return(element)
    ):
        label = ir.Label()  # As in FreeMarker, #return in a body leaves only the macro that runs the body.
        inside = inside._replace(definition=OpenMacro(label, False))
    body = ir.Closure(lower(element, inside), tuple(Local(each.key) for each in variables))
    invocation = _invoke(element, place, node, arguments, body)
    return (ir.Section(invocation, label),) if label else invocation


def _calls_macro(element: Element) -> bool:
    return element.name == "@" and element.tokens[0].text not in TRANSFORMS


def _holds_return(element: Element) -> bool:
    parts = (*element.children, *element.clauses)
    return any(each.name == "return" or (not _calls_macro(each) and _holds_return(each)) for each in parts)


def old_call(element: Element, place: Place) -> Body:
    """`<#call name(a, b)>`."""
    reader = place.reader(element)
    token = reader.peek()
    node = Node("variable", reader.name(), (), token.start, token.end)
    reader.accept("(")
    arguments = signatures.read_arguments(reader)
    reader.accept(")")
    reader.finish()
    return _invoke(element, place, node, arguments, None)


def _invoke(
    element: Element, place: Place, node: Node, arguments: signatures.Arguments, body: ir.Closure | None
) -> Body:
    site = calls.MacroCallSite(place.written(node), len(arguments.values), arguments.names, body is not None)
    values = tuple(optional(each, place) for each in arguments.values)
    return (ir.Invoke(site, values, element.start, body, callee(node, place)),)
