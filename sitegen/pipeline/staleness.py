"""Decides whether a job's last result still stands."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from sitegen.pipeline.cache.records import JobRecord, lines_of
from sitegen.pipeline.cache.store import StoredJobs
from sitegen.render.dependencies.dependency import Dependency, EncodedDependency, decode_dependency
from sitegen.render.dependencies.inputs import STRUCTURE, Input
from sitegen.render.dependencies.tracker import input_of, is_current
from sitegen.render.job import Job
from sitegen.render.snapshot import Snapshot


class Staleness:
    """Checks the stored results of jobs against one snapshot.

    `has_changed` says whether an input has changed since a revision. Only the dependencies on such inputs are
    asked again.
    """

    def __init__(
        self, stored: StoredJobs, snapshot: Snapshot, has_changed: Callable[[Input, int], bool]
    ) -> None:
        self._stored, self._snapshot, self._has_changed = stored, snapshot, has_changed
        self._verdicts: dict[int, dict[EncodedDependency, bool]] = defaultdict(dict)  # by `since`
        self._changes_in_bases: dict[tuple[str, int], list[EncodedDependency]] = {}

    def may_be_stale(self, record: JobRecord, since: int) -> bool:
        """A quick test, for a job that was current in the revision `since`."""
        # Not any(): asking about a body brings its job up to date, and each one's requests have to be known.
        return self._has_changed(STRUCTURE, since) or True in [
            self._has_changed(each, since) for each in record.inputs
        ]

    def changed_dependency(self, job: Job, base: str, since: int) -> Dependency | None:
        changed = next(self._changed_dependencies(job, base, since), None)
        return decode_dependency(changed) if changed else None

    def _changed_dependencies(self, job: Job, base: str, since: int) -> Iterator[EncodedDependency]:
        stored = self._stored.dependencies(job)
        if (base, since) not in self._changes_in_bases:
            self._changes_in_bases[base, since] = list(self._changed_among(self._stored.base(base), since))
        if shared := self._changes_in_bases[base, since]:
            removed = set(lines_of(stored.removed))
            yield from (dependency for dependency in shared if dependency not in removed)
        yield from self._changed_among(lines_of(stored.added), since)

    def _changed_among(
        self, dependencies: Iterable[EncodedDependency], since: int
    ) -> Iterator[EncodedDependency]:
        is_restructured, verdicts = self._has_changed(STRUCTURE, since), self._verdicts[since]
        for encoded in dependencies:
            is_changed = verdicts.get(encoded)
            if is_changed is None:
                is_suspect = is_restructured or self._has_changed(input_of(encoded), since)
                is_changed = verdicts[encoded] = is_suspect and not is_current(encoded, self._snapshot)
            if is_changed:
                yield encoded
