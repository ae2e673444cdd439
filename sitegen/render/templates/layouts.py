"""Picks a page's layout."""

from collections.abc import Callable
from typing import NamedTuple

from sitegen.model.page import Page


class Attempt(NamedTuple):
    """A layout's name, why it was tried, and its file's name ("" if there is none)."""

    name: str
    why: str
    found: str


def try_layouts(page: Page, find: Callable[[str], str]) -> list[Attempt]:
    """The layouts tried, up to the first that exists."""
    names = [(page.meta["layout"], "the page's layout key")] if "layout" in page.meta else []
    if page.section:
        names.append((f"{page.section}/{page.kind}", "its section and kind"))
    names.append((page.kind, "its kind"))
    attempts = []
    for name, why in names:
        attempts.append(Attempt(name, why, find(name)))
        if attempts[-1].found:
            break
    return attempts
