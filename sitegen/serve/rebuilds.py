"""The loop behind `serve` and `build --watch`: build, wait for a reason, build again."""

import math
import time
import traceback
from collections.abc import Callable, Generator
from pathlib import Path

from sitegen.diagnostics import Diagnostic
from sitegen.pipeline import Builder, Report
from sitegen.serve.changes import Batch, ChangeQueue
from sitegen.serve.watcher import Watcher

# How often to look for what no event tells: a post falling due, a moved site, a deleted output.
TICK_SECONDS = 0.5
_ERROR_GRACE = 0.05
_FILE_FAULTS = ("cannot read the file:", "cannot read this:", "cannot write:")
_EVERYTHING = Batch(frozenset(), complete=False)


class Rebuilds:
    """Builds on the calling thread, so that Ctrl-C interrupts a build as it does in `sitegen build`."""

    def __init__(self, builder: Builder, warn: Callable[[str], None]) -> None:
        self._site = Path(builder.root)
        self.builder = builder
        self.warn = warn
        self._changes = ChangeQueue()
        self._watcher = Watcher(self._changes, builder.is_source, warn)
        self._due: float | None = None
        self._last_due: float | None = None
        self._retry_at = math.inf
        self._retry_pause = TICK_SECONDS
        self._had_output = False
        self._building = False
        self._faulted = False
        self._stopped = False

    def reports(self, first: Report) -> Generator[Report, None, None]:
        """`first`, then each rebuild's report, until `stop` or until the generator is closed.

        The first build is the caller's, made before there is any thread, so that it can fork its workers.
        """
        try:
            shown = self._build_once(_EVERYTHING)  # catches what changed before the watches were there
            yield first
            if _is_news(shown, first):
                yield shown
            while not self._stopped:
                if batch := self._next_batch():
                    report = self._build(batch)
                    if batch.paths or _is_news(report, shown):
                        shown = report
                        yield report
        finally:
            self._watcher.close()

    def stop(self) -> None:
        self._stopped = True

    def is_outdated(self) -> bool:
        """Whether a change is being built or waits to be; safe from any thread."""
        return self._building or self._changes.arrive_within(0)

    def _next_batch(self) -> Batch | None:
        if not self._changes.arrive_within(0) and (
            self._follow() or self._falls_due() or self._lost_output() or time.monotonic() >= self._retry_at
        ):
            self._changes.add_unknown()
        batch = self._changes.take(TICK_SECONDS)
        if batch and not self._site.is_dir():
            # A build would make the folder again, in the way of whatever is replacing it.
            self.warn(f"{self._site} is gone; waiting for it to come back")
            while not (self._stopped or self._site.is_dir()):
                time.sleep(TICK_SECONDS)
            self._changes.add_unknown()
            return None
        return batch

    def _build(self, batch: Batch) -> Report:
        report = self._build_once(batch)
        # The build may have read a file that was being saved again; its error would only flash.
        if not (report.ok or report.written or report.removed) and self._changes.arrive_within(_ERROR_GRACE):
            retry = self._next_batch()
            return self._build_once(retry) if retry else report
        return report

    def _build_once(self, batch: Batch) -> Report:
        if not batch.complete:
            self._follow()
        self._building = True
        try:
            report = self.builder.build(batch.paths if batch.complete and not self._faulted else None)
            self._faulted = False
        except Exception as error:  # A half-typed file that trips a bug must not end the server.
            report, self._faulted = _fault_report(error), True
        self._building = False
        self._due = report.next_due
        self._had_output = self.builder.output.is_dir()
        self._plan_retry(report, batch)
        return report

    def _plan_retry(self, report: Report, batch: Batch) -> None:
        """No event tells that another program has let go of a file, so a build that it stopped is retried."""
        is_blocked = any(each.message.startswith(_FILE_FAULTS) for each in report.diagnostics)
        if batch.paths or not is_blocked:
            self._retry_pause = TICK_SECONDS
        self._retry_at = time.monotonic() + self._retry_pause if is_blocked else math.inf
        self._retry_pause *= 2

    def _follow(self) -> bool:
        return self._watcher.follow(self.builder.watched())

    def _falls_due(self) -> bool:
        # Once for each time: a build whose clock is pinned would name the same one for ever.
        if self._due is None or self._due == self._last_due or time.time() < self._due:
            return False
        self._last_due = self._due
        return True

    def _lost_output(self) -> bool:
        return self._had_output and not self.builder.output.is_dir()


def _fault_report(error: Exception) -> Report:
    notes = tuple("".join(traceback.format_tb(error.__traceback__, limit=-3)).splitlines())
    message = f"sitegen itself failed: {type(error).__name__}: {error}"
    return Report(diagnostics=(Diagnostic("error", message, hint="this is a bug in sitegen", notes=notes),))


def _is_news(report: Report, shown: Report) -> bool:
    return bool(report.written or report.removed) or report.diagnostics != shown.diagnostics
