"""The routes of the preview server, and the thread that it runs on."""

import asyncio
import logging
import socket
import threading
from typing import Any, Self

from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPServerRequest
from tornado.web import Application, RequestHandler

from sitegen.serve.gallery import Gallery, GalleryHandler
from sitegen.serve.inspector import InspectorHandler, ScriptHandler
from sitegen.serve.session import Session
from sitegen.serve.web.handlers import ForeignHostHandler, SiteHandler
from sitegen.serve.web.listening import ServerAddress
from sitegen.serve.web.live import BrowserSocket

# The first match wins. A handler finds the `session`, `address`, `gallery` and `browsers` in its `settings`.
_ROUTES: list[tuple[str, type[RequestHandler]]] = [
    (r"/livereload", BrowserSocket),
    (r"/livereload\.js", ScriptHandler),
    (r"/_sitegen/inspect", InspectorHandler),
    (r"/_sitegen/macros(/.*|)", GalleryHandler),
    (r".*", SiteHandler),
]
_LARGEST_MESSAGE = 1024 * 1024
_LARGEST_BODY = 32 * 1024 * 1024  # The inspector sends a line for each element of a page.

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
    """The HTTP server, which runs on a thread of its own for the length of a `with` block.

    A browser that comes earlier waits in the sockets' backlog.
    """

    def __init__(self, address: ServerAddress, sockets: list[socket.socket], session: Session) -> None:
        self._sockets = sockets
        self._browsers: set[BrowserSocket] = set()
        self._application = _Application(
            list(_ROUTES),
            session=session,
            address=address,
            gallery=Gallery(session.preview.root, session.preview.options),
            browsers=self._browsers,
            websocket_max_message_size=_LARGEST_MESSAGE,
        )
        self._loop = asyncio.SelectorEventLoop()
        self._stopping = asyncio.Event()
        self._thread = threading.Thread(target=self._run, name="server", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._stopping.set)
            self._thread.join()
        self._loop.close()
        for each in self._sockets:
            each.close()

    def _run(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        server = HTTPServer(self._application, max_body_size=_LARGEST_BODY)
        server.add_sockets(self._sockets)
        await self._stopping.wait()
        # Nothing is worth reporting about a connection that is cut because the server ends.
        self._loop.set_exception_handler(lambda loop, context: None)
        server.stop()
        for browser in list(self._browsers):
            browser.close(1001)
        await server.close_all_connections()
