"""A job, which names one thing to make, and what running it gives."""

from typing import Literal, NamedTuple

from sitegen.sources.tree import SourceFile

JobKind = Literal[
    "libraries",
    "typos",
    "sass",
    "body",
    "search",
    "page",
    "template",
    "redirect",
    "feed",
    "sitemap",
    "robots",
    "copy",
    "stylesheet",
    "asset",
    "image",
    "search file",
]
_PRODUCT_KINDS = frozenset({"libraries", "typos", "sass", "body", "search"})


class Job(NamedTuple):
    """One output, or one product for other jobs, to be made.

    `key` is the output's path. A product's starts with "/", which no output's does.
    `subject` is the page or the file that it is made from, and `detail` tells apart the jobs of one subject.
    """

    key: str
    kind: JobKind
    subject: str = ""
    detail: str = ""

    @property
    def is_output(self) -> bool:
        return self.kind not in _PRODUCT_KINDS


LIBRARIES = Job("/libraries", "libraries")
TYPOS = Job("/typos", "typos")
SEARCH = Job("/search", "search")


def body_job(page_id: str) -> Job:
    return Job(f"/body/{page_id}", "body", page_id)


def sass_job(name: str, css_name: str) -> Job:
    """The job that compiles the file `name` in static/."""
    return Job(f"/css/{css_name}", "sass", name, css_name)


class Product(NamedTuple):
    """What a job makes for other jobs: a page's body, a compiled stylesheet or the search index."""

    data: bytes = b""
    meta: str = ""  # a body's BodyMeta, which is small enough to load for a long list of pages
    links: tuple[str, ...] = ()  # the ids of the pages that a body links to


# An output's bytes, or the source that it is a copy of.
Content = bytes | SourceFile
