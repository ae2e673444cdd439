"""Parses Java's expressions to the shared tree."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from engine import ir
from engine.errors import Source, TemplateError, past_limit
from engine.ir import Options
from engine.languages.jetx.runtime import access, classes, containers, functions, operators
from engine.languages.jetx.runtime.context import Context
from engine.languages.jetx.runtime.values import Origin, clock, is_true
from engine.languages.jetx.syntax.lexer import Token
from engine.languages.jetx.syntax.lookahead import is_cast, is_safe_index, operator_ahead
from engine.languages.jetx.syntax.tokens import Tokens
from engine.languages.jetx.syntax.variables import Variables
from engine.runtime.markup import literal

LOOP_STATE = ir.Local("@for")

_LEVELS = (
    ("||",),
    ("&&",),
    ("|",),
    ("^",),
    ("&",),
    ("==", "!="),
    ("instanceof", "is"),
    ("<", "<=", ">", ">="),
    ("<<", ">>", ">>>"),
    ("+", "-"),
    ("*", "/", "%"),
)
_PRECEDENCE = {operator: level for level, names in enumerate(_LEVELS) for operator in names}
_SUFFIXES = (".", "?.", "[", "++", "--")
_CONSTANTS = {"true": True, "false": False, "null": None}
_Item = TypeVar("_Item")


class Typed(NamedTuple):
    """An expression with its Java type, where that is known: it decides overflow and rounding."""

    node: ir.Expression
    type: str | None = None


class Arguments(NamedTuple):
    """The arguments of a call. `names` are those of the last values."""

    values: tuple[ir.Expression, ...]
    names: tuple[str, ...]


def call(function: ir.Function, at: int, *arguments: ir.Expression) -> ir.Call:
    return ir.Call(function, arguments, at)


def _as_clock(value: ir.Expression) -> ir.Expression:
    """The expression for a time that is formatted at once.

    A `now()` or `new Date()` that is only formatted needs no more of the time than its pattern shows.
    """
    match value:
        case ir.Call(functions.evaluate, (_, _, ir.Const(functions.JetbrickCallSite(name="now", count=0)))):
            return value._replace(function=functions.time_to_format)
        case ir.Call(classes.construct, (_, _, ir.Const("Date" | "java.util.Date")), at):
            return call(clock, at, ir.RENDER)
    return value


class ExpressionParser:
    """The parser of expressions, which lowers them as it goes."""

    def __init__(self, source: Source, options: Options) -> None:
        self.source = source
        self.options = options
        self.origin = Origin(source, options.name, options.level, options.autoescape)
        self.variables = Variables()
        self.in_macro = False
        self.tokens = Tokens(source, ())
        self._depth = 0
        self._colons_due = 0

    @contextmanager
    def nested(self, at: int) -> Iterator[None]:
        depth = self._depth
        self._deepen(at)
        yield
        self._depth = depth

    def _deepen(self, at: int) -> None:
        self._depth += 1
        if self._depth > (limit := self.options.properties["parser.max_nesting"]):
            raise self.source.locate(past_limit("this is nested too deeply", "parser.max_nesting", limit), at)

    def expression(self, colons_due: int = 0) -> Typed:
        """Parses an expression.

        `colons_due` counts the colons ahead that belong to what encloses the expression.
        """
        outer, self._colons_due = self._colons_due, colons_due
        at = self.tokens.peek().at
        with self.nested(at):
            value = self._binary(0)
            if self.tokens.skip("?"):
                value = self._conditional(value, at)
        self._colons_due = outer
        return value

    def condition(self) -> ir.Expression:
        at = self.tokens.peek().at
        return ir.Test(self.expression().node, is_true, at)

    def separated(self, item: Callable[[], _Item], closer: str, *, at_least_one: bool = False) -> list[_Item]:
        """Items between commas, up to and including the closing bracket."""
        items = [] if self.tokens.peek().text == closer and not at_least_one else [item()]
        while self.tokens.skip(","):
            items.append(item())
        self.tokens.expect(closer)
        return items

    def values(self, closer: str = ")") -> tuple[ir.Expression, ...]:
        return tuple(value.node for value in self.separated(self.expression, closer))

    def arguments(self) -> Arguments:
        """The arguments of a function or tag, which may be named in case it is a macro."""
        names: list[str] = []

        def argument() -> ir.Expression:
            if self.tokens.peek(1).text == "=":
                names.append(self.tokens.name().text)
                self.tokens.take()
            elif names:
                raise self.tokens.unexpected("another named argument")
            return self.expression().node

        return Arguments(tuple(self.separated(argument, ")")), tuple(names))

    def site(self, name: str, arguments: Arguments, *, has_body: bool = False) -> ir.Expression:
        site = functions.JetbrickCallSite(name, len(arguments.values), arguments.names, has_body)
        site.origin, site.in_macro = self.origin, self.in_macro
        return ir.Const(site)

    def _conditional(self, condition: Typed, at: int) -> Typed:
        then = self.expression(self._colons_due + 1)
        self.tokens.expect(":")
        otherwise = self.expression(self._colons_due)
        node = ir.Conditional(ir.Test(condition.node, is_true, at), then.node, otherwise.node)
        if then.type == otherwise.type:
            return Typed(node, then.type)
        widest = operators.promoted(then.type, otherwise.type)
        return Typed(call(classes.convert_number, at, node, ir.Const(widest)) if widest else node, widest)

    def _binary(self, lowest: int) -> Typed:
        left = self._unary()
        depth = self._depth
        while (level := _PRECEDENCE.get(operator := operator_ahead(self.tokens), -1)) >= lowest:
            at = self.tokens.peek().at
            self._deepen(at)
            if operator in ("instanceof", "is"):
                self.tokens.take()
                left = Typed(call(classes.is_instance, at, left.node, self._safe_type()))
            elif operator in operators.COMPARISONS:
                self.tokens.take()
                right, extra = self._binary(level + 1).node, (ir.RENDER, ir.Const(operator))
                left = Typed(ir.Operation(operator, left.node, right, operators.compare, at, extra))
            else:
                left = self._chain(left, level, at)
        self._depth = depth
        return left

    def _chain(self, first: Typed, level: int, at: int) -> Typed:
        """A run of operators of one precedence, as one node however long it is."""
        operands, steps, kind = [first.node], [], first.type
        while (operator := operator_ahead(self.tokens)) in _LEVELS[level]:
            self.tokens.position += len(operator) if operator[0] == ">" else 1
            operand = self._binary(level + 1)
            kind = operators.result_type(operator, kind, operand.type)
            operands.append(operand.node)
            steps.append((operator, kind))
        if steps[0][0] in ("&&", "||"):
            tests = tuple(ir.Test(operand, is_true, at) for operand in operands)
            return Typed(ir.Logical("and" if steps[0][0] == "&&" else "or", tests))
        return Typed(call(operators.calculate, at, ir.RENDER, ir.Const(tuple(steps)), *operands), kind)

    def _unary(self) -> Typed:
        token = self.tokens.peek()
        casts = token.text == "(" and is_cast(self.tokens)
        if not casts and token.text not in ("+", "-", "~", "!", "++", "--"):
            return self._postfix()
        self.tokens.take()
        with self.nested(token.at):
            if casts:
                kind = self._safe_type()
                self.tokens.expect(")")
                cast = call(classes.cast, token.at, ir.RENDER, self._unary().node, kind)
                return Typed(cast, classes.number_type(str(kind.value)))
            operand = self._unary()
        if token.text == "!":
            return Typed(ir.Not(ir.Test(operand.node, is_true, token.at)))
        if token.text in ("++", "--"):
            return self._increment(operand, token, gives_old=False)
        result = operators.promoted(operand.type, "int")
        return Typed(call(operators.unary, token.at, ir.Const((token.text, result)), operand.node), result)

    def _safe_type(self, read: Callable[[], str] | None = None) -> ir.Const:
        at = self.tokens.peek().at
        name = (read or self.tokens.type_name)()
        if not classes.is_safe(name):
            raise self.source.locate(classes.unavailable(name), at)
        return ir.Const(name)

    def _increment(self, operand: Typed, token: Token, *, gives_old: bool) -> Typed:
        node, change = operand.node, ir.Const(operators.Increment(token.text[0], operand.type, gives_old))
        if isinstance(node, ir.Call) and node.function is access.index:
            return Typed(call(access.increment_item, token.at, *node.arguments, change))
        if not isinstance(node, ir.Local) or node is LOOP_STATE:
            raise self.source.error(f"{token.text} needs a variable or an item of an array", token.at)
        return Typed(call(operators.increment, token.at, ir.FRAME, ir.Const(node.name), change), operand.type)

    def _postfix(self) -> Typed:
        value = self._primary()
        depth = self._depth
        while (token := self.tokens.peek()).text in _SUFFIXES or is_safe_index(self.tokens, self._colons_due):
            self.tokens.take()
            self._deepen(token.at)
            if token.text in ("++", "--"):
                value = self._increment(value, token, gives_old=True)
                continue
            is_safe = token.text[0] == "?" or self.options.properties["syntax.safecall"]
            owner = ir.SUBJECT if is_safe else value.node
            step = self._member(owner) if token.text.endswith(".") else self._index(owner, token)
            value = Typed(ir.IfPresent(value.node, step) if is_safe else step)
        self._depth = depth
        return value

    def _member(self, owner: ir.Expression) -> ir.Expression:
        name = self.tokens.name("the name of a property or method")
        if self.tokens.skip("("):
            owner = _as_clock(owner) if name.text == "format" else owner
            origin, method = ir.Const(self.origin), ir.Const(name.text)
            return call(access.invoke, name.at, ir.RENDER, origin, owner, method, *self.values())
        if name.text == "empty":  # The one property that a map has besides its entries.
            return call(access.read, name.at, owner, ir.Const(name.text))
        if name.text == "bytes":
            return call(access.read_bytes, name.at, ir.RENDER, owner)
        return ir.Member(owner, name.text, access.READERS, name.at)

    def _index(self, owner: ir.Expression, opening: Token) -> ir.Expression:
        if opening.text == "?":
            self.tokens.expect("[")
        key = self.expression().node
        self.tokens.expect("]")
        return call(access.index, opening.at, ir.RENDER, owner, key)

    def _primary(self) -> Typed:
        tokens, token = self.tokens, self.tokens.peek()
        if token.kind == "number":
            number, kind = tokens.number()
            return Typed(ir.Const(number), kind)
        if token.kind == "string":
            return Typed(ir.Const(literal(tokens.string()) if self.origin.escaping else tokens.string()))
        if token.kind == "name":
            return self._word(token)
        if tokens.skip("("):
            value = self.expression()
            tokens.expect(")")
            return value
        if tokens.skip("["):
            return Typed(ir.ListOf(self.values("]")))
        if tokens.skip("{"):
            parts = [part for entry in self.separated(self._entry, "}") for part in entry]
            return Typed(call(containers.map_literal, token.at, ir.RENDER, ir.ListOf(tuple(parts))))
        if tokens.skip("@"):
            return self._static()
        raise tokens.unexpected("a value")

    def _word(self, token: Token) -> Typed:
        tokens = self.tokens
        if token.text in _CONSTANTS:
            return Typed(ir.Const(_CONSTANTS[tokens.take().text]))
        if tokens.skip("new"):
            return Typed(self._new(token.at))
        if tokens.peek(1).text == "(":
            tokens.position += 2
            arguments = self.arguments()
            site = self.site(token.text, arguments)
            return Typed(call(functions.evaluate, token.at, ir.RENDER, ir.FRAME, site, *arguments.values))
        if tokens.skip("context"):
            return Typed(call(Context, token.at, ir.RENDER))
        if tokens.skip("for"):
            if not self.variables.loops:
                raise self.source.error("for can be used only inside #for", token.at)
            return Typed(LOOP_STATE)
        binding = self.variables.resolve(tokens.variable().text)
        return Typed(binding.slot, classes.number_type(binding.type))

    def _entry(self) -> tuple[ir.Expression, ir.Expression]:
        token = self.tokens.peek()
        is_word = token.kind == "name" and token.text not in _CONSTANTS and self.tokens.peek(1).text == ":"
        if is_word and not self.variables.find(token.text):
            key: ir.Expression = ir.Const(self.tokens.take().text)
        else:
            key = self.expression(colons_due=1).node
        self.tokens.expect(":")
        return key, self.expression().node

    def _new(self, at: int) -> ir.Expression:
        kind = self._safe_type()
        if self.tokens.skip("("):
            return call(classes.construct, at, ir.RENDER, ir.Const(self.origin), kind, *self.values())
        sizes = []
        while self.tokens.skip("["):
            self._deepen(at)
            sizes.append(self.expression().node)
            self.tokens.expect("]")
        if not sizes:
            raise self.tokens.unexpected("(")
        return call(classes.new_array, at, ir.RENDER, kind, *sizes)

    def _static(self) -> Typed:
        if self.tokens.skip("("):
            kind = self._safe_type(self.tokens.class_name)
            self.tokens.expect(")")
        else:
            kind = self._safe_type(lambda: self.tokens.name("a class").text)
        self.tokens.expect(".")
        name = self.tokens.name("the name of a field or method")
        if self.tokens.skip("("):
            return Typed(
                call(classes.call_static, name.at, ir.RENDER, kind, ir.Const(name.text), *self.values())
            )
        try:
            value = classes.static_field(str(kind.value), name.text)
        except TemplateError as error:
            raise self.source.locate(error, name.at) from None
        return Typed(ir.Const(value), classes.number_type(str(kind.value)))
