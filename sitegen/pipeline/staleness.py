"""Decides whether a job's last result still stands."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from sitegen.pipeline.cache.records import JobRecord, lines_of
from sitegen.pipeline.cache.store import StoredJobs
from sitegen.render.dependencies.dependency import Dependency, EncodedDependency, decode_dependency
from sitegen.render.dependencies.inputs import STRUCTURE, Input
from sitegen.render.dependencies.tracker import input_of, is_current
from sitegen.render.job import Job
from sitegen.render.snapshot import Snapshot


class Change(NamedTuple):
    """A dependency that would now get another answer, and whether it is in the job's base."""

    dependency: Dependency
    is_shared: bool


class Staleness:
    """Checks the stored results of jobs against one snapshot.

    `has_any_changed` says whether one of some inputs has changed since a revision. Only the dependencies on
    such inputs are asked again.
    """

    def __init__(
        self,
        stored: StoredJobs,
        snapshot: Snapshot,
        has_any_changed: Callable[[Collection[Input], int], bool],
    ) -> None:
        self._stored, self._snapshot, self._has_any_changed = stored, snapshot, has_any_changed
        self._verdicts: dict[int, dict[EncodedDependency, bool]] = defaultdict(dict)  # by `since`
        self._changes_in_bases: dict[tuple[str, int], list[EncodedDependency]] = {}

    def change(self, record: JobRecord, since: int) -> Change | None:
        """What makes a job stale, if anything does. It was current in the revision `since`."""
        shared = self._changes_in_bases.get((record.base, since))
        if shared is None:
            base = self._stored.base(record.base)
            shared = self._changes_in_bases[record.base, since] = list(self._changed_among(base, since))
        own = self._suspects(record, since)
        return (
            next(self._changed_dependencies(record.job, shared, own, since), None) if shared or own else None
        )

    def _suspects(self, record: JobRecord, since: int) -> list[EncodedDependency]:
        """The job's own dependencies, or those of them that may have changed."""
        inputs, suspects = record.inputs, []
        if STRUCTURE in inputs:
            inputs.remove(STRUCTURE)
            if self._has_any_changed([STRUCTURE], since):
                suspects += self._stored.structural(record.job)
        if self._has_any_changed(inputs, since):
            suspects += lines_of(self._stored.dependencies(record.job).added)
        return suspects

    def _changed_dependencies(
        self, job: Job, shared: list[EncodedDependency], own: list[EncodedDependency], since: int
    ) -> Iterator[Change]:
        removed = set(lines_of(self._stored.dependencies(job).removed)) if shared else ()
        yield from (Change(decode_dependency(each), True) for each in shared if each not in removed)
        yield from (Change(decode_dependency(each), False) for each in self._changed_among(own, since))

    def _changed_among(
        self, dependencies: Iterable[EncodedDependency], since: int
    ) -> Iterator[EncodedDependency]:
        verdicts = self._verdicts[since]
        for encoded in dependencies:
            is_changed = verdicts.get(encoded)
            if is_changed is None:
                is_suspect = self._has_any_changed((input_of(encoded),), since)
                is_changed = verdicts[encoded] = is_suspect and not is_current(encoded, self._snapshot)
            if is_changed:
                yield encoded
