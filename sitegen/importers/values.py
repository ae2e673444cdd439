"""Reads the values in another generator's settings, whatever shape they were given."""

from typing import Any


def as_map(value: object) -> dict[str, Any]:
    """The value if it is a map, or else an empty one."""
    return value if isinstance(value, dict) else {}


def as_list(value: object) -> list[Any]:
    """A list as it is, an empty value as an empty list, and any other as a list of it."""
    return list(value) if isinstance(value, list | tuple) else [] if value in (None, "") else [value]
