"""From stored records to the indexed site and its plan."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from sitegen.content.markdown import check_markdown_settings
from sitegen.content.pages import PageRecord, normalise_meta, record_of
from sitegen.content.values import dump_values, load_values
from sitegen.diagnostics import Diagnostic, SiteError, Warn
from sitegen.model.data import DATA, Data
from sitegen.model.entries import CONTENT
from sitegen.model.indexing import index_site
from sitegen.model.site import Site
from sitegen.model.tree import Selection
from sitegen.model.urls import clean_path
from sitegen.pipeline.loading import BROKEN
from sitegen.pipeline.plan import Plan, plan
from sitegen.plugins.api import Additions
from sitegen.sources.tree import SourceTree

PluginPage = tuple[str, PageRecord, str]


class Inputs(NamedTuple):
    """All that indexing needs beside the sources, as plain data: a spawned worker indexes for itself."""

    records: dict[str, str]
    plugin_pages: list[PluginPage]
    selection: Selection


class Index(NamedTuple):
    inputs: Inputs
    site: Site
    plan: Plan
    copied: dict[str, str]
    translations: dict[str, str]
    diagnostics: list[Diagnostic]


def index(sources: SourceTree, inputs: Inputs, diagnostics: list[Diagnostic]) -> Index:
    report, settings = diagnostics.append, sources.settings
    sound = {path: record for path, record in inputs.records.items() if record != BROKEN}
    paths = [path for path in sound if path.startswith(CONTENT)]
    pages = dict(
        zip(
            paths,
            map(PageRecord._make, load_values(f"[{','.join(map(sound.__getitem__, paths))}]")),
            strict=True,
        )
    )
    data = Data({path: record for path, record in sound.items() if path.startswith(DATA)}, report)
    translations = {path: record for path, record in sound.items() if not path.startswith((CONTENT, DATA))}
    files = sorted(
        path for path in sources.digests if path.startswith(CONTENT) and path not in inputs.records
    )
    if problem := check_markdown_settings(settings.markdown):
        raise SiteError(settings.error("markdown.extensions", problem))
    site = index_site(settings, pages, inputs.plugin_pages, files, data, inputs.selection, report)
    site.broken.update(inputs.records.keys() - sound.keys())
    jobs = plan(sources, site, report)
    return Index(inputs, site, jobs, jobs.copied, translations, diagnostics)


def plugin_pages(sources: SourceTree, plugins: list[Additions], warn: Warn) -> Iterator[PluginPage]:
    for plugin in plugins:
        for source in plugin.page_sources:
            from sitegen.plugins.loading import blame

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
