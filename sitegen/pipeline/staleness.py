"""Decides whether a job's last result still stands."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from sitegen.pipeline.cache.records import JobRecord, PagesRead, lines_of
from sitegen.pipeline.cache.store import StoredJobs
from sitegen.render.dependencies.dependency import Dependency, EncodedDependency, decode_dependency
from sitegen.render.dependencies.inputs import SETUP, STRUCTURE, Input
from sitegen.render.dependencies.tracker import input_of, is_current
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

    def changed_dependency(self, record: JobRecord, since: int) -> Dependency | None:
        """A reason to run a job that was current in the revision `since`, if there is one."""
        changed = next(self._changed_dependencies(record, since), None)
        return decode_dependency(changed) if changed else None

    def _changed_dependencies(self, record: JobRecord, since: int) -> Iterator[EncodedDependency]:
        # Not any(): asking about a body brings its job up to date, and each one's requests have to be known.
        is_touched = True in [self._has_changed(each, since) for each in record.inputs]
        if not (is_touched or self._has_changed(STRUCTURE, since)):
            return
        if shared := self._changed_in_base(record.base, since):
            removed = set(lines_of(self._stored.dependencies(record.job).removed))
            yield from (dependency for dependency in shared if dependency not in removed)
        # After a new page or a change of front matter, one comparison stands for all the local dependencies.
        locals_are_current = not is_touched and self._pages_are_current(record.pages, since)
        if record.pages.nonlocal_count or not locals_are_current:
            stored = self._stored.dependencies(record.job)
            yield from self._changed_among(lines_of(stored.others), since)
            yield from self._changed_among(() if locals_are_current else lines_of(stored.local), since)

    def _pages_are_current(self, pages: PagesRead, since: int) -> bool:
        if self._has_changed(SETUP, since):
            return False
        ids = pages.ids.split("\n") if pages.ids else []
        return self._snapshot.fingerprints.of_pages(ids) == pages.fingerprint

    def _changed_in_base(self, base: str, since: int) -> list[EncodedDependency]:
        if (base, since) not in self._changes_in_bases:
            self._changes_in_bases[base, since] = list(self._changed_among(self._stored.base(base), since))
        return self._changes_in_bases[base, since]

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
