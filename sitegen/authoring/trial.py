"""A site that is loaded and rendered in memory. Nothing is written, not even the cache."""

import json
import os
from dataclasses import replace
from datetime import datetime
from functools import cached_property, reduce

from engine import TemplateError
from engine.host import MacroInfo
from sitegen.config.options import Options
from sitegen.config.settings import Settings
from sitegen.config.themes import THEME_FILE, chain_of_folder
from sitegen.content.values import merged
from sitegen.diagnostics import Diagnostic, SiteError, Warn
from sitegen.model.entries import CONTENT
from sitegen.model.tree import Selection
from sitegen.pipeline.cache.database import unseal
from sitegen.pipeline.cache.store import diagnostics_from
from sitegen.pipeline.clock import publishing_time, site_time
from sitegen.pipeline.index import Inputs, index, plugin_pages
from sitegen.pipeline.loading import Reader
from sitegen.render.assets.urls import is_left_out
from sitegen.render.body_meta import pack_body_meta
from sitegen.render.context import JobContext
from sitegen.render.job import Job, Outcome, Product, body_key
from sitegen.render.outputs.bodies import render_body
from sitegen.render.running import run_job
from sitegen.render.snapshot import Snapshot
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.discovery import discover
from sitegen.sources.setup import SETTINGS_FILES, Setup, configure
from sitegen.sources.tree import SourceTree


class Trial:
    """Raises SiteError if the settings cannot be used; other mistakes collect in `diagnostics`.

    It is also the snapshot's store of products: a body is rendered when it is first asked for.
    """

    def __init__(self, site: str | os.PathLike[str], options: Options) -> None:
        self.diagnostics: list[Diagnostic] = []
        setup = self.setup = _setup(os.path.realpath(site), options, self.diagnostics.append)
        sources, records = _load(setup, self.diagnostics)
        extra = list(plugin_pages(sources, setup.plugins, self.diagnostics.append))
        selection = Selection(options.drafts, options.future, publishing_time())
        indexed = index(sources, Inputs(records, extra, selection), self.diagnostics)
        self.sources, self.site, self.plan = sources, indexed.site, indexed.plan
        self.snapshot = Snapshot(
            sources,
            indexed.site,
            TemplateEnvironment(sources),
            setup.plugins,
            indexed.copied,
            indexed.translations,
            datetime.fromtimestamp(site_time(), setup.settings.zone),
            self,
        )
        self.failed_bodies: set[str] = set()
        self._body_desk = JobContext(self.snapshot)
        self._bodies: dict[str, Outcome] = {}

    @cached_property
    def context(self) -> JobContext:
        """For outputs. The stylesheets are compiled first, which only an output has a use for."""
        self._prepare()
        return JobContext(self.snapshot)

    @cached_property
    def outputs(self) -> dict[str, Job]:
        """The planned outputs that a build would write."""
        snapshot = self.context.snapshot
        return {key: job for key, job in self.plan.outputs.items() if not is_left_out(snapshot, job)}

    @cached_property
    def macros(self) -> dict[str, MacroInfo]:
        """Empty while a library does not parse, which every job reports."""
        try:
            return self.snapshot.templates.macros
        except (TemplateError, SiteError):
            return {}

    def run(self, job: Job) -> Outcome:
        return run_job(self.context, job)

    def body(self, page_id: str) -> Outcome:
        if page_id not in self._bodies:
            _ = self.context
            outcome = run_job(self._body_desk, Job(body_key(page_id), "body", page_id))
            self._bodies[page_id] = outcome if outcome.made else self._without_macros(page_id, outcome)
        return self._bodies[page_id]

    def text(self, key: str) -> str:
        return self._product(key).text

    def details(self, key: str) -> str:
        return self._product(key).details

    def links(self) -> list[tuple[str, str]]:
        return [(key, links) for key in self.plan.bodies if (links := self._product(key).links)]

    def _product(self, key: str) -> Product:
        made = self.body(key.removeprefix(body_key(""))).made
        return made if isinstance(made, Product) else Product("")

    def _without_macros(self, page_id: str, failure: Outcome) -> Outcome:
        """A body that fails is still there to be shown, so that one mistake does not hide the others."""
        context = self._body_desk
        self.failed_bodies.add(page_id)
        try:
            body = render_body(context, self.site.pages[page_id], with_macros=False)[0]
            product = Product(body.html, pack_body_meta(body))
            return failure._replace(made=product, reads=failure.reads | context.facts.reads)
        except SiteError:
            return failure
        finally:
            context.clear()

    def _prepare(self) -> None:
        context = JobContext(self.snapshot)
        for job in self.plan.preparations.values():
            made, diagnostics, *_ = run_job(context, job)
            self.diagnostics += diagnostics
            if job.kind == "sass":
                self.snapshot.stylesheets[job.detail] = made.text if isinstance(made, Product) else ""


def library_of(site: str | os.PathLike[str], options: Options) -> TemplateEnvironment:
    """A site's layouts and macros, without the work of reading its pages."""
    return TemplateEnvironment(
        _load(_setup(os.path.realpath(site), options, lambda warning: None), [], content=False)[0]
    )


def _setup(root: str, options: Options, warn: Warn) -> Setup:
    def has(name: str) -> bool:
        return os.path.exists(os.path.join(root, name))

    if not has(THEME_FILE) or any(map(has, SETTINGS_FILES)):
        return configure(root, options, warn)
    # A theme's own folder stands for a site that has nothing but that theme.
    settings = Settings(title=os.path.basename(root))
    themes = chain_of_folder(root, settings, warn)
    params = reduce(merged, (theme.params for theme in reversed(themes)))
    layers = tuple(theme.prefix for theme in themes)
    return Setup(
        root, replace(settings, theme=themes[0].name), layers, params, [], os.path.join(root, "public")
    )


def _load(
    setup: Setup, diagnostics: list[Diagnostic], content: bool = True
) -> tuple[SourceTree, dict[str, str]]:
    """Also gives the record of each source that has one."""
    found = discover(setup)
    diagnostics += found.diagnostics
    digests, records = {}, {}
    tasks = [(path, "") for path in found.signatures if content or not path.startswith(CONTENT)]
    for path, digest, parsed in Reader.of(setup)(tasks):
        record, remarks = map(unseal, parsed or (None, None))
        digests[path] = digest
        if record:
            records[path] = record
        if remarks:
            diagnostics += diagnostics_from(json.loads(remarks))
    is_preview = not setup.output
    return SourceTree(
        setup.root, setup.settings, setup.layers, setup.theme_params, is_preview, digests
    ), records
