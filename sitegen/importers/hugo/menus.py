"""Gathers the menus from the configuration and from the pages' front matter."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sitegen.content.html.tags import plain_text
from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.hugo.pages import Page
from sitegen.importers.hugo.urls import Addresses
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map


@dataclass(frozen=True)
class _Entry:
    menu: str
    name: str
    url: str
    weight: int
    identifier: str
    parent: str

    @classmethod
    def of(cls, menu: str, written: object, url: str, page: Page | None) -> "_Entry":
        title = page and (page.get("linkTitle") or page.get("title") or page.path)
        name = str(entry(written, "name") or title or entry(written, "identifier") or url)
        name = plain_text(name) or name  # Themes print it as HTML, often for an icon.
        weight = entry(written, "weight") or (page and page.get("weight"))
        identifier, parent = (str(entry(written, key) or "") for key in ("identifier", "parent"))
        return cls(menu, name, url, weight if isinstance(weight, int) else 0, identifier or name, parent)


def convert_menus(config: Config, site: NewSite, pages: list[Page], addresses: Addresses) -> None:
    """Sets the menus of each language."""
    for language in config.languages:
        by_menu = defaultdict(list)
        for each in _entries(config, pages, addresses, language):
            by_menu[each.menu].append(each)
        menus = {name: tree for name, entries in by_menu.items() if (tree := _tree(entries))}
        # A manual's menu of several levels is its table of contents.
        if site.settings["theme"] == "docs" and any("children" in item for item in menus.get("main", ())):
            in_pages = sum(bool(page.get("menu") or page.get("menus")) for page in pages)
            menus["navigation" if 2 * in_pages > len(pages) else "main"] = menus.pop("main")
        if not menus or config.is_disabled(language):
            continue
        site.report.converted("menus", len(menus))
        for name in menus.keys() - {"main", "footer", "navigation"}:
            advice = (
                f"the bundled themes do not show the menu '{name}': move its entries to 'main' or 'footer'"
            )
            site.report.needs_review(*config.place("menus" if config.get("menus") else "menu"), advice)
        settings = site.settings if language == config.language else site.settings["languages"][language]
        settings["menus"] = menus


def _entries(config: Config, pages: list[Page], addresses: Addresses, language: str) -> Iterator[_Entry]:
    own = entry(config.get("languages"), language)
    tables = (config.get("menus"), config.get("menu"), entry(own, "menus"), entry(own, "menu"))
    for menu, items in {name: items for table in tables for name, items in as_map(table).items()}.items():
        for item in as_list(items):
            reference = str(entry(item, "pageRef") or "")
            page = addresses.find(reference, None, language) if reference else None
            url = page.link if page else reference and addresses.list_url(reference, language)
            yield _Entry.of(menu, item, url or str(entry(item, "url") or reference), page)
    own_pages = [page for page in pages if page.language == language]
    for page in own_pages:
        written = page.get("menus") or page.get("menu")
        items = written if isinstance(written, Mapping) else dict.fromkeys(map(str, as_list(written)))
        yield from (_Entry.of(menu, item, page.link, page) for menu, item in items.items())
    if menu := config.get("sectionPagesMenu"):
        for section in sorted({page.name.partition("/")[0] for page in own_pages if "/" in page.path}):
            index = addresses.find(f"/{section}", None, language)
            url = index.link if index else addresses.list_url(section, language)
            yield _Entry.of(
                str(menu), {"identifier": section, "name": not index and section.title()}, url, index
            )


def _tree(entries: list[_Entry]) -> list[dict[str, Any]]:
    """The entries below their parents, in Hugo's order: by weight, with none last, and then by name."""
    known = {each.identifier for each in entries}
    missing = dict.fromkeys(each.parent for each in entries if each.parent and each.parent not in known)
    below = defaultdict(list)
    for each in (*entries, *(_Entry("", name, "", 0, name, "") for name in missing)):
        below[each.parent].append(each)

    def items(parent: str) -> list[dict[str, Any]]:
        ordered = sorted(below.pop(parent, []), key=lambda each: (not each.weight, each.weight, each.name))
        written = (
            {"name": each.name, "url": each.url, "children": items(each.identifier)} for each in ordered
        )
        kept = [{key: value for key, value in item.items() if value} for item in written]
        return [item for item in kept if "url" in item or "children" in item]

    return items("")
