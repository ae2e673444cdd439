"""Holds new outputs apart until the whole build has succeeded.

A rendered output also gets a second name among the spares, which takes no room on the disk.
A checkout that has the cache but no output folder gets its pages and images back from them. For the
benchmark's 5,000 posts, that takes half as long as rendering them, and adds 2% to a cold build.
"""

import os
import stat
from contextlib import suppress
from typing import NamedTuple

from sitegen.sources.hashing import digest_of, digest_of_file
from sitegen.sources.tree import SourceFile


class Staging(NamedTuple):
    """Where a build's new files wait, and where the spares are. `output` is None if it does not exist yet.

    `additions` has the shape of the output, so that a new folder moves in as one.
    `replacements` is flat:
    making and removing a folder for each page would take longer than writing the pages.
    """

    additions: str
    replacements: str
    spares: str
    output: str | None

    def put(self, key: str, data: bytes) -> str | None:
        """The staged file, or None if the output already has these bytes."""
        size = self._published_size(key)
        if size == len(data) and _holds(published := f"{self.output}/{key}", data):
            with suppress(OSError):
                os.link(published, self._spare(key))
            return None
        file = self._new_file(key, size is not None)
        with open(file, "wb", buffering=0) as stream:
            rest = memoryview(data)
            while rest:
                rest = rest[stream.write(rest) :]
            if size is not None and hasattr(os, "posix_fadvise"):
                # ext4 starts writing a file before it replaces another. This way the workers share that work.
                os.posix_fadvise(stream.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        if size is not None:
            self.drop_spare(key)
        self._keep_spare(key, file)
        return file

    def put_copy(self, key: str, source: SourceFile) -> str | None:
        """The staged file, or None if the output already has the source's bytes."""
        is_published = self._published_size(key) is not None
        if is_published and has_digest(f"{self.output}/{key}", source.digest):
            return None
        with open(file := self._new_file(key, is_published), "wb") as copy:
            try:
                copied = digest_of_file(source.file, copy)
            except FileNotFoundError:
                copied = ""
        source.confirm(copied)
        return file

    def restore(self, key: str, digest: str) -> str | None:
        """The file that was staged from the output's spare, or None if no spare has that digest."""
        spare = self._spare(key)
        if not has_digest(spare, digest):
            return None
        file = self._new_file(key, self._published_size(key) is not None)
        # With another name, the spare is still a file in another output folder, which must stay apart.
        if os.lstat(spare).st_nlink == 1:
            with suppress(OSError):
                os.link(spare, file)
                return file
        with open(file, "wb") as copy:
            digest_of_file(spare, copy)
        self._keep_spare(key, file)
        return file

    def drop_spare(self, key: str) -> None:
        with suppress(OSError):
            os.remove(self._spare(key))

    def _keep_spare(self, key: str, file: str) -> None:
        # Where the file system has no hard links, the page is rendered again instead.
        with suppress(OSError):
            try:
                os.link(file, self._spare(key))
            except FileExistsError:
                self.drop_spare(key)
                os.link(file, self._spare(key))

    def _spare(self, key: str) -> str:
        return f"{self.spares}/{digest_of(key.encode())}"

    def _published_size(self, key: str) -> int | None:
        try:
            status = os.lstat(f"{self.output}/{key}") if self.output else None
        except OSError:
            return None
        return status.st_size if status and stat.S_ISREG(status.st_mode) else None

    def _new_file(self, key: str, is_replacement: bool) -> str:
        if is_replacement:
            return f"{self.replacements}/{digest_of(key.encode())}"
        file = f"{self.additions}/{key}"
        folder = file.rpartition("/")[0]
        try:
            os.mkdir(folder)
        except FileExistsError:
            pass
        except FileNotFoundError:
            os.makedirs(folder, exist_ok=True)
        return file


def has_digest(file: str, digest: str) -> bool:
    try:
        return stat.S_ISREG(os.lstat(file).st_mode) and digest_of_file(file) == digest
    except OSError:
        return False


def _holds(file: str, data: bytes) -> bool:
    try:
        with open(file, "rb", buffering=0) as stream:
            return stream.read() == data
    except OSError:
        return False
