"""Start tags, and which tag of one version of a page is which of another.

Between a template and the browser's elements stand filters, the minifier, the parser and scripts. Each
may add, drop, move or change tags, so two lists of tags are compared as two versions of a text are.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

from sitegen.content.html.tags import ATTRIBUTES, COMMENT, raw_text_end, read_attributes, unescape

Item = TypeVar("Item")

WORD = re.compile(r"[^\W_]+")
_MARKUP = re.compile(rf"<(?:{COMMENT}|[!?][^>]*+>|(/?)([a-zA-Z][\w:-]*+)({ATTRIBUTES})>)")
_IDENTIFYING_ATTRIBUTES = ("id", "class", "href", "src", "name")
_LONGEST_TEXT = 32


class Tag(NamedTuple):
    """What tells an element from others. `text` is the start of the first words after its start tag."""

    name: str
    attributes: tuple[str, ...]
    text: str
    at: int = 0

    @classmethod
    def of(cls, name: str, attributes: Mapping[str, str], text: str, at: int = 0) -> "Tag":
        identifying = (" ".join(attributes.get(each, "").split()) for each in _IDENTIFYING_ATTRIBUTES)
        return cls(name.lower(), tuple(identifying), "".join(WORD.findall(text))[:_LONGEST_TEXT].lower(), at)


def read_tags(html: str) -> list[Tag]:
    tags: list[Tag] = []
    waiting: list[re.Match[str]] = []  # for the first words after them
    for text, markup in text_and_markup(html):
        if WORD.search(text) or not markup:
            tags += (Tag.of(each[2], read_attributes(each[3]), text, each.start()) for each in waiting)
            waiting.clear()
        if markup and markup[2] and not markup[1]:
            waiting.append(markup)
    return tags


def text_and_markup(html: str) -> Iterator[tuple[str, re.Match[str] | None]]:
    """Each run of text, decoded, with the tag or comment that follows it. The last has none.

    A match has a slash if it is an end tag, the tag's name, and its attributes.
    """
    start = search_from = 0
    while markup := _MARKUP.search(html, search_from):
        yield unescape(html[start : markup.start()]), markup
        start = markup.end()
        search_from = start if markup[1] else raw_text_end(html, (markup[2] or "").lower(), start)
    yield unescape(html[start:]), None


def match_tags(tags: Sequence[Tag], others: Sequence[Tag]) -> dict[int, int]:
    """The position in `others` of each tag that has a counterpart there."""
    keys: list[Callable[[Tag], Hashable]] = [
        lambda tag: tag[:3],
        lambda tag: (tag.name, tag.attributes),
        lambda tag: (tag.name, tag.text),
        lambda tag: tag.name,
    ]
    return match(tags, others, keys)


def match(
    items: Sequence[Item], others: Sequence[Item], keys: Sequence[Callable[[Item], Hashable]]
) -> dict[int, int]:
    """Pairs the items whose first key is equal, and then by each further key those left between pairs."""
    pairs: dict[int, int] = {}
    gaps = [(list(range(len(items))), list(range(len(others))))]
    for number, key in enumerate(keys):
        ours, theirs = list(map(key, items)), list(map(key, others))
        gaps = [rest for gap in gaps for rest in _pair_in_order(ours, theirs, *gap, pairs)]
        if number == 0:
            gaps = _pair_moved(ours, theirs, gaps, pairs)
    return pairs


_Gap = tuple[list[int], list[int]]  # the positions on each side that are not paired, between two pairs


def _pair_in_order(
    ours: list[Hashable], theirs: list[Hashable], left: list[int], right: list[int], pairs: dict[int, int]
) -> list[_Gap]:
    """Adds to `pairs` what the two sides of a gap have in common, and gives the gaps that remain."""
    if not (left and right):
        return [(left, right)]
    gaps = []
    matcher = SequenceMatcher(None, [ours[each] for each in left], [theirs[each] for each in right])
    for change, start, end, other_start, other_end in matcher.get_opcodes():
        gap = left[start:end], right[other_start:other_end]
        if change == "equal":
            pairs.update(zip(*gap, strict=True))
        else:
            gaps.append(gap)
    return gaps


def _pair_moved(
    ours: list[Hashable], theirs: list[Hashable], gaps: list[_Gap], pairs: dict[int, int]
) -> list[_Gap]:
    """Adds to `pairs` each item that is left over once on each side, wherever it stands."""
    counts = Counter((0, ours[each]) for left, _ in gaps for each in left)
    counts.update((1, theirs[each]) for _, right in gaps for each in right)
    single = {theirs[each]: each for _, right in gaps for each in right if counts[1, theirs[each]] == 1}
    moved = {
        each: single[ours[each]]
        for left, _ in gaps
        for each in left
        if counts[0, ours[each]] == 1 and ours[each] in single
    }
    pairs.update(moved)
    taken = set(moved.values())
    return [
        ([each for each in left if each not in moved], [each for each in right if each not in taken])
        for left, right in gaps
    ]
