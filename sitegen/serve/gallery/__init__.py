"""The macro gallery of `sitegen serve`. It is made when it is asked for, and is no part of any build."""

from threading import Lock
from typing import TYPE_CHECKING

from tornado.ioloop import IOLoop

from sitegen.pipeline import Options
from sitegen.serve.routing import content_type
from sitegen.serve.web.handlers import PageHandler

if TYPE_CHECKING:
    from sitegen.serve.gallery.contents import GalleryContents

PATH = "/_sitegen/macros/"
FILES = f"{PATH}files/"


class Gallery:
    """The gallery's page and files. The last contents are kept, for the browser to fetch their assets."""

    def __init__(self, root: str, options: Options) -> None:
        self._root, self._options = root, options
        self._latest: GalleryContents | None = None
        self._lock = Lock()

    def page(self) -> bytes:
        # A preview whose gallery is never opened does not load these.
        from sitegen.serve.gallery.contents import GalleryContents
        from sitegen.serve.gallery.page import gallery_page

        with self._lock:
            self._latest = GalleryContents(self._root, self._options, FILES)
            return gallery_page(self._latest).encode("utf-8", "replace")

    def file(self, name: str) -> bytes | None:
        with self._lock:
            return self._latest.file(name) if self._latest else None


class GalleryHandler(PageHandler):
    """Serves the gallery. It renders on another thread, so that the site is served meanwhile."""

    async def get(self, rest: str) -> None:
        gallery: Gallery = self.settings["gallery"]
        name = rest.removeprefix("/files/")
        if rest == "/":
            self.send_page(await IOLoop.current().run_in_executor(None, gallery.page))
        elif name == rest:
            self.redirect(PATH)
        elif (data := await IOLoop.current().run_in_executor(None, gallery.file, name)) is not None:
            self.set_header("Content-Type", content_type(name))
            self.finish(data)
        else:
            self.set_status(404)
