"""The front end for jetbrick-template 1.x."""

from engine.errors import Source
from engine.ir import Module, Options
from engine.languages.jetx.syntax.lexer import scan
from engine.languages.jetx.syntax.statements import Parser
from engine.languages.jetx.syntax.whitespace import trim


def parse(source: Source, options: Options) -> Module:
    pieces = scan(source, options.properties["parser.max_parts"])
    return Parser(source, options).module(trim(pieces, source, options.properties))
