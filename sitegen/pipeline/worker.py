"""What a worker process does with a batch of tasks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from sitegen.pipeline.cache.database import Database
from sitegen.pipeline.cache.store import StoredJobs
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.index import IndexInputs, index
from sitegen.pipeline.task_runner import Finished, Task, TaskRunner
from sitegen.render.runtime import Runtime
from sitegen.render.snapshot import Snapshot
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.setup import load_plugins
from sitegen.sources.tree import SourceTree


class _StoredResults:
    """The products of earlier stages, as a worker reads them."""

    def __init__(self, stored: StoredJobs) -> None:
        self.data, self.meta, self.links = stored.data, stored.meta, stored.links

    def output_digest(self, key: str) -> str:
        raise NotImplementedError("a job that reads outputs runs in the main process")

    output_file = output_digest


@dataclass(eq=False, repr=False)
class Worker:
    """What each worker process is given. A forked one shares the snapshot, and a spawned one makes its own.

    The compiled stylesheets come with the snapshot, and not from the cache: a body may need one, and a worker
    cannot read that table while the main process is storing other bodies in it.
    """

    snapshot: Snapshot
    index_inputs: IndexInputs
    database: str
    destination: Destination
    bases: dict[str, str]
    profile: bool
    _runner: TaskRunner | None = field(default=None, init=False)
    _sees_bodies: bool = field(default=False, init=False)

    def __call__(self, tasks: Sequence[Task]) -> list[Finished]:
        # A connection shows the cache as it was when it was opened, so outputs need a new one.
        if self._runner is None or self._sees_bodies != tasks[0].job.is_output:
            self._sees_bodies = tasks[0].job.is_output
            results = _StoredResults(StoredJobs(Database.for_worker(self.database)))
            snapshot = replace(self.snapshot, results=results, runtime=Runtime())
            self._runner = TaskRunner(snapshot, self.destination, self.bases, self.profile)
        return self._runner(tasks)

    def __reduce__(self) -> tuple[Callable[..., "Worker"], tuple[Any, ...]]:
        # Pages refer to each other too deeply to pickle, and plugins are code.
        snapshot = self.snapshot
        rest = (self.index_inputs, self.database, self.destination, self.bases, self.profile)
        return _spawned, (snapshot.sources, snapshot.time.timestamp(), snapshot.stylesheets, *rest)


def _spawned(
    sources: SourceTree, time: float, stylesheets: dict[str, str], inputs: IndexInputs, *rest: Any
) -> Worker:
    indexed, plugins = index(sources, inputs), load_plugins(sources.root, sources.settings)
    snapshot = Snapshot(
        sources,
        indexed.site,
        TemplateEnvironment(sources, plugins),
        plugins,
        indexed.plan.copied,
        indexed.i18n_records,
        datetime.fromtimestamp(time, sources.settings.zone),
        _StoredResults(StoredJobs(Database.in_memory())),
        stylesheets,
        Runtime(),
    )
    return Worker(snapshot, inputs, *rest)
