"""What a bundled plugin supplies: another generator's pages and variables, in place of sitegen's own."""

from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import datetime
from importlib import import_module
from typing import Any, NamedTuple, Protocol

from sitegen.config.settings import Settings
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn

# The module of each, which has `make_model(settings)`. They run no code of the site, so they need no trust.
BUNDLED_PLUGINS = {"sitegen.jbake": "sitegen.plugins.jbake"}


class ArrangedPage(NamedTuple):
    """A page as a model wants it. `id` is its source, or any other name for a page that has none."""

    id: str
    output: str
    meta: dict[str, Any]


class Arrangement(NamedTuple):
    """All the pages of a site, and the values that the model will ask for when they are rendered."""

    pages: list[ArrangedPage]
    values: dict[str, Any]


class SiteReader(Protocol):
    """The site, as a model sees it from one job. Each call is recorded as a dependency."""

    def field(self, page_id: str, name: str) -> Any:
        """A field of a page, or a key of its front matter."""

    def body(self, page_id: str) -> str: ...

    def value(self, name: str) -> Any:
        """One of the arrangement's values, or None."""

    def data(self, name: str) -> Any: ...

    def now(self) -> datetime: ...


class Model(Protocol):
    """Another generator's view of a site. Its `repr` has all that it took from the settings."""

    def adjusted(self, settings: Settings) -> Settings:
        """The site's settings, with what the other generator adds to them."""

    def arrange(
        self, records: Mapping[str, PageRecord], is_due: Callable[[datetime], bool], report: Warn
    ) -> Arrangement:
        """The pages that the sources give. No list, feed or sitemap is added to them."""

    def variables(self, page_id: str, site: SiteReader) -> dict[str, Any]:
        """All that a page's templates see."""

    def names(self, metas: Iterable[Mapping[str, Any]]) -> dict[str, Collection[str]]:
        """Every variable that a template may see, with its keys if they are known, for `check`.

        `metas` are those of the arranged pages.
        """

    def body(self, html: str, page_id: str, site: SiteReader) -> str:
        """A page's body, from what its converter wrote."""


def find_model(settings: Settings) -> Model | None:
    """The model of the bundled plugin that the site has enabled, if any."""
    name = next((name for name in settings.plugins if name in BUNDLED_PLUGINS), None)
    model: Model | None = import_module(BUNDLED_PLUGINS[name]).make_model(settings) if name else None
    return model
