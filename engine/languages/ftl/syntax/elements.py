"""Matches start tags with end tags, to give a template's elements as they nest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from engine.errors import TemplateError, nearest
from engine.languages.ftl.syntax.grammar import ParseContext
from engine.languages.ftl.syntax.lexer import Piece
from engine.languages.ftl.syntax.tokens import Token


@dataclass(slots=True, eq=False)
class Element:
    """A node of a template's element tree. `name` is a directive's, or "text", "comment", "${", "#{" or "@".

    `clauses` are the later parts of a directive, such as #else, each with children of its own.
    """

    name: str
    start: int
    end: int
    tokens: Sequence[Token] = ()
    text: str = ""
    children: list["Element"] = field(default_factory=list)
    clauses: list["Element"] = field(default_factory=list)
    is_block: bool = False
    comment: str = ""  # The comment just before it.


_BLOCKS = {
    *("if", "list", "foreach", "items", "sep", "macro", "function", "switch", "attempt", "compress"),
    *("escape", "noescape", "outputformat", "autoesc", "noautoesc"),
}
TRIMS = frozenset({"t", "lt", "rt", "nt"})
_SINGLE = {
    *("ftl", "include", "import", "nested", "return", "break", "continue", "stop", "flush", "setting"),
    *("call", *TRIMS),
}
ASSIGNMENTS = frozenset({"assign", "local", "global"})
# For each clause, the directives that it can be part of.
_CLAUSES = {
    "elseif": ("if",),
    "else": ("if", "list"),
    "case": ("switch",),
    "default": ("switch",),
    "recover": ("attempt",),
}
_KNOWN = _BLOCKS | _SINGLE | ASSIGNMENTS | _CLAUSES.keys()
_FOREIGN = {
    **dict.fromkeys(("for", "each", "range"), "write <#list items as item>"),
    **dict.fromkeys(("set", "let", "var"), "write <#assign name = value>"),
    **dict.fromkeys(("parse", "partial", "render"), 'write <#include "name.ftl">'),
    "unless": "write <#if !condition>",
}
_UNSUPPORTED = {
    **dict.fromkeys(("visit", "recurse", "fallback"), "it works on XML nodes"),
    "transform": "write <@name>...</@name>",
    "on": "write #case and #break",
}


def element_tree(pieces: Iterable[Piece], context: ParseContext) -> Element:
    builder = _Builder(context)
    for piece in pieces:
        builder.add(piece)
    return builder.finish()


def callee_tokens(tokens: Sequence[Token]) -> int:
    """How many tokens name the macro of a call: white space outside brackets ends the name."""
    depth = 0
    for index, token in enumerate(tokens):
        is_apart = index > 0 and token.start > tokens[index - 1].end
        starts_value = index > 0 and token.kind == "string" and tokens[index - 1].kind == "name"
        if token.kind == "end" or (depth <= 0 and (is_apart or starts_value or token.kind == ";")):
            return index
        depth += (token.kind in "([{") - (token.kind in ")]}")
    return len(tokens)


class _Builder:
    """The builder of the element tree, which keeps the open elements."""

    def __init__(self, context: ParseContext) -> None:
        self.context = context
        self.source = context.source
        self.open = [Element("", 0, len(context.source.text), is_block=True)]
        self.comment = ""

    def add(self, piece: Piece) -> None:
        if piece.kind in ("/#", "/@"):
            self._close(piece)
        elif piece.kind == "#":
            self._directive(piece)
        else:
            is_block = piece.kind == "@" and piece.tokens[-1].text[0] != "/"
            self._append(Element(piece.kind, piece.start, piece.end, piece.tokens, piece.text), is_block)
        if piece.kind == "comment":
            self.comment = piece.text
        elif piece.kind != "text" or piece.text.strip() or piece.text.count("\n") > 1:
            self.comment = ""

    def finish(self) -> Element:
        self._end_separator(len(self.source.text))
        if len(self.open) > 1:
            element = self.open[-1]
            raise self.source.error(
                f"this {_title(element)} is never closed", element.start, _how_to_close(element)
            )
        return self.open[0]

    def _append(self, element: Element, is_block: bool) -> None:
        parent = self.open[-1]
        (parent.clauses[-1] if parent.clauses else parent).children.append(element)
        element.is_block, element.comment = is_block, self.comment
        if is_block:
            self.open.append(element)
            if len(self.open) > self.context.max_nesting + 1:
                raise self.context.too_deep(element.start)

    def _directive(self, piece: Piece) -> None:
        name = self.context.spelling.directive(piece.text, piece.start)
        if name not in _KNOWN:
            raise self._unknown(name, piece.start)
        element = Element(name, piece.start, piece.end, piece.tokens)
        first, last = piece.tokens[0], piece.tokens[-1]
        if first is not last and first.start == piece.start + len(name) + 2:
            raise self.source.error(f"#{piece.text} must be followed by a space", first.start)
        if name in _CLAUSES:
            self._clause(element)
            return
        captures = name in ASSIGNMENTS and len(piece.tokens) > 1 and piece.tokens[1].kind in ("end", "in")
        is_block = captures or name in _BLOCKS
        if is_block and last.text[0] == "/":
            raise self.source.error(f"#{name} needs an end tag here, so it cannot end with /", last.start)
        self._append(element, is_block)

    def _unknown(self, name: str, at: int) -> TemplateError:
        if name in _UNSUPPORTED:
            return self.source.error(f"the directive #{name} is not supported", at, _UNSUPPORTED[name])
        hint = "write an end tag, such as </#if>" if name.startswith("end") else _FOREIGN.get(name)
        return self.source.error(f"there is no directive #{name}", at, hint or nearest(name, _KNOWN, "#{}"))

    def _clause(self, clause: Element) -> None:
        self._end_separator(clause.start)
        parent, owners = self.open[-1], _CLAUSES[clause.name]
        if parent.name not in owners:
            message = f"#{clause.name} must be directly inside {' or '.join('#' + each for each in owners)}"
            raise self.source.error(message, clause.start, self._still_open())
        if parent.clauses:
            earlier = parent.clauses[-1]
            if earlier.name in ("else", "recover"):
                raise self.source.error(f"#{clause.name} cannot follow #{earlier.name}", clause.start)
            earlier.end = _content_end(earlier)
        parent.clauses.append(clause)

    def _close(self, piece: Piece) -> None:
        if piece.kind == "/@":
            name, written = "@", "@" + "".join(token.text for token in piece.tokens[:-1])
        else:
            name, written = self.context.spelling.directive(piece.text, piece.start), "#" + piece.text
            if len(piece.tokens) > 1:
                raise self.source.error("an end tag holds nothing but its name", piece.tokens[0].start)
        if name != "sep":
            self._end_separator(piece.start)
        element = self.open[-1]
        if name == "recover" and element.clauses:
            name = "attempt"
        if element.name != name or (name == "@" and written not in ("@", _title(element))):
            message = f"</{written}> has no start tag to close"
            raise self.source.error(message, piece.start, self._still_open())
        if element.clauses:
            element.clauses[-1].end = _content_end(element.clauses[-1])
        element.end = piece.end
        self.open.pop()

    def _end_separator(self, at: int) -> None:
        """Ends an open #sep. #sep needs no end tag: it ends with whatever holds it."""
        while self.open[-1].name == "sep":
            self.open.pop().end = at

    def _still_open(self) -> str | None:
        if len(self.open) == 1:
            return None
        element = self.open[-1]
        line = self.source.position(element.start)[0]
        return f"the {_title(element)} of line {line} is still open: {_how_to_close(element)}"


def _content_end(element: Element) -> int:
    return element.children[-1].end if element.children else element.end


def _title(element: Element) -> str:
    if element.name != "@":
        return "#" + element.name
    callee = "".join(token.text for token in element.tokens[: callee_tokens(element.tokens)])
    return "@" + callee.partition("?")[0]


def _how_to_close(element: Element) -> str:
    return f"end it with </{_title(element)}>" + (", or its tag with />" if element.name == "@" else "")
