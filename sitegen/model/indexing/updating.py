"""Puts a new or edited page into an indexed site, without indexing the others again.

This is for an ordinary page in a folder that already has pages, with terms that are already in use. Any other
change could alter other pages, and is left to `pages.py`.
"""

import math
from bisect import insort
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Diagnostic
from sitegen.model.entries import Entry, parent_of
from sitegen.model.indexing import generated
from sitegen.model.indexing.pages import entries_of
from sitegen.model.languages import language_folders, site_languages
from sitegen.model.page import Edition, Page, by_weight_then_newest, newest_first
from sitegen.model.site import Site
from sitegen.model.sorting import in_order_of, sort_order
from sitegen.model.tree.builder import Container, Selection, TreeBuilder
from sitegen.model.tree.folders import may_be_index
from sitegen.model.tree.names import names_in


class NeedsIndexing(Exception):
    """The change is not one that can be made in place."""


def update_pages(
    earlier: Site, records: Mapping[str, PageRecord], changed: Iterable[str], selection: Selection
) -> Site:
    """As `index_pages`, where only the `changed` records are new or different, and none had a warning.

    The earlier site gives up its lists, and is of no further use even if this raises NeedsIndexing.
    """
    _require(earlier.selection.now <= selection.now < (earlier.next_due or math.inf))
    _require(not (earlier.model or earlier.language_folders))
    site = Site(earlier.settings, earlier.address, earlier.data, earlier.entries, selection, earlier.editions)
    site.pages, site.skipped, site.trees = earlier.pages, earlier.skipped, earlier.trees
    site.next_due = earlier.next_due
    for source in changed:
        _update_page(site, records, source)
    return site


def _update_page(site: Site, records: Mapping[str, PageRecord], source: str) -> None:
    settings, languages = site.settings, list(site.editions)
    record, old = records[source], site.pages.get(source)
    _require(not record.is_copied and record.meta.keys().isdisjoint((generated.KEY, "cascade")))
    if old is None:
        sources = [path for path, each in records.items() if not each.is_copied]
        _require(site_languages(settings, sources) == languages)
        _require(not language_folders(sources, languages))
    else:
        _require(_is_ordinary(old) and "cascade" not in old.meta)
    [entry] = entries_of(settings, languages, (), {source: record}, (), site.data, _give_up)
    page = _make_page(site, entry, is_new=old is None)
    edition = site.editions[entry.language]
    if old:
        _take_out_of_lists(edition, old)
    else:
        _make_room(site, entry)
    site.entries[source], site.pages[source] = entry, page
    _put_into_lists(edition, page, settings.taxonomies)
    _require(all(term.pages for terms in (old.terms.values() if old else ()) for term in terms))


def _require(condition: object) -> None:
    if not condition:
        raise NeedsIndexing


def _give_up(diagnostic: Diagnostic) -> None:
    raise NeedsIndexing


def _is_ordinary(page: Page) -> bool:
    return page.kind == "page" and page.visibility.is_listed and not page.visibility.expiry_date


def _make_page(site: Site, entry: Entry, is_new: bool) -> Page:
    """The entry's page, which is in none of the site's lists yet."""
    known = site.trees[entry.language]
    tree = replace(known, selection=site.selection, report=_give_up, pages=[], skipped={}, due=[])
    is_bundle = entry.folder not in tree.containers
    container = tree.containers.get(parent_of(entry.folder) if is_bundle else entry.folder)
    if container is None or entry.is_template:
        raise NeedsIndexing
    parent = container.page
    _require(site.pages.get(parent.id) is parent and parent.kind in ("home", "section"))
    _require(parent.visibility.is_rendered and parent.pages)
    (_add_bundle if is_bundle else _add_file)(tree, container, entry)
    _require(len(tree.pages) == 1 and _is_ordinary(tree.pages[0]) and not (is_bundle and is_new))
    return parent.pages.pop()


def _add_file(tree: TreeBuilder, container: Container, entry: Entry) -> None:
    folder, before = container.folder, names_in(container.folder)
    others = [each for each in folder.entries if each.id != entry.id]
    _require(not may_be_index(folder, entry) and all(each.stem != entry.stem for each in others))
    insort(others, entry, key=lambda each: (each.is_template, each.source or "\U0010ffff"))
    folder.entries = others
    after = names_in(folder)
    _require(entry.stem in after and (after is before or before.items() <= after.items()))
    tree.add_entry(entry, after[entry.stem], container.page, container.defaults)


def _add_bundle(tree: TreeBuilder, container: Container, entry: Entry) -> None:
    bundle = next((each for each in container.folder.folders if each.name == entry.folder), None)
    if not (bundle and bundle.index and bundle.index.id == entry.id and bundle.is_bundle):
        raise NeedsIndexing
    bundle.index = entry
    tree.add_bundle(bundle, entry, names_in(container.folder)[bundle.last_name], *container[1:])


def _make_room(site: Site, entry: Entry) -> None:
    """Gives a new page the places in the site's tables that indexing would."""
    folder, parent, _ = site.trees[entry.language].containers[entry.folder]
    before = [each.id for each in folder.entries[: folder.entries.index(entry)] if each.id in site.pages]
    site.pages = _with_key(
        site.pages, list(site.pages).index(before[-1] if before else parent.id) + 1, entry.id
    )
    position = sum("" < each.source < entry.source for each in site.entries.values())
    site.entries = _with_key(site.entries, position, entry.id)


def _with_key(table: dict[str, Any], position: int, key: str) -> dict[str, Any]:
    items = list(table.items())
    items.insert(position, (key, None))
    return dict(items)


def _take_out_of_lists(edition: Edition, page: Page) -> None:
    assert page.parent
    page.parent.pages.remove(page)
    edition.pages.remove(page)
    for taxonomy, terms in page.terms.items():
        _require(all((taxonomy, spelling) in edition.plain_terms for spelling in page.meta[taxonomy]))
        for term in terms:
            term.pages.remove(page)


def _put_into_lists(edition: Edition, page: Page, taxonomies: tuple[str, ...]) -> None:
    assert page.parent
    _insert(page, page.parent, by_weight_then_newest)
    insort(edition.pages, page, key=newest_first)
    for taxonomy in filter(page.meta.get, taxonomies):
        keys = dict.fromkeys((taxonomy, spelling) for spelling in page.meta[taxonomy])
        _require(keys.keys() <= edition.plain_terms.keys())
        page.terms[taxonomy] = [edition.plain_terms[key] for key in keys]
        for term in page.terms[taxonomy]:
            _insert(page, term, newest_first)


def _insert(page: Page, owner: Page, key: Callable[[Page], Any]) -> None:
    if sort_order(owner.meta):
        owner.pages = in_order_of(owner, sorted([*owner.pages, page], key=key))
    else:
        insort(owner.pages, page, key=key)
