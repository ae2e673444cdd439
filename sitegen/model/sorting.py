"""The order of a folder's entries: by their ranks, or as its page's `sort_by` asks."""

from collections.abc import Callable
from typing import Any, NamedTuple

from sitegen.diagnostics import Warn, nearest_hint
from sitegen.model.collation import LAST, natural_key
from sitegen.model.entries import Entry
from sitegen.model.page import Page
from sitegen.patterns import lazy_pattern

_WRITTEN = lazy_pattern(r"(-?)(\w+)(?:[ :]+(asc|desc)(?:ending)?)?")
_KEYS: dict[str, Callable[[Page], Any]] = {
    "date": lambda page: page.date,
    "updated": lambda page: page.updated,
    "title": lambda page: natural_key(page.title, page.language),
    "title_bytes": lambda page: page.title,
    "weight": lambda page: page.meta.get("weight"),
    "name": lambda page: _name_key(page.name, page.language),
    "slug": lambda page: natural_key(page.path.rstrip("/").rpartition("/")[2], page.language),
    "url": lambda page: _name_key(page.path, page.language),
    "none": lambda page: None,
}
_SYNONYMS = {
    **dict.fromkeys(("filename", "file_name", "file", "path"), "name"),
    **dict.fromkeys(("update_date", "lastmod"), "updated"),
    "permalink": "url",
}


class SortOrder(NamedTuple):
    """What a `sort_by` asks for."""

    key: str
    is_descending: bool


def sort_order(meta: dict[str, Any]) -> SortOrder | None:
    """What `sort_by` asks for, if it can be read. Dates go newest first unless it says `asc`."""
    found = _WRITTEN.fullmatch(str(meta["sort_by"]).strip().lower()) if "sort_by" in meta else None
    if not found or (key := _SYNONYMS.get(found[2], found[2])) not in _KEYS:
        return None
    is_descending = found[3] == "desc" if found[3] else bool(found[1]) or key in ("date", "updated")
    return SortOrder(key, is_descending)


def check_sort_order(entry: Entry, key: str, meta: dict[str, Any], report: Warn) -> None:
    """Warns of a `sort_by` that cannot be read. `meta` is written at the entry's `key`."""
    if meta.get("sort_by") is not None and sort_order(meta) is None:
        written = str(meta["sort_by"])
        hint = nearest_hint(written, _KEYS) or "use date, updated, title, weight or name, then asc or desc"
        message = f"cannot sort by '{written}', so the folder has the usual order"
        report(entry.diagnostic("warning", key, message, hint).as_warning("unknown-sort-order"))


def in_order_of(owner: Page, pages: list[Page]) -> list[Page]:
    """Pages as a list's `sort_by` wants them. Those with no value come last, and ties stay as they are."""
    order = sort_order(owner.meta)
    if order is None:
        return pages
    values = {page: _KEYS[order.key](page) for page in pages}
    present = [page for page in pages if values[page] is not None]
    present.sort(key=values.__getitem__, reverse=order.is_descending)
    return present + [page for page in pages if values[page] is None]


def rank_of(page: Page, is_numbered: bool) -> str:
    """The key that orders pages of one weight and date: numbered names first, then titles."""
    if is_numbered:
        return _name_key(page.name, page.language)
    above = page.parent.rank if page.parent and not page.parent.rank.startswith(LAST) else ""
    return above + LAST + natural_key(page.title, page.language)


def _name_key(path: str, language: str) -> str:
    """The sort key of a path.

    What is in one folder stays together, because the end of a name sorts before any letter.
    """
    return natural_key(path.strip("/"), language).replace("/", "\0") + "\0"
