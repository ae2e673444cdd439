"""Edits of a text, and searches that leave the code in Markdown alone."""

import re
from collections.abc import Callable, Iterable

from sitegen.content.markdown.regions import code_spans

# What to put in the place of the text from one offset to another.
Edit = tuple[int, int, str]


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """The text with each edit made. One that starts inside an earlier one is passed over."""
    parts, done = [], 0
    for start, end, replacement in sorted(edits, key=lambda edit: edit[0]):
        if start >= done:
            parts += [text[done:start], replacement]
            done = end
    return "".join(parts) + text[done:]


def code_predicate(markdown: str, flavor: str = "gfm") -> Callable[[int], bool]:
    """A function that tells whether an offset is in a code span or a code block."""
    is_code = bytearray(len(markdown) + 1)
    for start, end in code_spans(markdown, flavor):
        is_code[start:end] = b"\1" * (end - start)
    return lambda offset: bool(is_code[offset])


def find_outside_code(pattern: re.Pattern[str], markdown: str, flavor: str = "gfm") -> list[re.Match[str]]:
    """The matches that do not start in a code span or a code block."""
    matches = list(pattern.finditer(markdown))
    if not matches:
        return []
    is_code = code_predicate(markdown, flavor)
    return [found for found in matches if not is_code(found.start())]


def replace_outside_code(
    pattern: re.Pattern[str], replace: Callable[[re.Match[str]], str], markdown: str, flavor: str = "gfm"
) -> str:
    """Like `pattern.sub`, but code spans and code blocks are left alone."""
    matches = find_outside_code(pattern, markdown, flavor)
    return apply_edits(markdown, [(*found.span(), replace(found)) for found in matches])
