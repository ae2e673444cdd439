"""VTL inside a document of another kind, such as Markdown. For the site generator; not promised to users."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence, Set
from typing import NamedTuple

from engine.environment import CompiledUnit, Engine, Template
from engine.errors import Source
from engine.ir import Module, Options
from engine.languages.vtl.syntax import nodes
from engine.languages.vtl.syntax.lowering import lower
from engine.languages.vtl.syntax.parser import Parser

__all__ = ["SKIPPED", "Embedded", "embedded_template", "nodes"]

SKIPPED = "\ufdd0"  # A noncharacter. It takes the place of a character to leave out, so that offsets hold.
_HASHES = re.compile("##+")
_QUOTE_MARGIN = re.compile(rf"\n[ \t>{SKIPPED}]*")
_SPACE = re.compile(rf"[ \t\r\n{SKIPPED}]*")
_SPACE_IN_QUOTE = re.compile(rf"[ \t{SKIPPED}]*(?:\n[ \t>{SKIPPED}]*)*")


class Embedded(NamedTuple):
    """The end of a source's text, in which only a `#` or `$` at one of the sorted `starts` begins VTL.

    Those in `closers` count only inside a block. On those in `quoted`, a `>` opens each further line.
    """

    text: str
    starts: Sequence[int]
    closers: Set[int]
    quoted: Set[int]


def embedded_template(
    engine: Engine,
    source: Source,
    embedded: Embedded,
    rewrite: Callable[[list[nodes.Statement]], list[nodes.Statement]],
    convert: Callable[[str], str] | None = None,
) -> Template:
    """The template that `rewrite` makes of the parsed document, whose white space is all still there.

    `convert` makes HTML of its output. Only that may use the text that a Filtered node held back.
    """

    def parse(source: Source, options: Options) -> Module:
        parser = _DocumentParser(source, options, embedded.text, len(source.text) - len(embedded.text))
        return lower(rewrite(parser.document(embedded)), source, options)

    catalog = engine._catalog
    return Template(catalog, CompiledUnit(source, catalog.options(source.path), parse), convert)


class _DocumentParser(Parser):
    """The parser of VTL inside a document.

    The strings in a document are read by parsers of this class too, which have no `embedded`.
    """

    embedded: Embedded | None = None

    def document(self, embedded: Embedded) -> list[nodes.Statement]:
        self.embedded = embedded
        return self.statements()

    def _text(self) -> str:
        if self.embedded is None:
            return self.take(_HASHES) or super()._text()
        text, starts, closers, quoted = self.embedded
        index = bisect_left(starts, self.position)
        while not self.depth and index < len(starts) and starts[index] in closers:
            index += 1
        start, self.position = self.position, starts[index] if index < len(starts) else len(text)
        self.space = _SPACE_IN_QUOTE if self.position in quoted else _SPACE
        return text[start : self.position]

    def _string(self, quoted: str, at: int) -> nodes.Expression:
        if self.space is _SPACE_IN_QUOTE:
            quoted = _QUOTE_MARGIN.sub("\n", quoted)
        return super()._string(quoted.replace(SKIPPED, ""), at)
