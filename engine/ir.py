"""The tree that every language parses to, and that the one compiler reads.

No node belongs to a language. Where languages differ, a node carries the runtime function that
decides, so the front end chooses at compile time. `at` is an offset into the source: an exception
raised under a node is reported at the nearest `at`.

Variables live in two places. The *shared* ones are the render's context, which every template and
macro sees. A *frame* is a dict that belongs to one call of a macro or template, and that the
closures inside it share; a front end may keep anything there under keys that start with "@".
"""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from typing import Any, NamedTuple, TypeAlias

from engine.errors import Source, TemplateError
from engine.properties import Properties

Function: TypeAlias = Callable[..., Any]


class Label:
    """The identity of a loop, section, closure, macro or template, which the jumps inside it name."""

    __slots__ = ()


class Const(NamedTuple):
    """A constant, which may be any Python object."""

    value: object


class Handle(NamedTuple):
    """A part of the running render, to pass to a runtime function. Use the constants below."""

    name: str


RENDER = Handle("render")  # the runtime.render.Render
OUT = Handle("out")  # the list of output pieces
FRAME = Handle("frame")
SUBJECT = Handle("subject")  # the value that the nearest IfPresent tested


class Variable(NamedTuple):
    """A shared variable; None if it is not set."""

    name: str


class Local(NamedTuple):
    """An entry of the frame; None if it is not set."""

    name: str


BODY = Local("@body")  # the body that the enclosing macro was called with, which has Block's `call`; or None
MACRO = Local("@macro")  # the enclosing runtime.units.Macro


class Call(NamedTuple):
    """A call of a runtime function, `function(*arguments)`.

    Whatever has no node of its own lowers to this.
    """

    function: Function
    arguments: tuple[Expression, ...]
    at: int


class Member(NamedTuple):
    """A read of a property.

    It gives `readers[type(target)](target, name)`, where a plain dict must read as `dict.get`.

    For a type in `holders`, an attribute of that name is the result if it is of a built-in type.
    """

    target: Expression
    name: str
    readers: Mapping[type, Function]
    at: int
    holders: Container[type] | None = None


class LoopField(NamedTuple):
    """A field of a loop's state, which the compiler may keep in a counter.

    It gives `otherwise`, which reads from `state` its "index", "count", "first", "last" or "has_next".

    The compiler reads its own counter in its place, where it can.
    """

    loop: Label
    state: Target
    name: str
    otherwise: Expression


class Operation(NamedTuple):
    """A binary operation.

    It gives `function(left, right, *extra)`, or Python's own `operator` where it gives the same.
    That is for two ints under + - < <= > >= == !=, for `%` of an int that is not negative by a
    positive constant, and for == and != of two plain strings.
    """

    operator: str
    left: Expression
    right: Expression
    function: Function
    at: int
    extra: tuple[Expression, ...] = ()


class Test(NamedTuple):
    """A value as a condition: a bool is itself, and `truth(value)` decides the rest."""

    value: Expression
    truth: Function
    at: int


class Not(NamedTuple):
    """The negation of a condition."""

    condition: Expression


class Logical(NamedTuple):
    """Python's short-circuit "and" or "or"."""

    operator: str
    conditions: tuple[Expression, ...]


class Conditional(NamedTuple):
    """A choice between two values by a condition."""

    condition: Expression
    then: Expression
    otherwise: Expression


class IfPresent(NamedTuple):
    """A choice by whether a value is null.

    It gives `present`, in which SUBJECT is the value, unless the value is None; then `absent`.
    """

    value: Expression
    present: Expression
    absent: Expression = Const(None)


class ListOf(NamedTuple):
    """A list literal."""

    items: tuple[Expression, ...]


class Closure(NamedTuple):
    """Statements as a value: a runtime.blocks.Block, which runs them in this frame when asked.

    The parameters are bound for the length of a call. `Exit(label, value)` gives the call's result.
    """

    body: Body
    parameters: tuple[Target, ...] = ()
    label: Label | None = None


class Text(NamedTuple):
    """Markup, written as it is. It starts at `at` or, if white space was trimmed, a little after."""

    text: str
    at: int | None = None


class Print(NamedTuple):
    """A printed value: `write(render, out, value)`.

    The compiler may skip that call for a plain str that needs no escaping (any plain str, unless
    `escaping`), and for an int if `plain_integers`.
    """

    value: Expression
    write: Function
    escaping: bool
    at: int
    plain_integers: bool = True


class Do(NamedTuple):
    """Evaluates an expression and drops its value."""

    value: Expression


class Assign(NamedTuple):
    """An assignment to a variable."""

    target: Target
    value: Expression


class If(NamedTuple):
    """A chain of branches. Conditions are read by Python's truth, so a front end wraps values in Test."""

    branches: tuple[tuple[Expression, Body], ...]
    otherwise: Body = ()


class Loop(NamedTuple):
    """A loop. Runs the body with `target` bound to each of `iterate(items)`; None from that means no items.

    `state`, if given, is bound to the runtime.loops.LoopState, of the class `state_class`. Both
    names get their earlier values back afterwards. With `plain_lists`, `iterate` gives a list back as it is.
    """

    target: Target
    items: Expression
    iterate: Function
    body: Body
    label: Label
    at: int
    otherwise: Body = ()
    state: Target | None = None
    state_class: type | None = None
    plain_lists: bool = False


class Section(NamedTuple):
    """Statements that `Exit(label)` leaves. `cleanup` runs however they end."""

    body: Body
    label: Label | None = None
    cleanup: Body = ()


class Exit(NamedTuple):
    """Leaves the enclosing construct that has this label."""

    label: Label
    value: Expression = Const(None)


class Continue(NamedTuple):
    """A jump to the next iteration of a loop."""

    label: Label


class Invoke(NamedTuple):
    """Calls a macro: the one that `site` names, or the value of `macro` if that is given.

    `site` is a runtime.macros.CallSite; its `names` are those of the last arguments.
    """

    site: Any
    arguments: tuple[Expression, ...]
    at: int
    body: Closure | None = None
    macro: Expression | None = None


class Parameter(NamedTuple):
    """A parameter of a macro.

    `default` is evaluated in the macro, after the parameters before it are bound.
    """

    name: str
    default: Expression | None = None
    default_text: str = ""


class CallRules(NamedTuple):
    """How a language passes arguments to its macros.

    `store` is where parameters are bound: "frame", "shared" (for the length of the call), or
    "nowhere". `wrap(macro, site, function)` may replace the function that a call site gets.
    With `binds_itself`, that function takes the arguments as the site has them.
    """

    store: str = "frame"
    extra_is_error: bool = True
    missing_is_error: bool = True
    null_is_missing: bool = False
    depth_property: str = "runtime.max_call_depth"
    wrap: Function | None = None
    takes_deferred: bool = False
    binds_itself: bool = False


class MacroDefinition(NamedTuple):
    """A macro as it is defined.

    `source` is all the text that decides its behaviour; `doc` has its margins stripped.
    """

    name: str
    parameters: tuple[Parameter, ...]
    body: Body
    label: Label
    rules: CallRules
    at: int
    catch_all: str | None = None
    doc: str = ""
    source: str = ""


class Mistake(NamedTuple):
    """A warning of the kind `name`, at an offset.

    It is no mistake after all if there is a macro named `macro` or a variable named `variable`, or if the
    variable named `receiver` can lead to a Python object, whose methods may have any name.
    With `if_defined`, it is a mistake only if there is a variable of that name.
    """

    name: str
    message: str
    hint: str
    at: int
    macro: str = ""
    variable: str = ""
    receiver: str = ""
    if_defined: str = ""

    def error(self, source: Source) -> TemplateError:
        return source.error(self.message, self.at, self.hint)

    def applies(self, macros: Container[str], variables: Container[str], has_objects: bool) -> bool:
        """Whether it is a mistake among all that a host's templates define."""
        if self.if_defined and self.if_defined not in variables:
            return False
        is_defined = self.macro in macros or self.variable in variables
        return not is_defined and not (self.receiver and has_objects)


class Module(NamedTuple):
    """A whole template. Its macros are defined for the render before its body runs.

    With `escaping`, the text of its closures knows its markup from its data. With `null_is_unset`, a
    variable that a loop or a parameter bound may be left holding None, which is quicker than removing it.
    """

    body: Body
    label: Label
    escaping: bool
    macros: tuple[MacroDefinition, ...] = ()
    null_is_unset: bool = False
    mistakes: tuple[Mistake, ...] = ()


class Options(NamedTuple):
    """What a front end is told: the template's name and level in the loader, and the engine's settings."""

    name: str
    level: int
    properties: Properties
    legacy: bool
    autoescape: bool
    front_end: FrontEnd | None = None  # In place of the one that the name's suffix picks.
    tracer: Tracer | None = None


# Called after each statement that may write, with the list of output pieces, and the statement if it is Text.
Tracer: TypeAlias = Callable[[list[str], Text | None], None]
FrontEnd: TypeAlias = Callable[[Source, Options], Module]
Target: TypeAlias = Variable | Local
Expression: TypeAlias = (
    Const
    | Handle
    | Variable
    | Local
    | Call
    | Member
    | LoopField
    | Operation
    | Test
    | Not
    | Logical
    | Conditional
    | IfPresent
    | ListOf
    | Closure
)
Statement: TypeAlias = Text | Print | Do | Assign | If | Loop | Section | Exit | Continue | Invoke
Body: TypeAlias = tuple[Statement, ...]
