"""The built-ins for sequences and hashes."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from itertools import dropwhile, takewhile
from typing import Any

from engine.errors import TemplateError
from engine.languages.ftl.runtime.access import member
from engine.languages.ftl.runtime.built_ins.collation import collation_key
from engine.languages.ftl.runtime.built_ins.signatures import (
    BuiltIn,
    anything,
    integer,
    iterable,
    sequence,
    string,
    text,
)
from engine.languages.ftl.runtime.calls import FunctionCallSite, call_function, is_function
from engine.languages.ftl.runtime.date_formats import instant_of
from engine.languages.ftl.runtime.operators import compare, same
from engine.languages.ftl.runtime.printing import joined
from engine.languages.ftl.runtime.settings import settings_of
from engine.languages.ftl.runtime.values import (
    as_hash,
    as_number,
    as_sequence,
    is_hash,
    is_sequence,
    kind_of,
    mismatch,
    truth,
)
from engine.runtime.blocks import Block
from engine.runtime.hosting import Record
from engine.runtime.render import Render

_CALLBACK = FunctionCallSite("the argument", 1)
_CALLBACK_STEPS = 4
_SORT_KEYS: dict[str, Callable[[Render, Any], Any]] = {
    "a string": lambda render, value: _text_key(render, str(value)),
    "a number": lambda render, value: as_number(value),
    "a boolean": lambda render, value: truth(value),
    "a date": lambda render, value: instant_of(settings_of(render), value),
}


def _text_key(render: Render, value: str) -> object:
    render.spend(4 + len(value))
    return collation_key(value)


def _size(render: Render, value: object) -> int:
    if not is_sequence(value) and not is_hash(value):
        mismatch("a sequence or a hash", value, "write ?length" if isinstance(value, str) else None)
    if isinstance(value, Sized):
        return len(value)
    return len(as_sequence(render, value) if is_sequence(value) else _keys(render, value))


def _keys(render: Render, value: object) -> Sequence[object]:
    """The keys of a hash. Listing the fields of a record does not read them."""
    names = value.fields() if isinstance(value, Record) and is_hash(value) else as_hash(value)
    return sequence(render, list(names))


def _join(render: Render, items: Sequence[object], separator: str, empty: str = "", end: str = "") -> str:
    texts = [text(render, item) for item in items if item is not None]
    if not texts:
        return empty
    parts = [separator] * (2 * len(texts))
    parts[::2], parts[-1] = texts, end
    return joined(render, parts)


def _chunk(render: Render, items: Sequence[object], size: int, filler: object = None) -> list[list[object]]:
    if size < 1:
        raise TemplateError(f"?chunk cannot make rows of {size}")
    render.spend(4 * (len(items) // size))
    rows = [list(items[start : start + size]) for start in range(0, len(items), size)]
    if rows and filler is not None:
        render.make_items(size)
        rows[-1] += [filler] * (size - len(rows[-1]))
    return rows


def _find(render: Render, items: Sequence[object], wanted: object, positions: Iterable[int]) -> int:
    return next((position for position in positions if same(render, items[position], wanted)), -1)


def _index_of(render: Render, items: Sequence[object], wanted: object, start: int = 0) -> int:
    return _find(render, items, wanted, range(max(start, 0), len(items)))


def _last_index_of(render: Render, items: Sequence[object], wanted: object, start: int | None = None) -> int:
    last = len(items) - 1
    return _find(render, items, wanted, range(last if start is None else min(start, last), -1, -1))


def _extreme(sign: str) -> BuiltIn:
    def find(render: Render, items: Sequence[object]) -> object:
        best = None
        for item in items:
            if item is not None and (best is None or compare(item, best, sign, render)):
                best = item
        return best

    return BuiltIn(find, sequence, sees_render=True)


def _sort(render: Render, items: Sequence[object], path: object = ()) -> list[object]:
    keys = list(items)
    render.spend(4 * len(keys))
    for name in [path] if isinstance(path, str) else sequence(render, path):
        render.spend(len(keys))
        keys = [member(each, string(render, name)) for each in keys]
        if None in keys:
            raise TemplateError(f"cannot sort by {name}: item {keys.index(None)} has no such value")
    kinds = list(dict.fromkeys(map(kind_of, keys)))
    if len(kinds) > 1 or (kinds and kinds[0] not in _SORT_KEYS):
        hint = "the values must all be strings, numbers, dates or booleans"
        raise TemplateError(f"cannot put {' and '.join(kinds[:2])} in order", hint)
    ranks = [_SORT_KEYS[kinds[0]](render, key) for key in keys]
    return [items[position] for position in sorted(range(len(items)), key=ranks.__getitem__)]


def _with_function(walk: Callable[[Any, Iterable[object]], Iterator[object]], tests: bool) -> BuiltIn:
    def apply(render: Render, items: Iterable[object], function: object) -> Iterator[object]:
        if not isinstance(function, Block) and not is_function(function):
            mismatch("a function, or a lambda such as x -> x.title", function)

        def call(item: object) -> object:
            render.spend(_CALLBACK_STEPS)
            result = call_function(render, _CALLBACK, function, item)
            if result is None:
                raise TemplateError("the function gave no value")
            return truth(result) if tests else result

        return walk(call, items)

    return BuiltIn(apply, iterable, (anything,), 1, sees_render=True)


TAKE_LAMBDAS = {
    "filter": _with_function(filter, tests=True),
    "map": _with_function(map, tests=False),
    "take_while": _with_function(takewhile, tests=True),
    "drop_while": _with_function(dropwhile, tests=True),
}
READ_LAZILY = {*TAKE_LAMBDAS, "first"}  # Those that may stop before the end of their operand.
BUILT_INS = {
    **TAKE_LAMBDAS,
    "size": BuiltIn(_size, anything, sees_render=True),
    "first": BuiltIn(lambda items: next(iter(items), None), iterable),
    "last": BuiltIn(lambda items: items[-1] if items else None, as_sequence),
    "sequence": BuiltIn(lambda items: items, as_sequence),
    "reverse": BuiltIn(lambda items: list(reversed(items)), sequence),
    "join": BuiltIn(_join, sequence, (string, string, string), 1, sees_render=True),
    "chunk": BuiltIn(_chunk, sequence, (integer, anything), 1, sees_render=True),
    "seq_contains": BuiltIn(
        lambda *inputs: _index_of(*inputs) >= 0, sequence, (anything,), 1, sees_render=True
    ),
    "seq_index_of": BuiltIn(_index_of, sequence, (anything, integer), 1, sees_render=True),
    "seq_last_index_of": BuiltIn(_last_index_of, sequence, (anything, integer), 1, sees_render=True),
    "min": _extreme("<"),
    "max": _extreme(">"),
    "sort": BuiltIn(_sort, sequence, sees_render=True),
    "sort_by": BuiltIn(_sort, sequence, (anything,), 1, sees_render=True),
    "keys": BuiltIn(_keys, anything, sees_render=True),
    "values": BuiltIn(
        lambda render, value: sequence(render, list(as_hash(value).values())), anything, sees_render=True
    ),
}
