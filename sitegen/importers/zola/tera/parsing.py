"""Reads a Tera template into its tree."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.tera import tree
from sitegen.importers.zola.tera.tags import STRING, TagReader
from sitegen.importers.zola.tera.tree import Statement

RAW = r"\{%-?\s*+raw\s*+(?P<trims_start>-?)%\}(?P<raw>.*?)\{%(?P<trims_end>-?)\s*+endraw\s*+-?%\}"
_TAG = re.compile(
    rf"{RAW}|\{{#-?(?P<comment>.*?)-?#\}}"
    rf"|\{{\{{-?(?P<output>(?:{STRING}|[^\"'`])*?)-?\}}\}}|\{{%-?(?P<tag>(?:{STRING}|[^\"'`])*?)-?%\}}",
    re.DOTALL,
)
_DEEPEST = 50


class _Piece(NamedTuple):
    """Text, a comment, an output or a tag."""

    kind: str
    text: str
    line: int


def parse(text: str) -> tree.Template:
    """The tree of a template. Raises UntranslatableError, with the line."""
    parser = _Parser(text)
    try:
        parser.template.body, _, _ = parser.block()
    except UntranslatableError as error:
        raise UntranslatableError(str(error), parser.line) from None
    return parser.template


def raw_text(found: re.Match[str]) -> str:
    """The text of a match of `RAW`."""
    text = found["raw"].lstrip() if found["trims_start"] else found["raw"]
    return text.rstrip() if found["trims_end"] else text


def _pieces(text: str) -> Iterator[_Piece]:
    end, line, trims = 0, 1, False
    for found in _TAG.finditer(text):
        before = text[end : found.start()].lstrip() if trims else text[end : found.start()]
        yield _Piece("text", before.rstrip() if found[0][2] == "-" else before, line)
        line += text.count("\n", end, found.start())
        if found["raw"] is not None:
            yield _Piece("text", raw_text(found), line)
        else:
            yield _Piece(found.lastgroup or "", found[found.lastgroup or 0], line)
        line += found[0].count("\n")
        end, trims = found.end(), found[0][-3] == "-"
    yield _Piece("text", text[end:].lstrip() if trims else text[end:], line)


class _Parser:
    """The pieces of a template that are still to be read, and the template so far."""

    def __init__(self, text: str) -> None:
        self.template = tree.Template()
        self.line = 1
        self._pieces = _pieces(text)
        self._depth = 0

    def block(self, *closers: str) -> tuple[list[Statement], str, TagReader]:
        """The statements up to a tag that starts with one of these words; the word; and the tag's rest."""
        self._depth += 1
        if self._depth > _DEEPEST:
            raise UntranslatableError("blocks that are nested too deeply")
        body: list[Statement] = []
        for kind, text, line in self._pieces:
            self.line = line
            if kind == "text":
                body += [tree.Text(self.line, text)] if text else []
            elif kind == "comment":
                body.append(tree.Comment(self.line, text.strip()))
            elif kind == "output":
                body.append(tree.Output(self.line, _last_expression(TagReader(text))))
            else:
                tag = TagReader(text)
                if word := "</" if (tag.peek(), tag.peek(1)) == ("<", "/") else tag.take(*closers):
                    self._depth -= 1
                    return body, word, tag
                body += self._statement(tag)
        if closers:
            raise UntranslatableError(f"a block with no '{closers[-1]}'")
        return body, "", TagReader("")

    def _statement(self, tag: TagReader) -> list[Statement]:
        line = self.line
        if tag.peek() == "<":
            return [tree.BlockCall(line, tag.component(), self.block("</")[0])]
        match word := tag.name():
            case "set" | "set_global":
                name = tag.name()
                tag.expect("=")
                return [tree.Set(line, name, _last_expression(tag))]
            case "if":
                return [self._if(tag)]
            case "for":
                return [self._for(tag)]
            case "break" | "continue":
                return [tree.Jump(line, word)]
            case "include":
                return [tree.Include(line, tag.string())]
            case "import":
                path = tag.string()
                tag.expect("as")
                self.template.imports[tag.name()] = path
            case "macro" | "component":
                definition = self._definition(tag, f"end{word}")
                self.template.definitions[definition.name] = definition
            case _:
                raise UntranslatableError(f"the tag '{word}'")
        return []

    def _if(self, tag: TagReader) -> tree.If:
        statement, word = tree.If(self.line, []), "if"
        while word != "endif":
            condition = None if word == "else" else _last_expression(tag)
            body, word, tag = self.block("elif", "else", "endif")
            statement.branches.append((condition, body))
        return statement

    def _for(self, tag: TagReader) -> tree.For:
        line, names = self.line, [tag.name()]
        if tag.take(","):
            names.append(tag.name())
        tag.expect("in")
        items = _last_expression(tag)
        body, word, _ = self.block("else", "endfor")
        return tree.For(line, names, items, body, self.block("endfor")[0] if word == "else" else [])

    def _definition(self, tag: TagReader, closer: str) -> tree.Definition:
        line, name, rest = self.line, tag.dotted_name(), ""
        parameters: dict[str, tree.Expression | None] = {}
        tag.expect("(")
        while not tag.take(")"):
            if tag.take("..."):
                rest = tag.name()
            else:
                parameter = tag.name()
                if tag.take(":"):
                    tag.name()
                parameters[parameter] = tag.expression() if tag.take("=") else None
            tag.take(",")
        return tree.Definition(line, name, parameters, self.block(closer)[0], rest)


def _last_expression(tag: TagReader) -> tree.Expression:
    value = tag.expression()
    tag.finish()
    return value
