"""The front end for the Velocity Template Language."""

from engine.errors import Source
from engine.ir import Module, Options
from engine.languages.vtl.syntax.lowering import lower
from engine.languages.vtl.syntax.parser import Parser

__all__ = ["parse"]


def parse(source: Source, options: Options) -> Module:
    return lower(Parser(source, options, source.text).template(), source, options)
