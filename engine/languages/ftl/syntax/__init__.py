"""The FreeMarker front end: pieces, then elements, then white space, then the shared tree."""

from engine.languages.ftl.syntax.modules import parse

__all__ = ["parse"]
