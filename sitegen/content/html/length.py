"""A body's word count and reading time."""

import re
from math import ceil
from typing import NamedTuple

from sitegen.content.html.tags import COMMENT
from sitegen.content.html.tags import whole_elements as whole
from sitegen.content.writing_systems import (
    CJK_PUNCTUATION,
    HAN_AND_KANA,
    SOUTHEAST_ASIAN,
    may_be_east_asian,
)
from sitegen.patterns import lazy_pattern

_PUNCTUATION = lazy_pattern(r"[^\w\s]++")
_NOT_PROSE = lazy_pattern(rf"<(?:(?=[sSrR])(?:{whole('script', 'style', 'rt', 'rp')})|{COMMENT}|[^>]*+>?)")
# What parts two words as a space does: the end of a block with no line end after it, or a code block.
_WORD_BREAK = lazy_pattern(
    rf"<(?=[/bpP])(?:(?:/(?:t[dh]|li|p|div|d[dt]|h[1-6])|br ?/?)>(?!\n)|(?=.[rR]){whole('pre')})"
)
# What each byte of UTF-8 is to a word count: a space, or part of a word.
_LETTER_KINDS = bytes(ord(" " if byte <= 0x20 else "w") for byte in range(256))
_WORDS_A_MINUTE = 220
_CJK_CHARACTERS_A_MINUTE = 500
_SOUTHEAST_ASIAN_WORD_LENGTH = 5


class Length(NamedTuple):
    """The words outside code blocks, and the minutes that they take to read."""

    word_count: int
    reading_time: int


def measure(html: str) -> Length:
    """The length of a body's HTML.

    A Chinese or Japanese character counts as a word, as is usual for those scripts, but is read faster.
    """
    text = _NOT_PROSE.sub("", _WORD_BREAK.sub(" ", html))
    characters = letters = 0
    if may_be_east_asian(text):
        text, characters = _take_out(HAN_AND_KANA, text)
        text, letters = _take_out(SOUTHEAST_ASIAN, text)
        text = _PUNCTUATION.sub(
            lambda run: " " if "\0" in run[0] else run[0], _take_out(CJK_PUNCTUATION, text)[0]
        )
    # Counting where words start is several times quicker than splitting.
    kinds = text.encode(errors="replace").translate(_LETTER_KINDS)
    words = kinds.count(b" w") + kinds.startswith(b"w") + ceil(letters / _SOUTHEAST_ASIAN_WORD_LENGTH)
    minutes = words / _WORDS_A_MINUTE + characters / _CJK_CHARACTERS_A_MINUTE
    return Length(words + characters, max(1, ceil(minutes)))


def _take_out(letters: str, text: str) -> tuple[str, int]:
    """The text with a NUL for each run of those letters, and how many letters there were."""
    rest, runs = re.subn(f"[{letters}]++", "\0", text)
    return rest, len(text) - len(rest) + runs
