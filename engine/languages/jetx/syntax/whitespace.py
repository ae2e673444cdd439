"""Removes the white space around directives, as one pass over the pieces."""

import re
from collections.abc import Iterable, Iterator

from engine.errors import Source
from engine.languages.jetx.syntax.lexer import Construct, Piece, Text
from engine.properties import Properties

_REST_OF_LINE = re.compile(r"(?:[ \t\r]*+\n)?")
_BLANKS_BEFORE_BREAK = re.compile(r"(?:[ \t]*+(?=[\r\n]))?")


def trim(scanned: Iterable[Piece], source: Source, properties: Properties) -> Iterator[Piece]:
    pieces = list(scanned)
    opened: list[Construct] = []
    follows_directive = keeps_break = False
    for piece, following in zip(pieces, [*pieces[1:], None], strict=False):
        if isinstance(piece, Construct):
            follows_directive, keeps_break = piece.is_directive, False
            if piece.name in ("if", "for", "tag", "macro"):
                opened.append(piece)
            elif piece.name == "end" and opened:
                start = opened.pop()
                # An #if or #for that fits on one line is part of that line, which keeps its break.
                keeps_break = start.name in ("if", "for") and source.text.find("\n", start.at, piece.at) < 0
            yield piece
            continue
        text = piece.text
        precedes_directive = isinstance(following, Construct) and following.is_directive
        if properties["trim.directive.comments"]:
            text = _without_comment_marks(text, follows_directive, precedes_directive, properties)
        if properties["trim.directive.line"]:
            leading = _BLANKS_BEFORE_BREAK if keeps_break else _REST_OF_LINE
            text = _without_line_ends(text, leading if follows_directive else None, precedes_directive)
        ends_block = isinstance(following, Construct) and following.name == "end"
        trimming = properties["trim.directive.line"] or properties["trim.directive.comments"]
        if trimming and ends_block and opened and opened[-1].name in ("tag", "macro") and text.endswith("\n"):
            text = text[:-1].removesuffix("\r")
        follows_directive = False
        yield Text(text, piece.at)


def _without_line_ends(text: str, leading: re.Pattern[str] | None, precedes_directive: bool) -> str:
    found = leading.match(text) if leading else None
    unindented = text.rstrip(" \t\r")
    end = len(unindented) if precedes_directive and unindented.endswith("\n") else len(text)
    return text[found.end() if found else 0 : end]


def _without_comment_marks(text: str, at_start: bool, at_end: bool, properties: Properties) -> str:
    """The pieces without the HTML comment marks around directives.

    Lets a template hide its directives from an HTML editor, as in `<!-- #end -->`.
    """
    opening, closing = (
        properties["trim.directive.comments.prefix"],
        properties["trim.directive.comments.suffix"],
    )
    if at_start and (rest := text.lstrip(" \t")).startswith(closing):
        text = rest.removeprefix(closing)
    if at_end and (rest := text.rstrip(" \t")).endswith(opening):
        text = rest.removesuffix(opening)
    return text
