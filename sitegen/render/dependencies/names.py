"""The names that a template may use, for the checks that read a template without rendering it."""

from typing import Any

from engine.host import EACH
from sitegen.model.site import Site
from sitegen.render.dependencies.fields import (
    FIELDS_OF_LISTS,
    PAGE_FIELD_NAMES,
    SITE_FIELDS,
    paginator_fields,
)
from sitegen.render.snapshot import Snapshot

# Front matter that means something to the generator, so that a theme may use it on any site.
KNOWN_KEYS = ("title", "date", "updated", "draft", "layout", "slug", "aliases", "weight", "summary")
KEYS_OF_MADE_PAGES = ("description", "name", "record")
ITEM_KINDS = {"pages": "page", "files": "file"}
TOOLS_WITH_KEYS = {"collection": ("where", "sort", "groupBy"), "math": ("getTotal", "getAverage")}
_RECORDS = ("page", "site", "paginator")
_ONE_PAGE = ("parent", "prev", "next", "before", "after", "home")
_MANY_PAGES = (*FIELDS_OF_LISTS, "all_pages", "ancestors", "translations", "backlinks", "related")


def front_matter_of(site: Site) -> list[dict[str, Any]]:
    """The front matter of every page, even of one that is left out, and of every cascade."""
    metas = [entry.record.meta for entry in site.entries.values()]
    cascades = [cascade for meta in metas if isinstance(cascade := meta.get("cascade"), dict)]
    return [*metas, *cascades, *(page.meta for page in site.pages.values())]


def written_keys(site: Site) -> set[str]:
    return set[str]().union(*front_matter_of(site))


def field_names(snapshot: Snapshot, owner: str) -> list[str]:
    """The names that may follow `owner`: "page", "site", "paginator", "site.params" or "site.data".

    A page's own front matter is not among them.
    """
    site = snapshot.site
    if owner == "paginator":
        return list(paginator_fields(snapshot, site.editions[site.settings.language].home, 1))
    if owner == "site.params":
        return sorted({str(key) for language in site.editions for key in snapshot.params(language)})
    if owner == "site.data":
        return site.data.names()
    return [*SITE_FIELDS, "data", "time"] if owner == "site" else [*KEYS_OF_MADE_PAGES, *PAGE_FIELD_NAMES]


def kind_of(field: str) -> str:
    """What a field holds on any site: such as "page" or "pages", or "" if that varies."""
    if field in _ONE_PAGE:
        return "page"
    return "pages" if field in _MANY_PAGES else field if field in ITEM_KINDS else ""


def kind_at(path: tuple[str, ...]) -> str:
    """As `kind_of`, for a variable and its properties."""
    kind = path[0] if path and path[0] in _RECORDS else ""
    for name in path[1:]:
        kind = ITEM_KINDS.get(kind, "") if name == EACH else kind_of(name) if kind in _RECORDS else ""
    return kind
