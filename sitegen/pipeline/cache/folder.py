"""The folder in .sitegen/ where one build at a time keeps its cache and stages its output."""

import errno
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import count
from tempfile import TemporaryDirectory

from filelock import FileLock, Timeout

from sitegen.config.options import Progress
from sitegen.sources.setup import CACHE_FOLDER

WAITING = "waiting for another build of this site"


class CacheDir:
    """A cache's folder and its lock, which the system lets go of however the process ends."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.database = os.path.join(folder, "cache.sqlite")
        self.additions = os.path.join(folder, "staging")
        self.replacements = os.path.join(folder, "replacements")
        self.scratch = os.path.join(folder, "scratch")
        self.spares = os.path.join(folder, "spares")
        self.preview = os.path.join(folder, "site")
        self._lock = FileLock(os.path.join(folder, "lock"), thread_local=False)

    @classmethod
    def of_build(cls, root: str) -> "CacheDir":
        return cls(os.path.join(root, CACHE_FOLDER, "build"))

    def try_lock(self) -> bool:
        os.makedirs(self.folder, exist_ok=True)
        ignore = os.path.join(os.path.dirname(self.folder), ".gitignore")
        if not os.path.isfile(ignore) or not os.path.getsize(ignore):
            with open(ignore, "w", encoding="ascii") as stream:
                stream.write("*\n")
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            return False
        return True

    def close(self) -> None:
        self._lock.release(force=True)


@contextmanager
def locked_for_build(root: str, progress: Progress) -> Iterator[CacheDir]:
    """The site's cache folder, once any other build has ended."""

    def tries() -> Iterator[CacheDir]:
        while True:
            yield CacheDir.of_build(root)
            progress(WAITING, 0, 0)
            time.sleep(0.05)

    with _first_free(tries()) as folder:
        yield folder


@contextmanager
def locked_for_preview(root: str) -> Iterator[CacheDir]:
    """The first folder that no other `serve` has."""
    with _first_free(CacheDir(os.path.join(root, CACHE_FOLDER, f"serve-{n}")) for n in count(1)) as folder:
        yield folder


@contextmanager
def _first_free(folders: Iterator[CacheDir]) -> Iterator[CacheDir]:
    """A site that cannot be written to still builds, with a cache that does not last."""
    with ExitStack() as stack:
        try:
            folder = next(filter(CacheDir.try_lock, folders))
        except OSError as error:
            if not isinstance(error, PermissionError) and error.errno != errno.EROFS:
                raise
            folder = CacheDir(os.path.join(stack.enter_context(TemporaryDirectory()), "build"))
            folder.try_lock()
        yield stack.enter_context(closing(folder))
