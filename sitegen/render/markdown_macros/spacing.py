"""Sets markers apart from the Markdown around them, so that no list, quote or table takes them in."""

import re
from typing import NamedTuple

from sitegen.patterns import lazy_pattern
from sitegen.render.markdown_macros.indentation import LINE_PREFIX, margin_under
from sitegen.render.markdown_macros.slots import CLOSE, OPEN, WHOLE, Slots

_FOOTNOTE = lazy_pattern(r"\[\^[^\]]{1,200}\]: *")
# Under one of these lines, a call would continue the list, quote or table.
_TAKES_IN = lazy_pattern(r"[ \t>|]|[-*+] |\d{1,9}[.)] |\[\^[^\]]{1,200}\]:")
# And under a call, one of these would be more of the call's paragraph, or make it a heading.
_STARTS_BLOCK = lazy_pattern(r"[-*+] |\d{1,9}[.)] |---|===|\||\[[^\]]{1,200}\]:")


class _Block(NamedTuple):
    """An open block. `shift` is the spaces that the lines of its body lack."""

    margin: str
    shift: int


def set_apart(text: str, slots: Slots, indent_by_four: bool) -> str:
    """The Markdown with each block's markers set apart.

    With `indent_by_four`, the content of a list item is indented as Python-Markdown needs it.
    """
    lines = text.split("\n")
    result: list[str] = []
    blocks: list[_Block] = []
    for index, line in enumerate(lines):
        shift = blocks[-1].shift if blocks else 0
        if line.strip():
            line = " " * shift + line
        if slots.prefix not in line:
            result.append(line)
            continue
        prefix, margin = _prefix_and_margin(line)
        markers = list(slots.pattern.finditer(line, len(prefix)))
        if markers and markers[0].start() == len(prefix):
            slots[markers[0][2]].starts_line = True
        breaks = [found for found in markers if found[1] != WHOLE and slots[found[2]].is_block]
        has_bullet = prefix != margin
        if breaks:
            in_list = has_bullet or (bool(result) and bool(result[-1].strip()))
            if indent_by_four and in_list and margin.isspace() and not blocks:
                margin += " " * (-len(margin.expandtabs(4)) % 4)
                shift = max(len(margin) - _next_indent(lines, index), 0)
            opened = _Block(margin, shift)
            result += _broken_up(line, prefix if has_bullet else margin, len(prefix), breaks, opened, blocks)
        elif _is_one_call(line, len(prefix), markers, slots):
            if result and not has_bullet and _starts(_TAKES_IN, result[-1], margin):
                result.append(margin.rstrip())
            result.append(line)
            if index + 1 < len(lines) and _starts(_STARTS_BLOCK, lines[index + 1], margin):
                result.append(margin.rstrip())
        else:
            result.append(line)
    return "\n".join(result)


def _prefix_and_margin(line: str) -> tuple[str, str]:
    """The line's bullets, quote marks and indentation, and what a further line in the same place has."""
    prefix = found[0] if (found := LINE_PREFIX.match(line)) else ""
    if footnote := _FOOTNOTE.match(line, len(prefix)):
        return prefix + footnote[0], margin_under(prefix) + "    "
    return prefix, margin_under(prefix)


def _broken_up(
    line: str, lead: str, copied: int, breaks: list[re.Match[str]], here: _Block, blocks: list[_Block]
) -> list[str]:
    """The line as several, with each of the markers as a paragraph. Keeps `blocks`, the open ones."""
    lines = []
    margin = here.margin
    for found in breaks:
        if before := line[copied : found.start()].strip():
            lines.append(lead + before)
            lead = margin
        has_bullet = lead != margin
        if found[1] == OPEN:
            blocks.append(here._replace(margin=margin))
        elif blocks:  # A body ends where it began, whatever its last line is part of.
            margin = (blocks.pop() if found[1] == CLOSE else blocks[-1]).margin
        lines += [lead + found[0]] if has_bullet else [margin.rstrip(), margin + found[0]]
        lines.append(margin.rstrip())
        lead, copied = margin, found.end()
    if rest := line[copied:].lstrip():
        lines.append(margin + rest)
    return lines


def _is_one_call(line: str, start: int, markers: list[re.Match[str]], slots: Slots) -> bool:
    if not markers or markers[0].start() != start or markers[-1].end() != len(line.rstrip()):
        return False
    return markers[0][2] == markers[-1][2] and slots[markers[0][2]].is_call


def _starts(pattern: re.Pattern[str], line: str, margin: str) -> bool:
    return line.startswith(margin) and bool(line.strip()) and bool(pattern.match(line, len(margin)))


def _next_indent(lines: list[str], index: int) -> int:
    line = next((lines[later] for later in range(index + 1, len(lines)) if lines[later].strip()), "")
    return len(line) - len(line.lstrip(" "))
