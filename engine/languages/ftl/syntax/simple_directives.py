"""Lowers what has no body: interpolations, assignments, #include, jumps and settings."""

from collections.abc import Callable

from engine import ir
from engine.errors import nearest
from engine.ir import FRAME, OUT, RENDER, SUBJECT, Body, Call, Const, Do, Expression
from engine.languages.ftl.runtime import blocks, printing, scopes, settings, templates
from engine.languages.ftl.runtime.values import as_number, missing
from engine.languages.ftl.syntax.elements import TRIMS, Element
from engine.languages.ftl.syntax.expressions import operation
from engine.languages.ftl.syntax.grammar import Node, Reader
from engine.languages.ftl.syntax.operands import optional, required
from engine.languages.ftl.syntax.places import Place

_ASSIGNING = ("=", "+=", "-=", "*=", "/=", "%=", "++", "--")


def _text(element: Element, place: Place) -> Body:
    return (ir.Text(element.text, element.start),) if element.text else ()


def _interpolation(element: Element, place: Place) -> Body:
    node = place.reader(element).interpolation(element.name)
    for placeholder, escape in reversed(place.escapes if element.name == "${" else ()):
        node = _substitute(escape, placeholder, node, element.start)
    value, at = required(node, place), node.start
    if place.escaping and place.form.name in ("HTML", "XHTML"):
        return (ir.Print(value, printing.write_html, True, at, plain_integers=False),)
    if place.escaping:
        value = Call(printing.in_format, (RENDER, value, Const(place.form)), at)
    return (ir.Print(value, printing.write_raw, False, at, plain_integers=False),)


def _substitute(escape: Node, placeholder: str, value: Node, at: int) -> Node:
    """The expression of an #escape, as if it were written around a value."""
    if escape[:2] == ("variable", placeholder):
        return value
    parts = tuple(_substitute(each, placeholder, value, at) for each in escape.parts)
    return escape._replace(parts=parts, start=value.start, end=value.end)


def local_name(reader: Reader, name: str, at: int) -> str:
    if name.startswith("@"):
        raise reader.error(f"the name of the local variable {name} cannot start with @", at)
    return name


def namespace_of(element: Element, reader: Reader, place: Place) -> tuple[Body, Expression]:
    """Reads the `in namespace` that may end an assignment. Gives what evaluates it, and where it is then."""
    if element.name == "local" and not place.definition:
        raise place.error("#local can only be used inside a macro or function", element.start, "use #assign")
    if element.name != "assign" or not reader.accept("in"):
        reader.finish()
        return (), ir.Local(scopes.NAMESPACE)
    node, held = reader.expression(), ir.Local(place.template.new_key())
    reader.finish()
    return (ir.Assign(held, Call(scopes.as_namespace, (RENDER, required(node, place)), node.start)),), held


def store(element: Element, namespace: Expression, name: str, value: Expression) -> ir.Statement:
    if element.name == "local":
        return ir.Assign(ir.Local(name), value)
    if element.name == "global":
        return Do(Call(scopes.assign_global, (RENDER, Const(name), value), element.start))
    return Do(Call(dict.__setitem__, (namespace, Const(name), value), element.start))


def target_name(element: Element, reader: Reader) -> str:
    at = reader.peek().start
    name = reader.name_or_string()
    return local_name(reader, name, at) if element.name == "local" else name


def assignments(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    found: list[tuple[str, str, Node | None, int]] = []
    while not found or reader.accept(",") or reader.peek().kind in ("name", "string"):
        at, name = reader.peek().start, target_name(element, reader)
        operator = reader.accept(*_ASSIGNING)
        if operator is None:
            raise reader.unexpected("=")
        found.append(
            (name, operator.kind, None if operator.kind in ("++", "--") else reader.expression(), at)
        )
    setup, namespace = namespace_of(element, reader, place)
    statements = list(setup)
    for name, sign, node, at in found:
        value = required(node, place) if node else Const(1)
        if sign != "=":
            earlier = _earlier_value(element, namespace, name, at)
            value = operation(sign[0], earlier if node else Call(as_number, (earlier,), at), value, at)
        statements.append(store(element, namespace, name, value))
    return tuple(statements)


def _earlier_value(element: Element, namespace: Expression, name: str, at: int) -> Expression:
    """The value that a compound assignment starts from.

    `+=` and its kin read only the scope that they write to.
    """
    value: Expression = ir.Local(name)
    if element.name == "global":
        value = Call(scopes.read_global, (RENDER, Const(name)), at)
    elif element.name == "assign":
        value = Call(dict.get, (namespace, Const(name)), at)
    return ir.IfPresent(value, SUBJECT, Call(missing, (Const(f"{name}, as #{element.name} sets it,"),), at))


def _include(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    name = required(reader.expression(), place)
    options: dict[str, Expression] = {"parse": Const(True), "ignore_missing": Const(False)}
    reader.accept(";")
    while (token := reader.peek()).kind == "name":
        option = reader.own_name()
        if option not in ("parse", "ignore_missing", "encoding"):
            raise place.error(f"#include has no parameter {token.text}", token.start)
        reader.expect("=")
        options[option] = required(reader.expression(), place)
    reader.finish()
    where = FRAME, Const(place.variables), Const(place.template.origin)
    arguments = RENDER, OUT, *where, name, options["parse"], options["ignore_missing"]
    return (Do(Call(templates.include, arguments, element.start)),)


def _import(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    name = required(reader.expression(), place)
    reader.expect("as")
    arguments = RENDER, FRAME, Const(place.template.origin), name, Const(reader.name())
    reader.finish()
    return (Do(Call(templates.import_as, arguments, element.start)),)


def _nested(element: Element, place: Place) -> Body:
    if not place.definition:
        raise place.error("#nested can only be used inside a macro", element.start)
    reader = place.reader(element)
    values = [optional(each, place) for each in reader.arguments("")]
    reader.finish()
    return (Do(Call(blocks.nested, (OUT, ir.BODY, *values), element.start)),)


def _return(element: Element, place: Place) -> Body:
    if not place.definition:
        raise place.error("#return can only be used inside a macro or function", element.start)
    reader = place.reader(element)
    if reader.at_expression() != place.definition.is_function:
        message = (
            "a function must return a value"
            if place.definition.is_function
            else "a macro cannot return a value"
        )
        raise place.error(message, element.start)
    value = optional(reader.expression(), place) if place.definition.is_function else Const(None)
    reader.finish()
    return (ir.Exit(place.definition.label, value),)


def _break(element: Element, place: Place) -> Body:
    place.reader(element).finish()
    if place.break_to is None:
        raise place.error("#break can only be used inside a loop or #switch", element.start)
    return (ir.Exit(place.break_to),)


def _continue(element: Element, place: Place) -> Body:
    place.reader(element).finish()
    if place.continue_to is None:
        raise place.error("#continue can only be used inside a loop", element.start)
    return (place.continue_to,)


def _stop(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    reason = required(reader.expression(), place) if reader.at_expression() else Const("")
    reader.finish()
    return (Do(Call(blocks.stop, (Call(printing.text_of, (RENDER, reason), element.start),), element.start)),)


def _setting(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    at, name = reader.peek().start, reader.own_name()
    if name not in settings.SETTINGS:
        raise place.error(f"there is no setting {name}", at, nearest(name, settings.SETTINGS))
    reader.expect("=")
    value = required(reader.expression(), place)
    reader.finish()
    return (Do(Call(settings.change_setting, (RENDER, Const(name), value), at)),)


def _nothing(element: Element, place: Place) -> Body:
    place.reader(element).finish()
    return ()


def _misplaced_header(element: Element, place: Place) -> Body:
    raise place.error("#ftl must be the first thing in its template", element.start)


LOWERINGS: dict[str, Callable[[Element, Place], Body]] = {
    "text": _text,
    "comment": lambda element, place: (),
    "${": _interpolation,
    "#{": _interpolation,
    "include": _include,
    "import": _import,
    "nested": _nested,
    "return": _return,
    "break": _break,
    "continue": _continue,
    "stop": _stop,
    "setting": _setting,
    "ftl": _misplaced_header,
    **dict.fromkeys(("flush", *TRIMS), _nothing),
}
