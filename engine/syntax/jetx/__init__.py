"""The front end for jetbrick-template 1.x."""

from engine.errors import Source
from engine.syntax.jetx.lexer import scan
from engine.syntax.jetx.statements import Parser
from engine.syntax.jetx.whitespace import trim
from engine.syntax.languages import Options
from engine.syntax.tree import Module


def parse(source: Source, options: Options) -> Module:
    pieces = scan(source, options.properties["parser.max_parts"])
    return Parser(source, options).module(trim(pieces, source, options.properties))
