"""Reads templates without running them. For the site generator's checks; not promised to users."""

from engine.analysis.findings import EACH, Call, Include, MethodCall, Outline, Read, Scope
from engine.analysis.reading import language_of, outline_embedded, outline_template

__all__ = [
    "EACH",
    "Call",
    "Include",
    "MethodCall",
    "Outline",
    "Read",
    "Scope",
    "language_of",
    "outline_embedded",
    "outline_template",
]
