"""The pages that a `paginate` map chooses, with its `from`, `where` and `sort`."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from sitegen.content.front_matter.listing import split_sort_key
from sitegen.content.slugs import slugify
from sitegen.diagnostics import Diagnostic, nearest_hint
from sitegen.model.collation import natural_key
from sitegen.model.entries import CONTENT
from sitegen.model.memo import once_per_site
from sitegen.model.page import LIST_KINDS, Page
from sitegen.model.site import Site, ancestors
from sitegen.model.sorting import in_order_of, sort_order
from sitegen.model.urls import folder_path

_FIELDS = ("title", "date", "updated", "section")
_PARTS_OF_DATES = ("year", "month", "day")


def listing_of(kind: str, meta: dict[str, Any]) -> dict[str, Any] | None:
    """A page's `paginate`, if that is a map and the page goes through a layout at a URL of its own."""
    listing = meta.get("paginate")
    return listing if isinstance(listing, dict) and kind not in ("file", "404") else None


def find_list(site: Site, language: str, written: str) -> Page | None:
    """The home page, folder or term that `from` names: by its place in content/, or else by its URL."""
    name = _bare(written)
    lists = _lists(site)
    return lists.get((language, name)) or lists.get((language, folder_path(name).strip("/")))


@once_per_site
def _lists(site: Site) -> dict[tuple[str, str], Page]:
    lists = [page for page in site.pages.values() if page.kind in LIST_KINDS]
    by_url = {
        (page.language, page.path.removeprefix(site.editions[page.language].root).strip("/")): page
        for page in lists
    }
    return by_url | {(page.language, page.name.strip("/")): page for page in lists}


def chosen_pages(site: Site, page: Page, listing: dict[str, Any], pages: list[Page]) -> list[Page]:
    """Those of `pages` that meet `where`, in the order of `sort`. A page never lists itself."""
    conditions = listing.get("where", {}).items()
    pages = [one for one in pages if one is not page and all(_meets(site, one, *each) for each in conditions)]
    for written in reversed(listing.get("sort", ())):
        pages = _sorted(page, pages, written)
    return pages


def _bare(written: str) -> str:
    return f"{written.removeprefix('@').strip('/')}/".removeprefix(CONTENT).strip("/")


def _value(page: Page, key: str) -> Any:
    if key in page.meta:
        return page.meta[key]
    first, *steps = key.split(".")
    value = page.meta.get(first, getattr(page, first) if first in _FIELDS else None)
    for step in steps:
        if isinstance(value, date) and step in _PARTS_OF_DATES:
            value = getattr(value, step)
        else:
            value = value.get(step) if isinstance(value, dict) else None
    return value


def _each(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _meets(site: Site, page: Page, key: str, wanted: object) -> bool:
    """Whether one of the page's values is one of those wanted. A missing key is false."""
    value = _value(page, key)
    if value is None:
        return any(each is None or each is False for each in _each(wanted))
    if key in site.settings.taxonomies:  # `Rust` and `rust` are one term.
        return not {term.casefold() for term in value}.isdisjoint(
            str(each).casefold() for each in _each(wanted)
        )
    return any(one == other or str(one) == str(other) for one in _each(value) for other in _each(wanted))


def _sorted(owner: Page, pages: list[Page], written: str) -> list[Page]:
    """The keys of `sort_by` mean what they do there, and any other is one of the front matter."""
    key, direction = split_sort_key(written)
    meta = {"sort_by": f"{key} {direction}"}
    if sort_order(meta):
        return in_order_of(replace(owner, meta=meta), pages)
    ranks = {page: _rank(page, value) for page in pages if (value := _value(page, key)) is not None}
    present = sorted(ranks, key=ranks.__getitem__, reverse=direction == "desc")
    return present + [page for page in pages if page not in ranks]


def _rank(page: Page, value: object) -> tuple[int, float | str]:
    """Orders values of any mix: numbers, then dates, then all else by its text."""
    if isinstance(value, int | float) and value == value:
        return 0, value
    if isinstance(value, datetime):
        return 1, value.timestamp()
    return 2, natural_key(str(value), page.language)


def listing_mistakes(site: Site, page: Page) -> Iterator[Diagnostic]:
    """What is wrong with a page's `paginate` map that only the whole site can show."""
    listing = listing_of(page.kind, page.meta)
    if listing is None:
        if "paginate" in site.entries[page.id].record.meta:
            yield _mistake(site, page, "paginate", "the 404 page and templates cannot be paged lists")
        return
    written = listing.get("from")
    if written and not find_list(site, page.language, written) and not _is_left_out(site, _bare(written)):
        lists = (one.path.strip("/") for one in site.pages.values() if one.kind in ("section", "term"))
        hint = nearest_hint(written, lists) or "name a folder in content/, or a term such as tags/python"
        yield _mistake(site, page, "paginate.from", f"there is no folder or term '{written}' to list", hint)
    sort_keys = (split_sort_key(each)[0] for each in listing.get("sort", ()))
    used = [("where", key) for key in listing.get("where", ())]
    used += [("sort", key) for key in sort_keys if not sort_order({"sort_by": key})]
    known = (
        {*_FIELDS, "draft", *(key for entry in site.entries.values() for key in entry.record.meta)}
        if used
        else ()
    )
    for place, key in used:
        first = key.partition(".")[0]
        # A key that no page has yet may well be optional, so only a likely typo is reported.
        if key not in known and first not in known and (hint := nearest_hint(first, known)):
            message = f'no page has the key "{first}"'
            yield _mistake(site, page, f"paginate.{place}", message, hint).as_warning("unknown-key")


def _is_left_out(site: Site, name: str) -> bool:
    """Whether a folder or a term has pages, if only drafts or those of another language."""
    taxonomy, _, slug = name.partition("/")
    is_term = taxonomy in site.settings.taxonomies
    return any(
        (f"{entry.folder}/".startswith(f"{name}/") and entry.id not in site.pages)
        or (is_term and slug in map(slugify, _each(entry.record.meta.get(taxonomy, []))))
        for entry in site.entries.values()
    ) or any(find_list(site, language, name) for language in site.editions)


def _mistake(site: Site, page: Page, key: str, message: str, hint: str = "") -> Diagnostic:
    """An error at the key in the page's own file, or at the cascade that gives it."""
    entry = site.entries.get(page.id)
    if entry and "paginate" in entry.record.meta:
        return entry.diagnostic("error", key if key in entry.record.lines else "paginate", message, hint)
    above = (site.entries.get(folder.id) for folder in reversed([*ancestors(page), page]))
    cascading = next((each for each in above if each and "cascade" in each.record.meta), None)
    return (
        cascading.diagnostic("error", "cascade", message, hint) if cascading else Diagnostic("error", message)
    )
