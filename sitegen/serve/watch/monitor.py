"""Says when a site has to be scanned again: after a save, and for the reasons that no file event tells."""

import math
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from sitegen.diagnostics import Diagnostic
from sitegen.serve.watch.changes import Batch, ChangeQueue
from sitegen.serve.watch.file_events import FileWatcher
from sitegen.sources.watchlist import Watchlist

# How often to look for what no event tells: a post falling due, a moved site, a deleted output.
TICK_SECONDS = 0.5
EVERYTHING = Batch(frozenset(), complete=False)
_FILE_FAULTS = ("cannot read the file:", "cannot read this:", "cannot write:")


class SiteMonitor:
    """The batches of changes to one site. `watchlist` gives the places to watch, as they are at that time.

    `while_gone` is called on each tick of a wait for the site's folder to come back.
    """

    def __init__(
        self,
        watchlist: Callable[[], Watchlist],
        warn: Callable[[str], None],
        while_gone: Callable[[], None] = lambda: None,
    ) -> None:
        self._watchlist, self._warn, self._while_gone = watchlist, warn, while_gone
        self.changes = ChangeQueue()
        self._watcher = FileWatcher(self.changes, lambda path: watchlist().is_source(path), warn)
        self._next_tick = 0.0
        self._due: float | None = None
        self._last_due: float | None = None
        self._output: Path | None = None
        self._retry_at = math.inf
        self._retry_pause = TICK_SECONDS
        self.is_stopped = False

    def follow(self) -> bool:
        """Brings the watches up to date. True if they had to change, and so may have missed something."""
        return self._watcher.follow(self._watchlist().folders())

    def next_batch(self, timeout: float = math.inf) -> Batch | None:
        """The next changes, or None if there are none within the timeout or a tick, or the queue is woken."""
        if not self.changes.is_pending and time.monotonic() >= self._next_tick:
            self._next_tick = time.monotonic() + TICK_SECONDS
            if (
                self.follow()
                or self._falls_due()
                or self._has_lost_output()
                or time.monotonic() >= self._retry_at
            ):
                self.changes.add_unknown()
        batch = self.changes.take(min(timeout, TICK_SECONDS))
        if batch and self._waited_for_site():
            self.changes.add_unknown()
            return None
        if batch and batch.paths:
            self._retry_pause = TICK_SECONDS
        if batch and not batch.complete:
            self.follow()
        return batch

    def expect(self, due: float | None, output: Path, diagnostics: Iterable[Diagnostic]) -> None:
        """Notes how a build ended.

        No event tells that another program has let go of a file, so that is retried.
        """
        self._due, self._output = due, output if output.is_dir() else None
        is_blocked = any(each.message.startswith(_FILE_FAULTS) for each in diagnostics)
        self._retry_at = time.monotonic() + self._retry_pause if is_blocked else math.inf
        self._retry_pause = self._retry_pause * 2 if is_blocked else TICK_SECONDS

    def stop(self) -> None:
        """Ends the waiting. Any thread may call this."""
        self.is_stopped = True
        self.changes.wake()

    def close(self) -> None:
        self._watcher.close()

    def _waited_for_site(self) -> bool:
        """Waits while the site's folder is missing, and says whether it was.

        A build would make the folder again, in the way of whatever is replacing it.
        """
        root = Path(self._watchlist().root)
        if root.is_dir():
            return False
        self._warn(f"{root} is gone; waiting for it to come back")
        while not (self.is_stopped or root.is_dir()):
            self._while_gone()
            time.sleep(TICK_SECONDS)
        return True

    def _falls_due(self) -> bool:
        # Once for each time: a build whose clock is pinned would name the same one for ever.
        if self._due is None or self._due == self._last_due or time.time() < self._due:
            return False
        self._last_due = self._due
        return True

    def _has_lost_output(self) -> bool:
        return self._output is not None and not self._output.is_dir()
