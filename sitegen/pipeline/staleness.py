"""Finds the jobs whose reads would now get another answer."""

from collections.abc import Collection, Iterator, Mapping

from sitegen.pipeline.cache.database import CacheDamaged
from sitegen.pipeline.cache.store import Cache, Reads, State, lines_of
from sitegen.render.dependencies.queries import DependencyTracker
from sitegen.render.job import Job

NEW = "new"
# Past this many suspects it is quicker to check every read than to search for each.
_MOST_SUSPECTS = 24


class Staleness:
    """`suspects` are mentions: no read without one of them can have changed. None suspects every read."""

    def __init__(
        self,
        cache: Cache,
        facts: DependencyTracker,
        bases: Mapping[str, bytes],
        suspects: Collection[str] | None,
    ) -> None:
        self._cache, self._facts, self._bases = cache, facts, bases
        self._suspects = suspects if suspects is not None and len(suspects) <= _MOST_SUSPECTS else None
        self._same_shape = suspects is not None
        self._verdicts: dict[str, bool] = {}

    def reasons(
        self, stage: int, jobs: Mapping[str, Job], states: Mapping[str, State], are_known: bool
    ) -> dict[str, str]:
        """For each job that must run: NEW, or the read that changed. `are_known` says that none is new."""
        new = () if are_known else (key for key, job in jobs.items() if states.get(key, ())[:4] != job)
        reasons = dict.fromkeys(new, NEW)
        if len(reasons) == len(jobs):
            return reasons
        reasons.update(self._changed_in_bases([states[key] for key in jobs if key not in reasons]))
        for key, lines in self._own_reads(stage):
            is_open = key in jobs and key not in reasons
            if is_open and (line := next(filter(self._has_changed, lines_of(lines)), "")):
                reasons[key] = line
        return reasons

    def _changed_in_bases(self, states: list[State]) -> Iterator[tuple[str, str]]:
        """Each job that has a changed read among those that it shares, with that read."""
        bases = {state.base for state in states}
        changes = {base: list(filter(self._has_changed, self._base(base))) for base in bases}
        if not any(changes.values()):
            return
        for state in states:
            changed = changes[state.base]
            if changed and (line := _first_kept(changed, self._cache.reads_of(state.key))):
                yield state.key, line

    def _own_reads(self, stage: int) -> Iterator[tuple[str, bytes | None]]:
        if self._same_shape:
            return self._cache.volatile_reads(stage, self._suspects)
        return self._cache.added_reads(stage)

    def _base(self, name: str) -> list[str]:
        if name and name not in self._bases:
            raise CacheDamaged
        return lines_of(self._bases.get(name))

    def _has_changed(self, line: str) -> bool:
        verdict = self._verdicts.get(line)
        if verdict is None:
            is_suspect = self._suspects is None or any(word in line for word in self._suspects)
            verdict = self._verdicts[line] = is_suspect and not self._facts.holds(line)
        return verdict


def _first_kept(lines: list[str], reads: Reads) -> str:
    removed = set(lines_of(reads.removed))
    return next((line for line in lines if line not in removed), "")
