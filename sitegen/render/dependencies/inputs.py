"""The inputs: the things that can change between two builds, and so change the answer to a query."""

import os
from collections.abc import Callable
from datetime import datetime
from typing import Literal, NamedTuple

from sitegen.sources.hashing import version_on_disk

InputKind = Literal[
    "structure", "templates", "assets", "file", "body", "links", "time", "external", "anything"
]


class Input(NamedTuple):
    """Something that can change. `name` says which one, where there are many of its kind."""

    kind: InputKind
    name: str = ""

    @property
    def is_polled(self) -> bool:
        """Whether it can change while every source stays the same."""
        return self.kind in ("time", "external")


# The settings, the set of files, front matter and data. Every answer may change with these.
STRUCTURE = Input("structure")
# The text of any layout or macro library.
TEMPLATES = Input("templates")
# The bytes of any file that is not a page, data or a template.
ASSETS = Input("assets")
# Which pages any body links to.
LINKS = Input("links")
# For an answer that has to be checked after every change.
ANYTHING = Input("anything")

TIME_PRECISIONS: dict[str, Callable[[datetime], str]] = {
    "year": lambda moment: str(moment.year),
    "day": lambda moment: moment.date().isoformat(),
    "second": lambda moment: moment.isoformat(),
}


def file(path: str) -> Input:
    return Input("file", path)


def body(page_id: str) -> Input:
    return Input("body", page_id)


def time(precision: str) -> Input:
    return Input("time", precision)


def external(path: str) -> Input:
    """A file or folder that is not among the sources, such as one that a Markdown extension includes."""
    return Input("external", path)


def poll(polled: Input, root: str, now: datetime) -> object:
    """The present value of an input that `is_polled`."""
    if polled.kind == "time":
        return TIME_PRECISIONS[polled.name](now)
    return version_on_disk(os.path.join(root, polled.name))
