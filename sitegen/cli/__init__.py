"""Arguments and terminal output; the only place that prints."""

from sitegen.cli.commands import main

__all__ = ["main"]
