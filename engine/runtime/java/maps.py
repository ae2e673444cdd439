"""The methods of Map and Map.Entry."""

from collections.abc import Mapping
from typing import Any

from engine.runtime.java.collections import Entry, EntrySet, KeySet, Values, as_key, resizable
from engine.runtime.java.equality import equals
from engine.runtime.java.failures import check_items
from engine.runtime.java.lists import contains
from engine.runtime.java.signatures import JavaType


def _contains_key(mapping: Mapping[Any, Any], key: object) -> bool:
    try:
        return key in mapping
    except TypeError:
        return False


def get(mapping: Mapping[Any, Any], key: object, default: object = None) -> Any:
    try:
        return mapping.get(key, default)
    except TypeError:
        return default


def put(mapping: Any, key: object, value: object) -> Any:
    check_items(len(mapping) + 1)
    previous = get(mapping, key)
    resizable(mapping)[as_key(key)] = value
    return previous


def _put_all(mapping: Any, other: Mapping[Any, Any]) -> None:
    check_items(len(mapping) + len(other))
    resizable(mapping).update(other)


def _put_if_absent(mapping: Any, key: object, value: object) -> Any:
    present = get(mapping, key)
    return put(mapping, key, value) if present is None else present


def _remove(mapping: Any, key: object) -> Any:
    return resizable(mapping).pop(key) if _contains_key(mapping, key) else None


def _holds(mapping: Any, key: object, value: object) -> bool:
    return _contains_key(mapping, key) and equals(mapping[key], value)


def _remove_pair(mapping: Any, key: object, value: object) -> bool:
    if found := _holds(mapping, key, value):
        _remove(mapping, key)
    return found


def _replace(mapping: Any, key: object, value: object) -> Any:
    return put(mapping, key, value) if _contains_key(mapping, key) else None


def _replace_pair(mapping: Any, key: object, old: object, new: object) -> bool:
    if found := _holds(mapping, key, old):
        put(mapping, key, new)
    return found


def _set_value(entry: Entry, value: object) -> object:
    if entry.source is not None:
        _replace(entry.source, entry.key, value)
    previous, entry.value = entry.value, value
    return previous


MAP = JavaType(
    {
        "size()": len,
        "isEmpty()": lambda mapping: len(mapping) == 0,
        "get(Object)": get,
        "getOrDefault(Object, Object)": get,
        "containsKey(Object)": _contains_key,
        "containsValue(Object)": lambda mapping, value: contains(mapping.values(), value),
        "keySet()": KeySet,
        "values()": Values,
        "entrySet()": EntrySet,
        "clone()": dict,
    },
    {
        "put(Object, Object)": put,
        "void putAll(Map)": _put_all,
        "putIfAbsent(Object, Object)": _put_if_absent,
        "remove(Object)": _remove,
        "remove(Object, Object)": _remove_pair,
        "replace(Object, Object)": _replace,
        "replace(Object, Object, Object)": _replace_pair,
        "void clear()": lambda mapping: resizable(mapping).clear(),
    },
)

ENTRY = JavaType(
    {"getKey()": lambda entry: entry.key, "getValue()": lambda entry: entry.value},
    {"setValue(Object)": _set_value},
)
