"""The pages and editions of an indexed site. Indexing fills them in, and jobs only read them."""

from dataclasses import dataclass, field
from datetime import datetime
from math import inf
from typing import Any

from sitegen.model.collation import LAST
from sitegen.model.visibility import VISIBLE, Visibility

LIST_KINDS = ("home", "section", "term")


@dataclass(slots=True, eq=False, repr=False)
class Page:
    """Anything that has a URL and goes through a template.

    `kind` is a layout kind, or "file" for a template that is rendered with no layout.
    `id` is the source's path where that is unique. `path` is the URL below the site's root, unquoted.
    `name` is the same in every translation. A page that is not rendered is there only to be looked up.
    """

    id: str
    kind: str
    name: str
    language: str
    source: str
    meta: dict[str, Any]
    title: str
    path: str
    section: str = ""
    parent: "Page | None" = None
    pages: "list[Page]" = field(default_factory=list)
    sections: "list[Page]" = field(default_factory=list)
    terms: "dict[str, list[Page]]" = field(default_factory=dict)
    body: str | None = None  # Markdown that comes from a data record or a plugin, not from `source`
    visibility: Visibility = VISIBLE
    rank: str = LAST  # orders the pages of one weight and date

    @property
    def date(self) -> datetime | None:
        return self.meta.get("date")

    @property
    def updated(self) -> datetime | None:
        return self.meta.get("updated") or self.date

    @property
    def has_body(self) -> bool:
        return self.kind != "file" and (bool(self.source) or self.body is not None)

    def __repr__(self) -> str:
        return f"<page {self.id}>"


@dataclass(slots=True, eq=False)
class Edition:
    """The site in one language. `root` is "/" or "/de/"."""

    language: str
    root: str
    home: Page
    pages: list[Page]
    taxonomies: dict[str, Page] = field(default_factory=dict)
    # By taxonomy and spelling, each term that has only one spelling and shares its slug with no other.
    plain_terms: dict[tuple[str, str], Page] = field(default_factory=dict)


def newest_first(page: Page) -> tuple[float, str, str]:
    """The sort key of dated lists."""
    date = page.meta.get("date")
    return (-date.timestamp() if date else inf, page.rank, page.id)


def by_weight_then_newest(page: Page) -> tuple[float, float, str, str]:
    """The sort key of a folder's pages."""
    return (page.meta.get("weight", inf), *newest_first(page))


def by_weight_then_rank(page: Page) -> tuple[float, str, str]:
    """The sort key of a folder's children, which leaves dates aside."""
    return (page.meta.get("weight", inf), page.rank, page.id)
