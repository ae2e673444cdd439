"""What a template may reach of a Python object: its public attributes and methods, and no machinery."""

import os
import sys
import types
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from engine.runtime.java.collections import View
from engine.runtime.loops import ABSENT

BUILT_IN = frozenset({str, int, float, bool, list, tuple, dict})
# A template never gets one of these from an attribute or a method, and can look into none.
_MACHINERY = (type, types.ModuleType, types.FrameType, types.CodeType, types.TracebackType, types.CellType)
_ROUTINES = (
    types.FunctionType,
    types.MethodType,
    types.BuiltinFunctionType,
    types.MethodWrapperType,
    types.MethodDescriptorType,
    types.WrapperDescriptorType,
)
NOT_DATA = (*_MACHINERY, *_ROUTINES)
_OPAQUE = (*NOT_DATA, types.GeneratorType, types.CoroutineType, types.AsyncGeneratorType, View)
# These have Java's methods in place of Python's, so `$text.format` and `$map.items` mean what they do
# in Velocity. A subclass shows only what it adds.
_JAVA_TYPES = (str, bytes, bytearray, int, float, list, tuple, range, dict, set, frozenset)
_JAVA_TYPE_NAMES = {kind: frozenset(dir(kind)) for kind in _JAVA_TYPES}


def _is_reachable(kind: type, name: str) -> bool:
    if name.startswith("_") or issubclass(kind, _OPAQUE) or kind.__module__.startswith("engine."):
        return False
    if issubclass(kind, os.PathLike) and (pathlib := sys.modules.get("pathlib")):
        return hasattr(pathlib.PurePath, name)  # A path can be taken apart, but not opened.
    return not any(issubclass(kind, base) and name in names for base, names in _JAVA_TYPE_NAMES.items())


is_reachable: Callable[[type, str], bool] = lru_cache(maxsize=4096)(_is_reachable)


def is_stored(kind: type, name: str) -> bool:
    """Whether to read this attribute runs none of the class's code."""
    hooks = hasattr(kind, "__getattr__") or isinstance(kind.__getattribute__, types.FunctionType)
    declared = next((vars(base)[name] for base in kind.__mro__ if name in vars(base)), None)
    is_slot = type(declared).__name__ in ("member_descriptor", "_tuplegetter")
    return not hooks and (is_slot or not hasattr(type(declared), "__get__"))


def safe(value: object) -> object:
    """The value, or None in place of a class, a module or a frame."""
    return None if isinstance(value, _MACHINERY) else value


def attribute(value: object, name: str) -> Any:
    """A public attribute, or ABSENT. An AttributeError from inside a property is not hidden."""
    if not is_reachable(type(value), name):
        return ABSENT
    try:
        found = getattr(value, name)
    except AttributeError as error:
        if isinstance(getattr(type(value), name, None), property) and error.name != name:
            raise
        return ABSENT
    return ABSENT if isinstance(found, _MACHINERY) or _formats_strings(found) else found


def _formats_strings(found: object) -> bool:
    """Whether a method formats strings. `str.format` follows attribute names of its own, past the sandbox."""
    if not isinstance(found, _ROUTINES):
        return False
    owner = getattr(found, "__self__", None)
    text_like = owner is None or hasattr(type(owner), "casefold") or hasattr(type(owner), "vformat")
    written_in_c = not isinstance(found, types.FunctionType)
    return text_like and written_in_c and found.__name__ in ("format", "format_map", "vformat", "get_field")


def python_property(value: object, name: str) -> Any:
    """`$value.name`: an attribute, a getter or `get(name)`. ABSENT if there is none."""
    for spelling in dict.fromkeys((name, _flip_case(name))):
        found = attribute(value, spelling)
        if found is not ABSENT and not isinstance(found, _ROUTINES):
            return found
    for getter in _getters(name):
        if method := python_method(value, getter, 0):
            return safe(method())
    if not name.startswith("_") and (method := python_method(value, "get", 1)):
        return safe(method(name))
    return ABSENT


def python_method(value: object, name: str, count: int) -> Callable[..., object] | None:
    """The public method that takes this many arguments."""
    found = attribute(value, name)
    return found if found is not ABSENT and callable(found) and accepts(found, count) else None


def accepts(function: Callable[..., object], count: int) -> bool:
    """Whether a call with this many arguments fits. True where Python cannot say."""
    if isinstance(function, types.MethodType):
        function, count = function.__func__, count + 1
    if not isinstance(function, types.FunctionType) or hasattr(function, "__wrapped__"):
        return True
    code = function.__code__
    takes_any = code.co_flags & 0x04  # CO_VARARGS; importing `inspect` for it would slow every start.
    return code.co_argcount - len(function.__defaults__ or ()) <= count and (
        count <= code.co_argcount or bool(takes_any)
    )


def set_python_property(value: object, name: str, new: object) -> bool:
    """`#set($value.name = new)`, through a setter, an existing attribute or `put`. False if there is none."""
    for setter in (f"set{name[:1].upper()}{name[1:]}", f"set_{name}"):
        if not name.startswith("_") and (method := python_method(value, setter, 1)):
            method(new)
            return True
    found = attribute(value, name)
    if found is not ABSENT and not callable(found):
        setattr(value, name, new)
        return True
    if method := python_method(value, "put", 2):
        method(name, new)
    return method is not None


def public_names(value: object) -> Iterator[str]:
    return (name for name in dir(value) if is_reachable(type(value), name))


def bean_property(method: str) -> str | None:
    """The property that `getName` or `isName` reads."""
    rest = method.removeprefix("get") if method.startswith("get") else method.removeprefix("is")
    return rest[0].lower() + rest[1:] if rest != method and rest[:1].isupper() else None


def _flip_case(name: str) -> str:
    return name[:1].swapcase() + name[1:]


@lru_cache(maxsize=4096)
def _getters(name: str) -> tuple[str, ...]:
    if name.startswith("_"):
        return ()
    return tuple(verb + rest for verb in ("get", "is") for rest in (name, _flip_case(name), f"_{name}"))
