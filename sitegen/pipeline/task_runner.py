"""Runs stale jobs and turns their outcomes into what the cache stores, in any process."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from sitegen.content.markdown.limits import watching_conversions
from sitegen.diagnostics import SiteError
from sitegen.pipeline.cache.records import (
    JobRecord,
    Reason,
    Reports,
    StoredDependencies,
    encode_inputs,
    encode_reason,
    joined,
)
from sitegen.pipeline.cache.sharing import Packer
from sitegen.pipeline.cache.store import JobResult
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.grouping import in_groups
from sitegen.render.context import Outcome
from sitegen.render.dependencies.inputs import ANYTHING, Input
from sitegen.render.job import Job, JobKind, Product
from sitegen.render.job_runner import JobRunner
from sitegen.render.snapshot import Snapshot
from sitegen.sources.hashing import digest_of

# A job with more inputs than this does not list them, and is checked after every change instead.
_MOST_INPUTS = 256


class Task(NamedTuple):
    """A stale job, why it is stale, and a base of dependencies that may still suit it."""

    job: Job
    reason: Reason
    earlier_base: str


class Finished(NamedTuple):
    """A task's result. `receipt` is the destination's, and `polled` has what it saw of each polled input."""

    result: JobResult
    receipt: Any
    polled: dict[Input, str]
    timings: Counter[tuple[str, str]] | None


class TaskRunner:
    """Runs the tasks of one snapshot in one process, and gives their outputs to the destination."""

    def __init__(
        self, snapshot: Snapshot, destination: Destination, bases: dict[str, str], profile: bool
    ) -> None:
        self._jobs = JobRunner(snapshot, profile)
        self._snapshot, self._destination = snapshot, destination
        self._packers: dict[JobKind, Packer] = defaultdict(lambda: Packer(bases))

    def __call__(self, tasks: Sequence[Task]) -> list[Finished]:
        ready = in_groups(tasks, self._read_ahead) if len(tasks) > 1 else tasks
        outcomes = in_groups((self._jobs.run(task.job) for task in ready), _size_of)
        with watching_conversions():
            return [self._finish(task, outcome) for task, outcome in zip(tasks, outcomes, strict=True)]

    def _read_ahead(self, task: Task) -> int:
        """Fetches what the job is almost sure to read, and gives its size."""
        job, page = task.job, self._snapshot.site.pages.get(task.job.subject)
        if page and job.kind == "body" and page.body is None:
            return self._snapshot.sources.read_ahead(page.source)
        if page and job.kind == "page" and not job.detail:
            return self._snapshot.read_body_ahead(page.id)
        return 0

    def _finish(self, task: Task, outcome: Outcome) -> Finished:
        job = task.job
        made, diagnostics, digest, receipt, product = outcome.made, outcome.diagnostics, "", None, None
        if not job.is_output:
            # A failed job leaves an empty product, so that those that need it still report their own errors.
            product = made if isinstance(made, Product) else Product()
            digest = digest_of(product.meta.encode() or product.data)
        elif made is not None and not isinstance(made, Product):
            digest = digest_of(made) if isinstance(made, bytes) else made.digest
            try:
                receipt = self._destination.put(job, made, digest)
            except SiteError as error:
                digest, diagnostics = "", (*diagnostics, *error.diagnostics)
        packed = self._packers[job.kind].pack(outcome.dependencies, task.earlier_base)
        inputs = set(map(outcome.inputs.__getitem__, packed.added))
        listed = encode_inputs([*(inputs if len(inputs) <= _MOST_INPUTS else [ANYTHING]), *outcome.polled])
        record = JobRecord(job, digest, packed.base, listed, Reports.of(diagnostics, outcome.requests))
        stored = StoredDependencies(encode_reason(task.reason), joined(packed.added), joined(packed.removed))
        return Finished(
            JobResult(record, stored, packed.new_base, product), receipt, outcome.polled, self._take_timings()
        )

    def _take_timings(self) -> Counter[tuple[str, str]] | None:
        if not self._jobs.timings:
            return None
        timings = self._jobs.timings.copy()
        self._jobs.timings.clear()
        return timings


def _size_of(outcome: Outcome) -> int:
    made = outcome.made
    return len(made.data if isinstance(made, Product) else made if isinstance(made, bytes) else b"")
