"""The engine's errors as the site's diagnostics."""

from collections.abc import Iterator
from contextlib import contextmanager

from engine import TemplateError
from sitegen.diagnostics import Diagnostic, SiteError


def diagnostic_of(error: TemplateError) -> Diagnostic:
    place = (error.template or "", error.line, error.column, error.source_line or "")
    return Diagnostic("error", error.message, *place, error.hint or "", tuple(error.chain))


@contextmanager
def template_errors() -> Iterator[None]:
    """Gives the engine's errors as the site's. One from the site's own code keeps its own place."""
    try:
        yield
    except TemplateError as error:
        if isinstance(error.__cause__, SiteError):
            raise error.__cause__ from None
        raise SiteError(diagnostic_of(error)) from error
