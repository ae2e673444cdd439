"""Finds the main menu. Jekyll has no setting for one, so themes keep it under a few usual names."""

import re
from typing import Any

from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map

_MENU_NAME = re.compile(r"(?:(?:primary|main|top|header)[_-]?)?(?:nav(?:igation|bar)?|menus?)(?:[_-]links)?")


def import_menu(site: NewSite, config: Config, data: dict[str, Any], pages: list[Document]) -> None:
    """Sets the main menu, from minima's `header_pages` or from a list with a usual name."""
    by_name = {page.name: page for page in pages if not page.collection}
    named = [by_name.get(str(name)) for name in as_list(config.values.get("header_pages"))]
    entries: list[Any] = [page.target for page in named if page]
    for name, value in (*config.values.items(), *data.items()):
        if not entries and _MENU_NAME.fullmatch(name):
            entries = _menu_entries(as_map(value).get("main", value))
    if entries:
        site.set("menus.main", entries)


def _menu_entries(items: Any) -> list[dict[str, Any]]:
    if isinstance(items, dict):
        items = [{"name": name, "url": url} for name, url in items.items()]
    entries = []
    for item in map(as_map, as_list(items)):
        name = next(filter(None, map(item.get, ("title", "name", "text", "label"))), None)
        url = next(filter(None, map(item.get, ("url", "link", "href", "path"))), None)
        if isinstance(name, str) and isinstance(url, str):
            entries.append({"name": name, "url": url})
    return entries
