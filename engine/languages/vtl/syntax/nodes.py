"""VTL as it is written, before it is lowered to the shared tree."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias


class Step(NamedTuple):
    """`.name`, `.name(arguments)`, or `[arguments[0]]`, which has no name."""

    name: str
    arguments: tuple[Expression, ...] | None
    at: int


class Reference(NamedTuple):
    """A variable and the steps that follow it."""

    name: str
    steps: tuple[Step, ...]
    quiet: bool
    alternate: Expression | None
    text: str
    at: int


class Literal(NamedTuple):
    """A constant. Only a string in single quotes has a `quote_at`."""

    value: object
    quote_at: int | None = None


class Interpolation(NamedTuple):
    """A double-quoted string that holds VTL."""

    body: list[Statement]
    at: int


class Collection(NamedTuple):
    """A "list", a "range" of its two items, or a "map" whose items are keys and values in turn."""

    kind: str
    items: tuple[Expression, ...]
    at: int


class Unary(NamedTuple):
    """An operator with one operand."""

    operator: str
    operand: Expression
    at: int


class Operand(NamedTuple):
    """One operand of a chain.

    `operator` is the one before it, `at` that operator's place, and `text` the operand as written.
    """

    operator: str
    value: Expression
    text: str
    at: int


class Chain(NamedTuple):
    """Operands joined by operators of one precedence."""

    operands: tuple[Operand, ...]


class Word(NamedTuple):
    """A bare word, such as `in` or a macro's name."""

    text: str


class Argument(NamedTuple):
    """One argument of a directive. It has a `name` if written `name=value`, and a `default` if `$a=b`."""

    value: Expression
    text: str
    at: int
    name: str = ""
    default: Argument | None = None
    catch_all: bool = False


class Text:
    """Running text, which the white-space rules may trim."""

    __slots__ = ("at", "text")

    def __init__(self, text: str, at: int | None = None) -> None:
        self.text = text
        self.at = at


class Verbatim(NamedTuple):
    """Text that the white-space rules leave alone, such as an escape."""

    text: str
    at: int | None = None


class Unparsed(Verbatim):
    """Text between `#[[` and `]]#`."""

    __slots__ = ()


class Sigils(Verbatim):
    """Stray $ and # sigils. A directive straight after them keeps its line end."""

    __slots__ = ()


class Comment(NamedTuple):
    """A line or block comment."""

    text: str


class Output(NamedTuple):
    """A reference in running text, with the backslashes and the stray sigils before it."""

    reference: Reference
    backslashes: int
    sigils: str


class EscapedCall(NamedTuple):
    """Backslashes before `#name`, which mean something only if that is a macro."""

    name: str
    backslashes: int


class Clause:
    """The part of a block after its head, an #elseif or an #else."""

    __slots__ = ("at", "body", "condition", "opens_line")

    def __init__(self, condition: Expression | None, at: int) -> None:
        self.condition = condition
        self.body: list[Statement] = []
        self.opens_line = False
        self.at = at


class Directive:
    """A directive or macro call. `arguments` is None if it has no parentheses.

    `name` starts with "@" for a call with a body. `text` is all of it as written; the white-space
    pass adds what it takes from either side, so that a call of no macro can put that back.
    """

    __slots__ = ("arguments", "at", "clauses", "doc", "end_at", "indent", "loop_variables", "name", "text")

    def __init__(self, name: str, at: int) -> None:
        self.name = name
        self.at = at
        self.arguments: list[Argument] | None = None
        self.loop_variables: list[str] = []
        self.clauses: list[Clause] = []
        self.end_at = 0  # Where a block's #end is, once that has been read.
        self.doc = ""
        self.indent = ""
        self.text = ""


class Filtered(NamedTuple):
    """Statements whose output goes through a function. It has no syntax: a host puts it in."""

    body: list[Statement]
    function: Callable[[str], str]
    at: int


Expression: TypeAlias = Reference | Literal | Interpolation | Collection | Unary | Chain | Word
Statement: TypeAlias = Text | Verbatim | Comment | Output | EscapedCall | Directive | Filtered

BLOCKS = frozenset({"if", "foreach", "macro", "define"})
DIRECTIVES = BLOCKS | {"set", "parse", "include", "evaluate", "break", "stop"}
CONTINUATIONS = frozenset({"elseif", "else", "end"})
