"""Properties, indexes and methods. Unlike in Velocity, one that is missing is an error."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from engine.errors import TemplateError, nearest
from engine.languages.jetx.runtime import containers, extensions, operators
from engine.languages.jetx.runtime.values import Char, Date, Origin, kind_of, single, text_of
from engine.runtime import sandbox
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import Record
from engine.runtime.java.collections import Array
from engine.runtime.java.methods import NO_MATCH
from engine.runtime.loops import ABSENT
from engine.runtime.markup import has_markup, plain
from engine.runtime.members import Readers, call_method, find_property, member_names
from engine.runtime.render import Render

_DATE_FIELDS: dict[str, Callable[[Date], int]] = {
    "year": lambda value: value.year - 1900,
    "month": lambda value: value.month - 1,
    "date": lambda value: value.day,
    "day": lambda value: value.isoweekday() % 7,
    "hours": lambda value: value.hour,
    "minutes": lambda value: value.minute,
    "seconds": lambda value: value.second,
}


@lru_cache(maxsize=4096, typed=True)  # A long text's characters would otherwise each be an object.
def _as_char(text: str) -> str:
    return text if has_markup(text) else Char(text)


# The Java methods whose results have a type that only jetbrick tells apart.
_RESULTS: dict[str, Callable[[Any], object]] = {
    "charAt": _as_char,
    "toCharArray": lambda characters: Array(map(_as_char, characters)),
    "floatValue": single,
}


def read(owner: Any, name: str) -> object:
    if owner is None:
        raise TemplateError(f"cannot read {name} of null", f"write ?.{name} to get null instead")
    if type(owner) is Date and name in _DATE_FIELDS:
        return _DATE_FIELDS[name](owner)
    found = find_property(owner, name)
    if found is not ABSENT:
        return found
    if isinstance(owner, Mapping | Record):
        return not owner if name == "empty" and isinstance(owner, Mapping) else None
    if name == "length" and isinstance(owner, list | tuple):
        return len(owner)
    is_method = name in member_names(owner, True)
    hint = f"did you mean {name}()?" if is_method else nearest(name, member_names(owner, False))
    raise TemplateError(f"{kind_of(owner)} has no property {name}", hint)


READERS = Readers(read)
READERS[type(None)] = read


def read_bytes(render: Render, owner: object) -> object:
    """Reads `bytes`, the one property that makes a large value and so counts towards the limits."""
    return call_method(render, owner, "getBytes", ()) if isinstance(owner, str) else read(owner, "bytes")


def index(render: Render, owner: Any, key: object) -> object:
    if owner is None:
        raise TemplateError("cannot take an item of null", "write ?[ to get null instead")
    is_container = isinstance(owner, Mapping | Sequence | Record) and not isinstance(owner, str)
    result = call_method(render, owner, "get", (key,)) if is_container else NO_MATCH
    if result is NO_MATCH:
        raise TemplateError(f"{kind_of(owner)} cannot be indexed by {kind_of(key)}")
    return result


def increment_item(render: Render, owner: object, key: object, change: operators.Increment) -> object:
    index(render, owner, key)  # Refuses a position that is out of bounds.
    if not isinstance(owner, list):
        raise TemplateError(f"{change.symbol * 2} cannot change an item of {kind_of(owner)}")
    render.will_change(owner)
    return operators.increment(owner, key, change)


def invoke(render: Render, origin: Origin, owner: Any, name: str, *arguments: object) -> object:
    """Calls a method. A value's own method, or else one that Python registered, or else a default one."""
    render.spend(2)
    result = NO_MATCH if owner is None else _call_own(render, owner, name, arguments)
    if result is not NO_MATCH:
        return result
    registered = render.catalog.additions.methods
    if name in registered and sandbox.accepts(registered[name], len(arguments) + 1):
        return sandbox.safe(registered[name](owner, *arguments))
    result = extensions.call(render, origin, owner, name, arguments)
    if result is not NO_MATCH:
        return result
    if isinstance(owner, Renderable):
        return invoke(render, origin, owner.text(), name, *arguments)
    if any(isinstance(each, Renderable) for each in arguments):
        texts = (text_of(each) if isinstance(each, Renderable) else each for each in arguments)
        return invoke(render, origin, owner, name, *texts)
    if owner is None:
        raise TemplateError(f"cannot call {name}() on null", f"write ?.{name}() to get null instead")
    kinds = ", ".join(map(kind_of, arguments))
    hint = nearest(name, (*member_names(owner, True), *registered, *extensions.NAMES), "{}()")
    raise TemplateError(f"{kind_of(owner)} has no method {name}({kinds})", hint)


def _call_own(render: Render, owner: Any, name: str, arguments: tuple[object, ...]) -> object:
    if type(owner) is Date and not arguments and (field := sandbox.bean_property(name)) in _DATE_FIELDS:
        return _DATE_FIELDS[field](owner)
    if type(owner) is int and name == "toString" and len(arguments) == 1:
        arguments = (owner, *arguments)  # BigInteger's radix: a static method is written with @ here.
    if isinstance(owner, Renderable) and name not in owner.methods and name != "toString":
        return NO_MATCH
    result = call_method(render, plain(owner) if type(owner) is Char else owner, name, arguments)
    if result is NO_MATCH:
        return containers.call_own(render, owner, name, arguments)
    if name in _RESULTS and isinstance(owner, str | int | float):
        return _RESULTS[name](result)
    return result
