"""When each input last changed, and when each job was last found to be current."""

from collections.abc import Collection, Iterable, Mapping
from datetime import datetime

from sitegen.render.dependencies.inputs import ANYTHING, ASSETS, Input, poll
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

    def changed_at(self, input_: Input) -> int:
        return self._changed.get(input_, 0)

    def mark_verified(self, job: Job) -> None:
        self._verified[job.key] = self._number

    def verified_at(self, job: Job) -> int:
        return self._verified.get(job.key, 0)

    def poll(self, root: str, now: datetime) -> set[Input]:
        """Looks at the polled inputs again, and gives the inputs that are dirty because of them."""
        before, self.polled = self.polled, {each: fingerprint(poll(each, root, now)) for each in self.polled}
        dirty = {each for each, seen in self.polled.items() if seen != before[each]}
        # A stylesheet may import an external file.
        return dirty | {ASSETS for each in dirty if each.kind == "external"}

    def watch(self, polled: Input, seen: str) -> None:
        """Notes what a job saw. If that is not what the scan saw, the next scan counts it as a change."""
        if self.polled.setdefault(polled, seen) != seen:
            self.polled[polled] = _UNKNOWN

    def keep_only(self, keys: Collection[str], inputs: Collection[Input]) -> None:
        """Forgets the jobs, and stops polling the inputs, that the site no longer has."""
        self._verified = {key: revision for key, revision in self._verified.items() if key in keys}
        self.polled = {each: seen for each, seen in self.polled.items() if each in inputs}
