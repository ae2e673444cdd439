"""Runs stale jobs and turns their outcomes into what the cache stores, in the main process or in a worker."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple

from sitegen.content.markdown.time_limit import watching_conversions
from sitegen.diagnostics import SiteError
from sitegen.pipeline.cache.database import Database
from sitegen.pipeline.cache.records import (
    JobRecord,
    Reason,
    Reports,
    StoredDependencies,
    encode,
    encode_reason,
)
from sitegen.pipeline.cache.sharing import Packed, Packer
from sitegen.pipeline.cache.store import JobResult, Products
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.index import IndexInputs, index
from sitegen.render.dependencies.dependency import Dependency
from sitegen.render.dependencies.inputs import ANYTHING, STRUCTURE, Input
from sitegen.render.dependencies.tracker import input_of
from sitegen.render.job import Job, Product
from sitegen.render.running import JobRunner
from sitegen.render.runtime import Runtime
from sitegen.render.snapshot import Snapshot
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.hashing import digest_of
from sitegen.sources.setup import load_plugins
from sitegen.sources.tree import SourceTree

# A job that shows more bodies than this is checked after every change, which keeps its record small.
_MOST_BODIES = 64


class Task(NamedTuple):
    """A stale job, why it is stale, and the base of dependencies that it had."""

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
        self._packer = Packer(bases)
        self._inputs_of_bases: dict[str, dict[Input, str]] = {}

    def __call__(self, tasks: Sequence[Task]) -> list[Finished]:
        with watching_conversions():
            return [self._run(task) for task in tasks]

    def _run(self, task: Task) -> Finished:
        job, outcome = task.job, self._jobs.run(task.job)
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
        packed = self._packer.pack(outcome.dependencies, job.kind, task.earlier_base)
        seen = self._inputs(packed)
        record = JobRecord(
            job, digest, packed.base, _condensed(seen), Reports.of(diagnostics, outcome.requests)
        )
        stored = StoredDependencies(
            encode_reason(task.reason), encode([*packed.added]), encode([*packed.removed])
        )
        polled = {each: answer for each, answer in seen.items() if each.is_polled}
        return Finished(
            JobResult(record, stored, packed.new_base, product), receipt, polled, self._take_timings()
        )

    def _inputs(self, packed: Packed) -> dict[Input, str]:
        if packed.removed and any(input_of(each) != STRUCTURE for each in packed.removed):
            return _inputs_of(packed.shared - packed.removed) | _inputs_of(packed.added)
        if packed.base not in self._inputs_of_bases:
            self._inputs_of_bases[packed.base] = _inputs_of(packed.shared)
        return self._inputs_of_bases[packed.base] | _inputs_of(packed.added)

    def _take_timings(self) -> Counter[tuple[str, str]] | None:
        if not self._jobs.timings:
            return None
        timings = self._jobs.timings.copy()
        self._jobs.timings.clear()
        return timings


def _inputs_of(dependencies: Iterable[Dependency]) -> dict[Input, str]:
    """Each input but the structure, which all jobs have, with the fingerprint of a dependency on it."""
    found = {input_of(dependency): dependency.fingerprint for dependency in dependencies}
    found.pop(STRUCTURE, None)
    return found


def _condensed(inputs: dict[Input, str]) -> tuple[Input, ...]:
    if len(inputs) <= _MOST_BODIES:
        return tuple(inputs)
    return (ANYTHING, *(each for each in inputs if each.kind != "body"))


class _StoredResults:
    """The products of earlier stages, as a worker reads them. It connects when it first needs one."""

    def __init__(self, database: str) -> None:
        self._database = database
        self._opened: Products | None = None

    @property
    def _products(self) -> Products:
        self._opened = self._opened or Products(Database.for_worker(self._database))
        return self._opened

    def data(self, job: Job) -> bytes:
        return self._products.data(job)

    def meta(self, job: Job) -> str:
        return self._products.meta(job)

    def links(self) -> Iterable[tuple[str, tuple[str, ...]]]:
        return self._products.links()

    def output_digest(self, key: str) -> str:
        raise NotImplementedError("a job that reads outputs runs in the main process")

    output_file = output_digest


@dataclass
class Worker:
    """What each worker process is given.

    A forked one shares the snapshot, and a spawned one makes its own.
    """

    snapshot: Snapshot
    index_inputs: IndexInputs
    database: str
    destination: Destination
    bases: dict[str, str]
    profile: bool
    _runner: TaskRunner | None = field(default=None, init=False)

    @classmethod
    def of(cls, snapshot: Snapshot, index_inputs: IndexInputs, database: str, *rest: Any) -> "Worker":
        """Stylesheets go along in memory, because bodies use them while the products' table is written."""
        own = replace(
            snapshot,
            results=_StoredResults(database),
            stylesheets=dict(snapshot.stylesheets),
            runtime=Runtime(),
        )
        return cls(own, index_inputs, database, *rest)

    def __call__(self, tasks: Sequence[Task]) -> list[Finished]:
        self._runner = self._runner or TaskRunner(self.snapshot, self.destination, self.bases, self.profile)
        return self._runner(tasks)

    def __reduce__(self) -> tuple[Callable[..., "Worker"], tuple[Any, ...]]:
        # Pages refer to each other too deeply to pickle, and plugins are code.
        snapshot = self.snapshot
        rest = (self.index_inputs, self.database, self.destination, self.bases, self.profile)
        return _spawned, (snapshot.sources, snapshot.time.timestamp(), snapshot.stylesheets, *rest)


def _spawned(
    sources: SourceTree,
    time: float,
    stylesheets: dict[str, str],
    inputs: IndexInputs,
    database: str,
    *rest: Any,
) -> Worker:
    indexed, plugins = index(sources, inputs), load_plugins(sources.root, sources.settings)
    snapshot = Snapshot(
        sources,
        indexed.site,
        TemplateEnvironment(sources),
        plugins,
        indexed.plan.copied,
        indexed.translations,
        datetime.fromtimestamp(time, sources.settings.zone),
        _StoredResults(database),
        stylesheets,
        Runtime(),
    )
    return Worker(snapshot, inputs, database, *rest)
