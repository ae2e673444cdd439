"""Finds where a text names a file, whatever the text's language: Markdown, HTML, CSS, a script or a macro."""

import posixpath
import re
from collections.abc import Collection, Iterator
from html import unescape
from typing import NamedTuple
from urllib.parse import unquote

from sitegen.content.files.names import loose
from sitegen.patterns import lazy_pattern

_LONGEST_PATH = 255
_OUTSIDE_A_PATH = lazy_pattern(r'[\n"<>`]|&(?:quot|#34|gt);')
# A path may hold these, so it is not known at which of them it starts.
_MAY_PRECEDE_A_PATH = lazy_pattern(r"[\s'(\[=,|}]|:(?!//)")
_OPENS_A_TARGET = ('"', "'", "(", "(<", "[[", "=", ",", ", ", ":", ": ", "}")


class Mention(NamedTuple):
    """One place that has a file's `name`, with each path that may be written there, decoded and loose.

    `targets` are those of the paths that stand where a link's target does, and not in a sentence.
    """

    name: str
    paths: list[str]
    targets: list[str]


def name_of(path: str) -> str:
    """A file's name as `mentions` takes it."""
    return loose(posixpath.basename(path))


def mentions(text: str, names: Collection[str], suffixes: re.Pattern[str]) -> Iterator[Mention]:
    """`suffixes` is the `suffix_pattern` of the names."""
    for suffix in suffixes.finditer(text):
        near = text[max(suffix.start() - _LONGEST_PATH, 0) : suffix.end()]
        first = len(near) - len(_OUTSIDE_A_PATH.split(near)[-1])
        found: dict[str, Mention] = {}
        for start in [first, *(each.end() for each in _MAY_PRECEDE_A_PATH.finditer(near, first))]:
            path = loose(unquote(unescape(near[start:]))).replace("\\/", "/").replace("\\", "/")
            if (name := posixpath.basename(path)) in names:
                mention = found.setdefault(name, Mention(name, [], []))
                mention.paths.append(path)
                if near.endswith(_OPENS_A_TARGET, 0, start):
                    mention.targets.append(path)
        yield from found.values()


def suffix_pattern(names: Collection[str]) -> re.Pattern[str]:
    """Matches where one of the names may end. A name with no suffix cannot be told from a word."""
    suffixes = sorted({re.escape(name.rpartition(".")[2]) for name in names if "." in name})
    return re.compile(rf"\.(?i:{'|'.join(suffixes) or '(?!)'})(?![\w-]|\.\w)")
