"""Splits a template into text, comments, interpolations and tags."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.languages.ftl.syntax.tokens import Excerpt, Token, read_tokens


class Piece(NamedTuple):
    """One piece of a template.

    `kind` is "text", "comment", "${", "#{", "#" or "@" for a start tag, or "/#" or "/@" for an end tag.

    `text` is the content of text or a comment, and the name of a directive.
    """

    kind: str
    text: str
    start: int
    end: int
    tokens: Sequence[Token] = ()


_INTERPOLATION = r"(?P<interpolation>[$#]\{)"
_TAG = r"(?:(?P<comment>#--)|(?P<directive>/?#)(?P<name>[a-zA-Z_]+)|(?P<call>/?@))"
_OPENINGS = {">": re.compile(f"{_INTERPOLATION}|<{_TAG}"), "]": re.compile(rf"{_INTERPOLATION}|\[{_TAG}")}
_IN_STRING = re.compile(_INTERPOLATION)
_HEADER = re.compile(r"[ \t\r\n]*(?=([<\[])#ftl(?![a-zA-Z_]))")
_REST_OF_HEADER_LINE = re.compile(r"[ \t]*(?:\r\n?|\n)|")
_UNPARSED = {"noparse": "text", "noParse": "text", "comment": "comment"}


def read_template(excerpt: Excerpt) -> Iterator[Piece]:
    """The pieces of a template. A template is in square-bracket syntax if its #ftl header is."""
    header = _HEADER.match(excerpt.text)
    excerpt.counter.add(0, max(map(excerpt.text.count, "\r\n")))
    closer = "]" if header and header[1] == "[" else ">"
    return _pieces(excerpt, header.end() if header else 0, _OPENINGS[closer], closer)


def read_string(excerpt: Excerpt) -> Iterator[Piece]:
    """The text and interpolations of a string literal."""
    return _pieces(excerpt, 0, _IN_STRING, "}")


def _pieces(excerpt: Excerpt, position: int, openings: re.Pattern[str], closer: str) -> Iterator[Piece]:
    _, text, counter, offset = excerpt
    while True:
        opening = openings.search(text, position)
        stop = opening.start() if opening else len(text)
        if stop > position:
            yield Piece("text", text[position:stop], offset + position, offset + stop)
        if opening is None:
            return
        counter.add(offset + stop)
        piece = _construct(excerpt, opening, closer)
        yield piece
        position = piece.end - offset
        if piece[:2] == ("#", "ftl") and (rest := _REST_OF_HEADER_LINE.match(text, position)):
            position = rest.end()


def _construct(excerpt: Excerpt, opening: re.Match[str], closer: str) -> Piece:
    source, text, _, offset = excerpt
    start, position = opening.span()
    if kind := opening["interpolation"]:
        tokens, end = read_tokens(excerpt, start, position, "}")
        return Piece(kind, "", offset + start, offset + end, tokens)
    if opening["comment"]:
        stop = text.find("--" + closer, position)
        if stop < 0:
            raise source.error("this comment is never closed", start, f"end it with --{closer}")
        return Piece("comment", text[position:stop], start, stop + 3)
    kind, name = opening["directive"] or opening["call"], opening["name"] or ""
    tokens, end = read_tokens(excerpt, start, position, closer)
    if kind == "#" and name in _UNPARSED and len(tokens) == 1:
        ending = re.compile(rf"{re.escape(text[start])}/#{name}\s*{closer}").search(text, end)
        if ending is None:
            raise source.error(f"this #{name} is never closed", start, f"end it with </#{name}>")
        return Piece(_UNPARSED[name], text[end : ending.start()], start, ending.end())
    return Piece(kind, name, start, end, tokens)
