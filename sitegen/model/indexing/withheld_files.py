"""Finds the files that lie among published pages, and that a draft, a future or an expired page links to."""

import posixpath
from collections.abc import Callable, Collection, Iterator

from sitegen.content.files.names import MARKDOWN_SUFFIXES, loose, suffix_of
from sitegen.content.markdown.regions import markdown_regions
from sitegen.model.entries import CONTENT, Entry
from sitegen.model.mentions import mentions, name_of, suffix_pattern
from sitegen.model.site import Site
from sitegen.model.tree.owners import paths_named_in
from sitegen.patterns import lazy_pattern

# Browsers, crawlers and hosts ask for these by convention, so the lack of a link says nothing.
_FETCHED_WITH_NO_LINK = lazy_pattern(
    r"(?i)/(?:(?:favicon|apple-touch-icon)[^/]*|[^/]+\.(?:txt|xml|webmanifest)|\.well-known/.+)|.*/index\.html"
)


def withheld_entries(site: Site) -> list[Entry]:
    """The pages that are left out for now. One that is only not rendered may be shown inside another."""
    ids = sorted(key for key, skip in site.skipped.items() if skip.reason != "unrendered")
    return [site.entries[key] for key in ids if key in site.entries]


def files_linked_from(
    site: Site, entries: list[Entry], files: Collection[str], read_body: Callable[[str], str]
) -> dict[str, str]:
    """Those of `files` that the entries link to, each with the first that does."""
    by_path = {
        loose(path): file
        for file in files
        if not _FETCHED_WITH_NO_LINK.fullmatch(site.files[file])
        for path in (site.files[file], site.address.base_path + site.files[file][1:], f"/{file}")
    }
    names = set(map(name_of, by_path))
    suffixes, linked = suffix_pattern(names), dict[str, str]()
    for entry in entries:
        text = read_body(entry.source) if entry.body is None else entry.body
        if suffix_of(entry.source) in MARKDOWN_SUFFIXES and suffixes.search(text):
            text = markdown_regions(text, site.settings.markdown.flavor).outside_code
        targets = [path for mention in mentions(text, names, suffixes) for path in mention.targets]
        for path in _paths_meant(entry, [entry.record.meta, *targets]):
            if file := by_path.get(loose(path)):
                linked.setdefault(file, entry.source or entry.id)
    return linked


def _paths_meant(entry: Entry, written: list[object]) -> Iterator[str]:
    """A relative link counts from the page's folder, or else from its URL, which is one folder deeper."""
    folder = "/" + posixpath.dirname(entry.source.removeprefix(CONTENT))
    yield from paths_named_in(written, folder)
    yield from paths_named_in(written, posixpath.join(folder, entry.stem))
