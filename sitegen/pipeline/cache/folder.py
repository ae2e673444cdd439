"""The folder in .sitegen/ where one build at a time keeps its cache and stages its output."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

from sitegen.config.options import Progress
from sitegen.sources.setup import CACHE_FOLDER

WAITING = "waiting for another build of this site"


class CacheDir(NamedTuple):
    folder: str

    @property
    def database(self) -> str:
        return os.path.join(self.folder, "cache.sqlite")

    @property
    def staging(self) -> str:
        return os.path.join(self.folder, "staging")

    @property
    def spares(self) -> str:
        return os.path.join(self.folder, "spares")

    @property
    def preview(self) -> str:
        return os.path.join(self.folder, "site")


def build_workspace(root: str) -> CacheDir:
    return CacheDir(os.path.join(root, CACHE_FOLDER, "build"))


class Claim:
    """Holds a workspace's lock, which the system lets go of however the process ends."""

    def __init__(self, workspace: CacheDir) -> None:
        self.workspace = workspace
        self._file = os.path.join(workspace.folder, "lock")
        self._descriptor: int | None = None

    def take(self) -> bool:
        if self.is_held:
            return True
        self.release()
        os.makedirs(self.workspace.folder, exist_ok=True)
        ignore = os.path.join(os.path.dirname(self.workspace.folder), ".gitignore")
        if not os.path.isfile(ignore) or not os.path.getsize(ignore):
            with open(ignore, "w", encoding="ascii") as stream:
                stream.write("*\n")
        self._descriptor = os.open(self._file, os.O_RDWR | os.O_CREAT, 0o666)
        if not _try_lock(self._descriptor):
            self.release()
        return self.is_held

    @property
    def is_held(self) -> bool:
        """False also when the folder was deleted under the lock."""
        try:
            return self._descriptor is not None and os.path.samestat(
                os.fstat(self._descriptor), os.stat(self._file)
            )
        except OSError:
            return False

    def release(self) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None


@contextmanager
def turn_at(claim: Claim, progress: Progress | None) -> Iterator[CacheDir]:
    """Waits for any other build to end."""
    try:
        while not claim.take():
            if progress:
                progress(WAITING, 0, 0)
            time.sleep(0.05)
        yield claim.workspace
    finally:
        claim.release()


def claim_preview(root: str) -> Claim:
    """The first workspace that no other `serve` has."""
    claims = (Claim(CacheDir(os.path.join(root, CACHE_FOLDER, f"serve-{number}"))) for number in count(1))
    return next(claim for claim in claims if claim.take())


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            from sitegen.content import win32

            win32.lock(descriptor)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
