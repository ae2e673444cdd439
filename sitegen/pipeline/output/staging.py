"""Holds new outputs apart until the whole build has succeeded.

A rendered output also gets a second name among the spares, which takes no room on the disk.
A checkout that has the cache but no output folder gets its pages back from them.
"""

import os
import stat
from contextlib import suppress
from typing import NamedTuple

from sitegen.sources.hashing import digest_of, digest_of_file
from sitegen.sources.tree import SourceFile


class Staging(NamedTuple):
    """The folder of a build's new files, and that of the spares.

    `output` is None if it does not exist yet.
    """

    folder: str
    spares: str
    output: str | None

    def put(self, key: str, data: bytes) -> bool:
        """False if the output already has these bytes."""
        if self.output and _holds(published := f"{self.output}/{key}", data):
            with suppress(OSError):
                os.link(published, self._spare(key))
            return False
        file = self._new_file(key)
        with open(file, "wb", buffering=0) as stream:
            rest = memoryview(data)
            while rest:
                rest = rest[stream.write(rest) :]
        self._keep_spare(key, file)
        return True

    def put_copy(self, key: str, source: SourceFile) -> bool:
        """False if the output already has the source's bytes."""
        if self.output and has_digest(f"{self.output}/{key}", source.digest):
            return False
        with open(self._new_file(key), "wb") as copy:
            try:
                copied = digest_of_file(source.file, copy)
            except FileNotFoundError:
                copied = ""
        source.confirm(copied)
        return True

    def restore(self, key: str, digest: str) -> bool:
        if not has_digest(self._spare(key), digest):
            return False
        # A copy, because the spare may still be a second name of a file in another output folder.
        file = self._new_file(key)
        with open(file, "wb") as copy:
            digest_of_file(self._spare(key), copy)
        self._keep_spare(key, file)
        return True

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

    def _new_file(self, key: str) -> str:
        file = f"{self.folder}/{key}"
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
        status = os.lstat(file)
        if status.st_size != len(data) or not stat.S_ISREG(status.st_mode):
            return False
        with open(file, "rb", buffering=0) as stream:
            return stream.read() == data
    except OSError:
        return False
