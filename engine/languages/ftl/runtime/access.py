"""`value.name`, `value[key]` and `value[range]`."""

from collections.abc import Mapping
from typing import Any

from engine.errors import TemplateError
from engine.languages.ftl.runtime.operators import UNBOUNDED, item_cost, span
from engine.languages.ftl.runtime.printing import string_of
from engine.languages.ftl.runtime.values import (
    Nothing,
    as_integer,
    as_sequence,
    is_hash,
    is_number,
    is_object,
    is_sequence,
    kind_of,
    mismatch,
    missing,
)
from engine.runtime.hosting import Record
from engine.runtime.java import utf16
from engine.runtime.java_objects import JavaObject
from engine.runtime.markup import has_markup, plain, transform
from engine.runtime.members import member_names, read_property
from engine.runtime.render import Render

_NO_MEMBERS = frozenset({str, int, float, bool, list, tuple, range})
_BUILT_IN_FOR = {"size": "?size", "length": "?length", "isEmpty": "?has_content", "empty": "?has_content"}


def check_members(owner: object, name: str) -> None:
    """Refuses to read a member of a value that has none.

    Strings, numbers and sequences have built-ins, and no members.
    """
    if type(owner) in _NO_MEMBERS or (isinstance(owner, str) and not isinstance(owner, Nothing | JavaObject)):
        hint = f"write {_BUILT_IN_FOR[name]}" if name in _BUILT_IN_FOR else None
        raise TemplateError(f"cannot read .{name} of {kind_of(owner)}", hint)


def member(owner: Any, name: str) -> object:
    """The value of `owner.name`; None if it is missing, or if the owner is."""
    if type(owner) is dict:
        return owner.get(name)
    if isinstance(owner, Record):
        return owner.field(name)
    if owner is None or type(owner) is Nothing:
        return None
    check_members(owner, name)
    return read_property(owner, name)


def required_member(owner: Any, name: str, written: str) -> object:
    value = owner.get(name) if type(owner) is dict else member(owner, name)
    if value is None:
        missing(written, name, member_names(owner, False))
    return value


def index(render: Render, owner: Any, key: object) -> object:
    if isinstance(key, str):
        return member(owner, plain(key))
    if isinstance(key, range):
        return _slice(render, owner, key, clips=len(key) == UNBOUNDED)
    if not is_number(key):
        mismatch("a number, a range or a string between [ and ]", key)
    if isinstance(owner, Mapping) and type(key) is int and key in owner:
        return owner[key]  # YAML and Python give maps with numbers for keys.
    position = as_integer(key)
    if is_sequence(owner):
        items = as_sequence(render, owner)
        return items[position] if 0 <= position < len(items) else None
    return _substring(render, _text_to_slice(render, owner), position, position + 1)


def part(render: Render, owner: object, start: object, end: object, sign: str) -> object:
    """`owner[range]`, where `start..` and `start..*count` stop at the end of the owner."""
    numbers = span(start, end, sign)
    if sign == ".." and len(numbers) == 2 and numbers.step < 0 and not is_sequence(owner):
        # FreeMarker lets text[n..n-1] be empty, for the sake of text[0..text?length-1].
        _substring(render, _text_to_slice(render, owner), numbers.start, numbers.start + 1)
        return _substring(render, "", 0, min(numbers[-1], 0))
    return _slice(render, owner, numbers, clips=end is None or sign == "..*")


def _slice(render: Render, owner: object, numbers: range, clips: bool) -> object:
    text = None if is_sequence(owner) else _text_to_slice(render, owner)
    items = as_sequence(render, owner) if text is None else range(utf16.length(text))
    if numbers:
        size, first = len(items), numbers.start
        if not 0 <= first < size + (clips and numbers.step > 0):
            raise TemplateError(f"the range starts at {first}, but the last position is {size - 1}")
        if clips:
            numbers = numbers[: size - first if numbers.step > 0 else first + 1]
        elif not 0 <= numbers[-1] < size:
            raise TemplateError(f"the range ends at {numbers[-1]}, but the last position is {size - 1}")
    if text is None:
        render.make_items(len(numbers), len(numbers) * item_cost(items))
        return [items[position] for position in numbers]
    if numbers.step < 0 and len(numbers) > 1:
        raise TemplateError("a string cannot be sliced backwards")
    return _substring(render, text, numbers[0], numbers[-1] + 1) if numbers else ""


def _text_to_slice(render: Render, owner: object) -> str:
    if is_hash(owner) or is_object(owner):
        mismatch("a sequence or a string", owner, "the key of a hash must be a string")
    return string_of(render, owner)


def _substring(render: Render, text: str, start: int, end: int) -> str:
    is_direct = text.isascii() and not has_markup(text)
    render.make_text(max(min(end - start, len(text)), 0) if is_direct else len(text))
    result: str = transform(utf16.substring, text, start, end)
    return result
