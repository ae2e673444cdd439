"""A static site generator with Velocity layouts."""

from sitegen.diagnostics import Diagnostic
from sitegen.pipeline import Report, build
from sitegen.plugins.api import Plugin
from sitegen.version import VERSION

__all__ = ["Diagnostic", "Plugin", "Report", "build"]
__version__ = VERSION
