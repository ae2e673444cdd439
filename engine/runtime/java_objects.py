"""Values on which FreeMarker can call Java's methods, as it can on those of a `BeansWrapper`."""

from typing import Any


class JavaObject:
    """Marks a value whose methods FreeMarker may call. The other languages may call those of any value."""

    __slots__ = ()


class _String(JavaObject, str):
    __slots__ = ()


class _List(JavaObject, list[Any]):
    __slots__ = ()


class _Map(JavaObject, dict[Any, Any]):
    __slots__ = ()


def with_java_methods(value: object) -> object:
    """A copy in which every string, list and map has Java's methods."""
    if type(value) is str:
        return _String(value)
    if type(value) is list:
        return _List(map(with_java_methods, value))
    if type(value) is dict:
        return _Map((with_java_methods(key), with_java_methods(item)) for key, item in value.items())
    return value
