"""The indexed site, and the orders and look-ups that are worked out from it on demand."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sitegen.config.settings import Settings
from sitegen.content.files.names import loose
from sitegen.content.values import merged
from sitegen.model.address import Address
from sitegen.model.data import Data
from sitegen.model.entries import Entry
from sitegen.model.page import Edition, Page, by_weight_then_rank, newest_first
from sitegen.model.sorting import in_order_of, sort_order
from sitegen.model.tree.builder import Selection, TreeBuilder
from sitegen.model.urls import output_of
from sitegen.model.visibility import Skipped
from sitegen.plugins.models import Model

Neighbours = dict[Page, tuple[Page | None, Page | None]]


@dataclass(eq=False, repr=False)
class Site:
    """The indexed site: every page in every language, its files, and what is left out."""

    settings: Settings
    address: Address
    data: Data
    entries: dict[str, Entry]
    selection: Selection
    editions: dict[str, Edition] = field(default_factory=dict)  # the site's own language first
    pages: dict[str, Page] = field(default_factory=dict)  # of every kind and language, by id
    skipped: dict[str, Skipped] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # the path of each copied file in content/
    on_demand: set[str] = field(default_factory=set)  # those of `files` that are copied only if they are used
    withheld_links: dict[str, str] = field(default_factory=dict)  # the page that made a file `on_demand`
    texts_read: set[str] = field(default_factory=set)  # the pages on whose bodies the index depends
    skipped_files: dict[str, Skipped] = field(default_factory=dict)
    next_due: float | None = None  # when a page is next due or expires, in seconds since 1970
    language_folders: dict[str, str] = field(default_factory=dict)  # in content/, by language
    broken: set[str] = field(default_factory=set)  # the sources that could not be loaded
    trees: dict[str, TreeBuilder] = field(default_factory=dict)  # what placed each language's pages
    model: Model | None = None  # a plugin's, which has arranged the pages
    model_values: dict[str, Any] = field(default_factory=dict)
    _below: dict[Page, list[Page]] = field(default_factory=dict)
    _siblings: dict[Page, Neighbours] = field(default_factory=dict)

    def setting(self, language: str, name: str) -> Any:
        """A setting, as one language has it."""
        shared = getattr(self.settings, name)
        own = self.settings.languages.get(language, {}).get(name)
        return shared if own is None else merged(shared, own) if name == "params" else own

    @cached_property
    def rendered(self) -> list[Page]:
        return [page for page in self.pages.values() if page.visibility.is_rendered]

    @cached_property
    def by_path(self) -> dict[str, Page]:
        """The pages by their paths. A page that is not rendered gives way to one that is."""
        return {page.path: page for page in [*self.pages.values(), *reversed(self.rendered)]}

    @cached_property
    def by_loose_name(self) -> dict[str, str]:
        """Sources by a name that ignores letter case and how accents are composed."""
        return {loose(source): source for source in [*self.skipped_files, *self.entries, *self.files]}

    @cached_property
    def on_demand_outputs(self) -> dict[str, str]:
        """The source of each output that is copied only if it is used."""
        return {self.files[source][1:]: source for source in sorted(self.on_demand)}

    @cached_property
    def searchable(self) -> list[str]:
        """The outputs that a search may lead to."""
        pages = (page for page in self.rendered if page.visibility.is_listed and page.visibility.in_search)
        outputs = (output_of(page.path) for page in pages if page.has_body and page.kind != "404")
        return [output for output in outputs if output.endswith(".html")]

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], Page]:
        return {(page.language, page.name): page for page in self.pages.values()}

    @cached_property
    def _by_translation_key(self) -> dict[tuple[str, str], Page]:
        return {(page.language, key): page for page in self.pages.values() if (key := _translation_key(page))}

    def in_language(self, page: Page, language: str) -> Page | None:
        """The version of a page in a language, if it has one."""
        if page.language == language:
            return page
        keyed = self._by_translation_key.get((language, _translation_key(page)))
        other = keyed or self._by_name.get((language, page.name))
        return other if other and other.visibility.is_rendered == page.visibility.is_rendered else None

    def translations(self, page: Page) -> list[Page]:
        """The page in the other languages."""
        others = (self.in_language(page, code) for code in self.editions if code != page.language)
        is_listed = page.visibility.is_listed
        return [other for other in others if other and (other.visibility.is_listed or not is_listed)]

    def pages_below(self, page: Page) -> list[Page]:
        """The pages in a list and in the sections below it, in the list's order."""
        if page.kind != "home" and not page.sections:
            return page.pages
        if page not in self._below:
            self._below[page] = self._sorted_below(page)
        return self._below[page]

    def _sorted_below(self, page: Page) -> list[Page]:
        if page.kind == "home":
            return in_order_of(page, self.editions[page.language].pages)
        pages = [one for one in walk(page) if one.kind == "page"]
        order = sort_order(page.meta)
        if order and order.key == "weight":  # A weight counts within its own folder.
            return pages
        return in_order_of(page, sorted(pages, key=newest_first))

    def siblings(self, page: Page) -> tuple[Page | None, Page | None]:
        """The pages before and after a page in its folder."""
        if page.kind != "page" or not page.parent:
            return None, None
        if page.parent not in self._siblings:
            self._siblings[page.parent] = _neighbours(page.parent.pages)
        return self._siblings[page.parent].get(page, (None, None))

    @cached_property
    def reading_order(self) -> Neighbours:
        """The neighbours of each page when the site is read like a book."""
        order: Neighbours = {}
        for edition in self.editions.values():
            order.update(_neighbours(list(walk(edition.home))))
        return order


def children(page: Page) -> list[Page]:
    """A folder's pages and sections, in one order."""
    if page.kind not in ("home", "section"):
        return []
    return in_order_of(page, sorted([*page.pages, *page.sections], key=by_weight_then_rank))


def walk(page: Page) -> Iterator[Page]:
    """A page and all that is below it, in reading order."""
    yield page
    for child in children(page):
        yield from walk(child)


def ancestors(page: Page) -> list[Page]:
    """The pages above a page, from the home page down."""
    return [*ancestors(page.parent), page.parent] if page.parent else []


def _translation_key(page: Page) -> str:
    """Hugo's key for translations whose files have different names, or ""."""
    return str(page.meta.get("translationKey") or "")


def _neighbours(pages: list[Page]) -> Neighbours:
    padded = [None, *pages, None]
    return dict(zip(pages, zip(padded, padded[2:], strict=False), strict=True))
