"""The routes of the preview server, and the thread that it runs on."""

import asyncio
import logging
import socket
import threading
from pathlib import Path
from typing import Any, Self

from livereload.handlers import LiveReloadJSHandler
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPServerRequest
from tornado.web import Application, RequestHandler

from sitegen.pipeline import Report
from sitegen.serve.gallery import Gallery, GalleryHandler
from sitegen.serve.handlers import ForeignHostHandler, SiteHandler
from sitegen.serve.listening import ServerAddress
from sitegen.serve.live import BrowserSocket, LiveSite

# The first match wins. A handler finds the `live` site, the `address` and the `gallery` in its `settings`.
_ROUTES: list[tuple[str, type[RequestHandler]]] = [
    (r"/livereload", BrowserSocket),
    (r"/livereload\.js", LiveReloadJSHandler),
    (r"/_sitegen/macros(/.*|)", GalleryHandler),
    (r".*", SiteHandler),
]
_LARGEST_MESSAGE = 1024 * 1024

# A bad request gets its status; the terminal is for the site's own diagnostics.
logging.getLogger("tornado.general").addHandler(logging.NullHandler())


class _Application(Application):
    def find_handler(self, request: HTTPServerRequest, **kwargs: Any) -> Any:
        if not self.settings["address"].answers_to(request.host_name):
            return self.get_handler_delegate(request, ForeignHostHandler)
        return super().find_handler(request, **kwargs)

    def log_request(self, handler: RequestHandler) -> None:
        """Keeps no access log."""


class Server:
    """Answers from the first `publish` on; a browser that comes earlier waits in the sockets' backlog."""

    def __init__(self, address: ServerAddress, sockets: list[socket.socket]) -> None:
        self._sockets = sockets
        self._live = LiveSite()
        self._application = _Application(
            list(_ROUTES), live=self._live, address=address, websocket_max_message_size=_LARGEST_MESSAGE
        )
        self._loop = asyncio.SelectorEventLoop()
        self._stopping = asyncio.Event()
        self._thread = threading.Thread(target=self._run, name="server", daemon=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._stopping.set)
            self._thread.join()
        self._loop.close()
        for each in self._sockets:
            each.close()

    def show_gallery(self, gallery: Gallery) -> None:
        self._application.settings["gallery"] = gallery

    def publish(self, report: Report, output: Path, base_path: str) -> None:
        self._loop.call_soon_threadsafe(self._live.update, report, output, base_path)
        if self._thread.ident is None:
            self._thread.start()

    def _run(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        server = HTTPServer(self._application, max_body_size=_LARGEST_MESSAGE)
        server.add_sockets(self._sockets)
        await self._stopping.wait()
        # Nothing is worth reporting about a connection that is cut because the server ends.
        self._loop.set_exception_handler(lambda loop, context: None)
        server.stop()
        for browser in list(self._live.browsers):
            browser.close(1001)
        await server.close_all_connections()
