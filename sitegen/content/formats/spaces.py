"""No-break and wide spaces, which web pages and keyboards put where a format needs a plain one."""

import re

ODD_SPACES = "\u00a0\u2007\u202f\u3000"
_TO_PLAIN = dict.fromkeys(map(ord, ODD_SPACES), " ")
# Indentation, list dashes, and a key with the gap after it.
_YAML_LEAD = r"\s*+(?:-\s++)*+(?:[\w.-]++\s*+:(?:\s++|$))?"


def has_odd_spaces(text: str) -> bool:
    """Whether the text has a no-break or a wide space."""
    return any(space in text for space in ODD_SPACES)


def plain_spaces(text: str) -> str:
    """The text with plain spaces in their place."""
    return text.translate(_TO_PLAIN)


def yaml_with_plain_spaces(text: str) -> str:
    """YAML with plain spaces in its structure. Values keep theirs, and nothing moves."""
    if not has_odd_spaces(text):
        return text
    lines = text.split("\n")
    block_indent = None  # of the line that opened a `|` or `>` block, while inside it
    for number, line in enumerate(lines):
        if block_indent is not None and (not line.strip() or line.startswith(" " * (block_indent + 1))):
            continue
        lead = re.match(_YAML_LEAD, line)
        start = lead.end() if lead else 0
        value = line[start:].rstrip()
        lines[number] = (plain_spaces(line[:start]) + value).ljust(len(line))
        opens_block = re.fullmatch(r"[|>][-+0-9]*(?: +#.*)?", value)
        block_indent = len(line) - len(lines[number].lstrip(" -")) if opens_block else None
        if block_indent is not None and ":" not in line[:start]:
            block_indent = max(block_indent - 2, 0)
    return "\n".join(lines)
