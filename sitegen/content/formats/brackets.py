"""Holds brackets to the limit on nesting, for the parsers that recurse into them."""

import re
from itertools import accumulate

from sitegen.content.formats.parsing import ParseInput
from sitegen.diagnostics import place_of

_LEVELS = {"[": 1, "{": 1, "]": -1, "}": -1}


def check_brackets(source: ParseInput, skipped: str) -> None:
    """Refuses brackets that are nested past the limit.

    `skipped` is a pattern for the format's strings and comments.
    """
    text, limit = source.text, source.limits.nesting
    if text.count("[") + text.count("{") <= limit:
        return
    brackets = re.sub(rf"""(?:[^][{{}}"'#/]++|{skipped}|['#/])++""", "", text)
    if max(accumulate(map(_LEVELS.__getitem__, brackets)), default=0) <= limit:
        return
    depth = 0
    for token in re.finditer(rf"{skipped}|[][{{}}]", text):
        depth += _LEVELS.get(token[0], 0)
        if depth > limit:
            raise source.too_deep(place_of(text, token.start()))
