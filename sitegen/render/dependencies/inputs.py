"""The inputs: the things that can change between two builds, and so change the answer to a query."""

import os
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from typing import NewType

from sitegen.sources.hashing import version_on_disk

# The name of something that can change, such as "templates" or "file:content/a.md". Text is quick to load.
Input = NewType("Input", str)

# The settings, the themes and the plugins. Every answer may change with these.
SETUP = Input("setup")
# The set of files, any front matter, and the data.
STRUCTURE = Input("structure")
# Any layout or macro library.
TEMPLATES = Input("templates")
# The structure, or the bytes of any file that is not a page or a template.
ASSETS = Input("assets")
# The structure, or which pages any body links to.
LINKS = Input("links")
# For an answer that has to be checked after every change.
ANYTHING = Input("anything")

TIME_PRECISIONS: dict[str, Callable[[datetime], str]] = {
    "year": lambda moment: str(moment.year),
    "day": lambda moment: moment.date().isoformat(),
    "second": lambda moment: moment.isoformat(),
}


def file(path: str) -> Input:
    """One source's bytes."""
    return Input(f"file:{path}")


@lru_cache(maxsize=256)  # A job reads several fields of a page in a row, which then share one string.
def page(page_id: str) -> Input:
    """One page's front matter, its URL, and which pages are its parent, its neighbours and its terms."""
    return Input(f"page:{page_id}")


def body(page_id: str) -> Input:
    """One page's rendered body, or its front matter."""
    return Input(f"body:{page_id}")


def time(precision: str) -> Input:
    return Input(f"time:{precision}")


def external(path: str) -> Input:
    """A file or folder that is not among the sources, such as one that a Markdown extension includes."""
    return Input(f"external:{path}")


def name_of(input_: Input) -> str:
    return input_.partition(":")[2]


def is_body(input_: Input) -> bool:
    return input_.startswith("body:")


def is_external(input_: Input) -> bool:
    return input_.startswith("external:")


def is_polled(input_: Input) -> bool:
    """Whether it can change while every source stays the same."""
    return input_.startswith(("time:", "external:"))


def poll(polled: Input, root: str, now: datetime) -> object:
    """The present value of an input that `is_polled`."""
    if is_external(polled):
        return version_on_disk(os.path.join(root, name_of(polled)))
    return TIME_PRECISIONS[name_of(polled)](now)
