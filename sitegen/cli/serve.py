"""`sitegen serve` and `sitegen build --watch`: the commands that run until they are interrupted."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Container, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sitegen.cli.arguments import env_option, future_option, site_argument
from sitegen.cli.terminal import (
    count,
    progress_bar,
    say,
    show_diagnostics,
    show_outcome,
    show_profile,
    warn,
)
from sitegen.config.options import no_progress
from sitegen.diagnostics import Diagnostic, printable
from sitegen.garbage import collection_resumed
from sitegen.pipeline import Builder, Options, Report

if TYPE_CHECKING:
    from sitegen.serve.web.listening import ServerAddress


@click.command()
@site_argument
@click.option(
    "-p",
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="The port; 0 picks any free one. Default: the first free one from 8000 on.",
)
@click.option(
    "--host", default="127.0.0.1", metavar="H", help="The address to listen on. Default: 127.0.0.1."
)
@click.option("--open", "open_browser", is_flag=True, help="Open the site in a browser.")
@future_option
@env_option
def serve(site: Path, port: int | None, host: str, open_browser: bool, future: bool, env: str | None) -> None:
    """Preview SITE, with drafts, and reload the browser on every save.

    Errors show in the browser as well as here. The preview is built in .sitegen/, so the output
    folder is never touched.
    """
    with _until_interrupted():
        from sitegen.serve.preview.preview import Preview
        from sitegen.serve.server import Server
        from sitegen.serve.session import Session
        from sitegen.serve.web.listening import ListenError, listen

        try:
            address, sockets = listen(host, port)
        except ListenError as error:
            raise click.ClickException(printable(str(error))) from None
        _explain(address, chosen_for_user=port is None)

        with closing(
            Preview(site, Options(drafts=True, future=future, preview_origin=address.origin, env=env))
        ) as preview:
            with progress_bar(quiet=False) as progress:
                preview.update(progress=progress or no_progress)
            log = _PreviewLog(lambda: address.origin + preview.base_path)
            session = Session(preview, log)
            with Server(address, sockets, session):
                log.show_address()
                say(f"The site's macros are shown at {address.origin}/_sitegen/macros/")
                if open_browser:
                    _open_in_browser(address.origin + preview.base_path)
                session.run()


def watch(site: Path, options: Options, quiet: bool) -> None:
    """Builds now, and again on every change."""
    with _until_interrupted():
        from sitegen.serve.watch.rebuilds import Rebuilds

        log = _Log(quiet)
        builder = Builder(site, options)
        with closing(Rebuilds(builder, warn).reports(_first_build(builder, quiet))) as reports:
            for number, report in enumerate(reports):
                if options.profile:
                    show_profile(report)
                log.show(report)
                if number == 0 and not quiet:
                    say("Watching for changes (Ctrl-C stops)")


class _Log:
    """Prints a warning when it first appears, so that the old ones do not bury what a save has caused."""

    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self._printed: set[Diagnostic] = set()

    def show(self, report: Report, printed_errors: Container[object] = ()) -> None:
        warnings = {each for each in report.diagnostics if each.severity == "warning"}
        news = tuple(each for each in report.diagnostics if each not in self._printed)
        show_diagnostics(each for each in news if each.identity not in printed_errors)
        show_outcome(replace(report, diagnostics=news), self._quiet)
        if report.ok and not self._quiet and (repeated := warnings & self._printed):
            say(f"Not repeated: {count(len(repeated), 'earlier warning')}.")
        # A build that fails may stop before it reaches the old warnings.
        self._printed = warnings if report.ok else self._printed | warnings


class _PreviewLog(_Log):
    """Also prints errors as soon as they are found, and the site's address when it changes."""

    def __init__(self, address: Callable[[], str]) -> None:
        super().__init__(quiet=False)
        self._address, self._shown_address = address, ""
        self._errors: set[object] = set()  # those that were printed ahead of the next report

    def warn(self, text: str) -> None:
        warn(text)

    def found(self, errors: tuple[Diagnostic, ...]) -> None:
        show_diagnostics(each for each in errors if each.identity not in self._errors)
        self._errors.update(each.identity for each in errors)

    def finished(self, report: Report) -> None:
        self.show(report, self._errors)
        self._errors.clear()
        self.show_address()

    def show_address(self) -> None:
        if self._shown_address != self._address():
            self._shown_address = self._address()
            say(f"Serving at {printable(self._shown_address)} (Ctrl-C stops)")


def _first_build(builder: Builder, quiet: bool) -> Report:
    with progress_bar(quiet) as progress:
        return builder.build(progress=progress)


def _explain(address: ServerAddress, *, chosen_for_user: bool) -> None:
    from sitegen.serve.web.listening import DEFAULT_PORT

    if chosen_for_user and address.port != DEFAULT_PORT:
        say(f"Port {DEFAULT_PORT} is in use, so this is on {address.port}.")
    if not address.is_loopback:
        warn(
            f"listening on {address.host}, which is not loopback: anyone on the network can read "
            "the site, its drafts and the source lines in its errors"
        )


def _open_in_browser(url: str) -> None:
    import threading
    import webbrowser

    def open_url() -> None:
        if not webbrowser.open(url):
            warn("no browser could be opened")

    # Some browsers' commands return only when the window closes.
    threading.Thread(target=open_url, daemon=True).start()


@contextmanager
def _until_interrupted() -> Iterator[None]:
    """Ctrl-C is how these commands are meant to end; a request to terminate gets the same tidy exit."""
    process = os.getpid()

    def interrupt(number: int, frame: object) -> None:
        # A second request ends the process at once, as does the first in a forked worker.
        signal.signal(number, signal.SIG_DFL)
        if os.getpid() == process:
            raise KeyboardInterrupt
        signal.raise_signal(number)

    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    caught = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, interrupt)
    try:
        with suppress(KeyboardInterrupt), collection_resumed():
            yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)
