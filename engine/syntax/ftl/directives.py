"""Lowers the directives that have a body."""

from collections.abc import Callable
from operator import attrgetter, itemgetter, le

from engine.errors import nearest
from engine.runtime.ftl import blocks, calls, templates
from engine.runtime.ftl.output_formats import AUTOESCAPE, FORMATS
from engine.runtime.ftl.scopes import LoopVariable
from engine.runtime.ftl.values import as_iterable
from engine.syntax import tree
from engine.syntax.ftl import signatures, simple_directives
from engine.syntax.ftl.expressions import callee, condition, operation, optional, required
from engine.syntax.ftl.grammar import Node, Reader
from engine.syntax.ftl.outline import ASSIGNMENTS, Element
from engine.syntax.ftl.places import Listing, Place, Routine
from engine.syntax.tree import FRAME, OUT, RENDER, Body, Call, Const, Do, Expression, Local

_INDEX, _HAS_NEXT = attrgetter("index"), attrgetter("has_next")


def lower(parent: Element, place: Place) -> Body:
    """The statements for an element's children."""
    statements: list[tree.Statement] = []
    for element in parent.children:
        statements += _LOWERINGS[element.name](element, place)
    return tuple(statements)


def _bare(element: Element, place: Place) -> Body:
    """The same, for a tag that holds only its name."""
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
    return (tree.If(tuple(branches), otherwise),)


def _list(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    node = reader.expression()
    items = required(node, place)
    if reader.accept("as"):
        loop = _loop(element, place, signatures.read_names(reader), items, node.start)
        reader.finish()
        return (loop._replace(otherwise=_list_else(element, place)),)
    reader.finish()
    inner = _find_items(element)
    if inner is None:
        raise place.error("a #list without `as` must have #items inside it", element.start)
    key = place.template.new_key()
    of_entries = any(token.kind == "," for token in inner.tokens)
    body = lower(element, place._replace(listing=Listing("", key, of_entries)))
    return (
        tree.Assign(Local(key), Call(blocks.listing, (RENDER, items, Const(of_entries)), node.start)),
        tree.If(((Local(key), body),), _list_else(element, place)),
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


def _loop(element: Element, place: Place, names: list[str], items: Expression, at: int) -> tree.Loop:
    if len(names) > 2 or len(set(names)) < len(names):
        raise place.error(
            "a loop has one variable, or two different ones for a key and a value", element.start
        )
    key, state, label = place.template.new_key(), place.template.new_key(), tree.Label()
    is_hash = len(names) == 2
    older = (
        LoopVariable(f"{names[0]}_index", state, _INDEX),
        LoopVariable(f"{names[0]}_has_next", state, _HAS_NEXT),
    )
    variables = (LoopVariable(name, key, itemgetter(i) if is_hash else None) for i, name in enumerate(names))
    inside = place.binding(*older).binding(*variables, state=state)
    inside = inside._replace(listing=Listing(state), break_to=label, continue_to=tree.Continue(label))
    iterate = blocks.entries_of if is_hash else as_iterable
    return tree.Loop(Local(key), items, iterate, lower(element, inside), label, at, state=Local(state))


def _separator(element: Element, place: Place) -> Body:
    if not place.listing:
        raise place.error("#sep must be inside a #list", element.start)
    body, state = _bare(element, place), place.listing.state
    return (tree.If(((Call(_HAS_NEXT, (Local(state),), element.start), body),)),) if state else ()


def _switch(element: Element, place: Place) -> Body:
    """Finds the clause to start at, and then runs every clause from that one on."""
    for child in element.children:
        if child.name != "comment" and (child.name != "text" or child.text.strip()):
            raise place.error("only #case and #default can be directly inside #switch", child.start)
    defaults = [index for index, clause in enumerate(element.clauses) if clause.name == "default"]
    if defaults[1:]:
        raise place.error("a #switch can have only one #default", element.clauses[defaults[1]].start)
    subject, start, label = Local(place.template.new_key()), Local(place.template.new_key()), tree.Label()
    # As in FreeMarker, #continue leaves the #switch, and not the loop around it.
    inside = place._replace(break_to=label, continue_to=place.continue_to and tree.Exit(label))
    value = required(_only_expression(element, place), place)
    tests: list[tuple[Expression, Body]] = []
    runs: list[tree.Statement] = []
    for index, clause in enumerate(element.clauses):
        if clause.name == "case":
            test = operation("==", subject, required(_only_expression(clause, place), place), clause.start)
            tests.append((test, (tree.Assign(start, Const(index)),)))
            body = lower(clause, inside)
        else:
            is_start = operation("==", start, Const(index), clause.start)
            body = (*_bare(clause, inside), tree.If(((is_start, (tree.Exit(label),)),)))
        runs.append(tree.If(((Call(le, (start, Const(index)), clause.start), body),)))
    fallback = tree.Assign(start, Const(defaults[0] if defaults else len(runs)))
    if not tests:
        return fallback, tree.Section(tuple(runs), label)
    return tree.Assign(subject, value), tree.If(tuple(tests), (fallback,)), tree.Section(tuple(runs), label)


def _assignment(element: Element, place: Place) -> Body:
    if not element.is_block:
        return simple_directives.assignments(element, place)
    reader = place.reader(element)
    name = simple_directives.target_name(element, reader)
    setup, namespace = simple_directives.namespace_of(element, reader, place)
    arguments = RENDER, tree.Closure(lower(element, place)), Const(place.form)
    return *setup, simple_directives.store(
        element, namespace, name, Call(blocks.capture, arguments, element.start)
    )


def _definition(element: Element, place: Place) -> Body:
    if place.routine:
        raise place.error(f"a #{element.name} cannot be defined inside a macro or function", element.start)
    signature = signatures.read_signature(place.reader(element))
    routine, at = Routine(tree.Label(), element.name == "function"), element.start
    inside = Place(place.template, place.form, place.escaping, place.escapes, routine=routine)
    inside = inside._replace(wants_escaping=place.wants_escaping)
    # A default can read the macro's namespace, so it is evaluated in the body, once that is known.
    body: list[tree.Statement] = [Do(Call(templates.enter_macro, (RENDER, FRAME), at))]
    for name, default in signature.defaults_in_order():
        is_missing = tree.IfPresent(Local(name), Const(False), Const(True))
        body.append(tree.If(((is_missing, (tree.Assign(Local(name), required(default, inside)),)),)))
    parameters = tuple(
        tree.Parameter(name, Const(None), place.written(default)) if default else tree.Parameter(name)
        for name, default in signature.defaults.items()
    )
    rules = calls.FUNCTION_RULES if routine.is_function else calls.MACRO_RULES
    body += lower(element, inside)
    doc = signatures.documentation(element.comment)
    macros = place.template.macros
    macros.append(
        tree.MacroDefinition(
            signature.name, parameters, tuple(body), routine.label, rules, at, signature.catch_all, doc
        )
    )
    return (Do(Call(templates.define_macro, (RENDER, FRAME, Const(len(macros) - 1)), at)),)


def _macro_call(element: Element, place: Place) -> Body:
    reader = place.reader(element)
    node = signatures.read_callee(reader)
    arguments = signatures.read_arguments(reader)
    names = signatures.read_names(reader) if reader.accept(";") and reader.peek().kind != "end" else []
    reader.finish()
    if not element.children:
        return _invoke(element, place, node, arguments, None)
    variables = [LoopVariable(name, place.template.new_key()) for name in names]
    inside, label = place.binding(*variables), None
    if place.routine and not place.routine.is_function and _holds_return(element):
        label = tree.Label()  # As in FreeMarker, #return in a body leaves only the macro that runs the body.
        inside = inside._replace(routine=Routine(label, False))
    body = tree.Closure(lower(element, inside), tuple(Local(each.key) for each in variables))
    call = _invoke(element, place, node, arguments, body)
    return (tree.Section(call, label),) if label else call


def _holds_return(element: Element) -> bool:
    parts = (*element.children, *element.clauses)
    return any(each.name == "return" or (each.name != "@" and _holds_return(each)) for each in parts)


def _old_call(element: Element, place: Place) -> Body:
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
    element: Element, place: Place, node: Node, arguments: signatures.Arguments, body: tree.Closure | None
) -> Body:
    site = calls.Site(place.written(node), len(arguments.values), arguments.names, body is not None)
    values = tuple(optional(each, place) for each in arguments.values)
    return (tree.Invoke(site, values, element.start, body, callee(node, place)),)


def _attempt(element: Element, place: Place) -> Body:
    if not element.clauses:
        raise place.error("#attempt needs a #recover", element.start)
    risky = tree.Closure(_bare(element, place))
    recovery = tree.Closure(_bare(element.clauses[0], place))
    return (Do(Call(blocks.attempt, (RENDER, OUT, risky, recovery), element.start)),)


def _compress(element: Element, place: Place) -> Body:
    return (Do(Call(blocks.compress, (RENDER, OUT, tree.Closure(_bare(element, place))), element.start)),)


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
    """Under autoescape, lifting the last #escape lifts that too: the author wants the text as it is."""
    if not place.escapes:
        raise place.error("#noescape must be inside an #escape", element.start)
    escaping = place.escaping and (len(place.escapes) > 1 or place.form is not AUTOESCAPE)
    return _bare(element, place._replace(escapes=place.escapes[:-1], escaping=escaping))


def with_format(reader: Reader, place: Place) -> Place:
    """Reads the name of an output format, and gives the place under that format."""
    node = reader.expression()
    if node.kind != "constant" or not isinstance(node.value, str):
        raise place.error('an output format must be a plain string, such as "HTML"', node.start)
    if node.value not in FORMATS:
        hint = nearest(node.value, FORMATS) or f"use one of {', '.join(FORMATS)}"
        raise place.error(f"the output format {node.value[:40]!r} is not supported", node.start, hint)
    form = FORMATS[node.value]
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
    "macro": _definition,
    "function": _definition,
    "@": _macro_call,
    "call": _old_call,
    "attempt": _attempt,
    "compress": _compress,
    "escape": _escape,
    "noescape": _no_escape,
    "outputformat": _output_format,
    "autoesc": lambda element, place: _bare(element, with_escaping(place, True, element.start)),
    "noautoesc": lambda element, place: _bare(element, with_escaping(place, False, element.start)),
}
