"""A template engine for Velocity, FreeMarker and jetbrick templates, with no JVM."""

from engine.environment import Engine, Template
from engine.errors import Source, TemplateError, TemplateNotFound
from engine.loaders import DictLoader, FileLoader, Loader
from engine.runtime.markup import Markup

__all__ = [
    "DictLoader",
    "Engine",
    "FileLoader",
    "Loader",
    "Markup",
    "Source",
    "Template",
    "TemplateError",
    "TemplateNotFound",
]
