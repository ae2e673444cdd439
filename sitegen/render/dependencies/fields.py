"""The fields of `$page`, `$paginator` and `$site`, each as a function of the snapshot."""

from collections.abc import Callable
from typing import Any, NamedTuple

from sitegen.content.html.body import Body
from sitegen.content.html.length import Length
from sitegen.content.locales import direction, own_name
from sitegen.model.bundles import files_of
from sitegen.model.lists.feeds import FORMATS, feed_paths
from sitegen.model.lists.menus import resolve_menus
from sitegen.model.lists.related import related_pages
from sitegen.model.memo import once_per_site
from sitegen.model.page import Edition, Page
from sitegen.model.site import Site, ancestors, children
from sitegen.model.strings import strings_for
from sitegen.model.versions import VERSIONED_FIELDS
from sitegen.render.body_meta import BodyMeta
from sitegen.render.dependencies import inputs
from sitegen.render.dependencies.inputs import Input
from sitegen.render.snapshot import Snapshot

SEARCH_FOLDER = "pagefind"


class Html(NamedTuple):
    """Text that templates print without escaping."""

    text: str

    def __repr__(self) -> str:
        return f"<html {self.text}>"


def _toc(headings: Any) -> list[dict[str, Any]]:
    return [
        {"level": level, "id": anchor, "title": title, "children": _toc(below)}
        for level, anchor, title, below in headings
    ]


# Each is a function of the page's front matter and its body. `content` has a query of its own.
BODY_FIELDS: dict[str, Callable[[dict[str, Any], Body | BodyMeta], object]] = {
    "summary": lambda meta, body: meta.get("summary") or Html(body.summary),
    "description": lambda meta, body: meta.get("description") or body.description,
    "toc": lambda meta, body: _toc(body.toc),
    "opens_with_title": lambda meta, body: body.opens_with_title,
}


def _terms(snapshot: Snapshot, page: Page) -> object:
    if page.kind == "taxonomy":
        return page.terms[page.section]
    return {name: page.terms.get(name, []) for name in snapshot.site.settings.taxonomies}


def _feeds(snapshot: Snapshot, page: Page) -> list[dict[str, str]]:
    site = snapshot.site
    return [
        {"url": site.address.url(path), "type": FORMATS[name].media_type, "title": page.title}
        for name, path in feed_paths(site, page).items()
    ]


def _language_name(snapshot: Snapshot, code: str) -> str:
    return str(snapshot.site.settings.languages.get(code, {}).get("name") or own_name(code))


# A field that reads the page's body belongs in BODY_FIELDS.
PAGE_FIELDS: dict[str, Callable[[Snapshot, Page], object]] = {
    "title": lambda snapshot, page: page.title,
    "url": lambda snapshot, page: snapshot.site.address.url(page.path),
    "permalink": lambda snapshot, page: snapshot.site.address.permalink(page.path),
    "date": lambda snapshot, page: page.date,
    "updated": lambda snapshot, page: page.updated,
    "draft": lambda snapshot, page: page.meta.get("draft", False),
    "kind": lambda snapshot, page: page.kind,
    "section": lambda snapshot, page: page.section,
    "source": lambda snapshot, page: page.source,
    "language": lambda snapshot, page: page.language,
    "language_name": lambda snapshot, page: _language_name(snapshot, page.language),
    "translations": lambda snapshot, page: snapshot.site.translations(page),
    "parent": lambda snapshot, page: page.parent,
    "ancestors": lambda snapshot, page: ancestors(page),
    "pages": lambda snapshot, page: page.pages,
    "sections": lambda snapshot, page: page.sections,
    "children": lambda snapshot, page: children(page),
    "all_pages": lambda snapshot, page: snapshot.site.pages_below(page),
    "prev": lambda snapshot, page: snapshot.site.siblings(page)[0],
    "next": lambda snapshot, page: snapshot.site.siblings(page)[1],
    "before": lambda snapshot, page: snapshot.site.reading_order.get(page, (None, None))[0],
    "after": lambda snapshot, page: snapshot.site.reading_order.get(page, (None, None))[1],
    "backlinks": lambda snapshot, page: snapshot.backlinks.get(page.id, []),
    "terms": _terms,
    "feeds": _feeds,
    "files": lambda snapshot, page: files_of(snapshot.site, page),
    "related": lambda snapshot, page: related_pages(snapshot.site, page),
}
# Words are counted only for a template that asks, through a query of their own.
LENGTH_FIELDS = Length._fields
# A template that prints a whole page gets them in this order, which has the length after `toc`.
PAGE_FIELD_NAMES = tuple(
    dict.fromkeys([*PAGE_FIELDS, "content", "summary", "description", "toc", *LENGTH_FIELDS, *BODY_FIELDS])
)
FIELDS_FROM_BODIES = ("content", *BODY_FIELDS, *LENGTH_FIELDS, "backlinks")
# The fields that are newer than a site may be. They give way on a site that has such a front-matter key,
# and are not listed among a page's keys, so that a template which tests or prints a page keeps its output.
_OVERRIDABLE_FIELDS = ("files", "related")
LISTED_PAGE_FIELDS = tuple(name for name in PAGE_FIELD_NAMES if name not in _OVERRIDABLE_FIELDS)
# These mean nothing on a single page, so there too a front-matter key wins, as in `pages: 320`.
FIELDS_OF_LISTS = ("pages", "sections", "children")
_MAY_BE_OVERRIDDEN = frozenset((*_OVERRIDABLE_FIELDS, *FIELDS_OF_LISTS))


@once_per_site
def _fields_used_as_keys(site: Site) -> set[str]:
    return {name for name in _OVERRIDABLE_FIELDS if any(name in page.meta for page in site.pages.values())}


def _is_overridden(site: Site, page: Page, name: str) -> bool:
    if name in _OVERRIDABLE_FIELDS:
        return name in _fields_used_as_keys(site)
    return page.kind == "page" and name in page.meta


def page_field(snapshot: Snapshot, page: Page, name: str) -> object:
    if name in _MAY_BE_OVERRIDDEN and _is_overridden(snapshot.site, page, name):
        return page.meta.get(name)
    if name in PAGE_FIELDS:
        return PAGE_FIELDS[name](snapshot, page)
    if name in BODY_FIELDS:
        is_markdown = page.has_body and snapshot.site.settings.markdown.summaries
        return body_field(name, page.meta, snapshot.body_meta(page.id), is_markdown)
    if name in LENGTH_FIELDS:
        return getattr(snapshot.body_length(page.id), name)
    return page.meta.get(name)


def body_field(name: str, meta: dict[str, Any], body: Body | BodyMeta, summary_is_markdown: bool) -> object:
    """One of `BODY_FIELDS`. A summary that is Markdown has been converted with the body."""
    return Html(body.summary) if name == "summary" and summary_is_markdown else BODY_FIELDS[name](meta, body)


# The input of each field that does not depend on the site's whole structure.
_INPUTS: dict[str, Callable[[str], Input]] = {
    **dict.fromkeys(VERSIONED_FIELDS, inputs.page),
    **dict.fromkeys((*BODY_FIELDS, *LENGTH_FIELDS), inputs.body),
    "backlinks": lambda page_id: inputs.LINKS,
}


def input_of_field(page_id: str, name: str) -> Input:
    if name in _INPUTS:
        return _INPUTS[name](page_id)
    return inputs.STRUCTURE if name in PAGE_FIELDS else inputs.page(page_id)


def paginator_fields(snapshot: Snapshot, page: Page, number: int) -> dict[str, object]:
    pagination = snapshot.pagination(page)

    def url(other: int) -> str | None:
        return snapshot.site.address.url(pagination.path(other)) if 1 <= other <= pagination.total else None

    return {
        "pages": pagination.slice(number),
        "number": number,
        "total": pagination.total,
        "url": url(number),
        "prev_url": url(number - 1),
        "next_url": url(number + 1),
        "first_url": url(1),
        "last_url": url(pagination.total),
    }


def _languages(snapshot: Snapshot, edition: Edition) -> list[dict[str, str]]:
    site = snapshot.site
    return [
        {"code": code, "name": _language_name(snapshot, code), "url": site.address.url(other.root)}
        for code, other in site.editions.items()
    ]


def _taxonomies(snapshot: Snapshot, edition: Edition) -> dict[str, list[Page]]:
    used = {name: page.terms[name] for name, page in edition.taxonomies.items()}
    return {name: used.get(name, []) for name in snapshot.site.settings.taxonomies}


SITE_FIELDS: dict[str, Callable[[Snapshot, Edition], object]] = {
    "title": lambda snapshot, edition: snapshot.site.setting(edition.language, "title"),
    "description": lambda snapshot, edition: snapshot.site.setting(edition.language, "description"),
    "base_url": lambda snapshot, edition: snapshot.site.settings.base_url,
    "origin": lambda snapshot, edition: snapshot.site.address.origin,
    "language": lambda snapshot, edition: edition.language,
    "direction": lambda snapshot, edition: direction(edition.language),
    "params": lambda snapshot, edition: snapshot.params(edition.language),
    "strings": lambda snapshot, edition: strings_for(
        edition.language, snapshot.i18n_records, snapshot.sources.layers
    ),
    "home": lambda snapshot, edition: edition.home,
    "pages": lambda snapshot, edition: edition.pages,
    "sections": lambda snapshot, edition: edition.home.sections,
    "search": lambda snapshot, edition: snapshot.site.settings.search,
    "search_url": lambda snapshot, edition: snapshot.site.address.url(f"/{SEARCH_FOLDER}/"),
    "feeds": lambda snapshot, edition: _feeds(snapshot, edition.home),
    "languages": _languages,
    "menus": lambda snapshot, edition: resolve_menus(snapshot.site, snapshot.copied, edition),
    "taxonomies": _taxonomies,
    "env": lambda snapshot, edition: snapshot.site.settings.env,
}
# As with a page, a newer field is not listed among the keys.
LISTED_SITE_FIELDS = tuple(name for name in SITE_FIELDS if name != "env")
