"""How a built-in declares its operand and its arguments, and how a use of it is checked and paid for."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from engine.languages.ftl.runtime.printing import string_of
from engine.languages.ftl.runtime.values import as_integer, as_iterable, as_number, as_sequence, mismatch
from engine.runtime.markup import has_markup, plain, transform
from engine.runtime.render import CHARACTERS_PER_STEP, Render

# Checks that a value is of some kind, and gives it in the form that a built-in wants.
Kind = Callable[[Render, Any], Any]


def anything(render: Render, value: object) -> object:
    return value


def text(render: Render, value: object) -> str:
    """A string, or a number or date as it prints."""
    found = value if type(value) is str else string_of(render, value)
    render.spend(len(found) // CHARACTERS_PER_STEP)
    return found


def string(render: Render, value: object) -> str:
    if not isinstance(value, str):
        mismatch("a string as the argument", value, "convert it with ?c or ?string")
    return text(render, value)


def word(render: Render, value: object) -> str:
    """A string that is read, and never copied to the result."""
    return plain(string(render, value))


def integer(render: Render, value: object) -> int:
    return as_integer(value)


def number(render: Render, value: object) -> object:
    render.spend(4)
    return as_number(value)


def iterable(render: Render, value: object) -> Iterable[object]:
    return as_iterable(value)


def sequence(render: Render, value: object) -> Sequence[object]:
    """A sequence that the built-in goes through item by item."""
    items = as_sequence(render, value)
    render.make_items(len(items), 8 * len(items))
    return items


class BuiltIn(NamedTuple):
    """A built-in's function and the types that it takes.

    `function(operand, *arguments)`, with the render before them if `sees_render`.

    With no `parameters` it is written without parentheses, as it may be if none is `required`.
    One that `moves` characters and makes none keeps their markup; `searches` then says that its
    first argument is looked for, and not copied.
    """

    function: Callable[..., Any]
    operand: Kind = text
    parameters: tuple[Kind, ...] = ()
    required: int = 0
    sees_render: bool = False
    moves: bool = False
    searches: bool = False

    def apply(self, render: Render, value: object, *arguments: object) -> object:
        render.spend(1)
        inputs = [self.operand(render, value)]
        if arguments:
            inputs += [kind(render, each) for kind, each in zip(self.parameters, arguments, strict=False)]
        if self.sees_render:
            result = self.function(render, *inputs)
        elif self.moves and any(map(has_markup, inputs)):
            result = transform(self.function, *inputs, pattern=1 if self.searches and arguments else None)
        else:
            result = self.function(*inputs)
        if self.operand is text:
            if isinstance(result, str):
                render.make_text(len(result))
            elif isinstance(result, list):
                render.make_items(len(result), 16 * len(result))
        return result
