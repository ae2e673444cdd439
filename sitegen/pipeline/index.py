"""The second stage, from records to the site's index and its plan."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from sitegen.config.options import Options
from sitegen.content.markdown import check_markdown_settings
from sitegen.content.pages import PageRecord, normalise_meta, record_of
from sitegen.content.values import dump_values, load_values
from sitegen.diagnostics import Diagnostic, SiteError, Warn, has_errors
from sitegen.model.data import DATA, Data
from sitegen.model.entries import CONTENT
from sitegen.model.indexing import index_site
from sitegen.model.site import Site
from sitegen.model.tree import Selection
from sitegen.model.urls import clean_path
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.clock import publishing_time
from sitegen.pipeline.history import cached_commit_times, with_commit_times
from sitegen.pipeline.loading import BROKEN
from sitegen.pipeline.plan import Plan, plan
from sitegen.plugins.api import Additions
from sitegen.plugins.loading import blame
from sitegen.sources.setup import Setup
from sitegen.sources.tree import SourceTree

PluginPage = tuple[str, PageRecord, str]


class IndexInputs(NamedTuple):
    """All that indexing needs beside the sources, as plain data: a spawned worker indexes for itself."""

    records: dict[str, str]
    plugin_pages: list[PluginPage]
    selection: Selection
    commit_times: dict[str, int]


@dataclass(frozen=True)
class Index:
    """The site's pages, the plan of its jobs, and what is wrong with either or with a source."""

    inputs: IndexInputs
    site: Site
    plan: Plan
    translations: dict[str, str]  # each i18n file's record
    diagnostics: list[Diagnostic]

    @property
    def has_errors(self) -> bool:
        return has_errors(self.diagnostics)


def index_from_cache(cache: Cache, sources: SourceTree, setup: Setup, options: Options) -> Index:
    records, diagnostics = cache.all_parsed()
    extra = list(_plugin_pages(sources, setup.plugins, diagnostics.append))
    times = cached_commit_times(cache, setup, diagnostics.append)
    selection = Selection(options.drafts, options.future, publishing_time())
    return index(sources, IndexInputs(records, extra, selection, times), diagnostics)


def index(sources: SourceTree, inputs: IndexInputs, earlier: Iterable[Diagnostic] = ()) -> Index:
    """`earlier` are the diagnostics from making the inputs."""
    diagnostics, settings = list(earlier), sources.settings
    report = diagnostics.append
    sound = {path: record for path, record in inputs.records.items() if record != BROKEN}
    pages = _decoded({path: record for path, record in sound.items() if path.startswith(CONTENT)})
    if inputs.commit_times:
        pages = with_commit_times(pages, inputs.commit_times, settings)
    data = Data({path: record for path, record in sound.items() if path.startswith(DATA)}, report)
    translations = {path: record for path, record in sound.items() if not path.startswith((CONTENT, DATA))}
    files = sorted(
        path for path in sources.digests if path.startswith(CONTENT) and path not in inputs.records
    )
    if problem := check_markdown_settings(settings.markdown):
        raise SiteError(settings.error("markdown.extensions", problem))
    site = index_site(settings, pages, inputs.plugin_pages, files, data, inputs.selection, report)
    site.broken.update(inputs.records.keys() - sound.keys())
    return Index(inputs, site, plan(sources, site, report), translations, diagnostics)


def _decoded(records: dict[str, str]) -> dict[str, PageRecord]:
    # As one list, which is much quicker than one by one.
    values = load_values(f"[{','.join(records.values())}]")
    return dict(zip(records, map(PageRecord._make, values), strict=True))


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
