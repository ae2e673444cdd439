"""A template engine for Velocity, FreeMarker and jetbrick templates, with no JVM."""

from engine.environment import Engine, Template
from engine.errors import TemplateError
from engine.loaders import DictLoader, FileLoader
from engine.runtime.markup import Markup

__all__ = ["DictLoader", "Engine", "FileLoader", "Markup", "Template", "TemplateError"]
