"""The built-ins that ask what a value is, those for macros, and those for loop variables."""

from collections.abc import Callable

from engine.languages.ftl.runtime.built_ins.signatures import BuiltIn, anything
from engine.languages.ftl.runtime.calls import WithArguments, is_function
from engine.languages.ftl.runtime.output_formats import MarkupOutput
from engine.languages.ftl.runtime.templates import defining_namespace
from engine.languages.ftl.runtime.values import (
    Routine,
    date_kind,
    is_boolean,
    is_callable,
    is_date,
    is_hash,
    is_number,
    is_object,
    is_sequence,
    mismatch,
)
from engine.runtime.blocks import Renderable
from engine.runtime.loops import LoopState
from engine.runtime.markup import Markup, with_own_html
from engine.runtime.render import Render
from engine.runtime.units import Macro

_TESTS: dict[str, Callable[[object], bool]] = {
    "string": lambda value: (
        (isinstance(value, str | Renderable) and type(value) is not MarkupOutput) or is_object(value)
    ),
    "markup_output": lambda value: isinstance(with_own_html(value), Markup),
    "number": is_number,
    "boolean": is_boolean,
    "date date_like": is_date,
    "date_only": lambda value: is_date(value) and date_kind(value) == "date",
    "time": lambda value: is_date(value) and date_kind(value) == "time",
    "datetime": lambda value: is_date(value) and date_kind(value) == "datetime",
    "hash hash_ex": lambda value: is_hash(value) or is_object(value),
    "sequence indexable enumerable": is_sequence,
    "collection collection_ex": lambda value: is_sequence(value) and not hasattr(value, "__getitem__"),
    "macro": lambda value: isinstance(value, Macro | WithArguments),
    "directive": lambda value: isinstance(value, Macro | Routine),
    "transform": lambda value: isinstance(value, Routine) and not isinstance(value, WithArguments),
    "method": lambda value: (
        is_callable(value) and is_function(value) and not isinstance(value, Macro | Routine)
    ),
    "node unknown_date_like": lambda value: False,
}


def _namespace(render: Render, value: object) -> object:
    return (
        defining_namespace(render, value)
        if isinstance(value, Macro)
        else mismatch("a macro or function", value)
    )


def _with_arguments(comes_last: bool) -> BuiltIn:
    def bind(render: Render, callee: object, given: object) -> WithArguments:
        return WithArguments(render, callee, given, comes_last)

    return BuiltIn(bind, anything, (anything,), 1, sees_render=True)


BUILT_INS = {
    **{f"is_{name}": BuiltIn(test, anything) for names, test in _TESTS.items() for name in names.split()},
    "has_api": BuiltIn(lambda value: False, anything),
    "namespace": BuiltIn(_namespace, anything, sees_render=True),
    "with_args": _with_arguments(comes_last=False),
    "with_args_last": _with_arguments(comes_last=True),
}
OF_LOOPS: dict[str, Callable[[LoopState], object]] = {
    "index": lambda loop: loop.index,
    "counter": lambda loop: loop.index + 1,
    "has_next": lambda loop: loop.has_next,
    "is_first": lambda loop: loop.index == 0,
    "is_last": lambda loop: not loop.has_next,
    "is_odd_item": lambda loop: loop.index % 2 == 0,
    "is_even_item": lambda loop: loop.index % 2 == 1,
    "item_parity": lambda loop: ("odd", "even")[loop.index % 2],
    "item_parity_cap": lambda loop: ("Odd", "Even")[loop.index % 2],
}


def item_cycle(loop: LoopState, *values: object) -> object:
    return values[loop.index % len(values)]
