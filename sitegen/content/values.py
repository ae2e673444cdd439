"""The values that front matter, settings and data hold: their type, their stored form and their merging."""

import json
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from decimal import Decimal

# Dates are aware, with a fixed offset. No list or map is shared or holds itself. Text encodes as UTF-8.
Value: TypeAlias = "bool | int | float | Decimal | str | datetime | list[Value] | dict[str, Value] | None"

# A lone surrogate is in no value's text, so no map of the user's can have these keys.
_DATE_KEY = "\udc00"
_DECIMAL_KEY = "\udc01"


def _tag(value: object) -> dict[str, str]:
    if isinstance(value, datetime):
        return {_DATE_KEY: value.isoformat()}
    from decimal import Decimal

    if isinstance(value, Decimal):
        return {_DECIMAL_KEY: str(value)}
    raise TypeError(f"a {type(value).__name__} cannot be stored")


def _untag(entries: dict[str, Any]) -> Any:
    if _DATE_KEY in entries:
        return datetime.fromisoformat(entries[_DATE_KEY])
    if _DECIMAL_KEY in entries:
        from decimal import Decimal

        return Decimal(entries[_DECIMAL_KEY])
    return entries


_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False, default=_tag)
_DECODER = json.JSONDecoder(object_hook=_untag)


def dump_values(value: object) -> str:
    """ASCII JSON that `load_values` turns back into an equal value; tuples come back as lists."""
    return _ENCODER.encode(value)


def load_values(text: str) -> Any:
    """The value that `dump_values` has stored."""
    return _DECODER.decode(text)


def merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """`base` with `over` laid on it; maps inside them are merged too."""
    result = dict(base)
    for key, value in over.items():
        below = result.get(key)
        result[key] = merged(below, value) if isinstance(below, dict) and isinstance(value, dict) else value
    return result
