"""What the names of files and folders say: which are numbered, and what titles they make."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from sitegen.content.pages import split_dated_name
from sitegen.model.tree.folders import Folder
from sitegen.patterns import lazy_pattern

_ORDER_PREFIX = lazy_pattern(r"(\d{1,3})[-_. ]+(?=[^\W\d_])")
_NUMBERED = lazy_pattern(r"\d+(?![^-_. )])")
_FIRST_NUMBER = lazy_pattern(r"0|1(?!\d)")
_SERIES = lazy_pattern(r"(\D+)\d+(?![^-_. ])")


class Name(NamedTuple):
    """The name of a file or a folder, without its suffix. `shown` is what a title is made of."""

    stem: str
    shown: str
    is_numbered: bool = False


def names_in(folder: Folder) -> Mapping[str, Name]:
    """The names in a folder, by stem."""
    files = [
        entry.stem for entry in folder.entries if not entry.is_template and "record" not in entry.record.meta
    ]
    return _names((*files, *(child.last_name for child in folder.folders)))


@lru_cache(maxsize=64)
def _names(stems: tuple[str, ...]) -> Mapping[str, Name]:
    """Where a name starts with a zero, the numbers are there for the order alone, and no part of a title."""
    numbered = _numbered(stems)
    is_padded = any(stem.startswith("0") for stem in numbered)
    prefixes = {stem: found for stem in stems if is_padded and (found := _ORDER_PREFIX.match(stem))}
    width = max((len(found[1]) for found in prefixes.values() if found[1].startswith("0")), default=2)
    numbers = {int(found[1]) for found in prefixes.values()}

    def shown(stem: str) -> str:
        """`404-errors` keeps its number beside `01-intro`, unless the count has really come that far."""
        prefix = prefixes[stem]
        is_in_sequence = len(prefix[1]) <= width or int(prefix[1]) - 1 in numbers
        return stem[prefix.end() :] if is_in_sequence else stem

    return {stem: Name(stem, shown(stem) if stem in prefixes else stem, stem in numbered) for stem in stems}


def _numbered(names: tuple[str, ...]) -> set[str]:
    """The names in a folder that give an order: `01-a` and `2-b`, or `part-1` if most are like it.

    One number by itself, as in `10-tips`, is part of a title unless it could start a count.
    """
    numbered = {name for name in names if _NUMBERED.match(name) and not split_dated_name(name)[0]}
    if len(numbered) == 1 and len(names) > 1:
        numbered = set(filter(_FIRST_NUMBER.match, numbered))
    series: dict[str, list[str]] = defaultdict(list)
    for found in filter(None, map(_SERIES.match, names)):
        series[found[1]].append(found.string)
    longest = max(series.values(), key=len, default=[])
    return numbered.union(longest) if len(longest) > max(1, len(names) // 2) else numbered


def title_of_name(name: str) -> str:
    """The title of a folder or a menu entry that has only a file's name."""
    words = unicodedata.normalize("NFC", name).replace("-", " ").replace("_", " ").strip() or name
    return words[0].upper() + words[1:]
