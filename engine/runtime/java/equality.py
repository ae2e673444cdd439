"""Java's `equals`, `hashCode` and natural order."""

import struct
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from datetime import UTC, date, datetime
from functools import cache, cmp_to_key
from operator import mul
from typing import Any

from engine.runtime.java.collections import Entry
from engine.runtime.java.failures import JavaError, check_nesting
from engine.runtime.java.printing import to_string
from engine.runtime.java.utf16 import code_units

SCALARS = frozenset({str, int, float, bool, type(None)})  # Two of one of these types are equal as in Python.
_LISTS = (list, tuple, range)
_HASH_BLOCK = 1024


def equals(left: object, right: object) -> bool:
    """Java's `equals`. Unlike Python, Java tells 1, 1.0 and true apart."""
    return _equals(left, right, set(), 0)


def _equals(left: Any, right: Any, assumed: set[tuple[int, int]], depth: int) -> bool:
    if left is right:
        return True
    if isinstance(left, str):
        return bool(left == right)
    if type(left) in SCALARS and type(right) in SCALARS:
        return type(left) is type(right) and bool(left == right)
    if isinstance(left, (int, float)) or isinstance(right, (int, float)):
        same_type = all(isinstance(left, kind) == isinstance(right, kind) for kind in (bool, int, float))
        return same_type and bool(left == right)
    if isinstance(left, Entry) and isinstance(right, Entry):
        return left.key == right.key and _equals(left.value, right.value, assumed, depth + 1)
    lists = isinstance(left, _LISTS) and isinstance(right, _LISTS)
    if not lists and not (isinstance(left, Mapping) and isinstance(right, Mapping)):
        return bool(left == right)
    # Each pair is compared once, which ends cycles and keeps shared parts from multiplying the work.
    if (id(left), id(right)) in assumed:
        return True
    assumed.add((id(left), id(right)))
    check_nesting(depth)
    if len(left) != len(right):
        return False
    if lists:
        return all(_equals(a, b, assumed, depth + 1) for a, b in zip(left, right, strict=True))
    return all(key in right and _equals(item, right[key], assumed, depth + 1) for key, item in left.items())


def wrap(value: int, bits: int) -> int:
    """Overflows as a signed Java integer of that many bits does."""
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half


def epoch_millis(value: date) -> int:
    elapsed = as_instant(value) - datetime(1970, 1, 1, tzinfo=UTC)
    return (elapsed.days * 86_400 + elapsed.seconds) * 1000 + elapsed.microseconds // 1000


def as_instant(value: date) -> datetime:
    """A date as an instant.

    A date is its midnight, and a time with no zone is in UTC, never in the machine's zone.
    """
    if not isinstance(value, datetime):
        return datetime(value.year, value.month, value.day, tzinfo=UTC)
    return value if value.tzinfo else value.replace(tzinfo=UTC)


def hash_code(value: object) -> int:
    return _hash_code(value, {}, 0)


def _hash_code(value: Any, known: dict[int, tuple[object, int]], depth: int) -> int:
    if value is None:
        return 0
    if isinstance(value, bool):
        return 1231 if value else 1237
    if isinstance(value, int):
        return value if value == wrap(value, 32) else _fold(value)
    if isinstance(value, float):
        return _fold(struct.unpack("<q", struct.pack("<d", value))[0])
    if isinstance(value, date):
        return _fold(epoch_millis(value))
    if id(value) not in known:
        check_nesting(depth)
        known[id(value)] = value, wrap(_hash_of_parts(value, known, depth + 1), 32)
    return known[id(value)][1]


def _hash_of_parts(value: Any, known: dict[int, tuple[object, int]], depth: int) -> int:
    if isinstance(value, Entry):
        return _hash_code(value.key, known, depth) ^ _hash_code(value.value, known, depth)
    if isinstance(value, Mapping):
        return sum(_hash_code(Entry(*pair), known, depth) for pair in value.items())
    if isinstance(value, AbstractSet):
        return sum(_hash_code(item, known, depth) for item in value)
    is_list = isinstance(value, _LISTS)
    parts = [_hash_code(item, known, depth) for item in value] if is_list else code_units(to_string(value))
    total = int(is_list)
    # The same as `total = 31 * total + part` for each part, but a block at a time.
    for start in range(0, len(parts), _HASH_BLOCK):
        block = parts[start : start + _HASH_BLOCK]
        total = (total * _powers()[len(block)] + sum(map(mul, block[::-1], _powers()))) & 0xFFFFFFFF
    return total


@cache
def _powers() -> list[int]:
    return [pow(31, exponent, 2**32) for exponent in range(_HASH_BLOCK + 1)]


def _fold(bits: int) -> int:
    return wrap(bits ^ (bits >> 32), 32)


def natural_order(items: Iterable[Any]) -> list[Any]:
    items = list(items)
    is_uniform = set(map(type, items)) in ({str}, {int}, {float})
    return sorted(items, key=None if is_uniform else cmp_to_key(compare))


def compare(left: Any, right: Any) -> int:
    """Returns -1, 0 or 1 for two values in their natural order."""
    if isinstance(left, date) and isinstance(right, date):
        left, right = as_instant(left), as_instant(right)
    try:
        if not isinstance(left, _LISTS):
            return int(left > right) - int(left < right)
    except (TypeError, ArithmeticError):
        pass
    raise JavaError(f"cannot put {to_string(left)[:40]} and {to_string(right)[:40]} in order")
