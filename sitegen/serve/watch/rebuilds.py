"""The loop behind `build --watch`: build, wait for a reason, build again."""

from collections.abc import Callable, Generator

from sitegen.pipeline import Builder, Report
from sitegen.pipeline.report import internal_error
from sitegen.serve.watch.changes import Batch
from sitegen.serve.watch.monitor import EVERYTHING, SiteMonitor

_ERROR_GRACE = 0.05


class Rebuilds:
    """The builds of `build --watch`. They run on the calling thread, so that Ctrl-C interrupts one."""

    def __init__(self, builder: Builder, warn: Callable[[str], None]) -> None:
        self._builder = builder
        self._monitor = SiteMonitor(lambda: builder.watchlist, warn)
        self._has_crashed = False

    def reports(self, first: Report) -> Generator[Report, None, None]:
        """`first`, then each rebuild's report, until `stop` or until the generator is closed.

        The first build is the caller's, made before there is any thread, so that it can fork its workers.
        """
        try:
            self._monitor.follow()
            shown = self._build_once(EVERYTHING)  # catches what changed before the watches were there
            yield first
            if shown.is_news_after(first):
                yield shown
            while not self._monitor.is_stopped:
                if batch := self._monitor.next_batch():
                    report = self._build(batch)
                    if batch.paths or report.is_news_after(shown):
                        shown = report
                        yield report
        finally:
            self._monitor.close()

    def stop(self) -> None:
        self._monitor.stop()

    def _build(self, batch: Batch) -> Report:
        report = self._build_once(batch)
        # The build may have read a file that was being saved again; its error would only flash.
        if not report.ok and self._monitor.changes.arrive_within(_ERROR_GRACE):
            retry = self._monitor.next_batch()
            return self._build_once(retry) if retry else report
        return report

    def _build_once(self, batch: Batch) -> Report:
        try:
            report = self._builder.build(batch.paths if batch.complete and not self._has_crashed else None)
            self._has_crashed = False
        except Exception as error:  # A half-typed file that trips a bug must not end the command.
            report, self._has_crashed = Report(diagnostics=(internal_error(error),)), True
        self._monitor.expect(report.next_due, self._builder.output, report.diagnostics)
        return report
