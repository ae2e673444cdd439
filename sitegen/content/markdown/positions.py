"""Finds where a link's target, a fence or a formula is written in a body's source."""

import re
from bisect import bisect_right
from functools import lru_cache
from urllib.parse import unquote

from sitegen.content.html.tags import COMMENT, unescape
from sitegen.content.markdown.code.blocks import Fence
from sitegen.content.markdown.math.formulas import find_formulas
from sitegen.content.markdown.parser import blank_code
from sitegen.content.markdown.regions import code_spans
from sitegen.patterns import lazy_pattern

# Where a target can stand: in a link or image, a reference definition, an attribute or a macro's argument.
_TARGET = lazy_pattern(
    r"""\][(:]\s*+(?:<([^<>\n]*+)>|((?>(?:[^\s()\\]++|\\.|\([^\s()]*+\))+)))"""
    r"""|=\s*+(?:"([^"\n]*+)"|'([^'\n]*+)'|([^\s"'<>]++))"""
    r"""|[(,]\s*+(?:"([^"\n]*+)"|'([^'\n]*+)')"""
)
_BACKSLASH = lazy_pattern(r"\\([!-/:-@\[-`{-~])")


def find_target(text: str, target: str) -> tuple[int, int]:
    """The line and column of a link's target, or (1, 1)."""
    prose, line_starts, offsets = _index(text)
    offset = offsets.get(unquote(target))
    if offset is None:
        offset = max(prose.find(target), prose.find(unquote(target)))
    if offset < 0:
        return 1, 1
    line = bisect_right(line_starts, offset)
    return line, offset - line_starts[line - 1] + 1


def find_fence(text: str, flavor: str, fence: Fence) -> list[int]:
    """The offset of each opening fence of a block like this one."""
    blocks = ((start, *text[start:end].partition("\n")[::2]) for start, end in code_spans(text, flavor))
    return [start for start, *parts in blocks if list(map(_bare, parts)) == list(map(_bare, fence))]


def find_formula(text: str, flavor: str, formula: str) -> list[int]:
    """The offset of each formula like this one."""
    spans = find_formulas(text, flavor, are_expected=True)
    return [start for start, end in spans if _bare(text[start:end]) == _bare(formula)]


def _bare(text: str) -> str:
    """The text without what conversion may drop: fences, escapes, and the margins of lists and quotes."""
    return re.sub(r"[\s>`~\\]++", "", unescape(text))


@lru_cache(maxsize=1)  # A page's dead links are located one after another.
def _index(text: str) -> tuple[str, list[int], dict[str, int]]:
    """The text without its code, where its lines start, and where each target first stands."""
    prose = re.sub(f"<{COMMENT}", lambda comment: " " * len(comment[0]), blank_code(text))
    offsets: dict[str, int] = {}
    for found in _TARGET.finditer(prose):
        group = found.lastindex or 0
        offsets.setdefault(unquote(unescape(_BACKSLASH.sub(r"\1", found[group]))), found.start(group))
    return prose, [0, *(found.end() for found in re.finditer("\n", text))], offsets
