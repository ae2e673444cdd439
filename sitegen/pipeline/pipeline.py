"""The pipeline: sources -> records -> site index -> bodies -> outputs, each made only when it is stale."""

import math
import time
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from sitegen.config.options import Options, Progress, no_progress
from sitegen.content.files.names import MARKDOWN_SUFFIXES
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.cache.records import JobRecord, diagnostics_from
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.clock import publishing_time, site_time
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.loading import Changes, SourceLoader
from sitegen.pipeline.report import Report, gathered, without_warnings_of_used_files
from sitegen.pipeline.revisions import Revisions
from sitegen.plugins.api import macros_of
from sitegen.render.dependencies import inputs
from sitegen.render.dependencies.inputs import ASSETS, LINKS, SETUP, STRUCTURE, TEMPLATES, Input
from sitegen.render.job import SEARCH, Job
from sitegen.render.runtime import Runtime
from sitegen.sources.setup import Setup
from sitegen.sources.watchlist import Watchlist

if TYPE_CHECKING:
    from sitegen.pipeline.index import Index
    from sitegen.pipeline.scheduler import Scheduler
    from sitegen.render.snapshot import Snapshot
    from sitegen.render.templates.environment import TemplateEnvironment


@dataclass(frozen=True, eq=False, repr=False)
class Stage:
    """Jobs that need only what the stages before them made. The name shows in the progress bar."""

    name: str
    jobs: Collection[Job]
    in_workers: bool = True


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """How a pass over the whole site ended. The cache has one only while every job in it is up to date."""

    setup: str  # the key of the setup
    diagnostics: list[Diagnostic]
    skipped: dict[str, int]  # how many pages were left out for each reason
    next_due: float | None
    selected_at: float  # the time for which pages were found to be due or expired
    texts_read: list[str]  # the pages on whose bodies the index depends

    def added_to(self, report: Report) -> Report:
        drafts, future, expired = (self.skipped.get(reason, 0) for reason in ("draft", "future", "expired"))
        return replace(report, drafts=drafts, future=future, expired=expired, next_due=self.next_due)


class Pipeline:
    """One site, kept up to date on demand.

    Call `scan`, then ask for one job with `make` or all with `make_all`.
    """

    def __init__(self, cache: Cache, options: Options, progress: Progress = no_progress) -> None:
        self.cache, self.options, self.progress = cache, options, progress
        self.timings: dict[tuple[str, str], float] = {}
        stored = cache.meta("summary")
        self.summary = Summary(stored[0], diagnostics_from(stored[1]), *stored[2:]) if stored else None
        self._setup_key = self.summary.setup if self.summary else None
        self.next_due = self.summary.next_due if self.summary else None
        self._now = self.summary.selected_at if self.summary else 0.0
        self._revisions = Revisions(cache.meta("polled") or {})
        self._texts_read = set(self.summary.texts_read if self.summary else ())
        self._loader = SourceLoader(cache)
        self._index: Index | None = None
        self._is_restructured = False  # True until the new structure has been indexed
        self._page_versions: dict[str, int] | None = None  # None while they are as the cache has them
        self._templates: TemplateEnvironment | None = None
        self._scheduler: Scheduler | None = None

    def stages(self) -> Iterator[Stage]:
        """Every job of the site, in order. Run each stage before asking for the next."""
        plan, scheduler = self.index.plan, self.scheduler
        yield Stage("preparing", plan.preparations, in_workers=False)
        yield Stage("Markdown", plan.bodies.values())
        yield Stage("pages", [*plan.outputs.values(), *plan.checks])
        asked: set[str] = set()
        # A file that is requested may request others, as a stylesheet does its images.
        while keys := sorted(key for key in scheduler.requested.keys() - asked if key not in plan.outputs):
            asked.update(keys)
            yield Stage("assets", [scheduler.requested[key] for key in keys])
        if self.setup.settings.search and not scheduler.failed and not self.index.has_errors:
            yield Stage("search", [SEARCH], in_workers=False)
            yield Stage("search files", self._search_files(), in_workers=False)

    def scan(
        self,
        setup: Setup,
        destination: Destination,
        changed: Collection[str] | None = None,
        runtime: Runtime | None = None,
    ) -> None:
        """Starts a new revision from the sources as they are now. No job is run.

        `changed` are the files that a watcher saw change; None looks at every file.
        """
        self.timings = {}
        key = setup.key(self.options)
        is_reconfigured = key != self._setup_key
        with self.timed("load"):
            changes = self._loader.scan(
                setup, None if is_reconfigured else changed, self.options.jobs, self.progress
            )
        if self._templates and self._templates.plugin_macros != macros_of(setup.plugins):
            self._templates = None  # A plugin that is loaded again has new functions.
        self.setup, self._setup_key, self._destination, self._runtime = (
            setup,
            key,
            destination,
            runtime or Runtime(),
        )
        self.sources = setup.source_tree(self._loader.digests, self._loader.outside_content)
        self.time = datetime.fromtimestamp(site_time(), setup.settings.zone)
        dirty = _dirty_inputs(setup, changes) | self._revisions.poll(setup.root, self.time)
        if not self._texts_read.isdisjoint(changes.edited):
            dirty.add(STRUCTURE)
        before, self._now = self._now, publishing_time()
        if is_reconfigured:
            dirty |= {SETUP, STRUCTURE, TEMPLATES}
        if STRUCTURE in dirty or not before <= self._now < (self.next_due or math.inf):
            dirty |= {STRUCTURE, ASSETS, LINKS}
        self._revisions.advance(dirty)
        self._scheduler = None
        self._index = None if is_reconfigured else self._index
        self._is_restructured |= STRUCTURE in dirty
        self._templates = None if TEMPLATES in dirty else self._templates
        if dirty:
            self._drop_summary()

    @property
    def index(self) -> "Index":
        """The site's pages and the plan of its jobs."""
        # These imports and the next two would take a fifth of the time of a build with nothing to do.
        from sitegen.model.tree.builder import Selection
        from sitegen.pipeline.index import index_from_cache

        if self._index is None or self._is_restructured:
            selection = Selection(self.options.drafts, self.options.future, self._now)
            with self.timed("index"):
                earlier, self._index = self._index, None
                self._index = index_from_cache(self.cache, self.sources, self.setup, selection, earlier)
                if self._is_restructured:
                    self._mark_changed_pages(self._index)
            self._is_restructured, self.next_due = False, self._index.site.next_due
            self._texts_read = self._index.site.texts_read
        return self._index

    @property
    def templates(self) -> "TemplateEnvironment":
        from sitegen.render.templates.environment import TemplateEnvironment

        self._templates = self._templates or TemplateEnvironment(self.sources, self.setup.plugins)
        return self._templates

    @property
    def scheduler(self) -> "Scheduler":
        from sitegen.pipeline.scheduler import ScannedSite, Scheduler

        if self._scheduler is None:
            self._drop_summary()
            scanned = ScannedSite(self.sources, self.index, self.templates, self.setup.plugins, self.time)
            self._scheduler = Scheduler(
                scanned, self.cache, self._revisions, self._destination, self.options, self._runtime
            )
        return self._scheduler

    @property
    def snapshot(self) -> "Snapshot":
        return self.scheduler.snapshot

    def make(self, job: Job) -> JobRecord:
        """Brings one job up to date, with only the stale jobs that it needs."""
        return self.scheduler.make(job)

    def make_all(self, until: str | None = None) -> None:
        """Brings every job up to date, over all cores; or only those up to the end of one stage."""
        scheduler = self.scheduler
        try:
            for stage in self.stages():
                with self.timed(stage.name):
                    scheduler.make_all(stage.jobs, stage.in_workers, partial(self.progress, stage.name))
                    self.commit()
                if stage.name == until:
                    break
        finally:
            scheduler.stop_workers()
        self.timings.update((key, microseconds / 1e6) for key, microseconds in scheduler.timings.items())

    def steps(self) -> Iterator[None]:
        """As `make_all`, but in this process, and one job each time that it is advanced."""
        for stage in self.stages():
            for job in stage.jobs:
                self.make(job)
                yield

    def outputs(self) -> dict[str, str]:
        """The digest of each output that is up to date."""
        records = self.scheduler.current.items()
        return {key: record.digest for key, record in records if record.digest and record.job.is_output}

    def diagnostics(self) -> list[Diagnostic]:
        """What is wrong with the sources, and with the jobs that are up to date."""
        if self.summary:
            return [*self._diagnostics_of_listing(), *self.summary.diagnostics]
        return [*self.diagnostics_of_sources(), *self._diagnostics_of_jobs()]

    def diagnostics_of_sources(self) -> list[Diagnostic]:
        """What is known to be wrong before any job has run."""
        return [*self._diagnostics_of_listing(), *self.index.diagnostics]

    def finish(self) -> Summary:
        """Ends a pass in which every stage ran with no error, and drops what the site no longer has."""
        current = self.scheduler.current
        self.cache.keep_only(current)
        self._revisions.keep_only(current)
        skipped = Counter[str](skip.reason for skip in self.index.site.skipped.values())
        self.summary = Summary(
            self.setup.key(self.options),
            [*self.index.diagnostics, *self._diagnostics_of_jobs()],
            dict(skipped),
            self.next_due,
            self._now,
            sorted(self._texts_read),
        )
        if self._page_versions is not None:
            self.cache.set_meta("page versions", self._page_versions)
        self.cache.set_meta("summary", list(vars(self.summary).values()))
        self.commit()
        return self.summary

    def commit(self) -> None:
        self.cache.set_meta("polled", self._revisions.polled)
        self.cache.commit()

    def watchlist(self) -> Watchlist:
        external = map(inputs.name_of, filter(inputs.is_external, self._revisions.polled))
        return Watchlist.of(
            self.setup, [*external, *(self._loader.listing.links if self._loader.listing else ())]
        )

    def _mark_changed_pages(self, index: "Index") -> None:
        if self.options.is_preview:
            # Comparing every page would delay the one that is open, so each job checks all that it read.
            self._revisions.mark_changed(SETUP)
            return
        before = self._page_versions or self.cache.meta("page versions") or {}
        self._page_versions = index.page_versions()
        self._revisions.mark_changed_pages(before, self._page_versions)

    def _diagnostics_of_listing(self) -> list[Diagnostic]:
        return self._loader.listing.diagnostics if self._loader.listing else []

    def _diagnostics_of_jobs(self) -> list[Diagnostic]:
        scheduler = self.scheduler
        checks = self.index.plan.checks
        found = gathered(
            scheduler.diagnostics_of(each for each in scheduler.reporting if each.job not in checks)
        )
        # What rendering met says more than what reading found at the same place.
        met = {each.place for each in found}
        read = gathered(scheduler.diagnostics_of(each for each in scheduler.reporting if each.job in checks))
        found += (each for each in read if each.place not in met)
        return without_warnings_of_used_files(found, scheduler.current.values())

    def _search_files(self) -> tuple[Job, ...]:
        jobs = self.make(SEARCH).reports.requests
        for other in filter(None, (self.index.plan.outputs.get(job.key) for job in jobs)):
            message = f"{other.subject} and the search index would both be written to {other.key}"
            raise SiteError(Diagnostic("error", message, other.subject))
        return jobs

    def _drop_summary(self) -> None:
        if self.summary:
            self.summary = None
            self.cache.set_meta("summary", None)

    @contextmanager
    def timed(self, stage: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.timings["stage", stage] = self.timings.get(("stage", stage), 0) + time.perf_counter() - start


def _dirty_inputs(setup: Setup, changes: Changes) -> set[Input]:
    dirty = {STRUCTURE} if changes.restructured else set()
    templates = tuple(f"{layer}{folder}/" for layer in setup.layers for folder in ("layouts", "macros"))
    declared = tuple(f"{path}/" for path in setup.plugin_reads)
    for path in changes.edited | changes.restructured:
        dirty.add(inputs.file(path))
        if path.startswith(templates):
            dirty.add(TEMPLATES)
        elif not (path.startswith("content/") and path.endswith(MARKDOWN_SUFFIXES)):
            dirty.add(ASSETS)
        if f"{path}/".startswith(declared):  # A plugin may make pages of it.
            dirty.add(STRUCTURE)
    return dirty
