"""Decides whether a job's last result still stands."""

from collections.abc import Callable, Iterable, Iterator

from sitegen.pipeline.cache.records import Cause, JobRecord, Reason, decode_dependencies
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.revisions import Revisions
from sitegen.render.dependencies.dependency import Dependency
from sitegen.render.dependencies.inputs import STRUCTURE, Input
from sitegen.render.dependencies.tracker import input_of, is_current
from sitegen.render.job import Job
from sitegen.render.snapshot import Snapshot


class Staleness:
    """Checks jobs against one snapshot. Only a dependency whose input has changed is asked again.

    `settle` runs the jobs, if any, that decide whether an input has changed, such as a body's.
    """

    def __init__(
        self, cache: Cache, revisions: Revisions, snapshot: Snapshot, settle: Callable[[Input], None]
    ) -> None:
        self._cache, self._revisions, self._snapshot, self._settle = cache, revisions, snapshot, settle
        self._verdicts: dict[Dependency, bool] = {}
        self._changes_in_bases: dict[tuple[str, int], list[Dependency]] = {}

    def reason_to_run(self, job: Job) -> Reason | None:
        record = self._cache.jobs.get(job.key)
        if record is None or record.job != job:
            return Cause.NEW
        if record.reports.has_failed:
            return Cause.FAILED
        since = self._revisions.verified_at(job)
        if self._revisions.changed_at(STRUCTURE) <= since:
            # Every input is settled, so that the requests of the bodies that the job shows are known.
            changes = [self._has_changed(each, since) for each in record.inputs]
            if not any(changes):
                return None
        return next(self._changed_dependencies(record, since), None)

    def _changed_dependencies(self, record: JobRecord, since: int) -> Iterator[Dependency]:
        stored = self._cache.stored_dependencies(record.job)
        if (record.base, since) not in self._changes_in_bases:
            changed = self._changed_among(self._cache.base(record.base), since)
            self._changes_in_bases[record.base, since] = list(changed)
        if shared := self._changes_in_bases[record.base, since]:
            removed = set(decode_dependencies(stored.removed))
            yield from (dependency for dependency in shared if dependency not in removed)
        yield from self._changed_among(decode_dependencies(stored.added), since)

    def _changed_among(self, dependencies: Iterable[Dependency], since: int) -> Iterator[Dependency]:
        is_restructured = self._revisions.changed_at(STRUCTURE) > since
        for dependency in dependencies:
            if is_restructured or self._has_changed(input_of(dependency), since):
                if dependency not in self._verdicts:
                    self._verdicts[dependency] = is_current(dependency, self._snapshot)
                if not self._verdicts[dependency]:
                    yield dependency

    def _has_changed(self, source: Input, since: int) -> bool:
        self._settle(source)
        return self._revisions.changed_at(source) > since
