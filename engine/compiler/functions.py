"""Compiles the three kinds of function: a template, a macro and a closure."""

import ast
from collections.abc import Callable
from typing import Any

from engine import ir
from engine.compiler.expressions import expression
from engine.compiler.python import Builder
from engine.compiler.scope import FunctionScope
from engine.compiler.statements import Code, arrival, statements
from engine.errors import Source
from engine.runtime.blocks import Block
from engine.runtime.jumps import Unwind
from engine.runtime.loops import ABSENT
from engine.runtime.macros import null_argument
from engine.runtime.tracebacks import PART
from engine.runtime.units import Macro

UNLIMITED = 1 << 29
MACRO_STEPS = 4


def compile_template(module: ir.Module, source: Source, options: ir.Options) -> Callable[..., Any]:
    scope = _outermost(module, source, options, module.label)
    body = _body(scope, module.body)
    scope.py.move_to(0)
    scope.py.define("main", ["render", "out", "frame"], [*scope.prologue(), _spend(scope), *body])
    return _finish(scope.py, source.path)


def compile_macro(macro: Macro, module: ir.Module, source: Source, options: ir.Options) -> Callable[..., Any]:
    definition, rules = macro.definition, macro.definition.rules
    scope = _outermost(module, source, options, definition.label)
    scope.repeats = True
    py = scope.py
    py.move_to(definition.at)
    parameters = list(definition.parameters)
    if definition.catch_all:
        parameters.append(ir.Parameter(definition.catch_all))
    arguments = [py.fresh("argument") for _ in parameters]
    saves: Code = []
    binds: Code = []
    cleanup = [py.store("render", "depth", py.name("depth"))]
    for parameter, argument in zip(parameters, arguments, strict=True):
        binds += _default(scope, definition, parameter, argument)
        if rules.store == "nowhere":
            continue
        target = (ir.Variable if rules.store == "shared" else ir.Local)(parameter.name)
        binds.append(py.assign(scope.slot(target), py.name(argument)))
        scope.bound.append(target)
        if rules.store == "shared":
            earlier = py.fresh("earlier")
            saves.append(py.assign(earlier, scope.peek(target)))
            # As in Velocity, a parameter that the macro assigned keeps its new value.
            untouched = py.compare(scope.peek(target), ast.Is(), py.name(argument))
            cleanup.append(py.when(untouched, [scope.restore(target, py.name(earlier))]))
    body = _body(scope, definition.body)

    py.move_to(definition.at)
    limit = options.properties[rules.depth_property]
    code = [*scope.prologue(), *_admission(scope, rules.depth_property, limit)]
    if scope.uses_frame:
        keys: list[ast.expr | None] = [py.const(ir.BODY.name), py.const(ir.MACRO.name)]
        code.append(py.assign("frame", ast.Dict(keys, [py.name("body"), py.const(macro)], **py.place)))
    descend = py.store("render", "depth", py.operate(py.name("depth"), ast.Add(), py.const(1)))
    code += [*saves, descend, *py.ensure(binds + body, cleanup)]
    py.define("main", ["render", "out", "body", *arguments], code)
    return _finish(py, f"#{definition.name}")


def _admission(scope: FunctionScope, depth_property: str, limit: int) -> Code:
    """Pays for a call of a macro, and refuses one that is too deep."""
    py = scope.py
    left = py.operate(py.attribute("render", "steps"), ast.Sub(), py.const(scope.weight + MACRO_STEPS))
    too_deep = py.compare(py.name("depth"), ast.GtE(), py.const(limit if limit > 0 else UNLIMITED))
    check = py.do(py.method("render", "admit_call", py.const(depth_property)))
    return [
        py.assign("depth", py.attribute("render", "depth")),
        py.store("render", "steps", py.keep("steps", left)),
        py.when(py.any(too_deep, py.compare(py.name("steps"), ast.Lt(), py.const(0))), [check]),
    ]


def _default(
    scope: FunctionScope, definition: ir.MacroDefinition, parameter: ir.Parameter, name: str
) -> Code:
    py = scope.py
    gaps = [py.same(py.name(name), None)] if definition.rules.null_is_missing else []
    if parameter.default is not None:
        is_missing = py.any(py.same(py.name(name), ABSENT), *gaps)
        return [py.when(is_missing, [py.assign(name, expression(scope, parameter.default))])]
    refuse = py.apply(null_argument, py.const(definition.name), py.const(parameter.name))
    return [py.when(gap, [py.do(refuse)]) for gap in gaps]


def _closure(outer: FunctionScope, node: ir.Closure) -> ast.expr:
    py = outer.py
    place = py.place
    scope = FunctionScope(py, node.label, outer)
    scope.bound += node.parameters
    body = _body(scope, node.body)
    py.place = place
    arguments = [py.fresh("argument") for _ in node.parameters]
    code = [_spend(scope)]
    cleanup: Code = []
    for target, argument in zip(node.parameters, arguments, strict=True):
        earlier = py.fresh("earlier")
        code += [py.assign(earlier, scope.peek(target)), py.assign(scope.slot(target), py.name(argument))]
        cleanup.insert(0, scope.restore(target, py.name(earlier)))
    name = py.fresh("part")
    code = [*scope.prologue(), *code, *py.ensure(body, cleanup)]
    py.define(name, ["render", "out", "frame", *arguments], code, optional=len(arguments))
    return py.apply(Block, py.name(name), py.name("render"), py.name("frame"), py.const(scope.escaping))


def _outermost(module: ir.Module, source: Source, options: ir.Options, label: ir.Label) -> FunctionScope:
    scope = FunctionScope(Builder(source), label)
    scope.tracer = options.tracer
    scope.escaping = module.escaping
    scope.null_is_unset = module.null_is_unset
    scope.closure = _closure
    return scope


def _body(scope: FunctionScope, body: ir.Body) -> Code:
    code = statements(scope, body)
    if scope.label is None or (Unwind, scope.label) not in scope.thrown:
        return code
    return [scope.py.catch(code, Unwind, [ast.Return(arrival(scope, scope.label), **scope.py.place)])]


def _spend(scope: FunctionScope) -> ast.stmt:
    return scope.py.do(scope.py.method("render", "spend", scope.py.const(scope.weight + 2)))


def _finish(py: Builder, title: str) -> Callable[..., Any]:
    """Runs the module, and gives each function the name that a chain of calls shows."""
    names = py.run()
    for definition in py.functions:
        function = names[definition.name]
        function.__code__ = function.__code__.replace(co_name=title if definition.name == "main" else PART)
    main: Callable[..., Any] = names["main"]
    return main
