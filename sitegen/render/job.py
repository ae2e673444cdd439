"""A job names one thing to make. Running it gives a result and the record of what it read."""

from typing import NamedTuple, Protocol

from sitegen.diagnostics import Diagnostic


class Job(NamedTuple):
    """`key` is the output's path; a job whose product only other jobs use has a key that starts with "/"."""

    key: str
    kind: str
    subject: str = ""
    detail: str = ""


class Product(NamedTuple):
    """What a job makes for other jobs: a page's body, or a compiled stylesheet."""

    text: str
    details: str = ""  # small enough to load for a list of pages
    links: str = ""  # JSON list of the ids of the pages that it links to


class Copy(NamedTuple):
    source: str


Made = bytes | Copy | Product


class Outcome(NamedTuple):
    """`made` is None after an error. `requests` are the assets and images that the job gave URLs for."""

    made: Made | None
    diagnostics: list[Diagnostic]
    reads: set[str]
    requests: list[Job]


class Products(Protocol):
    def text(self, key: str) -> str: ...

    def details(self, key: str) -> str: ...

    def links(self) -> list[tuple[str, str]]: ...


def body_key(page_id: str) -> str:
    return f"/body/{page_id}"


def stylesheet_key(name: str) -> str:
    return f"/css/{name}"
