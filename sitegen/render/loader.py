"""Gives the engine a site's templates, and nothing else on the disk."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from engine.host import Loader, Source
from sitegen.content.decoding import decode
from sitegen.render.project import Project


class SiteLoader(Loader):
    def __init__(self, project: Project, paths: Callable[[str], list[str]], encoding: str = "") -> None:
        self._project = project
        self._paths = paths
        self._encoding = encoding

    def load(self, name: str, level: int = 0) -> Source | None:
        paths = self._paths(name)
        return Source(self._text(paths[level]), paths[level]) if level < len(paths) else None

    def names(self) -> Iterable[str]:
        return self._project.overlay("layouts")

    def with_encoding(self, encoding: str) -> "SiteLoader":
        return SiteLoader(self._project, self._paths, encoding)

    def _text(self, path: str) -> str:
        """An encoding is for the files that are not UTF-8, since the bundled themes' files are."""
        data = self._project.read(path)
        if self._encoding and not _is_unicode(data):
            with suppress(UnicodeError):
                data = data.decode(self._encoding).encode()
        return decode(data, path, lambda reported_on_loading: None, self._project.settings.encoding)


def _is_unicode(data: bytes) -> bool:
    return b"\0" in data or data.decode(errors="ignore").encode() == data
