"""The front end for the Velocity Template Language."""

from engine.errors import Source
from engine.syntax.languages import Options
from engine.syntax.tree import Module
from engine.syntax.vtl.lowering import lower
from engine.syntax.vtl.parser import Parser

__all__ = ["parse"]


def parse(source: Source, options: Options) -> Module:
    return lower(Parser(source, options, source.text).template(), source, options)
