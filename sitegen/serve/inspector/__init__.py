"""The inspector of `sitegen serve`, which says what wrote an element that was clicked with Alt held down.

Its script comes with that of live reload, so a page is sent just as it would be without it.
"""

import ipaddress
import json
from asyncio import wrap_future
from functools import partial
from importlib.resources import files
from typing import TYPE_CHECKING

from livereload.handlers import LiveReloadJSHandler
from tornado.httputil import HTTPServerRequest
from tornado.web import HTTPError

from sitegen.serve.session import Session
from sitegen.serve.web.handlers import PageHandler

if TYPE_CHECKING:
    from sitegen.serve.inspector.answers import Question

_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Real-IP")


class ScriptHandler(LiveReloadJSHandler):  # type: ignore[misc]  # livereload has no type hints
    """Live reload's script, and for a browser on this machine also the inspector's."""

    def get(self) -> None:
        super().get()
        if _is_local(self.request):
            self.write("\n;" + _asset("inspector/inspector.js"))


class InspectorHandler(PageHandler):
    """Says what wrote an element.

    It answers only the server's own pages on this machine, since an answer has source lines and paths.
    """

    async def post(self) -> None:
        request = self.request
        if (
            not _is_local(request)
            or request.headers.get("Origin", "").lower() != f"http://{request.host}".lower()
        ):
            raise HTTPError(403)
        # A preview that is never inspected does not load this.
        from sitegen.serve.inspector.answers import answer

        session: Session = self.settings["session"]
        found = await wrap_future(session.submit(partial(answer, session, _question(request.body))))
        self.finish({**found, "css": _asset("web/overlay.css") + _asset("inspector/inspector.css")})


def _is_local(request: HTTPServerRequest) -> bool:
    """Whether a request is from this machine. A proxy here connects from loopback for somebody else."""
    peer = ipaddress.ip_address(request.remote_ip or "0.0.0.0")
    return peer.is_loopback and not any(name in request.headers for name in _PROXY_HEADERS)


def _question(body: bytes) -> "Question":
    from sitegen.serve.inspector.answers import Question
    from sitegen.serve.inspector.tags import Tag

    try:
        fields = json.loads(body)
        elements = [Tag.of(name, attributes, text) for name, attributes, text in fields["elements"]]
        return Question(str(fields["path"]), elements, [int(each) for each in fields["lineage"]])
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise HTTPError(400) from None


def _asset(name: str) -> str:
    return files("sitegen.serve").joinpath(name).read_text("ascii")
