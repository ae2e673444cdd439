"""Runs the jobs that are asked for, if they are stale, and before them the stale jobs that they need."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from time import thread_time

from sitegen.config.options import Options
from sitegen.content.files.names import ASCIIDOC_SUFFIXES
from sitegen.diagnostics import Diagnostic
from sitegen.pipeline.cache.records import Cause, JobRecord
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.index import Index
from sitegen.pipeline.pool import Pool, in_batches
from sitegen.pipeline.revisions import Revisions
from sitegen.pipeline.staleness import Staleness
from sitegen.pipeline.task_runner import Finished, Task, TaskRunner
from sitegen.pipeline.worker import Worker
from sitegen.plugins.api import Additions
from sitegen.render.dependencies import inputs
from sitegen.render.dependencies.inputs import LINKS, Input
from sitegen.render.job import Job
from sitegen.render.runtime import Runtime
from sitegen.render.snapshot import Snapshot, Stylesheets
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.tree import SourceTree

# A job's work, in ordinary pages.
_EFFORTS = {"image": 100.0, "copy": 0.2}
_ASCIIDOC_EFFORT = 5.0


@dataclass(frozen=True, eq=False, repr=False)
class ScannedSite:
    """The site as of one scan, apart from the results of its jobs."""

    sources: SourceTree
    index: Index
    templates: TemplateEnvironment
    plugins: list[Additions]
    time: datetime


class Scheduler:
    """Brings the jobs of one revision up to date. It is also its snapshot's `Results`."""

    def __init__(
        self,
        scanned: ScannedSite,
        cache: Cache,
        revisions: Revisions,
        destination: Destination,
        options: Options,
        runtime: Runtime,
    ) -> None:
        self._index, self._plan = scanned.index, scanned.index.plan
        self._cache, self._revisions, self._destination, self._options = (
            cache,
            revisions,
            destination,
            options,
        )
        self.snapshot = Snapshot(
            scanned.sources,
            scanned.index.site,
            scanned.templates,
            scanned.plugins,
            self._plan.copied,
            scanned.index.i18n_records,
            scanned.time,
            self,
            Stylesheets(self._plan.sass, self),
            replace(runtime, clock=self._clock),
        )
        self._staleness = Staleness(cache.stored, self.snapshot, self._has_any_changed)
        self._runner = TaskRunner(self.snapshot, destination, cache.bases, options.profile)
        self._workers = ExitStack()
        self._seconds_in_other_jobs = 0.0
        self._current_bodies: set[str] = set()
        self.current: dict[str, JobRecord] = {}  # the jobs that are known to be up to date, by key
        self.requested: dict[str, Job] = {}  # what those have asked for
        self.reporting: list[JobRecord] = []  # those that have diagnostics
        self.failed: list[JobRecord] = []
        self.ran: list[str] = []
        self.timings: Counter[tuple[str, str]] = Counter()

    def make(self, job: Job) -> JobRecord:
        """The job's record, once it is up to date."""
        if job.key not in self.current and (task := self._task_for(job)):
            start = self._clock()
            self._store(self._runner([task]))
            self._seconds_in_other_jobs += self._clock() - start
        return self.current[job.key]

    def make_all(self, jobs: Iterable[Job], in_workers: bool, progress: Callable[[int, int], None]) -> None:
        """Brings many jobs up to date. Workers can run only jobs whose products are all committed."""
        tasks = [task for job in jobs if job.key not in self.current and (task := self._task_for(job))]
        effort = sum(_effort(task.job) for task in tasks)
        if in_workers and self._cache.file and Pool.is_worth_starting(len(tasks), effort, self._options.jobs):
            batches = self._pool.map(sorted(tasks, key=_order_for_workers), effort)
        else:
            batches = map(self._runner, in_batches(tasks, 1))
        done = 0
        for batch in batches:
            self._store(batch)
            progress(done := done + len(batch), len(tasks))

    def stop_workers(self) -> None:
        self._workers.close()
        self.__dict__.pop("_pool", None)

    def diagnostics_of(self, records: Iterable[JobRecord]) -> Iterator[tuple[str, Diagnostic]]:
        """Each with the page that it was for."""
        for record in records:
            for diagnostic in record.reports.diagnostics:
                page = self.snapshot.site.pages.get(record.job.subject)
                yield (page.source or page.path if page else ""), diagnostic

    # The results that jobs read

    def data(self, job: Job) -> bytes:
        return self._cache.stored.data(self.make(job).job)

    def meta(self, job: Job) -> str:
        return self._cache.stored.meta(self.make(job).job)

    def links(self) -> Iterable[tuple[str, tuple[str, ...]]]:
        self._make_all_bodies()
        return self._cache.stored.links()

    def output_digest(self, key: str) -> str:
        return self.make(self._plan.outputs[key]).digest

    def output_file(self, key: str) -> str:
        return self._destination.file(self.make(self._plan.outputs[key]).job)

    @cached_property
    def _pool(self) -> Pool[Task, Finished]:
        assert self._cache.file
        rest = (self._destination, self._cache.bases, self._options.profile)
        snapshot = replace(self.snapshot, stylesheets=dict(self.snapshot.stylesheets))
        worker = Worker(snapshot, self._index.inputs, self._cache.file, *rest)
        return self._workers.enter_context(Pool(worker, self._options.jobs))

    def _clock(self) -> float:
        return thread_time() - self._seconds_in_other_jobs

    def _has_any_changed(self, among: Collection[Input], since: int) -> bool:
        """Whether any of the inputs has changed since a revision. The bodies among them are made first."""
        for each in among if len(self._current_bodies) < len(self._plan.bodies) else ():
            if each == LINKS:
                self._make_all_bodies()
            elif inputs.is_body(each) and (job := self._plan.bodies.get(inputs.name_of(each))):
                self.make(job)
        return self._revisions.has_any_changed(among, since)

    def _make_all_bodies(self) -> None:
        if len(self._current_bodies) < len(self._plan.bodies):
            for job in self._plan.bodies.values():
                self.make(job)

    def _task_for(self, job: Job) -> Task | None:
        """None if the job is up to date, and then it is noted as current."""
        record = self._cache.jobs.get(job.key)
        if record is None or record.job != job:
            return Task(job, Cause.NEW, record.base if record else "")
        if record.reports.has_failed:
            return Task(job, Cause.FAILED, record.base)
        if change := self._staleness.change(record, self._revisions.verified_at(job)):
            return Task(job, change.dependency, "" if change.is_shared else record.base)
        if record.digest and job.is_output and not self._destination.has(job, record.digest):
            return Task(job, Cause.OUTPUT_MISSING, record.base)
        self._mark_current(record)
        return None

    def _store(self, batch: list[Finished]) -> None:
        for result, receipt, polled, timings in batch:
            record = result.record
            job, earlier = record.job, self._cache.jobs.get(record.job.key)
            if job.kind == "body" and result.product:
                if earlier is None or earlier.digest != record.digest:
                    self._revisions.mark_changed(inputs.body(job.subject))
                if earlier is None or self._cache.links(job) != result.product.links:
                    self._revisions.mark_changed(LINKS)
            elif job.is_output and record.digest:
                self._destination.note(job, record.digest, receipt)
            for input_, seen in polled.items():
                self._revisions.watch(input_, seen)
            if timings:
                self.timings.update(timings)
            self.ran.append(job.key)
            self._mark_current(record)
        self._cache.save_results([finished.result for finished in batch])

    def _mark_current(self, record: JobRecord) -> None:
        self.current[record.job.key] = record
        self._revisions.mark_verified(record.job)
        if record.job.kind == "body":
            self._current_bodies.add(record.job.subject)
        for job in record.reports.requests:
            # Two sources may ask for one name, and the order in which pages are rendered must not decide.
            self.requested[job.key] = max(job, self.requested.get(job.key, job))
        if record.reports.diagnostics:
            self.reporting.append(record)
        if record.reports.has_failed:
            self.failed.append(record)


def _effort(job: Job) -> float:
    is_asciidoc = job.kind == "body" and job.subject.endswith(ASCIIDOC_SUFFIXES)
    return _ASCIIDOC_EFFORT if is_asciidoc else _EFFORTS.get(job.kind, 1)


def _order_for_workers(task: Task) -> tuple[bool, int]:
    """A sort key for tasks. A sitemap goes first, so that no worker is left waiting for it at the end.

    The lists' pages of one number often show the same posts, so they go to one worker.
    """
    job = task.job
    return job.kind != "sitemap", int(job.detail) if job.kind == "page" and job.detail else 0
