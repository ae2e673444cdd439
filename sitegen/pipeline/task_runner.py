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
from sitegen.render.dependencies.inputs import ANYTHING, STRUCTURE, Input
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
        self._destination = destination
        self._packers: dict[JobKind, Packer] = defaultdict(lambda: Packer(bases))

    def __call__(self, tasks: Sequence[Task]) -> list[Finished]:
        jobs = [task.job for task in tasks]
        if len(jobs) > 1:
            ready = in_groups(map(self._jobs.read_ahead, jobs), lambda answer: answer.size)
            outcomes = map(self._jobs.run, jobs, ready)
        else:
            outcomes = map(self._jobs.run, jobs)
        with watching_conversions():
            return list(map(self._finish, tasks, in_groups(outcomes, _size_of)))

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
        structural = packed.added & outcome.structural
        added = packed.added - structural if structural else packed.added
        if len(inputs) > _MOST_INPUTS:
            inputs = {ANYTHING, *inputs.intersection([STRUCTURE])}
        reports = Reports.of(diagnostics, outcome.requests)
        record = JobRecord(job, digest, packed.base, encode_inputs([*inputs, *outcome.polled]), reports)
        stored = StoredDependencies(encode_reason(task.reason), joined(added), joined(packed.removed))
        result = JobResult(record, stored, joined(structural), packed.new_base, product)
        return Finished(result, receipt, outcome.polled, self._take_timings())

    def _take_timings(self) -> Counter[tuple[str, str]] | None:
        if not self._jobs.timings:
            return None
        timings = self._jobs.timings.copy()
        self._jobs.timings.clear()
        return timings


def _size_of(outcome: Outcome) -> int:
    made = outcome.made
    return len(made.data if isinstance(made, Product) else made if isinstance(made, bytes) else b"")
