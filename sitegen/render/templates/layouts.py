"""Picks a page's layout."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple


class Attempt(NamedTuple):
    """A layout's name, why it was tried, and its file's name ("" if there is none)."""

    name: str
    why: str
    found: str


def try_layouts(
    kind: str, section: str, meta: Mapping[str, Any], find: Callable[[str], str]
) -> list[Attempt]:
    """The layouts tried, up to the first that exists."""
    names = [(meta["layout"], "the page's layout key")] if "layout" in meta else []
    if section:
        names.append((f"{section}/{kind}", "its section and kind"))
    names.append((kind, "its kind"))
    attempts = []
    for name, why in names:
        attempts.append(Attempt(name, why, find(name)))
        if attempts[-1].found:
            break
    return attempts
