"""Lowers the directives that have a body."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter, itemgetter, le

from engine import ir
from engine.errors import nearest
from engine.ir import FRAME, OUT, RENDER, Body, Call, Const, Do, Expression, Local
from engine.languages.ftl.runtime import blocks
from engine.languages.ftl.runtime.output_formats import AUTOESCAPE, FORMATS, format_named
from engine.languages.ftl.runtime.scopes import LoopVariable
from engine.languages.ftl.runtime.values import as_iterable
from engine.languages.ftl.syntax import macros, signatures, simple_directives
from engine.languages.ftl.syntax.built_ins import lazily
from engine.languages.ftl.syntax.elements import ASSIGNMENTS, Element
from engine.languages.ftl.syntax.expressions import operation
from engine.languages.ftl.syntax.grammar import Node, Reader
from engine.languages.ftl.syntax.operands import condition, optional, required
from engine.languages.ftl.syntax.places import Listing, Place

_INDEX, _HAS_NEXT = attrgetter("index"), attrgetter("has_next")


def lower(parent: Element, place: Place) -> Body:
    """The statements for an element's children."""
    statements: list[ir.Statement] = []
    for element in parent.children:
        statements += _LOWERINGS[element.name](element, place)
    return tuple(statements)


def _bare(element: Element, place: Place) -> Body:
    """The statements for the children of a tag that holds only its name."""
    place.reader(element).finish()
    return lower(element, place)


def _only_expression(element: Element, place: Place) -> Node:
    reader = place.reader(element)
    node = reader.expression()
    reader.finish()
    return node


def _if(element: Element, place: Place) -> Body:
    branches = []
    otherwise: Body = ()
    for clause in (element, *element.clauses):
        if clause.name == "else":
            otherwise = _bare(clause, place)
        else:
            branches.append((condition(_only_expression(clause, place), place), lower(clause, place)))
    return (ir.If(tuple(branches), otherwise),)


def _list(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    node = reader.expression()
    if reader.accept("as"):
        loop = _loop(element, place, signatures.read_names(reader), lazily(node, place), node.start)
        reader.finish()
        return (loop._replace(otherwise=_list_else(element, place)),)
    reader.finish()
    inner = _find_items(element)
    if inner is None:
        raise place.error("a #list without `as` must have #items inside it", element.start)
    key, items = place.template.new_key(), required(node, place)
    of_entries = any(token.kind == "," for token in inner.tokens)
    body = lower(element, place._replace(listing=Listing("", key, of_entries)))
    return (
        ir.Assign(Local(key), Call(blocks.listing, (RENDER, items, Const(of_entries)), node.start)),
        ir.If(((Local(key), body),), _list_else(element, place)),
    )


def _list_else(element: Element, place: Place) -> Body:
    return _bare(element.clauses[0], place) if element.clauses else ()


def _find_items(parent: Element) -> Element | None:
    for element in parent.children:
        if element.name == "items":
            return element
        parts = element.clauses if element.name == "list" else (element, *element.clauses)
        if found := next(filter(None, map(_find_items, parts)), None):
            return found
    return None


def _items(element: Element, place: Place) -> Body:
    if not place.listing or not place.listing.items:
        raise place.error("#items must be inside a #list that has no `as`", element.start)
    reader = place.reader(element)
    reader.expect("as")
    names = signatures.read_names(reader)
    reader.finish()
    if place.listing.of_entries != (len(names) > 1):
        raise place.error("every #items of a #list must have the same number of variables", element.start)
    items = Call(blocks.take_listing, (FRAME, Const(place.listing.items)), element.start)
    return (_loop(element, place, names, items, element.start)._replace(iterate=as_iterable),)


def _foreach(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    name = reader.name()
    reader.expect("in")
    node = reader.expression()
    reader.finish()
    return (_loop(element, place, [name], required(node, place), node.start),)


def _loop(element: Element, place: Place, names: list[str], items: Expression, at: int) -> ir.Loop:
    if len(names) > 2 or len(set(names)) < len(names):
        raise place.error(
            "a loop has one variable, or two different ones for a key and a value", element.start
        )
    key, state, label = place.template.new_key(), place.template.new_key(), ir.Label()
    is_hash = len(names) == 2
    older = (
        LoopVariable(f"{names[0]}_index", state, _INDEX),
        LoopVariable(f"{names[0]}_has_next", state, _HAS_NEXT),
    )
    variables = (LoopVariable(name, key, itemgetter(i) if is_hash else None) for i, name in enumerate(names))
    inside = place.binding(*older).binding(*variables, state=state)
    inside = inside._replace(listing=Listing(state), break_to=label, continue_to=ir.Continue(label))
    iterate = blocks.entries_of if is_hash else blocks.items_of
    body = lower(element, inside)
    return ir.Loop(Local(key), items, iterate, body, label, at, state=Local(state), plain_lists=not is_hash)


def _separator(element: Element, place: Place) -> Body:
    if not place.listing:
        raise place.error("#sep must be inside a #list", element.start)
    body, state = _bare(element, place), place.listing.state
    return (ir.If(((Call(_HAS_NEXT, (Local(state),), element.start), body),)),) if state else ()


def _switch(element: Element, place: Place) -> Body:
    """Lowers #switch. Finds the clause to start at, and then runs every clause from that one on."""
    for child in element.children:
        if child.name != "comment" and (child.name != "text" or child.text.strip()):
            raise place.error("only #case and #default can be directly inside #switch", child.start)
    defaults = [index for index, clause in enumerate(element.clauses) if clause.name == "default"]
    if defaults[1:]:
        raise place.error("a #switch can have only one #default", element.clauses[defaults[1]].start)
    subject, start, label = Local(place.template.new_key()), Local(place.template.new_key()), ir.Label()
    # As in FreeMarker, #continue leaves the #switch, and not the loop around it.
    inside = place._replace(break_to=label, continue_to=place.continue_to and ir.Exit(label))
    value = required(_only_expression(element, place), place)
    tests: list[tuple[Expression, Body]] = []
    runs: list[ir.Statement] = []
    for index, clause in enumerate(element.clauses):
        if clause.name == "case":
            test = operation("==", subject, required(_only_expression(clause, place), place), clause.start)
            tests.append((test, (ir.Assign(start, Const(index)),)))
            body = lower(clause, inside)
        else:
            is_start = operation("==", start, Const(index), clause.start)
            body = (*_bare(clause, inside), ir.If(((is_start, (ir.Exit(label),)),)))
        runs.append(ir.If(((Call(le, (start, Const(index)), clause.start), body),)))
    fallback = ir.Assign(start, Const(defaults[0] if defaults else len(runs)))
    if not tests:
        return fallback, ir.Section(tuple(runs), label)
    return ir.Assign(subject, value), ir.If(tuple(tests), (fallback,)), ir.Section(tuple(runs), label)


def _assignment(element: Element, place: Place) -> Body:
    if not element.is_block:
        return simple_directives.assignments(element, place)
    reader = place.reader(element)
    name = simple_directives.target_name(element, reader)
    setup, namespace = simple_directives.namespace_of(element, reader, place)
    arguments = RENDER, ir.Closure(lower(element, place)), Const(place.form)
    return *setup, simple_directives.store(
        element, namespace, name, Call(blocks.capture, arguments, element.start)
    )


def _attempt(element: Element, place: Place) -> Body:
    if not element.clauses:
        raise place.error("#attempt needs a #recover", element.start)
    risky = ir.Closure(_bare(element, place))
    recovery = ir.Closure(_bare(element.clauses[0], place))
    return (Do(Call(blocks.attempt, (RENDER, OUT, risky, recovery), element.start)),)


def _compress(element: Element, place: Place) -> Body:
    return (Do(Call(blocks.compress, (RENDER, OUT, ir.Closure(_bare(element, place))), element.start)),)


def _escape(element: Element, place: Place) -> Body:
    if place.escaping and place.form is not AUTOESCAPE:
        raise place.error("#escape is not allowed where escaping is automatic", element.start, "leave it out")
    reader = place.reader(element)
    placeholder = reader.name()
    reader.expect("as")
    node = reader.expression()
    reader.finish()
    optional(node, place)  # Its mistakes are reported here, even if nothing is printed.
    return lower(element, place._replace(escapes=(*place.escapes, (placeholder, node))))


def _no_escape(element: Element, place: Place) -> Body:
    """Lowers #noescape.

    Under autoescape, lifting the last #escape lifts that too: the author wants the text as it is.
    """
    if not place.escapes:
        raise place.error("#noescape must be inside an #escape", element.start)
    escaping = place.escaping and (len(place.escapes) > 1 or place.form is not AUTOESCAPE)
    return _bare(element, place._replace(escapes=place.escapes[:-1], escaping=escaping))


def with_format(reader: Reader, place: Place) -> Place:
    """Reads the name of an output format, and gives the place under that format."""
    node = reader.expression()
    if node.kind != "constant" or not isinstance(node.value, str):
        raise place.error('an output format must be a plain string, such as "HTML"', node.start)
    form = format_named(node.value, place.form)
    if form is None:
        hint = nearest(node.value, FORMATS) or f"use one of {', '.join(FORMATS)}"
        raise place.error(f"the output format {node.value[:40]!r} is not supported", node.start, hint)
    return place._replace(form=form, escaping=place.wants_escaping and form.escape is not None)


def with_escaping(place: Place, wanted: bool, at: int) -> Place:
    if wanted and place.form.escape is None:
        raise place.error(f"the output format {place.form.name} has no escaping to turn on", at)
    return place._replace(escaping=wanted, wants_escaping=wanted)


def _output_format(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    inside = with_format(reader, place)
    reader.finish()
    return lower(element, inside)


_LOWERINGS: dict[str, Callable[[Element, Place], Body]] = {
    **simple_directives.LOWERINGS,
    **dict.fromkeys(ASSIGNMENTS, _assignment),
    "if": _if,
    "list": _list,
    "items": _items,
    "foreach": _foreach,
    "sep": _separator,
    "switch": _switch,
    "macro": partial(macros.definition, lower=lower),
    "function": partial(macros.definition, lower=lower),
    "@": partial(macros.call, lower=lower),
    "call": macros.old_call,
    "attempt": _attempt,
    "compress": _compress,
    "escape": _escape,
    "noescape": _no_escape,
    "outputformat": _output_format,
    "autoesc": lambda element, place: _bare(element, with_escaping(place, True, element.start)),
    "noautoesc": lambda element, place: _bare(element, with_escaping(place, False, element.start)),
}
