"""Makes Python syntax nodes that carry the template's position, and runs them."""

import ast
from collections.abc import Sequence
from typing import Any

from engine.errors import Source
from engine.runtime.tracebacks import SOURCE

LOAD, STORE = ast.Load(), ast.Store()
_LITERALS = (str, int, float, bool, type(None))


class Builder:
    """Builds one Python module. Every node gets the position last given to `move_to`."""

    def __init__(self, source: Source) -> None:
        self.globals: dict[str, Any] = {SOURCE: source, "__builtins__": {}}
        self.functions: list[ast.FunctionDef] = []
        self.place: dict[str, Any] = {"lineno": 1, "col_offset": 0}
        self._global_names: dict[int, str] = {}
        self.names = 0

    def move_to(self, offset: int) -> None:
        self.place = {"lineno": offset + 1, "col_offset": 0}

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}_{self.names}"

    def const(self, value: Any) -> ast.expr:
        """The expression for any object: a literal where Python has one, and otherwise a global."""
        if type(value) in _LITERALS:
            return ast.Constant(value, **self.place)
        name = self._global_names.get(id(value))
        if name is None:
            name = self._global_names[id(value)] = self.fresh("constant")
            self.globals[name] = value
        return ast.Name(name, LOAD, **self.place)

    def name(self, name: str) -> ast.expr:
        return ast.Name(name, LOAD, **self.place)

    def target(self, name: str) -> ast.Name:
        return ast.Name(name, STORE, **self.place)

    def keep(self, name: str, value: ast.expr) -> ast.expr:
        return ast.NamedExpr(self.target(name), value, **self.place)

    def attribute(self, owner: str, name: str, context: ast.expr_context = LOAD) -> ast.Attribute:
        return ast.Attribute(self.name(owner), name, context, **self.place)

    def item(self, owner: ast.expr, key: ast.expr, context: ast.expr_context = LOAD) -> ast.Subscript:
        return ast.Subscript(owner, key, context, **self.place)

    def call(self, function: ast.expr, *arguments: ast.expr) -> ast.expr:
        return ast.Call(function, list(arguments), [], **self.place)

    def apply(self, function: object, *arguments: ast.expr) -> ast.expr:
        return ast.Call(self.const(function), list(arguments), [], **self.place)

    def method(self, owner: str, name: str, *arguments: ast.expr) -> ast.expr:
        return ast.Call(self.attribute(owner, name), list(arguments), [], **self.place)

    def compare(self, left: ast.expr, operator: ast.cmpop, right: ast.expr) -> ast.expr:
        return ast.Compare(left, [operator], [right], **self.place)

    def operate(self, left: ast.expr, operator: ast.operator, right: ast.expr) -> ast.expr:
        return ast.BinOp(left, operator, right, **self.place)

    def same(self, value: ast.expr, other: object) -> ast.expr:
        return ast.Compare(value, [ast.Is()], [self.const(other)], **self.place)

    def has_type(self, value: ast.expr, kind: type) -> ast.expr:
        return self.same(self.apply(type, value), kind)

    def all(self, *conditions: ast.expr) -> ast.expr:
        return ast.BoolOp(ast.And(), list(conditions), **self.place) if conditions[1:] else conditions[0]

    def any(self, *conditions: ast.expr) -> ast.expr:
        return ast.BoolOp(ast.Or(), list(conditions), **self.place) if conditions[1:] else conditions[0]

    def negate(self, condition: ast.expr) -> ast.expr:
        return ast.UnaryOp(ast.Not(), condition, **self.place)

    def choose(self, condition: ast.expr, then: ast.expr, otherwise: ast.expr) -> ast.expr:
        return ast.IfExp(condition, then, otherwise, **self.place)

    def do(self, value: ast.expr) -> ast.stmt:
        return ast.Expr(value, **self.place)

    def assign(self, target: str | ast.expr, value: ast.expr) -> ast.stmt:
        return ast.Assign([self.target(target) if isinstance(target, str) else target], value, **self.place)

    def store(self, owner: str, name: str, value: ast.expr) -> ast.stmt:
        return self.assign(self.attribute(owner, name, STORE), value)

    def block(self, statements: Sequence[ast.stmt]) -> list[ast.stmt]:
        return list(statements) or [ast.Pass(**self.place)]

    def when(
        self, condition: ast.expr, then: Sequence[ast.stmt], otherwise: Sequence[ast.stmt] = ()
    ) -> ast.stmt:
        return ast.If(condition, self.block(then), list(otherwise), **self.place)

    def each(self, target: ast.expr, items: ast.expr, body: Sequence[ast.stmt]) -> ast.stmt:
        return ast.For(target, items, self.block(body), [], **self.place)

    def catch(self, body: Sequence[ast.stmt], kind: type, handler: Sequence[ast.stmt]) -> ast.stmt:
        """A try statement. The handler knows the exception as `jump`."""
        clause = ast.ExceptHandler(self.const(kind), "jump", list(handler), **self.place)
        return ast.Try(self.block(body), [clause], [], [], **self.place)

    def ensure(self, body: Sequence[ast.stmt], cleanup: Sequence[ast.stmt]) -> list[ast.stmt]:
        return [ast.Try(self.block(body), [], [], list(cleanup), **self.place)] if cleanup else list(body)

    def define(
        self, name: str, parameters: Sequence[str], body: Sequence[ast.stmt], optional: int | None = None
    ) -> None:
        """Defines a function.

        With `optional`, that many of the last parameters default to None, and extras are dropped.
        """
        arguments = ast.arguments(
            posonlyargs=[],
            args=[ast.arg(each, **self.place) for each in parameters],
            vararg=None if optional is None else ast.arg("extra", **self.place),
            kwonlyargs=[],
            kw_defaults=[],
            defaults=[self.const(None)] * (optional or 0),
        )
        self.functions.append(ast.FunctionDef(name, arguments, self.block(body), [], **self.place))

    def run(self) -> dict[str, Any]:
        """The module's globals, with its functions defined."""
        exec(compile(ast.Module([*self.functions], []), "<template>", "exec"), self.globals)
        return self.globals
