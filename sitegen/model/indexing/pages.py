"""Builds the site from its page records."""

import math
from collections.abc import Collection, Iterable, Mapping

from sitegen.config.settings import Settings
from sitegen.content.formats.coercion import CoercionError
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn
from sitegen.model.address import Address
from sitegen.model.data import Data
from sitegen.model.entries import CONTENT, Entry, entry_of
from sitegen.model.indexing import generated
from sitegen.model.indexing.plugin_models import arranged_entries
from sitegen.model.indexing.taxonomies import add_taxonomies
from sitegen.model.languages import language_folders, lift_own_folder, site_languages
from sitegen.model.page import Edition, Page, newest_first
from sitegen.model.site import Site
from sitegen.model.sorting import check_sort_order
from sitegen.model.tree.builder import Selection, TreeBuilder
from sitegen.model.tree.cascades import cascade_of, rules_of
from sitegen.model.tree.folders import folder_tree
from sitegen.model.visibility import has_visibility_keys, is_in_drafts, unreadable_keys
from sitegen.plugins.models import find_model


def index_pages(
    settings: Settings,
    records: Mapping[str, PageRecord],
    extra_pages: Iterable[tuple[str, PageRecord, str]],
    data: Data,
    selection: Selection,
    report: Warn,
) -> Site:
    """Builds the site's model, but for its files. `extra_pages` are (path, record, Markdown) from plugins."""
    records = {source: record for source, record in records.items() if not record.is_copied}
    languages = site_languages(settings, records)
    folders = language_folders(records, languages)
    entries = entries_of(settings, languages, folders.values(), records, extra_pages, data, report)
    model, values = find_model(settings), dict[str, object]()
    if model:
        entries, values = arranged_entries(model, entries, selection, settings.language, report)
    site = Site(
        settings, Address.of(settings.base_url), data, {entry.id: entry for entry in entries}, selection
    )
    site.model, site.model_values = model, values
    site.language_folders.update(folders)
    _add_editions(site, languages, report)
    return site


def with_every_page(site: Site) -> Site:
    """The site's pages as they would be if none were a draft, not yet due or expired."""
    whole = Site(site.settings, site.address, site.data, site.entries, Selection(True, True, -math.inf))
    whole.language_folders.update(site.language_folders)
    _add_editions(whole, list(site.editions), lambda _of_a_page_that_is_left_out: None)
    return whole


def entries_of(
    settings: Settings,
    languages: list[str],
    roots: Collection[str],
    records: Mapping[str, PageRecord],
    extra_pages: Iterable[tuple[str, PageRecord, str]],
    data: Data,
    report: Warn,
) -> list[Entry]:
    entries = []
    for source in sorted(records):
        entry = entry_of(source, records[source], languages, settings.language, roots)
        _check_keys(entry, settings, report)
        if generated.KEY in entry.record.meta:
            entries += generated.expand(entry, data, settings, report)
        else:
            entries.append(entry)
    for path, record, body in extra_pages:
        entry = entry_of(CONTENT + path, record, languages, settings.language, roots)
        entries.append(entry._replace(id=f"plugin:{path}", source="", body=body))
    return [_as_draft(entry) if is_in_drafts(f"/{entry.folder}/") else entry for entry in entries]


def _as_draft(entry: Entry) -> Entry:
    return entry._replace(record=entry.record._replace(meta={**entry.record.meta, "draft": True}))


def _check_keys(entry: Entry, settings: Settings, report: Warn) -> None:
    """Reports bad values of the keys that are read only once cascades are applied, where they are written."""
    own = entry.record.meta
    written = [("", own)]
    if "cascade" in own:
        written += [("cascade", keys) for keys in (cascade_of(own), *(rule.keys for rule in rules_of(own)))]
    for place, meta in written:
        if "sort_by" in meta or has_visibility_keys(meta):
            check_sort_order(entry, place or "sort_by", meta, report)
            for key, error in unreadable_keys(meta, settings).items():
                name = "unsupported-key" if isinstance(error, CoercionError) else "unreadable-date"
                problem = entry.diagnostic("warning", place or key, f"'{key}' has no effect: {error}")
                report(problem.as_warning(name))


def _add_editions(site: Site, languages: list[str], report: Warn) -> None:
    for language in languages:
        folder = language if site.settings.slugs.folders == "verbatim" else language.lower()
        root = "/" if language == site.settings.language else f"/{folder}/"
        original = None if language in site.language_folders else site.trees.get(languages[0])
        site.trees[language] = TreeBuilder(site.settings, language, root, site.selection, report, original)
        _add_edition(site, site.trees[language], report)
    site.next_due = min((due for tree in site.trees.values() for due in tree.due), default=None)


def _add_edition(site: Site, tree: TreeBuilder, report: Warn) -> None:
    language, root = tree.language, tree.root
    folders = folder_tree((entry for entry in site.entries.values() if entry.language == language), report)
    home = tree.add_home(folders, site.setting(language, "title"))
    if language == site.settings.language:
        lift_own_folder(home, tree.pages, site.language_folders.get(language, ""))
    regular = (page for page in tree.pages if page.kind == "page" and page.visibility.is_listed)
    edition = site.editions[language] = Edition(language, root, home, sorted(regular, key=newest_first))
    pages = tree.pages + add_taxonomies(edition, site.settings, tree.pages, report)
    if site.model:  # It has given every page that the site has.
        home.visibility = home.visibility._replace(is_rendered=False)
    elif all(page.kind != "404" for page in pages):
        path = f"{root}404.html"
        pages.append(Page(path, "404", "404", language, "", {}, "Page not found", path, parent=home))
    site.pages.update((page.id, page) for page in pages)
    site.skipped.update(tree.skipped)
