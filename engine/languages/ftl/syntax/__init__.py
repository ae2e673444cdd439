"""The FreeMarker front end: pieces, then an outline, then white space, then the shared tree."""

from engine.languages.ftl.syntax.modules import parse

__all__ = ["parse"]
