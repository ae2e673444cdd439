"""When each input last changed, and when each job was last found to be current."""

from collections.abc import Collection, Iterable, Mapping
from datetime import datetime

from sitegen.pipeline.cache.records import JobRecord
from sitegen.render.dependencies import inputs
from sitegen.render.dependencies.inputs import ANYTHING, ASSETS, SETUP, Input
from sitegen.render.job import Job
from sitegen.sources.hashing import fingerprint

_UNKNOWN = ""


class Revisions:
    """Numbers the scans of one process. Revision 0 is the site as the cache had it at the start.

    `polled` has a fingerprint of each input that jobs have read and no scan would see change.
    """

    def __init__(self, polled: Mapping[Input, str]) -> None:
        self._number = 0
        self._changed: dict[Input, int] = {}
        self._verified: dict[str, int] = {}
        self.polled = dict(polled)

    def advance(self, dirty: Iterable[Input]) -> None:
        """Starts a revision in which these inputs have changed."""
        self._number += 1
        for each in (*dirty, ANYTHING):
            self.mark_changed(each)

    def mark_changed(self, changed: Input) -> None:
        self._changed[changed] = self._number

    def mark_changed_pages(self, before: Mapping[str, int], after: Mapping[str, int]) -> None:
        """Takes the version of each page, by its id, before and after a change of the structure."""
        for page_id, _ in before.items() ^ after.items():
            self.mark_changed(inputs.page(page_id))
            self.mark_changed(inputs.body(page_id))

    def has_any_changed(self, among: Collection[Input], since: int) -> bool:
        changed = self._changed
        if changed.get(SETUP, 0) > since:
            return True
        if changed.keys().isdisjoint(among):
            return False
        return any(changed[each] > since for each in changed.keys() & among)

    def mark_verified(self, job: Job) -> None:
        self._verified[job.key] = self._number

    def verified_at(self, job: Job) -> int:
        return self._verified.get(job.key, 0)

    def poll(self, root: str, now: datetime) -> set[Input]:
        """Looks at the polled inputs again, and gives the inputs that are dirty because of them."""
        before = self.polled
        self.polled = {each: fingerprint(inputs.poll(each, root, now)) for each in before}
        dirty = {each for each, seen in self.polled.items() if seen != before[each]}
        # A stylesheet may import an external file.
        return dirty | {ASSETS for each in dirty if inputs.is_external(each)}

    def watch(self, polled: Input, seen: str) -> None:
        """Notes what a job saw. If that is not what the scan saw, the next scan counts it as a change."""
        if self.polled.setdefault(polled, seen) != seen:
            self.polled[polled] = _UNKNOWN

    def keep_only(self, records: Mapping[str, JobRecord]) -> None:
        """Forgets every other job, and stops polling the inputs that only those had."""
        if len(self._verified) > len(records):
            self._verified = {key: revision for key, revision in self._verified.items() if key in records}
        if self.polled:
            used = {each for record in records.values() for each in record.inputs}
            self.polled = {each: seen for each, seen in self.polled.items() if each in used}
