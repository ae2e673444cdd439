"""Cuts a list into numbered pages."""

from typing import Any, NamedTuple

from sitegen.model.lists.choosing import chosen_pages, find_list, listing_of
from sitegen.model.page import LIST_KINDS, Page
from sitegen.model.site import Site
from sitegen.model.urls import folder_of


class Pagination(NamedTuple):
    """A list's pages, cut into runs of `size`. Their numbers count from 1."""

    owner: Page
    pages: list[Page]
    size: int
    pattern: str

    @property
    def total(self) -> int:
        return max(1, -(-len(self.pages) // self.size))

    def slice(self, number: int) -> list[Page]:
        return self.pages[(number - 1) * self.size : number * self.size]

    def path(self, number: int) -> str:
        return self.owner.path if number == 1 else self.numbered_path(number)

    def numbered_path(self, number: int) -> str:
        return folder_of(self.owner.path) + self.pattern.replace(":number", str(number))


def listed_pages(site: Site, page: Page) -> list[Page]:
    """The pages that a list shows.

    A home page lists what has a date, so that "About" is not among the posts.
    """
    pages = site.pages_below(page) if page.kind in LIST_KINDS else []
    return ([one for one in pages if "date" in one.meta] or pages) if page.kind == "home" else pages


def is_paged(kind: str, meta: dict[str, Any]) -> bool:
    """Whether a page with this kind and front matter has a `$paginator`."""
    return kind in LIST_KINDS or listing_of(kind, meta) is not None


def paginate(site: Site, page: Page, default_size: int) -> Pagination:
    """The pagination of a page that `is_paged`."""
    listing = listing_of(page.kind, page.meta)
    if listing is None:
        pages, size = listed_pages(site, page), page.meta.get("paginate", default_size)
    else:
        pages = chosen_pages(site, page, listing, _candidates(site, page, listing.get("from")))
        size = listing.get("size", default_size)
    pattern = (listing or {}).get("path", site.settings.pagination.path)
    return Pagination(page, pages, size if size > 0 else max(len(pages), 1), pattern)


def _candidates(site: Site, page: Page, written: str | None) -> list[Page]:
    """With no `from`, a list chooses among its own pages, and any other page among the whole site's."""
    if not written:
        return listed_pages(site, page) if page.kind in LIST_KINDS else site.editions[page.language].pages
    source = find_list(site, page.language, written)
    return site.pages_below(source) if source else []
