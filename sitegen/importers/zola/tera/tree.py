"""The tree of a Tera template."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Literal:
    value: str | int | float | bool


@dataclass(frozen=True)
class Array:
    items: "tuple[Expression, ...]"


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Item:
    """`owner.key` or `owner[key]`."""

    owner: "Expression"
    key: "Expression"


@dataclass(frozen=True)
class Operation:
    """An operator with its one or two operands, or `if` with a condition and two values."""

    operator: str
    operands: "tuple[Expression, ...]"


@dataclass(frozen=True)
class Call:
    """A call of a function, or of a macro or a component. A macro's name is `namespace::name`."""

    name: str
    arguments: "dict[str, Expression]"
    is_macro: bool = False


@dataclass(frozen=True)
class Filter:
    subject: "Expression"
    name: str
    arguments: "dict[str, Expression]"


@dataclass(frozen=True)
class Test:
    subject: "Expression"
    name: str
    argument: "Expression | None"


Expression = Literal | Array | Name | Item | Operation | Call | Filter | Test


@dataclass(frozen=True)
class Text:
    line: int
    text: str


@dataclass(frozen=True)
class Comment:
    line: int
    text: str


@dataclass(frozen=True)
class Output:
    line: int
    value: Expression


@dataclass(frozen=True)
class Set:
    line: int
    name: str
    value: Expression


@dataclass(frozen=True)
class If:
    """Each branch has its condition, which is None for `else`."""

    line: int
    branches: "list[tuple[Expression | None, list[Statement]]]"


@dataclass(frozen=True)
class For:
    line: int
    names: list[str]
    items: Expression
    body: "list[Statement]"
    otherwise: "list[Statement]"


@dataclass(frozen=True)
class Jump:
    """`break` or `continue`."""

    line: int
    word: str


@dataclass(frozen=True)
class Include:
    line: int
    path: str


@dataclass(frozen=True)
class BlockCall:
    """A component that is called with a body."""

    line: int
    call: Call
    body: "list[Statement]"


Statement = Text | Comment | Output | Set | If | For | Jump | Include | BlockCall


@dataclass(frozen=True)
class Definition:
    """A macro or a component. `rest` names the parameter that takes all other arguments, if there is one."""

    line: int
    name: str
    parameters: dict[str, Expression | None]
    body: list[Statement]
    rest: str = ""


@dataclass
class Template:
    """A file. `imports` has the file of each namespace."""

    body: list[Statement] = field(default_factory=list)
    imports: dict[str, str] = field(default_factory=dict)
    definitions: dict[str, Definition] = field(default_factory=dict)
