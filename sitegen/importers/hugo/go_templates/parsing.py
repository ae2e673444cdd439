"""Parses Go's templates, in which Hugo's shortcodes are written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from sitegen.importers.vtl import UntranslatableError

_QUOTED = r'"(?:[^"\\\n]|\\.)*+"|`[^`]*+`' + r"|'(?:[^'\\\n]|\\.)++'"
_ACTION = re.compile(
    rf"\{{\{{(?P<left>-\s)?(?:\s*+/\*(?s:.)*?\*/\s*?|(?P<code>(?:{_QUOTED}|[^\"`'])*?))(?P<right>\s-)?\}}\}}"
)
_TOKEN = re.compile(
    rf"\s*+({_QUOTED}|-?\d[\d.]*+|:=|[=|(,]|\)(?:\.\w++)*+|(?:\$\w*+|\.?\w++)(?:\.\w++)*+|\S)"
)
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_KEYWORD_VALUES = {"true": True, "false": False, "nil": None}
_DEEPEST = 50


@dataclass(frozen=True)
class Literal:
    """A string, a number, a boolean or nil."""

    value: str | int | float | bool | None


@dataclass(frozen=True)
class Access:
    """Fields or a method of `base`, which is ".", a variable, a function's name or an expression."""

    base: "str | Expression"
    names: tuple[str, ...] = ()
    arguments: tuple["Expression", ...] = ()

    @property
    def function(self) -> str:
        """The name of the function that this calls, such as "strings.Trim", or ""."""
        is_function = isinstance(self.base, str) and self.base[0] not in ".$"
        return ".".join((str(self.base), *self.names)) if is_function else ""


Expression = Literal | Access


@dataclass(frozen=True)
class Action:
    """An expression that is printed, or given to `variables`."""

    line: int
    value: Expression
    variables: tuple[str, ...] = ()
    declares: bool = False


@dataclass(frozen=True)
class Block:
    """An `if`, a `with` or a `range`."""

    keyword: str
    head: Action
    body: list["Node"] = field(default_factory=list)
    otherwise: list["Node"] = field(default_factory=list)


Node = str | Action | Block


def parse(text: str) -> list[Node]:
    """The nodes of a template. Raises UntranslatableError."""
    top: list[Node] = []
    current = top
    # Each open block, with the list that goes on after its `end`.
    blocks: list[tuple[Block, list[Node]]] = []
    for line, tokens in _pieces(text):
        if isinstance(tokens, str):
            current.append(tokens)
        elif tokens[0] in ("if", "with", "range"):
            block = Block(tokens[0], _action(tokens[1:], line))
            current.append(block)
            blocks.append((block, current))
            current = block.body
        elif tokens[0] in ("else", "end") and not blocks:
            raise UntranslatableError(f"an '{tokens[0]}' with no block", line)
        elif tokens[0] == "end":
            current = blocks.pop()[1]
        elif tokens[0] == "else":
            current = blocks[-1][0].otherwise
            if tokens[1:]:
                block = Block(tokens[1], _action(tokens[2:], line))
                current.append(block)
                blocks[-1] = (block, blocks[-1][1])
                current = block.body
        elif tokens[0] in ("define", "block", "template"):
            raise UntranslatableError(f"'{tokens[0]}'", line)
        else:
            current.append(_action(tokens, line))
        if len(blocks) > _DEEPEST:
            raise UntranslatableError("blocks that are nested too deeply", line)
    if blocks:
        raise UntranslatableError("a block with no 'end'", blocks[-1][0].head.line)
    return top


def accesses(nodes: list[Node]) -> Iterator[Access]:
    """Every field, variable and call in a template, outermost first."""
    for node in nodes:
        if isinstance(node, Action):
            yield from accesses_in(node.value)
        elif isinstance(node, Block):
            yield from accesses([node.head, *node.body, *node.otherwise])


def accesses_in(expression: Expression | str) -> Iterator[Access]:
    """Every field, variable and call in an expression."""
    if isinstance(expression, Access):
        yield expression
        for part in (expression.base, *expression.arguments):
            yield from accesses_in(part)


def _pieces(text: str) -> Iterator[tuple[int, str | list[str]]]:
    """The texts, trimmed as the actions beside them say, and each action's tokens."""
    start, trims = 0, False
    for found in _ACTION.finditer(text):
        before = text[start : found.start()]
        before = before.lstrip() if trims else before
        line = text.count("\n", 0, found.start()) + 1
        if before := before.rstrip() if found["left"] else before:
            yield line, before
        if tokens := _TOKEN.findall(found["code"] or ""):
            yield line, tokens
        start, trims = found.end(), bool(found["right"])
    if "{{" in text[start:]:
        raise UntranslatableError(
            "a '{{' that is not closed", text.count("\n", 0, text.index("{{", start)) + 1
        )
    if rest := text[start:].lstrip() if trims else text[start:]:
        yield 0, rest


def _action(tokens: list[str], line: int) -> Action:
    equals = next((at for at in (1, 3) if tokens[at : at + 1] in ([":="], ["="])), -1)
    rest = tokens[equals + 1 :][::-1]
    value = _pipeline(rest, line, 0)
    if rest:
        raise UntranslatableError(f"a stray '{rest[-1]}'", line)
    return (
        Action(line, value, tuple(tokens[:equals:2]), tokens[equals] == ":=")
        if equals > 0
        else Action(line, value)
    )


def _pipeline(stack: list[str], line: int, depth: int) -> Expression:
    """Reads `a | f b` as `f b a`."""
    piped: list[Expression] = []
    while True:
        operands = []
        while stack and stack[-1][0] not in "|)":
            operands.append(_operand(stack, line, depth))
        if not operands or depth > _DEEPEST:
            raise UntranslatableError("an expression that cannot be read", line)
        head, *arguments = operands + piped
        if arguments:
            if isinstance(head, Literal):
                raise UntranslatableError("arguments after a literal", line)
            head = Access(head.base, head.names, (*head.arguments, *arguments))
        if stack[-1:] != ["|"]:
            return head
        stack.pop()
        if not stack:
            return head
        piped = [head]


def _operand(stack: list[str], line: int, depth: int) -> Expression:
    token = stack.pop()
    if token == "(":
        inner = _pipeline(stack, line, depth + 1)
        if not stack:
            raise UntranslatableError("a '(' that is not closed", line)
        names = stack.pop().split(".")[1:]
        return Access(inner, tuple(names)) if names else inner
    if token[0] in "\"'":
        return Literal(re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), token[1:-1]))
    if token[0] == "`":
        return Literal(token[1:-1])
    if re.fullmatch(r"-?\d{1,18}(\.\d+)?", token):
        return Literal(float(token) if "." in token else int(token))
    if token in _KEYWORD_VALUES:
        return Literal(_KEYWORD_VALUES[token])
    if not re.match(r"[.$\w]", token):
        raise UntranslatableError(f"a stray '{token}'", line)
    base, *names = token.split(".")
    return Access(base or ".", tuple(filter(None, names)))
