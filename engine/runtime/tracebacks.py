"""Turns any exception from a render into a TemplateError at its place in the template.

Compiled code carries each source offset as a Python line number, so positions cost nothing until
something fails: they are read back from the traceback.
"""

import sys
from collections.abc import Iterator
from itertools import groupby, pairwise
from types import FrameType
from typing import NamedTuple

from engine.errors import LimitError, Source, TemplateError

SOURCE = "__template_source__"  # The global that marks a compiled function.
PART = "<part>"  # The name of a function that is only a piece of a template or macro.


class Location(NamedTuple):
    """A place in a template that is running, as one frame of a traceback."""

    name: str
    source: Source
    offset: int


def explain(error: Exception, top: Source) -> TemplateError:
    explained = error if isinstance(error, TemplateError) else _wrap(error)
    locations = list(_locations(error))
    chain = [
        f"in {inner.name}, called at {_place(outer)}"
        for outer, inner in pairwise(locations)
        if inner.name != PART
    ]
    if not explained.line:
        source, offset = locations[-1][1:] if locations else (top, 0)
        source.locate(explained, offset)
    elif locations and explained.template != locations[-1].source.path:
        chain.append(f"in {explained.template}, read at {_place(locations[-1])}")
    explained.chain += tuple(_folded(chain[::-1]))
    return explained


def current_location() -> Location | None:
    """The innermost place in a template that is running."""
    frame: FrameType | None = sys._getframe()
    while frame and SOURCE not in frame.f_globals:
        frame = frame.f_back
    return frame and Location(frame.f_code.co_name, frame.f_globals[SOURCE], frame.f_lineno - 1)


def current_locations() -> Iterator[Location]:
    """Each place in a template that is running, from the innermost outwards."""
    frame: FrameType | None = sys._getframe()
    while frame:
        if source := frame.f_globals.get(SOURCE):
            yield Location(frame.f_code.co_name, source, frame.f_lineno - 1)
        frame = frame.f_back


def _wrap(error: Exception) -> TemplateError:
    wrapped: TemplateError
    if isinstance(error, RecursionError):
        wrapped = LimitError(
            "calls or values are nested more deeply than Python's recursion limit allows",
            "look for a macro, template or value that refers to itself",
        )
    elif isinstance(error, ValueError):
        wrapped = TemplateError(str(error) or type(error).__name__)
    else:
        wrapped = TemplateError(f"{type(error).__name__}: {error}".removesuffix(": "))
    wrapped.__cause__ = error
    return wrapped


def _locations(error: Exception) -> Iterator[Location]:
    link = error.__traceback__
    while link:
        if source := link.tb_frame.f_globals.get(SOURCE):
            offset = min(max((link.tb_lineno or 1) - 1, 0), len(source.text))
            yield Location(link.tb_frame.f_code.co_name, source, offset)
        link = link.tb_next


def _place(location: Location) -> str:
    line, column = location.source.position(location.offset)
    return f"{location.source.path}:{line}:{column}"


def _folded(chain: list[str]) -> Iterator[str]:
    for entry, repeats in groupby(chain):
        count = len(list(repeats))
        yield entry if count == 1 else f"{entry} ({count} times)"


def locate_here(error: TemplateError) -> TemplateError:
    """Points an error at the place in a template that is running."""
    location = current_location()
    return location.source.locate(error, location.offset) if location else error
