"""Indents by four spaces the lists that mdx_truly_sane_lists nested by two."""

import re
from typing import NamedTuple

_MARKER = re.compile(r"(?:[-*+]|\d+\.) +")
_FENCE = re.compile(r"`{3,}(?!.*`)|~{3,}")


class _Item(NamedTuple):
    """The columns of an open list item's marker and text, and the column that its marker moves to."""

    marker: int
    text: int
    new_marker: int


def nested_by_four(markdown: str) -> str:
    """The text with all that is inside a list item indented by four spaces."""
    lines = []
    items: list[_Item] = []
    fence, shift = "", 0
    for line in markdown.split("\n"):
        text = line.lstrip(" ")
        indent = len(line) - len(text)
        if fence:
            fence = "" if text.startswith(fence) and not text.strip(f"{fence[0]} ") else fence
        elif text:
            while items and indent < items[-1].marker + 2:
                items.pop()
            marker = _MARKER.match(text)
            shift = 0
            if items:
                beyond = indent - items[-1].text
                shift = items[-1].new_marker + 4 + (beyond if beyond >= 4 else 0) - indent
            if marker:
                items.append(_Item(indent, indent + marker.end(), indent + shift))
            elif opener := _FENCE.match(text):
                fence = opener[0]
        lines.append(" " * (indent + shift) + text if text else line)
    return "\n".join(lines)
