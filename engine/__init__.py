"""A template engine for Velocity, FreeMarker and jetbrick templates, with no JVM."""

from engine.errors import TemplateError
from engine.loaders import DictLoader, FileLoader
from engine.runtime.markup import Markup
from engine.templates import Engine, Template

__all__ = ["DictLoader", "Engine", "FileLoader", "Markup", "Template", "TemplateError"]
