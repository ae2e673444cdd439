"""Adds the files of content/ that are not pages to a site that has its pages."""

from collections.abc import Callable, Iterable, Mapping

from sitegen.content.pages import PageRecord
from sitegen.model.entries import CONTENT, parent_of
from sitegen.model.site import Site
from sitegen.model.tree.owners import Owner, paths_named_in, place_file
from sitegen.model.visibility import Skipped, is_in_drafts


def index_files(
    site: Site, files: Iterable[str], records: Mapping[str, PageRecord], read_body: Callable[[str], str]
) -> None:
    """`read_body` gives the text of a page's file, in which a withheld page's links are found."""
    copied_drafts = [source for source, record in records.items() if record.is_copied]
    if site.selection.drafts:
        files = [*files, *copied_drafts]
    else:
        site.skipped_files.update((source, Skipped("draft", source)) for source in copied_drafts)
    loose_files = _place_files(site, sorted(files))
    if loose_files and site.skipped:
        _withhold_linked_files(site, loose_files, read_body)
    if site.on_demand:
        site.on_demand -= _files_named(site)


def _place_files(site: Site, files: list[str]) -> list[str]:
    """Places the files and templates of content/. They follow their page, and stay unpublished with it.

    Gives the published files that are in no bundle.
    """
    loose_files, templates = [], [page for page in site.pages.values() if page.kind == "file"]
    owners: dict[str, dict[str, Owner]] = {}
    for tree in site.trees.values() if files or templates else ():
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
    for page in templates:
        if skip := place_file(page.source.removeprefix(CONTENT), owners, ()).skip:
            site.skipped[site.pages.pop(page.id).id] = skip
    return loose_files


def _withhold_linked_files(site: Site, files: list[str], read_body: Callable[[str], str]) -> None:
    """A file that a withheld page links to is published only if something else uses it."""
    from sitegen.model.indexing.withheld_files import files_linked_from, withheld_entries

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
