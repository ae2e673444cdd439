"""Splits a template into text, values and directives, and what is inside the last two into tokens."""

import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from engine.errors import Source, past_limit


class Token(NamedTuple):
    """One token of a directive or value. `kind` is "name", "number", "string" or "symbol"."""

    kind: str
    text: str
    at: int


class Text(NamedTuple):
    """A run of template text."""

    text: str
    at: int


class Construct(NamedTuple):
    """A directive, or a value, whose name is "${" or "$!{". The last token is the closing bracket.

    `subject` is the name of a macro or tag, and `doc` the block comment just before the directive.
    """

    name: str
    at: int
    end: int
    tokens: tuple[Token, ...] = ()
    subject: str = ""
    doc: str = ""

    @property
    def is_directive(self) -> bool:
        return self.name[0] != "$"


Piece = Text | Construct

_NAME = r"(?:[^\W\d]|\$)[\w$]*+"
_OPENING = re.compile(
    r"\\(?P<escaped>[\\#$])|(?P<value>\$!?\{)|(?P<line_comment>##[^\r\n]*+(?:\r\n?|\n)?)|(?P<span>#--|#\[\[)"
    r"|#(?P<call>define|set|put|if|elseif|for|break|continue|stop|include)[ \t]*+\("
    rf"|#(?P<named>tag|macro)[ \t]++(?P<subject>{_NAME})[ \t]*+\("
    r"|#(?P<bare>else|end|break|continue|stop)(?:\(\)|(?![a-zA-Z0-9]))"
    r"|#(?P<incomplete>define|set|put|if|elseif|for|include|tag|macro)(?![a-zA-Z0-9])"
)
_TOKEN = re.compile(
    rf"\s*+(?:(?P<name>{_NAME})"
    r"|(?P<number>0[xX][0-9a-fA-F]++[lL]?|[0-9]++(?:[lL]|(?:\.[0-9]++)?(?:[eE][+-]?[0-9]++)?[fFdD]?))"
    r"""|(?P<string>"(?:[^"\\\r\n]|\\.)*+"|'(?:[^'\\\r\n]|\\.)*+')"""
    # ">>" stays two tokens, since it also closes nested generic types.
    r"|(?P<symbol>\?\.|[=!<>]=|&&|\|\||\+\+|--|<<|[-+*/%&|^~!<>=?:,.@()\[\]{}])|)"
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_SPAN_ENDS = {"#--": "--#", "#[[": "]]#"}


def _part_counter(source: Source, limit: int) -> Callable[[int], None]:
    """Counts the directives and tokens, each of which takes time to compile."""
    numbers = count(1)

    def count_part(at: int) -> None:
        if next(numbers) > limit:
            raise source.locate(past_limit("the template has too many parts", "parser.max_parts", limit), at)

    return count_part


def scan(source: Source, most_parts: int) -> Iterator[Piece]:
    text, count_part = source.text, _part_counter(source, most_parts)
    last_ends = {opening: text.rfind(end) for opening, end in _SPAN_ENDS.items()}
    run: list[str] = []
    position = start = 0
    doc = ""
    while found := _OPENING.search(text, position):
        count_part(found.start())
        run.append(text[position : found.start()])
        doc = doc if run[-1].isspace() or not run[-1] else ""
        position = found.end()
        if found["escaped"] or (found["span"] and last_ends[found[0]] < position):
            run.append(found["escaped"] or found[0])
            continue
        if any(run):
            yield Text("".join(run), start)
        run.clear()
        if found["span"]:
            end = text.index(_SPAN_ENDS[found[0]], position)
            inside, position = text[position:end], end + 3
            doc = inside if found[0] == "#--" else ""
            if found[0] == "#[[":
                yield Text(inside, found.end())
        elif not found["line_comment"]:
            construct = _construct(source, found, doc, count_part)
            position, doc = construct.end, ""
            yield construct
        start = position
    if rest := "".join(run) + text[position:]:
        yield Text(rest, start)


def _construct(
    source: Source, found: re.Match[str], doc: str, count_part: Callable[[int], None]
) -> Construct:
    if name := found["incomplete"]:
        form = f"#{name} name(...)" if name in ("tag", "macro") else f"#{name}(...)"
        raise source.error(f"#{name} must be written {form}", found.start(), f"write \\#{name} for the text")
    if found["bare"]:
        return Construct(found["bare"], found.start(), found.end())
    tokens = tuple(_tokens(source, found.end(), count_part))
    name = found["value"] or found["call"] or found["named"]
    return Construct(name, found.start(), tokens[-1].at + 1, tokens, found["subject"] or "", doc)


def _tokens(source: Source, position: int, count_part: Callable[[int], None]) -> Iterator[Token]:
    """The tokens up to the bracket that closes the one just before `position`."""
    text = source.text
    opened = [position - 1]
    while opened and (found := _TOKEN.match(text, position)):
        position = found.end()
        bracket = text[opened[-1]]
        if found.lastgroup is None:
            if position == len(text):
                raise source.error(f"this {bracket} is never closed", opened[-1])
            if text[position] in "\"'":
                raise source.error("this string does not end on its line", position)
            hint = f"is a {_CLOSERS[bracket]} missing before it?"
            raise source.error(f"{text[position]!r} cannot be part of an expression", position, hint)
        token = Token(found.lastgroup, found[found.lastgroup], found.start(found.lastgroup))
        if token.text not in _CLOSERS.values():
            count_part(token.at)
        if token.text in _CLOSERS:
            opened.append(token.at)
        elif token.text == _CLOSERS[bracket]:
            opened.pop()
        elif token.text in _CLOSERS.values():
            raise source.error(f"expected {_CLOSERS[bracket]}, found {token.text}", token.at)
        yield token
