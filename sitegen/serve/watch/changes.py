"""Gathers file events into batches, waiting no longer than it takes to be sure that a save is complete."""

import os
import threading
import time
from typing import NamedTuple

# Seconds of silence to wait for after an event.
SETTLED = 0.003  # the file is whole: closed after writing, or moved into place
UNSETTLED = 0.15  # it is open, empty or gone: an editor may be half way through saving it
BURST = 0.1  # many files are changing, as in a checkout

_BURST_FILES = 8
_BURST_GAP = 0.05
_LONGEST_WAIT = 2.0


class Batch(NamedTuple):
    """Files that changed together. `complete` is false when more may have changed than `paths` says."""

    paths: frozenset[str]
    complete: bool


class ChangeQueue:
    """The changes that have not been built. Filled by the watcher's threads, and emptied by the main one."""

    def __init__(self) -> None:
        self._arrival = threading.Condition()
        self._waits: dict[str, float] = {}
        self._created: set[str] = set()
        self._complete = True
        # Outlives a batch, so that a checkout is known for one even if each build keeps up with it.
        self._recent: set[str] = set()
        self._first = self._last = 0.0
        self._is_woken = False

    @property
    def is_pending(self) -> bool:
        return bool(self._waits) or not self._complete

    def wake(self) -> None:
        """Ends the wait of `take`, now or when it is next called."""
        with self._arrival:
            self._is_woken = True
            self._arrival.notify()

    def add(self, path: str, wait: float | None, *, created: bool = False) -> None:
        """Notes a changed file. With no `wait`, the event says nothing of whether the file is whole."""
        with self._arrival:
            self._note_arrival()
            if created and path not in self._waits:
                self._created.add(path)
            self._waits[path] = self._waits.get(path, SETTLED) if wait is None else wait
            if len(self._recent) <= _BURST_FILES:
                self._recent.add(path)

    def add_unknown(self) -> None:
        with self._arrival:
            self._note_arrival()
            self._complete = False

    def arrive_within(self, seconds: float) -> bool:
        with self._arrival:
            return self._arrival.wait_for(lambda: self.is_pending, seconds)

    def take(self, timeout: float) -> Batch | None:
        """The next batch once it has settled, or None if nothing changes within `timeout`."""
        with self._arrival:
            self._arrival.wait_for(lambda: self.is_pending or self._is_woken, timeout)
            self._is_woken = False
            if not self.is_pending:
                return None
            while (left := self._seconds_left()) > 0:
                self._arrival.wait(left)
            batch = Batch(frozenset(self._waits), self._complete)
            self._waits, self._created, self._complete = {}, set(), True
            return batch

    def _note_arrival(self) -> None:
        now = time.monotonic()
        if not self.is_pending:
            self._first = now
        if now - self._last > _BURST_GAP:
            self._recent.clear()
        self._last = now
        self._arrival.notify()

    def _seconds_left(self) -> float:
        if not self._complete or max(len(self._recent), len(self._waits)) > _BURST_FILES:
            silence = BURST
        else:
            silence = max(map(self._silence_after, self._waits))
        return min(self._last + silence, self._first + _LONGEST_WAIT) - time.monotonic()

    def _silence_after(self, path: str) -> float:
        try:
            return self._waits[path] if os.stat(path).st_size else UNSETTLED
        except OSError:
            # A file that came and went within the batch was a temporary one.
            return SETTLED if path in self._created else UNSETTLED
