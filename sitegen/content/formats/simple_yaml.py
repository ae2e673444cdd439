"""The fast path for everyday YAML: keys with one-line values or lists of them.

It spares the import of PyYAML, which is an eighth of a build with nothing to do, and some 4% of a cold build
of 1,000 posts. Anything else, and anything that deserves a message, is left to `full_yaml`, whose results
these equal.
"""

from typing import NamedTuple

from sitegen.content.formats.parsing import Bare, ParseInput, Places, Tree
from sitegen.patterns import lazy_pattern

_NEEDS_CARE = lazy_pattern("[\x00-\x09\x0b-\x1f\x7f-\xa0\u2007\u2028\u2029\u202f\u3000\ufeff\ufffe\uffff]")
_KEY = lazy_pattern(r"[A-Za-z_][A-Za-z0-9_-]{0,99}")
_INDICATORS = frozenset("-?:,[]{}#&*!|>'\"%@`")
_FLOW_SIGNS = lazy_pattern(r"[][{}:?]")


class SimpleYaml(NamedTuple):
    """What the fast path has read."""

    tree: dict[str, Tree]
    places: Places


class _NotSimpleError(Exception):
    """The text needs the library."""


def read_simple_yaml(source: ParseInput) -> SimpleYaml | None:
    """The keys and values of the text, or None if it needs the library."""
    if (
        len(source.text) > source.limits.values
        or source.limits.nesting < 2
        or _NEEDS_CARE.search(source.text)
    ):
        return None
    try:
        tree, places = _entries(source.text)
    except _NotSimpleError:
        return None
    return SimpleYaml(tree, places) if tree else None


def _entries(text: str) -> tuple[dict[str, Tree], Places]:
    tree: dict[str, Tree] = {}
    places: Places = {}
    open_key = bullet = ""  # the last key if a list may follow it, and how that list's lines start
    for number, line in enumerate(text.split("\n"), 1):
        line = line.rstrip(" ")
        if not line or line[0] == "#":
            continue
        if line[0] in " -":
            if open_key and not bullet:
                bullet = " " * (len(line) - len(line.lstrip(" "))) + "- "
                tree[open_key] = []
            if not (open_key and line.startswith(bullet)):
                raise _NotSimpleError
            tree[open_key].append(_scalar(line[len(bullet) :].lstrip(" ")))
            continue
        key, colon, rest = line.partition(":")
        if not colon or rest[:1] not in " " or key in tree or not _KEY.fullmatch(key):
            raise _NotSimpleError
        places[key] = number, 1
        open_key, bullet = "" if rest else key, ""
        tree[key] = _value(rest.lstrip(" ")) if rest else Bare()
    return tree, places


def _value(text: str) -> Tree:
    if text[0] != "[":
        return _scalar(text)
    inside = text[1:-1]
    if text[-1] != "]" or _FLOW_SIGNS.search(inside):
        raise _NotSimpleError
    return [_scalar(item.strip(" ")) for item in inside.split(",")] if inside else []


def _scalar(text: str) -> str:
    first = text[:1]
    if first in _INDICATORS:
        inside = text[1:-1]
        if first in "\"'" and text[1:].endswith(first) and first not in inside and "\\" not in inside:
            return inside
    elif text and ": " not in text and " #" not in text and text[-1] != ":":
        return Bare(text)
    raise _NotSimpleError
