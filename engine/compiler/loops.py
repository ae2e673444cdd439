"""The code around a loop's body, and the counters that the body reads."""

import ast

from engine import ir
from engine.compiler.python import STORE
from engine.compiler.scope import FunctionScope, OpenLoop
from engine.runtime import loops


def start(
    scope: FunctionScope, node: ir.Loop, loop: OpenLoop, items: ast.expr, weight: int
) -> list[ast.stmt]:
    """Makes the loop's state and its iterator, and pays for them. An inner loop over a list makes no call."""
    py = scope.py
    render, state = py.name("render"), py.name(loop.state)
    code = [py.assign("items", items), py.assign(loop.state, py.apply(node.state_class or loops.LoopState))]
    arguments = render, state, py.name("items"), py.const(node.iterate), py.const(weight)
    general = [py.assign("iterations", py.apply(loops.begin, *arguments)), py.assign(loop.size, py.const(0))]
    if scope.hot and node.plain_lists:
        size = py.keep(loop.size, py.apply(len, py.name("items")))
        cost = py.operate(py.name(loop.size), ast.Mult(), py.const(weight))
        left = py.keep("steps", py.operate(py.attribute("render", "steps"), ast.Sub(), cost))
        is_short_list = py.all(
            py.has_type(py.name("items"), list),
            py.compare(size, ast.LtE(), py.const(loops.SHORT)),
            py.compare(left, ast.GtE(), py.const(0)),
        )
        direct = [
            py.store("render", "steps", py.name("steps")),
            py.store(loop.state, "items", py.name("items")),
            py.store(loop.state, "place", py.keep("iterations", py.apply(iter, py.name("items")))),
        ]
        general = [py.when(is_short_list, direct, general)]
    code += [
        *general,
        py.store(loop.state, "name", py.const(node.target.name)),
        py.store(loop.state, "hidden", scope.peek(node.target)),
    ]
    if node.state is not None:
        code += [
            py.store(loop.state, "previous", scope.peek(node.state)),
            py.assign(scope.slot(node.state), state),
        ]
    return code


def iterations(scope: FunctionScope, node: ir.Loop, loop: OpenLoop, body: list[ast.stmt]) -> ast.stmt:
    py = scope.py
    if not loop.is_counted:
        return py.each(scope.slot(node.target), py.name("iterations"), body)
    pair = ast.Tuple([py.target(loop.index), scope.slot(node.target)], STORE, **py.place)
    return py.each(pair, py.apply(enumerate, py.name("iterations")), body)


def finish(scope: FunctionScope, node: ir.Loop, loop: OpenLoop) -> list[ast.stmt]:
    held = ((node.target, "hidden"), (node.state, "previous"))
    return [scope.restore(target, scope.py.attribute(loop.state, slot)) for target, slot in held if target]


def loop_field(scope: FunctionScope, node: ir.LoopField, otherwise: ast.expr) -> ast.expr:
    loop = scope.open_loops.get(node.loop)
    if loop is None:
        return otherwise
    py = scope.py
    loop.is_counted = True
    index = py.name(loop.index)
    count = py.operate(index, ast.Add(), py.const(1))
    has_next = py.any(py.compare(count, ast.Lt(), py.name(loop.size)), py.attribute(loop.state, "has_next"))
    fields = {
        "index": index,
        "count": count,
        "first": py.negate(index),
        "has_next": has_next,
        "last": py.negate(has_next),
    }
    is_unchanged = py.compare(scope.read(node.state), ast.Is(), py.name(loop.state))
    return py.choose(is_unchanged, fields[node.name], otherwise)
