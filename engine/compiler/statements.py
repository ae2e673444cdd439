"""Compiles statements."""

import ast
from collections.abc import Callable
from itertools import groupby
from typing import Any, cast

from engine import ir
from engine.compiler import loops
from engine.compiler.expressions import expression
from engine.compiler.python import LOAD
from engine.compiler.scope import FunctionScope, OpenLoop
from engine.runtime.blocks import Block
from engine.runtime.jumps import NextIteration, Unwind
from engine.runtime.macros import link_value
from engine.runtime.markup import may_end_scheme
from engine.runtime.render import SHORT_TEXT

MAX_BLOCKS = 3  # Python allows 20 nested blocks in a function, and a loop here takes up to 5.
MAX_CHAIN = 40  # Python nests each `elif` in the one before.
MAX_JOINED = 60
JOINING_STEPS = 2  # A joined piece is a new string, and steps bound the memory that such strings take.
LOOP_STEPS = 4
Code = list[ast.stmt]


def statements(scope: FunctionScope, body: ir.Body) -> Code:
    code: Code = []
    nodes = _unjoined(body) if scope.tracer else _joined(body)
    while nodes:
        node = nodes.pop()
        scope.weight += 1
        before = ""
        if _is_short_text(scope, node) and nodes and _is_plain_print(nodes[-1]):
            before, node = cast(ir.Text, node).text, nodes.pop()
        if type(node) is ir.Print and node.escaping and nodes and _may_end_scheme(nodes[-1]):
            code += _print(scope, node, before, "")
            code.append(scope.py.do(scope.py.method("render", "write_colon", scope.py.name("out"))))
            following = cast(ir.Text, nodes[-1])
            nodes[-1] = following._replace(text=following.text[1:])
        elif type(node) is ir.Print:
            is_followed = nodes and _is_short_text(scope, nodes[-1])
            code += _print(scope, node, before, cast(ir.Text, nodes.pop()).text if is_followed else "")
        else:
            code += _COMPILERS[type(node)](scope, node)
        if scope.tracer:
            code += _trace(scope, node)
    return code


def _trace(scope: FunctionScope, node: ir.Statement) -> Code:
    """Tells the tracer of a statement that may have written, from that statement's place."""
    py, placed = scope.py, node.value if type(node) is ir.Do else node
    if not isinstance(placed, ir.Text | ir.Print | ir.Invoke | ir.Call):
        return []
    if placed.at is not None:
        py.move_to(placed.at)
    text = node if type(node) is ir.Text and node.text else None
    return [py.do(py.apply(scope.tracer, py.name("out"), py.const(text)))]


def _unjoined(body: ir.Body) -> list[ir.Statement]:
    """The statements from last to first, with each text at its own place."""
    return [node for node in reversed(body) if type(node) is not ir.Text or node.text]


def _joined(body: ir.Body) -> list[ir.Statement]:
    """The statements from last to first, with each run of text as one."""
    nodes: list[ir.Statement] = []
    for is_text, run in groupby(body, lambda node: type(node) is ir.Text):
        if not is_text:
            nodes += run
        elif text := "".join(cast(ir.Text, node).text for node in run):
            nodes.append(ir.Text(text))
    return nodes[::-1]


def _is_short_text(scope: FunctionScope, node: ir.Statement) -> bool:
    """Text that is quicker to write in one piece with the value beside it."""
    return scope.hot and type(node) is ir.Text and len(node.text) <= MAX_JOINED


def _may_end_scheme(node: ir.Statement) -> bool:
    """Text that would make a scheme of the value before it. With a space after the colon it is prose."""
    return type(node) is ir.Text and node.text.startswith(":") and not node.text[1:2].isspace()


def _is_plain_print(node: ir.Statement) -> bool:
    """A value that neither writes nor jumps, and so may be worked out ahead of the text before it."""
    value = node.value if type(node) is ir.Print else None
    while type(value) is ir.Member:
        value = value.target
    return type(value) in (ir.Variable, ir.Local, ir.LoopField)


def _write(scope: FunctionScope, text: ast.expr) -> ast.stmt:
    return scope.py.do(scope.py.method("out", "append", text))


def _text(scope: FunctionScope, text: str) -> Code:
    return [_write(scope, scope.py.const(text))] if text else []


def _print(scope: FunctionScope, node: ir.Print, before: str, after: str) -> Code:
    py = scope.py
    py.move_to(node.at)
    value = expression(scope, node.value)
    if not scope.hot:
        write = py.do(py.apply(node.write, py.name("render"), py.name("out"), value))
        return [*_text(scope, before), write, *_text(scope, after)]
    scope.weight += JOINING_STEPS
    name = py.name("value")
    checks = [py.has_type(py.keep("value", value), str)]
    checks.append(py.compare(py.apply(len, name), ast.Lt(), py.const(SHORT_TEXT)))
    if node.escaping:
        *specials, colon = [py.compare(py.const(special), ast.NotIn(), name) for special in "&<>\"':"]
        is_clean = py.all(*specials, py.any(colon, py.negate(py.apply(may_end_scheme, name))))
        checks.append(py.any(py.method("value", "isalnum"), is_clean))
    ready = py.any(py.all(*checks), *[py.has_type(name, int)] * node.plain_integers)
    parts = [py.const(before), ast.FormattedValue(name, -1, None, **py.place), py.const(after)]
    whole = ast.JoinedStr(parts[not before : 3 if after else 2], **py.place)
    general = py.do(py.apply(node.write, py.name("render"), py.name("out"), name))
    return [py.when(ready, [_write(scope, whole)], [*_text(scope, before), general, *_text(scope, after)])]


def _if(scope: FunctionScope, node: ir.If) -> Code:
    py = scope.py
    if len(node.branches) > MAX_CHAIN:
        label = ir.Label()
        tries = [ir.If(((test, (*body, ir.Exit(label))),)) for test, body in node.branches]
        return _section(scope, ir.Section((*tries, *node.otherwise), label))
    branches = [(expression(scope, test), statements(scope, body)) for test, body in node.branches]
    code = statements(scope, node.otherwise)
    for test, body in reversed(branches):
        code = [py.when(test, body, code)]
    return code


def _apart(scope: FunctionScope, node: ir.Statement) -> Code:
    """Runs a statement in a function of its own, which has room for more blocks."""
    block = expression(scope, ir.Closure((node,)))
    return [scope.py.do(scope.py.apply(Block.call, block, scope.py.name("out")))]


def _inside(scope: FunctionScope, label: ir.Label | None, body: ir.Body) -> Code:
    scope.blocks += 1
    scope.loops.append(label)
    code = statements(scope, body)
    scope.loops.pop()
    scope.blocks -= 1
    return code


def arrival(scope: FunctionScope, label: ir.Label) -> ast.expr:
    """The value of the caught jump if it is bound for this label; any other goes on."""
    return scope.py.method("jump", "arrive", scope.py.const(label), scope.frame())


def _catching(scope: FunctionScope, kind: type, label: ir.Label | None, code: Code) -> Code:
    if label is None or (kind, label) not in scope.thrown:
        return code
    return [scope.py.catch(code, kind, [scope.py.do(arrival(scope, label))])]


def _loop(scope: FunctionScope, node: ir.Loop) -> Code:
    if scope.blocks >= MAX_BLOCKS:
        return _apart(scope, node)
    py = scope.py
    py.move_to(node.at)
    items = expression(scope, node.items)
    names = [node.target] if node.state is None else [node.target, node.state]
    outer = scope.repeats, scope.weight, scope.bound
    scope.repeats, scope.weight, scope.bound = True, 1, [*scope.bound, *names]
    loop = scope.open_loops[node.label] = OpenLoop(py)
    body = _catching(scope, NextIteration, node.label, _inside(scope, node.label, node.body))
    del scope.open_loops[node.label]
    weight = scope.weight
    scope.repeats, scope.weight, scope.bound = outer
    scope.weight += LOOP_STEPS

    py.move_to(node.at)
    run = _catching(scope, Unwind, node.label, [loops.iterations(scope, node, loop, body)])
    if node.state is not None:
        run = [py.catch(run, Unwind, [py.do(py.method("jump", "arrive", py.name(loop.state)))])]
    code = [*loops.start(scope, node, loop, items, weight), *py.ensure(run, loops.finish(scope, node, loop))]
    if node.otherwise:
        is_empty = py.compare(py.attribute(loop.state, "index"), ast.Lt(), py.const(0))
        code.append(py.when(is_empty, statements(scope, node.otherwise)))
    return code


def _section(scope: FunctionScope, node: ir.Section) -> Code:
    if scope.blocks >= MAX_BLOCKS:
        return _apart(scope, node)
    py = scope.py
    if node.label is None:
        scope.blocks += 1
        code = statements(scope, node.body)
        scope.blocks -= 1
    else:
        once = ast.Tuple([py.const(None)], LOAD, **py.place)
        code = [py.each(py.target("once"), once, _inside(scope, node.label, node.body))]
    return py.ensure(_catching(scope, Unwind, node.label, code), statements(scope, node.cleanup))


def _throw(scope: FunctionScope, kind: type, label: ir.Label, *value: ast.expr) -> Code:
    scope.thrown.add((kind, label))
    return [ast.Raise(scope.py.apply(kind, scope.py.const(label), scope.frame(), *value), **scope.py.place)]


def _exit(scope: FunctionScope, node: ir.Exit) -> Code:
    if node.label is scope.label:
        return [ast.Return(expression(scope, node.value), **scope.py.place)]
    if scope.loops and scope.loops[-1] is node.label:
        return [ast.Break(**scope.py.place)]
    return _throw(scope, Unwind, node.label, expression(scope, node.value))


def _continue(scope: FunctionScope, node: ir.Continue) -> Code:
    if scope.loops and scope.loops[-1] is node.label:
        return [ast.Continue(**scope.py.place)]
    return _throw(scope, NextIteration, node.label)


def _invoke(scope: FunctionScope, node: ir.Invoke) -> Code:
    py = scope.py
    py.move_to(node.at)
    site, render, out = py.const(node.site), py.name("render"), py.name("out")
    if node.macro is None:
        linked: ast.expr = py.item(py.attribute("render", "links"), site)
    else:
        linked = py.apply(link_value, render, expression(scope, node.macro), site)
    body = py.const(None) if node.body is None else expression(scope, node.body)
    call = py.call(py.name("macro"), render, out, body, *[expression(scope, each) for each in node.arguments])
    missing = py.apply(type(node.site).missing, site, render, out)
    return [py.when(py.same(py.keep("macro", linked), None), [py.do(missing)], [py.do(call)])]


_COMPILERS: dict[type, Callable[[FunctionScope, Any], Code]] = {
    ir.Text: lambda scope, node: _text(scope, node.text),
    ir.Do: lambda scope, node: [scope.py.do(expression(scope, node.value))],
    ir.Assign: lambda scope, node: [scope.py.assign(scope.slot(node.target), expression(scope, node.value))],
    ir.If: _if,
    ir.Loop: _loop,
    ir.Section: _section,
    ir.Exit: _exit,
    ir.Continue: _continue,
    ir.Invoke: _invoke,
}
