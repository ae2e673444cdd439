"""The loop behind `serve`: saves come first, then requests, and then the rest of the site."""

import gc
import os
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from sitegen.diagnostics import Diagnostic
from sitegen.garbage import collection_paused, collection_resumed
from sitegen.pipeline import Report
from sitegen.serve.preview.preview import NotKnownYet, Preview
from sitegen.serve.tabs import Tabs
from sitegen.serve.watch.changes import SETTLED, Batch
from sitegen.serve.watch.monitor import EVERYTHING, SiteMonitor

Result = TypeVar("Result")

# After a save, the browsers get this long to reload before the rest of the site takes the processor.
_HEAD_START = 0.05
# Each scan leaves the last revision behind, in cycles that are too old for Python to look at soon.
_SCANS_BETWEEN_COLLECTIONS = 8


class Listener(Protocol):
    """What prints a session's warnings, errors and reports."""

    def warn(self, text: str) -> None: ...

    def found(self, errors: tuple[Diagnostic, ...]) -> None:
        """These errors were found, and the rest of the site has not been looked at yet."""

    def finished(self, report: Report) -> None:
        """The whole site is up to date."""


class _Interrupted(BaseException):
    """Cancels a long job, because there has been a save."""


class Session:
    """The loop that scans after each save, answers requests, and renders the rest when idle.

    It runs on the calling thread, which alone uses the preview. Other threads `submit` their work to it.
    """

    def __init__(self, preview: Preview, listener: Listener) -> None:
        self.preview, self._listener = preview, listener
        preview.checkpoint = self._checkpoint
        self.tabs = Tabs(preview)
        self._monitor = SiteMonitor(lambda: preview.watchlist, listener.warn, self._answer_without_site)
        self._requests: deque[tuple[Callable[[], Any], Future[Any]]] = deque()
        self._waiting: list[tuple[Callable[[], Any], Future[Any]]] = []  # for what is not known yet
        self._saved_at = time.monotonic()
        self._uncollected_scans = 0
        self._has_unreported_save = True
        self._last_report = Report()

    def submit(self, request: Callable[[], Result]) -> "Future[Result]":
        """Has the function called on the session's thread, ahead of all other work. Safe from any thread."""
        future: Future[Result] = Future()
        future.set_running_or_notify_cancel()  # Nothing can cancel it now, so it always takes a result.
        self._requests.append((request, future))
        self._monitor.changes.wake()
        return future

    def run(self) -> None:
        """Runs until `stop`. The preview's first `update` comes before any thread, so that it can fork."""
        try:
            self._answer_until(time.monotonic() + _HEAD_START)
            self._monitor.follow()
            self._rescan(EVERYTHING)  # catches what changed before the watches were there
            with collection_paused():  # but for idle work, so that no save waits for it
                while not self._monitor.is_stopped:
                    self._do_next()
        finally:
            self._monitor.close()

    def stop(self) -> None:
        self._monitor.stop()

    def _do_next(self) -> None:
        is_idle = self.preview.report is not None
        wait = float("inf") if is_idle else max(self._saved_at + _HEAD_START - time.monotonic(), 0)
        if batch := self._monitor.next_batch(0 if self._requests else wait):
            self._rescan(batch)
            # These do not wait for the next save too: some file may be changing all the time.
            for _ in range(len(self._requests)):
                self._answer()
        elif self._requests:
            self._answer()
        elif not (is_idle or wait):
            self._work_on_the_rest()

    def _rescan(self, batch: Batch) -> None:
        self._saved_at, self._has_unreported_save = (
            time.monotonic(),
            self._has_unreported_save or bool(batch.paths),
        )
        self._uncollected_scans += 1
        stylesheets = self.tabs.stylesheet_digests()
        self.preview.update(batch.paths if batch.complete else None)
        self._monitor.expect(self.preview.next_due, self.preview.folder, ())
        self.tabs.after_save(stylesheets, is_edit=bool(batch.paths))
        self._retry_waiting()
        self._rescan_if_outdated()

    def _answer(self) -> None:
        request, future = self._requests.popleft()
        try:
            if self.preview.has_lost_folder:  # The next scan makes it again.
                self._monitor.changes.add_unknown()
                raise NotKnownYet
            future.set_result(request())
        except NotKnownYet:
            self._waiting.append((request, future))
        except Exception as error:  # A bug ends that request, whose handler logs it, and not the server.
            future.set_exception(error)
        self.tabs.show_errors()
        self._rescan_if_outdated()

    def _answer_until(self, deadline: float) -> None:
        while (left := deadline - time.monotonic()) > 0:
            self._monitor.changes.take(left)
            while self._requests:
                self._answer()

    def _work_on_the_rest(self) -> None:
        """Runs jobs until something more urgent comes, the first error is found, or all are done."""
        if self._uncollected_scans >= _SCANS_BETWEEN_COLLECTIONS:
            self._uncollected_scans = 0
            gc.collect()
        preview, had_failures = self.preview, self.preview.has_failed_jobs
        if errors := preview.errors:
            self._listener.found(errors)
        with suppress(_Interrupted), collection_resumed():
            while not (preview.report or self._is_needed or preview.has_failed_jobs != had_failures):
                preview.step()
        if self._rescan_if_outdated():
            return
        self.tabs.show_errors()
        if preview.report:
            self._report(replace(preview.report, seconds=time.monotonic() - self._saved_at))

    def _report(self, report: Report) -> None:
        self._monitor.expect(self.preview.next_due, self.preview.folder, report.diagnostics)
        self._retry_waiting()
        if self._has_unreported_save or report.is_news_after(self._last_report):
            self._has_unreported_save, self._last_report = False, report
            self._listener.finished(report)

    @property
    def _is_needed(self) -> bool:
        return bool(self._requests) or self._monitor.changes.is_pending or self._monitor.is_stopped

    def _checkpoint(self) -> None:
        while self._requests and not self._monitor.changes.is_pending:
            self._answer()
        # Not for a request that has just come: only a scan starts the cancelled work again.
        if self._monitor.changes.is_pending or self._monitor.is_stopped:
            raise _Interrupted

    def _answer_without_site(self) -> None:
        self._retry_waiting()
        if self._requests:
            self.preview.block(Diagnostic("error", "the site's folder is gone; waiting for it to come back"))
        while self._requests:
            self._answer()

    def _retry_waiting(self) -> None:
        self._requests.extend(self._waiting)
        self._waiting.clear()

    def _rescan_if_outdated(self) -> bool:
        """Queues the sources that a job found changed before any event came. True if there are any."""
        paths = self.preview.outdated_sources()
        for path in paths:
            self._monitor.changes.add(os.path.join(self.preview.root, path), SETTLED)
        return bool(paths)
