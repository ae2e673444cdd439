"""`sitegen build --watch`, and what `serve` shares with it as a command that runs until it is stopped."""

import os
import signal
import sys
import threading
from collections.abc import Container, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from sitegen.cli.terminal import (
    count,
    progress_bar,
    say,
    show_diagnostics,
    show_outcome,
    show_profile,
    warn,
)
from sitegen.diagnostics import Diagnostic
from sitegen.garbage import collection_resumed
from sitegen.pipeline import Builder, Options, Report

_REPEAT_SECONDS = 0.05


def build_on_changes(site: Path, options: Options, quiet: bool) -> None:
    """Builds now, and again on every change."""
    with until_interrupted():
        from sitegen.serve.watch.rebuilds import Rebuilds

        log = BuildLog(quiet)
        builder = Builder(site, options)
        with closing(Rebuilds(builder, warn).reports(_first_build(builder, quiet))) as reports:
            for number, report in enumerate(reports):
                if options.profile:
                    show_profile(report)
                log.show(report)
                if number == 0 and not quiet:
                    say("Watching for changes (Ctrl-C stops)")


class BuildLog:
    """The terminal's account of one build after another.

    A warning is printed only when it first appears, so that old ones do not hide what a save has caused.
    """

    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self._printed: set[Diagnostic] = set()

    def show(self, report: Report, printed_errors: Container[object] = ()) -> None:
        warnings = {each for each in report.diagnostics if each.severity == "warning"}
        unprinted = tuple(each for each in report.diagnostics if each not in self._printed)
        show_diagnostics(each for each in unprinted if each.identity not in printed_errors)
        show_outcome(replace(report, diagnostics=unprinted), self._quiet)
        if report.ok and not self._quiet and (repeated := warnings & self._printed):
            say(f"Not repeated: {count(len(repeated), 'earlier warning')}.")
        # A build that fails may stop before it reaches the old warnings.
        self._printed = warnings if report.ok else self._printed | warnings


def _first_build(builder: Builder, quiet: bool) -> Report:
    with progress_bar(quiet) as progress:
        return builder.build(progress=progress)


@contextmanager
def until_interrupted() -> Iterator[None]:
    """Runs a block until Ctrl-C or a request to terminate, either of which ends it quietly."""
    process, earlier_hook = os.getpid(), sys.unraisablehook
    received: int = signal.SIGINT

    def interrupt(number: int, frame: object) -> None:
        nonlocal received
        received = number
        # A second request ends the process at once, as does the first in a forked worker.
        signal.signal(number, signal.SIG_DFL)
        if os.getpid() == process:
            raise KeyboardInterrupt
        signal.raise_signal(number)

    def repeat_if_lost(unraisable: "sys.UnraisableHookArgs") -> None:
        # Python drops an exception that is raised in a finalizer, so the signal is sent again a little later.
        if unraisable.exc_type is not KeyboardInterrupt:
            earlier_hook(unraisable)
            return
        if received in caught:
            signal.signal(received, interrupt)
        timer = threading.Timer(_REPEAT_SECONDS, signal.raise_signal, [received])
        timer.daemon = True
        timer.start()

    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    caught = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, interrupt)
    sys.unraisablehook = repeat_if_lost
    try:
        with suppress(KeyboardInterrupt), collection_resumed():
            yield
    finally:
        sys.unraisablehook = earlier_hook
        for number in caught:
            signal.signal(number, signal.SIG_DFL)
