"""A static site generator with Velocity layouts."""

from importlib import import_module
from typing import TYPE_CHECKING

from sitegen.version import VERSION

if TYPE_CHECKING:
    from sitegen.diagnostics import Diagnostic
    from sitegen.pipeline import Report, build
    from sitegen.plugins.api import Plugin

__all__ = ["Diagnostic", "Plugin", "Report", "build"]
__version__ = VERSION

_MODULES = {"Diagnostic": "diagnostics", "Plugin": "plugins.api", "Report": "pipeline", "build": "pipeline"}


def __getattr__(name: str) -> object:
    """Imports on first use, so that the command can pause the garbage collector before anything is loaded."""
    if name not in _MODULES:
        raise AttributeError(f"module 'sitegen' has no attribute '{name}'")
    return getattr(import_module(f"sitegen.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
