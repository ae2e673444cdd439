"""Tells the open browsers of each build, over the LiveReload protocol."""

import json
import secrets
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote, urlsplit

from livereload.handlers import LiveReloadHandler
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from sitegen.pipeline import Report
from sitegen.serve.routing import Snapshot

# The server's own pages show more of the sources than the output does, so every build reloads them.
OWN_PAGES = "/_sitegen/"
_WHOLE_PAGE = "*"
_EVERY_STYLESHEET = "*.css"  # the client swaps them all when a path matches none


class LiveSite:
    """The latest snapshot and the browsers that show it; used on the server's thread only."""

    def __init__(self) -> None:
        self.snapshot = Snapshot()
        self.browsers: set[BrowserSocket] = set()

    def update(self, report: Report, output: Path, base_path: str) -> None:
        old = self.snapshot
        if report.ok:
            bases = old.former_base_paths | {old.base_path} if old.output else old.former_base_paths
            new = Snapshot(output, base_path, bases - {base_path}, (), old.stamp)
        else:
            errors = tuple(each for each in report.diagnostics if each.severity == "error")
            # The last good pages stay up, at the sub-path that their links were built for.
            new = old._replace(errors=errors, base_path=old.base_path if old.output else base_path)
        path = _WHOLE_PAGE if new != old else _path_to_reload(report, base_path)
        if path:
            # The letter keeps the client from reading the stamp as a number.
            self.snapshot = new._replace(stamp=f"b{secrets.token_hex(6)}")
        for browser in list(self.browsers):
            if browser.shows_own_page:
                browser.reload(_WHOLE_PAGE)
            elif path:
                browser.reload(path)


def _path_to_reload(report: Report, base_path: str) -> str:
    """At most one for a build: two swaps of a stylesheet at once can leave the old one in place."""
    written = [path for path in report.written if not path.endswith(".css.map")]
    if report.removed or not all(path.endswith(".css") for path in written):
        return _WHOLE_PAGE
    if len(written) > 1:
        return _EVERY_STYLESHEET
    return unquote(base_path) + written[0] if written else ""


class BrowserSocket(LiveReloadHandler):  # type: ignore[misc]  # livereload has no type hints
    """Livereload's handshake, with tornado's Origin check restored and no state shared between servers."""

    check_origin = WebSocketHandler.check_origin
    shows_own_page = False
    _stamp: object = None

    def on_message(self, message: str | bytes) -> None:
        try:
            fields = json.loads(message)
            command, page = fields["command"], urlsplit(str(fields.get("url", ""))).path
        except (ValueError, LookupError, TypeError, RecursionError):
            self.close(1003, "not a LiveReload message")
            return
        if command == "hello":
            self._stamp = fields.get("snipver")
            super().on_message(message)
        elif command == "info":
            live: LiveSite = self.settings["live"]
            live.browsers.add(self)
            self.shows_own_page = page.startswith(OWN_PAGES)
            # A build may have ended while the page was loading, or the server been restarted.
            if self._stamp not in (None, live.snapshot.stamp):
                self.reload(_WHOLE_PAGE)

    def on_close(self) -> None:
        self.settings["live"].browsers.discard(self)

    def reload(self, path: str) -> None:
        self.send_message({"command": "reload", "path": path, "liveCSS": True, "liveImg": False})

    def send_message(self, message: dict[str, object]) -> None:
        """Unlike the inherited method, logs no traceback for a tab that has just closed."""
        with suppress(WebSocketClosedError):
            self.write_message(message).add_done_callback(lambda sent: sent.cancelled() or sent.exception())
