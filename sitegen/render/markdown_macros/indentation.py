"""Takes away the indentation that only shows a block's body, which Markdown would read as code."""

import re
from collections.abc import Set
from typing import NamedTuple

from engine.host.embedding import SKIPPED
from sitegen.patterns import lazy_pattern

LINE_PREFIX = lazy_pattern(r"(?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,200}")
_OPENER = lazy_pattern(r"#\{?(?:@|(?:if|elseif|else|foreach|macro|define)\b)")
_CLOSER = lazy_pattern(r"#\{?(?:end|else|elseif)\b")


class IndentedBody(NamedTuple):
    """The indented body of one block.

    The lines that start from `start` up to `end` have a `margin`, and then an `indent` to take away.
    """

    opener: int
    start: int
    end: int
    margin: str
    indent: str


def margin_under(prefix: str) -> str:
    """What the later lines of a list item or quote start with, given what its first starts with."""
    return re.sub(r"[^>\t]", " ", prefix)


def indented_bodies(text: str, sigils: Set[int]) -> list[IndentedBody]:
    """The bodies that are indented from their first line to a `#end` in the column of their opener."""
    bodies: list[IndentedBody] = []
    unclosed: list[IndentedBody] = []
    waiting: IndentedBody | None = None
    follows_blank = follows_text = False
    end = 0
    for line in text.split("\n"):
        start, end = end, end + len(line) + 1
        if not line.strip(" \t>"):
            follows_blank, follows_text = True, False
            continue
        if waiting and line.startswith(waiting.margin):
            rest = line[len(waiting.margin) :]
            indent = rest[: len(rest) - len(rest.lstrip(" \t"))]
            is_code = follows_blank and len(indent.expandtabs(4)) >= 4
            if indent and not is_code:
                unclosed.append(waiting._replace(start=start, indent=indent))
        while unclosed and not line.startswith(unclosed[-1].margin + unclosed[-1].indent):
            body = unclosed.pop()
            if line.startswith(body.margin) and _CLOSER.match(line, len(body.margin)):
                bodies.append(body._replace(end=start))
        prefix = line[: found.end()] if (found := LINE_PREFIX.match(line)) else ""
        is_vtl = start + len(prefix) in sigils and line[len(prefix)] == "#"
        opener = _OPENER.match(line, len(prefix)) if is_vtl else None
        # Right under a list item, what a #foreach or #if indents is a nested list.
        is_wanted = opener and ("@" in opener[0] or not follows_text)
        waiting = IndentedBody(start + len(prefix), 0, 0, margin_under(prefix), "") if is_wanted else None
        follows_blank = False
        if not is_vtl:
            follows_text = bool(prefix.strip(" \t>")) or (follows_text and bool(prefix))
    return bodies


def dedent(text: str, bodies: list[IndentedBody]) -> str:
    """The text, as long as it was, with the bodies' indentation marked as skipped."""
    if not bodies:
        return text
    letters = list(text)
    for body in bodies:
        start, lead = body.start, body.margin + body.indent
        while start < body.end:
            if text.startswith(lead, start):
                letters[start + len(body.margin) : start + len(lead)] = SKIPPED * len(body.indent)
            start = text.index("\n", start) + 1
    return "".join(letters)
