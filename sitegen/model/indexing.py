"""Builds the site from its page records."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping

from sitegen.config.settings import Settings
from sitegen.content.formats.coercion import CoercionError
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn
from sitegen.model import generated
from sitegen.model.address import Address
from sitegen.model.arranging import arranged_entries
from sitegen.model.cascades import cascade_of, rules_of
from sitegen.model.data import Data
from sitegen.model.entries import CONTENT, Entry, entry_of, parent_of
from sitegen.model.files import Owner, paths_named_in, place_file
from sitegen.model.folders import folder_tree
from sitegen.model.languages import language_folders, lift_own_folder, site_languages
from sitegen.model.page import Edition, Page, newest_first
from sitegen.model.site import Site
from sitegen.model.sorting import check_sort_order
from sitegen.model.taxonomies import add_taxonomies
from sitegen.model.tree import Selection, TreeBuilder
from sitegen.model.visibility import Skipped, has_visibility_keys, is_in_drafts, unreadable_keys
from sitegen.plugins.models import find_model


def index_site(
    settings: Settings,
    records: Mapping[str, PageRecord],
    extra_pages: Iterable[tuple[str, PageRecord, str]],
    files: Iterable[str],
    data: Data,
    selection: Selection,
    report: Warn,
    earlier: Site | None = None,
    read_body: Callable[[str], str] | None = None,
) -> Site:
    """Builds the site's model.

    `extra_pages` are (path, record, Markdown) from plugins; `files` the rest of content/.
    `read_body` gives the text of a page's file, in which a withheld page's links are found.
    `earlier` is a site with the same settings and no error. Unchanged pages take their title, path and rank
    from it.
    """
    copied_drafts = [source for source, record in records.items() if record.is_copied]
    if copied_drafts:
        records = {source: record for source, record in records.items() if not record.is_copied}
    languages = site_languages(settings, records)
    folders = language_folders(records, languages)
    if earlier and (list(earlier.editions), earlier.language_folders) != (languages, folders):
        earlier = None
    known = earlier.entries if earlier else {}
    entries = _entries(settings, languages, folders.values(), records, known, extra_pages, data, report)
    model, values = find_model(settings), dict[str, object]()
    if model:
        entries, values = arranged_entries(model, entries, selection, settings.language, report)
    site = Site(
        settings, Address.of(settings.base_url), data, {entry.id: entry for entry in entries}, selection
    )
    site.model, site.model_values = model, values
    site.language_folders.update(folders)
    if earlier:
        site.placements = {key: each for key, each in earlier.placements.items() if key in site.entries}
    if selection.drafts:
        files = sorted([*files, *copied_drafts])
    else:
        site.skipped_files.update((source, Skipped("draft", source)) for source in copied_drafts)
    loose_files = _place_files(site, files, _add_editions(site, languages, report))
    if loose_files and site.skipped and read_body:
        _withhold_linked_files(site, loose_files, read_body)
    if site.on_demand:
        site.on_demand -= _files_named(site)
    return site


def with_every_page(site: Site) -> Site:
    """The site's pages as they would be if none were a draft, not yet due or expired."""
    whole = Site(site.settings, site.address, site.data, site.entries, Selection(True, True, -math.inf))
    whole.language_folders.update(site.language_folders)
    _add_editions(whole, list(site.editions), lambda _of_a_page_that_is_left_out: None)
    return whole


def _entries(
    settings: Settings,
    languages: list[str],
    roots: Collection[str],
    records: Mapping[str, PageRecord],
    known: Mapping[str, Entry],
    extra_pages: Iterable[tuple[str, PageRecord, str]],
    data: Data,
    report: Warn,
) -> list[Entry]:
    entries = []
    for source in sorted(records):
        entry = known.get(source)
        if entry is None or entry.record is not records[source]:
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


def _add_editions(site: Site, languages: list[str], report: Warn) -> list[TreeBuilder]:
    trees: list[TreeBuilder] = []
    for language in languages:
        folder = language if site.settings.slugs.folders == "verbatim" else language.lower()
        root = "/" if language == site.settings.language else f"/{folder}/"
        original = trees[0] if trees and language not in site.language_folders else None
        trees.append(
            TreeBuilder(site.settings, language, root, site.selection, report, site.placements, original)
        )
        _add_edition(site, trees[-1], report)
    site.next_due = min((due for tree in trees for due in tree.due), default=None)
    return trees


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


def _place_files(site: Site, files: Iterable[str], trees: list[TreeBuilder]) -> list[str]:
    """Places the files and templates of content/. They follow their page, and stay unpublished with it.

    Gives the published files that are in no bundle.
    """
    loose_files = []
    owners: dict[str, dict[str, Owner]] = {}
    for tree in trees:
        for folder, owner in tree.owners.items():
            owners.setdefault(folder, {})[tree.language] = owner
    for file in files:
        path, skip, on_demand, is_in_bundle = place_file(file.removeprefix(CONTENT), owners, site.editions)
        if is_in_drafts(file) and not site.selection.drafts:
            site.skipped_files[file] = Skipped("draft", file)
        elif skip and not on_demand:
            site.skipped_files[file] = skip
        else:
            site.files[file] = path
            if on_demand:
                site.on_demand.add(file)
            elif not is_in_bundle:
                loose_files.append(file)
    for page in [page for page in site.pages.values() if page.kind == "file"]:
        if skip := place_file(page.source.removeprefix(CONTENT), owners, ()).skip:
            site.skipped[site.pages.pop(page.id).id] = skip
    return loose_files


def _withhold_linked_files(site: Site, files: list[str], read_body: Callable[[str], str]) -> None:
    """A file that a withheld page links to is published only if something else uses it."""
    from sitegen.model.withheld_files import files_linked_from, withheld_entries

    entries = withheld_entries(site)
    site.texts_read.update(entry.source for entry in entries if entry.body is None)
    site.withheld_links.update(files_linked_from(site, entries, files, read_body))
    site.on_demand.update(site.withheld_links)


def _files_named(site: Site) -> set[str]:
    """The files of left-out pages that published front matter, the settings or the data name by path."""
    shared = [site.settings.params, site.settings.menus, site.settings.languages]
    paths = set(paths_named_in([*shared, *map(site.data.get, site.data.names())]))
    for page in site.rendered:
        paths.update(paths_named_in(page.meta, "/" + parent_of(page.source.removeprefix(CONTENT))))
    prefixes = ("/", site.address.base_path)
    return {
        file for file in site.on_demand if any(prefix + site.files[file][1:] in paths for prefix in prefixes)
    }
