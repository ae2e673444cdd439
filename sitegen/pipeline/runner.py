"""Runs batches of jobs and stages what they make, in the main process or in a worker."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from sitegen.content.markdown.time_limit import watching_conversions
from sitegen.diagnostics import SiteError
from sitegen.pipeline.cache.database import seal
from sitegen.pipeline.cache.sharing import Packer
from sitegen.pipeline.cache.store import Reads, State, StoredProducts
from sitegen.pipeline.index import Index, Inputs, index
from sitegen.pipeline.output.staging import Staging
from sitegen.pipeline.runs import in_runs
from sitegen.plugins.api import Additions
from sitegen.render.context import JobContext
from sitegen.render.job import Copy, Job, Outcome, Product
from sitegen.render.running import run_job
from sitegen.render.snapshot import Snapshot
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.setup import load_plugins
from sitegen.sources.tree import SourceTree, digest_of


class Task(NamedTuple):
    stage: int
    job: Job
    reason: str
    earlier_base: str


class Result(NamedTuple):
    """`reads` is None for a job that failed. `timings` comes with the last result of a profiled batch."""

    state: State
    reads: Reads | None
    base_reads: bytes | None
    product: Product | None
    is_staged: bool
    timings: Counter[tuple[str, str]] | None = None


def take_snapshot(
    indexed: Index,
    library: TemplateEnvironment,
    sources: SourceTree,
    plugins: list[Additions],
    time: int,
    database: str,
) -> Snapshot:
    moment = datetime.fromtimestamp(time, sources.settings.zone)
    products = StoredProducts(database)
    return Snapshot(
        sources, indexed.site, library, plugins, indexed.copied, indexed.translations, moment, products
    )


@dataclass
class JobRunner:
    snapshot: Snapshot
    inputs: Inputs
    database: str
    staging: Staging
    bases: dict[str, bytes]
    profile: bool
    _stage: tuple[int, JobContext, Packer] | None = field(default=None, init=False)

    def __call__(self, tasks: Sequence[Task]) -> list[Result]:
        if self._stage is None or self._stage[0] != tasks[0].stage:
            context = JobContext(self.snapshot, self.profile)
            self._stage = (tasks[0].stage, context, Packer(self.bases, context.facts.structural))
        _, context, packer = self._stage
        outcomes = (run_job(context, task.job) for task in in_runs(tasks, self._read_ahead))
        with watching_conversions():
            made = zip(tasks, in_runs(outcomes, _size_of), strict=True)
            results = [self._deliver(task, outcome, packer) for task, outcome in made]
        if context.timings:
            results[-1] = results[-1]._replace(timings=context.timings.copy())
            context.timings.clear()
        return results

    def _read_ahead(self, task: Task) -> int:
        """Fetches what the job is sure to want from the disk, and gives its size."""
        snapshot, page = self.snapshot, self.snapshot.site.pages.get(task.job.subject)
        if page and task.job.kind == "body" and page.body is None:
            return snapshot.sources.read_ahead(page.source)
        if page and task.job.kind == "page":
            snapshot.details(page)
        return 0

    def _deliver(self, task: Task, outcome: Outcome, packer: Packer) -> Result:
        job, (made, diagnostics, reads, requests) = task.job, outcome
        digest, is_staged = "", False
        if isinstance(made, bytes):
            digest, is_staged = digest_of(made), self.staging.put(job.key, made)
        elif isinstance(made, Copy):
            try:
                digest, is_staged = self._copy(job.key, made.source)
            except SiteError as error:
                made, diagnostics = None, list(error.diagnostics)
        remarks = seal(json.dumps([diagnostics, requests])) if diagnostics or requests else None
        if made is None:
            return Result(State(*job, "", "", "", remarks), None, None, None, False)
        packed = packer.pack(reads, job.kind, task.earlier_base)
        return Result(
            State(*job, digest, "", packed.base, remarks),
            Reads(job.key, task.stage, task.reason, *packed[2:]),
            packed.base_reads,
            made if isinstance(made, Product) else None,
            is_staged,
        )

    def _copy(self, key: str, source: str) -> tuple[str, bool]:
        sources = self.snapshot.sources
        digest = sources.digests[source]
        try:
            copied = self.staging.put_copy(key, sources.file(source), digest)
        except FileNotFoundError:
            copied = ""
        if copied is not None:
            sources.confirm(source, copied)
        return digest, copied is not None

    def __reduce__(self) -> tuple[Callable[..., "JobRunner"], tuple[Any, ...]]:
        # Pages refer to each other too deeply to pickle, and plugins are code.
        snapshot = self.snapshot
        rest = (self.inputs, self.database, self.staging, self.bases, self.profile)
        return _reopen, (snapshot.sources, int(snapshot.time.timestamp()), snapshot.stylesheets, *rest)


def _size_of(outcome: Outcome) -> int:
    # A line of reads takes about this many bytes.
    return 64 * len(outcome.reads) + (len(outcome.made) if isinstance(outcome.made, bytes) else 0)


def _reopen(
    sources: SourceTree, time: int, stylesheets: dict[str, str], inputs: Inputs, database: str, *rest: Any
) -> JobRunner:
    plugins = load_plugins(sources.root, sources.settings)
    snapshot = take_snapshot(
        index(sources, inputs, []), TemplateEnvironment(sources), sources, plugins, time, database
    )
    snapshot.stylesheets.update(stylesheets)
    return JobRunner(snapshot, inputs, database, *rest)
