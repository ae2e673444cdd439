"""Builds the site from its page records."""

from collections.abc import Collection, Iterable, Mapping

from sitegen.content.pages import PageRecord
from sitegen.content.settings import Settings
from sitegen.diagnostics import Warn
from sitegen.model import generated
from sitegen.model.address import Address
from sitegen.model.data import Data
from sitegen.model.entries import CONTENT, Entry, entry_of, parent_of
from sitegen.model.folders import folder_tree
from sitegen.model.languages import language_folders, lift_own_folder, site_languages
from sitegen.model.page import Edition, Page, newest_first
from sitegen.model.site import Site
from sitegen.model.taxonomies import add_taxonomies
from sitegen.model.tree import Selection, Tree


def index_site(
    settings: Settings,
    records: Mapping[str, PageRecord],
    extra_pages: Iterable[tuple[str, PageRecord, str]],
    files: Iterable[str],
    data: Data,
    selection: Selection,
    report: Warn,
) -> Site:
    """`extra_pages` are (path, record, Markdown) from plugins; `files` the rest of content/."""
    languages = site_languages(settings, records)
    folders = language_folders(records, languages)
    entries = _entries(settings, languages, folders.values(), records, extra_pages, data, report)
    site = Site(settings, Address.of(settings.base_url), data, {entry.id: entry for entry in entries})
    site.language_folders.update(folders)
    bundles: dict[str, str | None] = {}
    for language in languages:
        tree = _add_edition(site, language, selection, report)
        for folder, path in tree.bundles.items():
            bundles[folder] = bundles.get(folder) or path
    site.files.update((file, path) for file in files if (path := _file_path(file, bundles)))
    return site


def _entries(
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
        if generated.KEY in entry.record.meta:
            entries += generated.expand(entry, data, settings, report)
        else:
            entries.append(entry)
    for path, record, body in extra_pages:
        entry = entry_of(CONTENT + path, record, languages, settings.language, roots)
        entries.append(entry._replace(id=f"plugin:{path}", source="", body=body))
    return entries


def _add_edition(site: Site, language: str, selection: Selection, report: Warn) -> Tree:
    root = "/" if language == site.settings.language else f"/{language.lower()}/"
    folders = folder_tree((entry for entry in site.entries.values() if entry.language == language), report)
    tree = Tree(site.settings, language, root, selection, report)
    home = tree.add_home(folders, site.setting(language, "title"))
    if language == site.settings.language:
        lift_own_folder(home, tree.pages, site.language_folders.get(language, ""))
    regular = sorted((page for page in tree.pages if page.kind == "page"), key=newest_first)
    edition = site.editions[language] = Edition(language, root, home, regular)
    pages = tree.pages + add_taxonomies(edition, site.settings.taxonomies)
    if all(page.kind != "404" for page in pages):
        path = f"{root}404.html"
        pages.append(Page(path, "404", "404", language, "", {}, "Page not found", path, parent=home))
    site.pages.update((page.id, page) for page in pages)
    site.skipped.update(tree.skipped)
    return tree


def _file_path(file: str, bundles: Mapping[str, str | None]) -> str | None:
    """A bundle's files follow its page, and stay unpublished with it."""
    name = file[len(CONTENT) :]
    folder = parent_of(name)
    while folder and folder not in bundles:
        folder = parent_of(folder)
    if not folder:
        return f"/{name}"
    path = bundles[folder]
    return path and path + name[len(folder) + 1 :]
