"""The socket over which an open tab is told to reload, in the LiveReload protocol."""

import json
from asyncio import wrap_future
from contextlib import suppress
from functools import partial
from urllib.parse import urlsplit

from livereload.handlers import LiveReloadHandler
from tornado.ioloop import IOLoop
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from sitegen.serve.session import Session
from sitegen.serve.tabs import OWN_PAGES, Tab


class BrowserSocket(LiveReloadHandler):  # type: ignore[misc]  # livereload has no type hints
    """One tab's connection. Unlike its base, it checks the Origin and shares no state between servers."""

    check_origin = WebSocketHandler.check_origin
    _stamp: object = None
    _tab: Tab | None = None

    async def on_message(self, message: str | bytes) -> None:
        try:
            fields = json.loads(message)
            command, page = fields["command"], urlsplit(str(fields.get("url", ""))).path
        except (ValueError, LookupError, TypeError, RecursionError):
            self.close(1003, "not a LiveReload message")
            return
        if command == "hello":
            self._stamp = fields.get("snipver")
            super().on_message(message)
        elif command == "info" and self._tab is None:
            session: Session = self.settings["session"]
            self.settings["browsers"].add(self)
            # A client that does not say what it shows is reloaded by every save.
            self._tab = Tab(page or OWN_PAGES, partial(IOLoop.current().add_callback, self._reload))
            await wrap_future(session.submit(partial(session.tabs.open, self._tab, self._stamp)))

    def on_close(self) -> None:
        session: Session = self.settings["session"]
        self.settings["browsers"].discard(self)
        if self._tab:
            session.submit(partial(session.tabs.close, self._tab))

    def _reload(self, path: str) -> None:
        self.send_message({"command": "reload", "path": path, "liveCSS": True, "liveImg": False})

    def send_message(self, message: dict[str, object]) -> None:
        """Sends a message. Unlike the base class, it logs no traceback for a tab that has just closed."""
        with suppress(WebSocketClosedError):
            self.write_message(message).add_done_callback(lambda sent: sent.cancelled() or sent.exception())
