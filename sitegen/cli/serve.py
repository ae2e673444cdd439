"""`sitegen serve`."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sitegen.cli.arguments import env_option, future_option, site_argument
from sitegen.cli.terminal import (
    progress_bar,
    say,
    show_diagnostics,
    warn,
)
from sitegen.cli.watch import BuildLog, until_interrupted
from sitegen.config.options import no_progress
from sitegen.diagnostics import Diagnostic, printable
from sitegen.pipeline import Options, Report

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
    with until_interrupted():
        from sitegen.serve.preview.preview import Preview
        from sitegen.serve.server import Server
        from sitegen.serve.session import Session
        from sitegen.serve.web.listening import ListenError, listen

        try:
            address, sockets = listen(host, port)
        except ListenError as error:
            raise click.ClickException(printable(str(error))) from None
        _comment_on_address(address, chosen_for_user=port is None)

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


class _PreviewLog(BuildLog):
    """A log that also prints errors as soon as they are found, and the site's address when it changes."""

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


def _comment_on_address(address: ServerAddress, *, chosen_for_user: bool) -> None:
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
