"""Parses the tokens of one tag or interpolation into expressions, one method for each rule."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from engine.errors import Source, TemplateError, past_limit
from engine.languages.ftl.syntax.lexer import read_string
from engine.languages.ftl.syntax.names import Spelling
from engine.languages.ftl.syntax.tokens import Excerpt, PartCounter, Token, name_of, string_of
from engine.runtime.java.failures import MAX_DIGITS


class Node(NamedTuple):
    """An expression as it was written. The method that makes each kind shows its `value` and `parts`."""

    kind: str
    value: Any
    parts: tuple["Node", ...]
    start: int
    end: int


class ParseContext(NamedTuple):
    """What all the tags of one template share."""

    source: Source
    spelling: Spelling
    max_nesting: int
    counter: PartCounter

    def too_deep(self, at: int) -> TemplateError:
        error = past_limit("this is nested too deeply", "parser.max_nesting", self.max_nesting)
        return self.source.locate(error, at)


# Operators from the loosest to the tightest, with the kind of node that each level makes.
_LEVELS = (
    ("logic", ("||",)),
    ("logic", ("&&",)),
    ("comparison", ("==", "=", "!=")),
    ("comparison", ("<", "<=", ">", ">=")),
    ("range", ("..", "..<", "..*")),
    ("arithmetic", ("+", "-")),
    ("arithmetic", ("*", "/", "%")),
)
_LEVEL_OF = {operator: level for level, (_, operators) in enumerate(_LEVELS) for operator in operators}
_FIRST_TOKENS = frozenset({"name", "number", "string", "true", "false", "(", "[", "{", ".", "!", "+", "-"})


class Reader:
    """A position in a list of tokens, the last of which is of the kind "end"."""

    def __init__(self, context: ParseContext, tokens: Sequence[Token], depth: int = 0) -> None:
        self.context = context
        self.tokens = tokens
        self.index = 0
        self.depth = depth
        # In `<@m a=x! b=1/>` the default of x is empty, and not `b=1`.
        self.space_ends_default = False

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        self.index += 1
        return self.peek(-1)

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.peek().kind in kinds else None

    def expect(self, kind: str, wanted: str = "") -> Token:
        if self.peek().kind != kind:
            raise self.unexpected(wanted or kind)
        return self.take()

    def unexpected(self, wanted: str) -> TemplateError:
        token = self.peek()
        return self.error(f"expected {wanted}, but found {token.text[:40] or 'nothing'}", token.start)

    def error(self, message: str, at: int, hint: str | None = None) -> TemplateError:
        return self.context.source.error(message, at, hint)

    def finish(self) -> None:
        if self.peek().kind != "end":
            raise self.unexpected(self.tokens[-1].text or "the end")

    def name(self) -> str:
        return name_of(self.expect("name", "a name"))

    def name_or_string(self) -> str:
        token = self.accept("string")
        return string_of(token, self.context.source) if token else self.name()

    def own_name(self) -> str:
        """A name that FreeMarker defines, in either spelling."""
        token = self.expect("name", "a name")
        return self.context.spelling.name(token.text, token.start)

    def at_expression(self) -> bool:
        return self.peek().kind in _FIRST_TOKENS

    def expression(self, loosest: int = 0) -> Node:
        self._descend()
        left = self._unary()
        tightest = len(_LEVELS)
        while loosest <= (level := _LEVEL_OF.get(self.peek().kind, -1)) < tightest:
            left, tightest = self._chain(left, level), level
        self.depth -= 1
        return left

    def arguments(self, closer: str) -> tuple[Node, ...]:
        """Expressions up to the closer, with or without commas between them."""
        found: list[Node] = []
        while self.at_expression() or (found and self.accept(",")):
            found.append(self._lambda() if self._at_lambda() else self.expression())
        if closer:
            self.expect(closer)
        return tuple(found)

    def interpolation(self, opening: str) -> Node:
        """The inside of `${...}`, or of `#{...; format}`."""
        value = self.expression()
        if opening == "#{":
            digits = self.name() if self.accept(";") else ""
            value = self._node("digits", digits, (value,), value.start)
        self.finish()
        return value

    def _descend(self) -> None:
        self.depth += 1
        if self.depth > self.context.max_nesting:
            raise self.context.too_deep(self.peek().start)

    def _node(self, kind: str, value: object, parts: Sequence[Node], start: int) -> Node:
        return Node(kind, value, tuple(parts), start, self.peek(-1).end)

    def _chain(self, first: Node, level: int) -> Node:
        """Operands of one level side by side, so that a long sum is not a deep tree."""
        kind, allowed = _LEVELS[level]
        operators, operands = [], [first]
        while operator := self.accept(*allowed):
            operators.append(operator.kind)
            if operator.kind != ".." or self.at_expression():
                operands.append(self.expression(level + 1))
            if kind in ("comparison", "range"):
                break
        return self._node(kind, tuple(operators), operands, first.start)

    def _unary(self) -> Node:
        if sign := self.accept("+", "-"):
            return self._node("sign", sign.kind, (self._postfix(),), sign.start)
        start, count = self.peek().start, 0
        while self.accept("!"):
            count += 1
        operand = self._postfix()
        return self._node("not", count % 2 == 1, (operand,), start) if count else operand

    def _postfix(self) -> Node:
        depth = self.depth
        node = self._atom()
        while token := self.accept(".", "[", "(", "?", "??", "!"):
            self._descend()
            node = self._step(node, token)
        self.depth = depth
        return node

    def _step(self, target: Node, token: Token) -> Node:
        start = target.start
        match token.kind:
            case ".":
                return self._node("member", self._member_name(), (target,), start)
            case "[":
                return self._node("index", None, (target, self._enclosed("]")), start)
            case "(":
                return self._node("call", None, (target, *self._enclosed_arguments(")")), start)
            case "?":
                return self._node("built-in", self.own_name(), (target,), start)
            case "??":
                return self._node("exists", None, (target,), start)
        parts = (target, self.expression()) if self._at_default(token) else (target,)
        return self._node("default", None, parts, start)

    def _at_default(self, mark: Token) -> bool:
        """Whether a default value comes next. `x!!y` has the default `!y`, but `x!!` has none."""
        if self.space_ends_default and self.peek().start > mark.end:
            return False
        ahead = 0
        while self.peek(ahead).kind == "!":
            ahead += 1
        return self.peek(ahead).kind in _FIRST_TOKENS

    def _member_name(self) -> str:
        token = self.peek()
        if token.kind == "name" or token.kind in ("*", "**") or token.text.isalpha():
            return name_of(self.take())
        raise self.unexpected("a name after the dot")

    def _enclosed(self, closer: str) -> Node:
        outside, self.space_ends_default = self.space_ends_default, False
        node = self.expression()
        self.expect(closer)
        self.space_ends_default = outside
        return node

    def _enclosed_arguments(self, closer: str) -> tuple[Node, ...]:
        outside, self.space_ends_default = self.space_ends_default, False
        nodes = self.arguments(closer)
        self.space_ends_default = outside
        return nodes

    def _atom(self) -> Node:
        if not self.at_expression() or self.peek().kind in "!+-":
            raise self.unexpected("a value")
        token = self.take()
        match token.kind:
            case "name":
                return self._node("variable", name_of(token), (), token.start)
            case "number":
                return self._node("constant", self._number(token), (), token.start)
            case "string":
                return self._string(token)
            case "(":
                return self._node("group", None, (self._enclosed(")"),), token.start)
            case "[":
                return self._node("sequence", None, self._enclosed_arguments("]"), token.start)
            case "{":
                return self._node("hash", None, self._entries(), token.start)
            case ".":
                return self._node("special", self.own_name(), (), token.start)
        return self._node("constant", token.kind == "true", (), token.start)

    def _number(self, token: Token) -> int | Decimal:
        if len(token.text) > MAX_DIGITS:
            raise self.error(f"the number is longer than the limit of {MAX_DIGITS:,} digits", token.start)
        return Decimal(token.text) if "." in token.text else int(token.text)

    def _string(self, token: Token) -> Node:
        source = self.context.source
        value = string_of(token, source)
        has_opening = "${" in token.text or "#{" in token.text
        if token.text[0] == "r" or not has_opening or len(value) < len("${x}"):
            return self._node("constant", value, (), token.start)
        parts = [
            Node("constant", piece.text, (), piece.start, piece.end)
            if piece.kind == "text"
            else Reader(self.context, piece.tokens, self.depth).interpolation(piece.kind)
            for piece in read_string(Excerpt(source, value, self.context.counter, token.start + 1))
        ]
        return self._node("string", None, parts, token.start)

    def _entries(self) -> list[Node]:
        """Keys and values in turn."""
        parts: list[Node] = []
        while self.accept(",") if parts else self.peek().kind != "}":
            parts.append(self.expression())
            if not self.accept(":", ","):
                raise self.unexpected(":")
            parts.append(self.expression())
        self.expect("}")
        return parts

    def _at_lambda(self) -> bool:
        kinds = [self.peek(ahead).kind for ahead in range(4)]
        return kinds[:2] == ["name", "->"] or kinds == ["(", "name", ")", "->"]

    def _lambda(self) -> Node:
        start = self.peek().start
        self.accept("(")
        parameter = self.name()
        self.accept(")")
        self.expect("->")
        return self._node("lambda", parameter, (self.expression(),), start)
