"""The menus of the settings, with the URL and the name of each entry filled in."""

import posixpath
from collections.abc import Mapping
from typing import Any

from sitegen.config.menus import Menu
from sitegen.model.links import is_internal, resolve_link
from sitegen.model.page import Edition
from sitegen.model.site import Site
from sitegen.model.tree.names import title_of_name


def resolve_menus(site: Site, copied: Mapping[str, str], edition: Edition) -> dict[str, Menu]:
    """The menus of one language, by name."""

    def resolved(entries: Menu) -> Menu:
        return [each for entry in entries for each in resolved_entry(entry)]

    def resolved_entry(entry: dict[str, Any]) -> Menu:
        """The entry, or nothing if its page is left out and it holds no others."""
        target, children = entry.get("url") or "", resolved(entry.get("children") or [])
        link = resolve_link(site, copied, edition.home, target)
        url, page = link.url, site.pages.get(link.page)
        if link.is_withheld or (entry.get("children") and not target):
            name = entry["name"] or _name_of(target)
            return [{**entry, "name": name, "url": "", "children": children}] if children else []
        if page and page.language == site.settings.language != edition.language:
            # A menu that all languages share leads to each one's own pages.
            page = site.in_language(page, edition.language) or page
            url = site.address.url(page.path) + "".join(target.partition("#")[1:])
        name = entry["name"] or (page.title if page else _name_of(target))
        return [{**entry, "name": name, "url": url, "children": children}]

    return {name: resolved(entries) for name, entries in site.setting(edition.language, "menus").items()}


def _name_of(target: str) -> str:
    stem = posixpath.splitext(posixpath.basename(target.rstrip("/")))[0]
    return title_of_name(stem) if stem and is_internal(target) else target
