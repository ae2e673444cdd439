"""The second stage, from records to the site's index and its plan."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from sitegen.content.markdown import check_markdown_settings
from sitegen.content.pages import PageRecord, normalise_meta, record_of
from sitegen.content.values import dump_values, load_values
from sitegen.diagnostics import Diagnostic, SiteError, Warn, has_errors
from sitegen.model.data import DATA, Data
from sitegen.model.entries import CONTENT
from sitegen.model.indexing.files import index_files
from sitegen.model.indexing.pages import index_pages
from sitegen.model.site import Site
from sitegen.model.tree.builder import Selection
from sitegen.model.urls import clean_path
from sitegen.model.versions import page_versions
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.history import cached_commit_times, with_commit_times
from sitegen.pipeline.loading import BROKEN
from sitegen.pipeline.plan import Plan, plan
from sitegen.plugins.api import Additions
from sitegen.plugins.loading import blame
from sitegen.sources.setup import Setup
from sitegen.sources.tree import SourceTree

PluginPage = tuple[str, PageRecord, str]
# With more changed pages than this, indexing them all is as quick.
_MOST_UPDATED = 8


class IndexInputs(NamedTuple):
    """All that indexing needs beside the sources, as plain data: a spawned worker indexes for itself."""

    records: dict[str, str]
    plugin_pages: list[PluginPage]
    selection: Selection
    commit_times: dict[str, int]


@dataclass(frozen=True, eq=False, repr=False)
class Index:
    """The site's pages, the plan of its jobs, and what is wrong with either or with a source."""

    inputs: IndexInputs
    page_records: dict[str, PageRecord]
    site: Site
    plan: Plan
    i18n_records: dict[str, str]  # each i18n file's record
    diagnostics: list[Diagnostic]
    diagnostics_of_pages: list[Diagnostic]  # those of them that came from `index_pages`

    @property
    def has_errors(self) -> bool:
        return has_errors(self.diagnostics)

    def page_versions(self) -> dict[str, int]:
        pages, records = self.site.pages, self.page_records.items()
        as_written = (path for path, record in records if path in pages and pages[path].meta is record.meta)
        return page_versions(self.site, {path: self.inputs.records[path] for path in as_written})


def index_from_cache(
    cache: Cache, sources: SourceTree, setup: Setup, selection: Selection, earlier: Index | None
) -> Index:
    """`earlier` is an index with the same settings. It is of no use afterwards."""
    records, diagnostics = cache.all_parsed()
    extra = list(_plugin_pages(sources, setup.plugins, diagnostics.append))
    times = cached_commit_times(cache, setup, diagnostics.append)
    return index(sources, IndexInputs(records, extra, selection, times), diagnostics, earlier)


def index(
    sources: SourceTree, inputs: IndexInputs, found: Iterable[Diagnostic] = (), earlier: Index | None = None
) -> Index:
    """`found` are the diagnostics from making the inputs."""
    settings = sources.settings
    if problem := check_markdown_settings(settings.markdown):
        raise SiteError(settings.error("markdown.extensions", problem))
    parsed = {path: record for path, record in inputs.records.items() if record != BROKEN}
    pages = _decoded({path: record for path, record in parsed.items() if path.startswith(CONTENT)}, earlier)
    dated = with_commit_times(pages, inputs.commit_times, settings) if inputs.commit_times else pages
    if earlier and (site := _updated(earlier, inputs, dated)):
        of_pages = earlier.diagnostics_of_pages
    else:
        of_pages = []
        data = Data(
            {path: record for path, record in parsed.items() if path.startswith(DATA)}, of_pages.append
        )
        site = index_pages(settings, dated, inputs.plugin_pages, data, inputs.selection, of_pages.append)
    files = (path for path in sources.digests if path not in inputs.records and path.startswith(CONTENT))
    index_files(site, files, dated, lambda path: sources.read_body(path)[0])
    site.broken.update(inputs.records.keys() - parsed.keys())
    i18n_records = {path: record for path, record in parsed.items() if not path.startswith((CONTENT, DATA))}
    diagnostics = [*found, *of_pages]
    jobs = plan(sources, site, diagnostics.append)
    return Index(inputs, pages, site, jobs, i18n_records, diagnostics, of_pages)


def _updated(earlier: Index, inputs: IndexInputs, records: dict[str, PageRecord]) -> Site | None:
    """The earlier site with the pages that have changed, if that is all that it takes."""
    before = earlier.inputs
    changed = {path for path, record in inputs.records.items() if before.records.get(path) != record}
    edited = changed & before.records.keys()
    only_pages_differ = (
        before.records.keys() <= inputs.records.keys()
        and changed <= records.keys()
        and edited <= earlier.site.pages.keys()
        and inputs.commit_times == before.commit_times
        and repr(inputs.plugin_pages) == repr(before.plugin_pages)
    )
    had_problems = earlier.has_errors or any(each.path in changed for each in earlier.diagnostics_of_pages)
    if not only_pages_differ or had_problems or len(changed) > _MOST_UPDATED:
        return None
    from sitegen.model.indexing.updating import NeedsIndexing, update_pages

    try:
        return update_pages(earlier.site, records, sorted(changed), inputs.selection)
    except NeedsIndexing:
        return None


def _decoded(records: dict[str, str], earlier: Index | None) -> dict[str, PageRecord]:
    encoded, decoded = (earlier.inputs.records, dict(earlier.page_records)) if earlier else ({}, {})
    new = {path: record for path, record in records.items() if encoded.get(path) != record}
    # As one list, which is much quicker than one by one.
    decoded.update(zip(new, map(PageRecord._make, load_values(f"[{','.join(new.values())}]")), strict=True))
    return {path: decoded[path] for path in records}


def _plugin_pages(sources: SourceTree, plugins: list[Additions], warn: Warn) -> Iterator[PluginPage]:
    for plugin in plugins:
        for source in plugin.page_sources:
            with blame(sources.root, plugin.name):
                for path, front_matter, text in source():
                    name = clean_path(f"{path.removesuffix('.md')}/").strip("/") + ".md"
                    raw = load_values(dump_values(_plain(front_matter)))
                    meta = normalise_meta(raw, f"plugin:{name}", sources.settings.reading, warn)
                    yield (
                        name,
                        record_of(meta, {}, text, True),
                        text,
                    )


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.isoformat() if isinstance(value, date) else value
