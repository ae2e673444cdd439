"""Answers HTTP requests with the built site's files, and gives each page its live-reload script."""

import codecs
import re
from asyncio import wrap_future
from contextlib import suppress
from functools import partial
from html import escape
from urllib.parse import quote

from tornado.httputil import split_host_and_port
from tornado.iostream import StreamClosedError
from tornado.web import RequestHandler

from sitegen.serve.download import CHUNK, Download
from sitegen.serve.routing import Redirect, content_type
from sitegen.serve.session import Session
from sitegen.serve.tabs import Status
from sitegen.serve.web.overlay import overlay, plain_page

# All that may come before the head's first child. Only there is markup sure to be outside a script,
# a comment or an unclosed element, and ahead of the page's Content-Security-Policy.
_OPENING = re.compile(
    rb"""(?:\xef\xbb\xbf)?
    (?: \s+
      | <!--.*?-->
      | <[?!](?!--)[^>]*>
      | <(?:html|head)(?=[\s>]) (?>(?: "[^"]*" | '[^']*' | [^>] )*) >
    )*""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_RANGE = re.compile(r"bytes=([0-9]{0,18})-([0-9]{0,18})")
_URL_PUNCTUATION = "%/?&=+:@,;$!*'()[]"
_NAVIGATIONS = ("document", "iframe", "frame", "embed", "object")


class PageHandler(RequestHandler):
    """The base of each route that sends HTML."""

    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("X-Content-Type-Options", "nosniff")

    def compute_etag(self) -> None:
        return None

    def prepare(self) -> None:
        self.status: Status = self.settings["session"].tabs.status
        self.stamp = self.status.stamp

    @property
    def is_part_of_a_page(self) -> bool:
        """Whether a page loads this, as it does an image or what a script fetches, rather than showing it."""
        headers = self.request.headers
        # Browsers send these only to localhost and over HTTPS.
        if mode := headers.get("Sec-Fetch-Mode"):
            return mode != "navigate"
        if use := headers.get("Sec-Fetch-Dest"):
            return use not in _NAVIGATIONS
        is_from_script = "X-Requested-With" in headers or "HX-Request" in headers
        return is_from_script or (
            "Referer" in headers and "text/html" not in headers.get("Accept", "text/html")
        )

    def send_page(self, html: bytes, status: int = 200) -> None:
        """Sends a page that reloads itself and shows the site's errors.

        A fetched fragment is sent as it is.
        """
        self.set_status(status)
        self.set_header("Content-Type", _with_charset("text/html", html))
        if not (self.is_part_of_a_page or html.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))):
            at = opening.end() if (opening := _OPENING.match(html)) else 0
            html = html[:at] + self._additions() + self._at_requested_origin(html[at:])
        self.finish(html)

    def _additions(self) -> bytes:
        host, port = split_host_and_port(self.request.host)
        # The client sends `snipver` back in its greeting.
        query = f"host={host}&port={port or 80}&mindelay=250&maxdelay=2000&snipver={self.stamp}"
        markup = f'<script async src="/livereload.js?{escape(query)}"></script>'
        if self.status.errors:
            markup += overlay(self.status.errors)
        return markup.encode("ascii", "xmlcharrefreplace")

    def _at_requested_origin(self, html: bytes) -> bytes:
        """Lets absolute links work on a phone, which knows this machine by another address."""
        built, asked = self.settings["address"].origin, f"http://{escape(self.request.host)}"
        return re.sub(
            rb"""(=["']?)%b/""" % re.escape(built.encode()), lambda at: at[1] + f"{asked}/".encode(), html
        )


class ForeignHostHandler(PageHandler):
    """Refuses a request for a host name that the server does not answer to."""

    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(
            "sitegen serve does not answer to this host name. Use its address, or name it with --host.\n"
        )


class SiteHandler(PageHandler):
    """Serves the site's own outputs."""

    async def get(self) -> None:
        session: Session = self.settings["session"]
        # Tornado reads a request's bytes as Latin-1.
        path = quote(self.request.path, _URL_PUNCTUATION, "latin-1")
        answer = await wrap_future(session.submit(partial(session.tabs.answer, path, self._referrer())))
        found, download, self.status, self.stamp = answer
        if isinstance(found, Redirect):
            query = quote(self.request.query, _URL_PUNCTUATION, "latin-1")
            self.redirect(f"{found.path}?{query}" if query else found.path, status=found.status)
        elif found is None or download is None:
            self._send_nothing()
        elif (kind := content_type(found.output.key)) == "text/html":
            self.send_page(download.start, found.status)
        else:
            with suppress(StreamClosedError):
                await self._send_file(download, kind)

    async def head(self) -> None:
        await self.get()

    def _referrer(self) -> str | None:
        """The path of the page that loads this as a part of itself, "" if that is not said, or None."""
        if not self.is_part_of_a_page:
            return None
        return re.sub(r"^\w+://[^/]*|[?#].*", "", self.request.headers.get("Referer", ""))

    def _send_nothing(self) -> None:
        if self.status.errors:
            self.send_page(
                plain_page("Not built yet", "This page will appear when the errors are fixed."), 503
            )
        else:
            text = "Nothing is at this address. The site starts at"
            self.send_page(plain_page("Not found", text, self.status.base_path), 404)

    async def _send_file(self, file: Download, kind: str) -> None:
        size = file.size
        self.set_header("Content-Type", _with_charset(kind, file.start) if kind.startswith("text/") else kind)
        self.set_header("Accept-Ranges", "bytes")
        span = _requested_span(self.request.headers.get("Range", ""), size)
        if span is None:
            span = range(size)
        else:
            self.set_status(206 if span else 416)
            self.set_header(
                "Content-Range", f"bytes {span[0]}-{span[-1]}/{size}" if span else f"bytes */{size}"
            )
        self.set_header("Content-Length", len(span))
        if self.request.method == "GET":
            for start in span[::CHUNK]:
                chunk = file.read(start, min(CHUNK, span.stop - start))
                if chunk is None:
                    # The rest would be of another version. The build that made it reloads the browser.
                    self.detach().close()
                    return
                self.write(chunk)
                await self.flush()


def _requested_span(header: str, size: int) -> range | None:
    """The bytes that a Range header asks for; None for the whole file, as when it asks for several spans."""
    found = _RANGE.fullmatch(header)
    first, last = found.groups() if found else ("", "")
    if not first:
        return range(max(size - int(last), 0), size) if last else None
    if last and int(last) < int(first):
        return None
    return range(int(first), min(int(last) + 1, size) if last else size)


def _with_charset(kind: str, start: bytes) -> str:
    """A copied file may be in another encoding, and is then left to declare it."""
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start, final=len(start) < CHUNK)
    except UnicodeDecodeError:
        return kind
    return f"{kind}; charset=utf-8"
