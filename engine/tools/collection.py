"""`$collection`: sorts, filters, groups, cuts and joins lists. It never changes the list that it is given."""

import operator
from collections.abc import Callable, Hashable, Mapping
from datetime import date
from functools import partial
from itertools import compress
from numbers import Number
from typing import Any, ClassVar

from engine.languages.vtl.runtime.values import date_in, equal, is_true, to_text
from engine.runtime.hosting import Observer
from engine.runtime.java.equality import as_instant
from engine.runtime.java.failures import check_items, check_length
from engine.runtime.markup import concatenate
from engine.tools.tool import NOT_GIVEN, Tool, items_of

TextKey = Callable[[str], str]

_MAX_SORT_KEYS = 20


def _rank(value: Any, text_key: TextKey) -> tuple[int, Any]:
    """Orders values of any mix: booleans, then numbers, then dates, then all else by its text."""
    if isinstance(value, bool):
        return 0, value
    if isinstance(value, Number) and value == value:
        return 1, value
    if isinstance(value, date):
        return 2, as_instant(value)
    return 3, text_key(to_text(value))


def _sorted_by(items: list[Any], values: list[Any], text_key: TextKey, *, descending: bool) -> list[Any]:
    """A stable sort, with the items that have no value last in either direction."""
    pairs = list(zip(values, items, strict=True))
    present = [pair for pair in pairs if pair[0] is not None]
    present.sort(key=lambda pair: _rank(pair[0], text_key), reverse=descending)
    return [item for _, item in present] + [item for value, item in pairs if value is None]


def _sort(tool: "CollectionTool", source: object, keys: object = NOT_GIVEN) -> list[Any] | None:
    items = items_of(source)
    if items is None:
        return None
    if keys is NOT_GIVEN:
        return _sorted_by(items, items, str, descending=False)
    names = [keys] if (listed := items_of(keys)) is None else listed
    if len(names) > _MAX_SORT_KEYS:
        raise ValueError(f"sort() takes at most {_MAX_SORT_KEYS} keys")
    for name in reversed(names):
        key, _colon, direction = to_text(name).partition(":")
        if direction.lower() not in ("", "asc", "desc"):
            raise ValueError(f'the direction in "{to_text(name)}" must be asc or desc')
        values = tool.values_at(key, items, is_optional=False)
        items = _sorted_by(items, values, tool.text_key, descending=direction.lower() == "desc")
    return items


def _each(value: object) -> list[Any]:
    """The values that a field stands for. A list-valued field stands for each of its items."""
    return list(value) if isinstance(value, list | tuple) else [value]


def _matches(value: object, wanted: object) -> bool:
    if isinstance(value, list | tuple) and not isinstance(wanted, list | tuple):
        return any(_matches_one(each, wanted) for each in value)
    return _matches_one(value, wanted)


def _matches_one(value: object, wanted: object) -> bool:
    return equal(value, _as_date(wanted, value))


def _as_date(wanted: object, value: object) -> object:
    if not isinstance(value, date) or not isinstance(wanted, str):
        return wanted
    if moment := date_in(wanted, value):
        return moment
    raise ValueError(f'"{wanted[:40]}" is compared with a date: write it as "2024-05-17"')


def _is_among(value: object, choices: object) -> bool:
    if (items := items_of(choices)) is None:
        raise ValueError('the operator "in" needs a list')
    return any(_matches(value, choice) for choice in items)


def _is_ordered(holds: Callable[[Any, Any], bool], text_key: TextKey, value: object, bound: object) -> bool:
    if value is None or bound is None:
        return False
    left, right = _rank(value, text_key), _rank(_as_date(bound, value), text_key)
    return left[0] == right[0] and holds(left, right)


def _operators(text_key: TextKey) -> dict[str, Callable[[object, object], bool]]:
    orderings = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
    return {
        "==": _matches,
        "!=": lambda value, wanted: not _matches(value, wanted),
        **{name: partial(_is_ordered, holds, text_key) for name, holds in orderings.items()},
        "in": _is_among,
        "not in": lambda value, choices: not _is_among(value, choices),
    }


def _where(
    tool: "CollectionTool",
    source: object,
    key: object,
    third: object = NOT_GIVEN,
    fourth: object = NOT_GIVEN,
) -> list[Any] | None:
    items = items_of(source)
    values = tool.values_at(key, items or [])
    name, wanted = ("==", third) if fourth is NOT_GIVEN else (to_text(third), fourth)
    if name not in tool.operators:
        known = ", ".join(tool.operators)
        raise ValueError(f'"{name[:20]}" is not an operator of where(): use one of {known}')
    if items is None:
        return None
    if wanted is NOT_GIVEN:
        return list(compress(items, map(is_true, values)))
    check_items(len(items) * len(_each(wanted)))
    return list(compress(items, (tool.operators[name](value, wanted) for value in values)))


def _group_by(tool: Tool, source: object, key: object) -> dict[object, list[Any]] | None:
    items = items_of(source)
    found = tool.values_at(key, items or [])
    if items is None:
        return None
    groups: dict[object, list[Any]] = {}
    placed = 0
    for item, value in zip(items, found, strict=True):
        values = _each(value) or [None]
        placed += len(values)
        check_items(placed)
        for name in dict.fromkeys(map(_group_name, values)):
            groups.setdefault(name, []).append(item)
    return groups


def _group_name(value: object) -> object:
    return value if value is not None and isinstance(value, Hashable) else to_text(value)


def _count(method: str, count: object) -> int:
    digits = to_text(count)
    if not (digits.isascii() and digits.isdigit()):
        raise ValueError(f"{method}() needs a whole number, 0 or more, not {digits[:20] or 'null'}")
    return int(digits)


def _uncopied(source: object) -> list[Any] | None:
    return source if isinstance(source, list) else items_of(source)


def _limit(_: Tool, source: object, count: object) -> list[Any] | None:
    end, items = _count("limit", count), _uncopied(source)
    return None if items is None else items[:end]


def _offset(_: Tool, source: object, count: object) -> list[Any] | None:
    start, items = _count("offset", count), _uncopied(source)
    return None if items is None else items[start:]


def _first(_: Tool, source: object) -> object:
    return items[0] if (items := _uncopied(source)) else None


def _last(_: Tool, source: object) -> object:
    return items[-1] if (items := _uncopied(source)) else None


def _reverse(_: Tool, source: object) -> list[Any] | None:
    items = _uncopied(source)
    return None if items is None else items[::-1]


def _map(tool: Tool, source: object, key: object) -> list[Any] | None:
    items = _uncopied(source)
    values = tool.values_at(key, items or [])
    if items is None:
        return None
    check_items(sum(len(value) for value in values if isinstance(value, list | tuple)))
    return [each for value in values for each in _each(value) if each is not None]


def _unique(tool: Tool, source: object, key: object = NOT_GIVEN) -> list[Any] | None:
    items = _uncopied(source)
    values = items or [] if key is NOT_GIVEN else tool.values_at(key, items or [])
    if items is None:
        return None
    firsts: dict[object, Any] = {}
    for item, value in zip(items, values, strict=True):
        firsts.setdefault(_identity(value), item)
    return list(firsts.values())


def _identity(value: object) -> object:
    """What is the same for equal values. Two pages are two values, even if they print alike."""
    if isinstance(value, bool | list | tuple | Mapping) or not isinstance(value, Hashable):
        return type(value), repr(value)
    return value


def _join(_: Tool, source: object, separator: object = ", ", last: object = None) -> str | None:
    items = _uncopied(source)
    if items is None:
        return None
    between, parts, length = _part(separator), list[str](), 0
    for item in items:
        if item is not None:
            parts += (between, _part(item))
            length += len(between) + len(parts[-1])
            check_length(length)
    if last is not None and parts:
        parts[-2] = _part(last)
    return concatenate(parts[1:])


def _part(value: object) -> str:
    """A value as text that is still markup if it was."""
    return value if isinstance(value, str) else to_text(value)


def _split(_: Tool, text: object) -> list[str] | None:
    if text is None:
        return None
    check_items(to_text(text).count(","))
    return [part.strip() for part in to_text(text).rstrip(",").split(",")] if text else []


class CollectionTool(Tool):
    """The `$collection` tool."""

    __slots__ = ("operators", "text_key")
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "sort": _sort,
        "where": _where,
        "groupBy": _group_by,
        "limit": _limit,
        "offset": _offset,
        "first": _first,
        "last": _last,
        "reverse": _reverse,
        "map": _map,
        "unique": _unique,
        "join": _join,
        "split": _split,
    }

    def __init__(self, observer: Observer, text_key: TextKey) -> None:
        super().__init__(observer)
        self.text_key = text_key
        self.operators = _operators(text_key)


class SortTool(CollectionTool):
    """The `$sorter` tool, which is the older name of `$collection.sort`."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {"sort": _sort}
