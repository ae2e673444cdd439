"""Reads an output for a browser, holding it open only during each read.

A browser that pauses a video leaves its response unfinished, and Windows cannot replace a file that is open.
"""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, NamedTuple, Self

from sitegen.content.files.opening import open_source

CHUNK = 256 * 1024


class _Version(NamedTuple):
    size: int
    modified: int
    inode: int


@dataclass(frozen=True)
class Download:
    """One version of a file. `start` is its first bytes."""

    file: Path
    version: _Version
    start: bytes

    @classmethod
    def begin(cls, file: Path, is_whole: bool) -> Self | None:
        """Reads the first chunk, or the whole file. None if it cannot be read."""
        try:
            with open(open_source(str(file)), "rb") as stream:
                return cls(file, _version(stream), stream.read(-1 if is_whole else CHUNK))
        except OSError:
            return None

    @property
    def size(self) -> int:
        return self.version.size

    def read(self, offset: int, length: int) -> bytes | None:
        """Some of the file's bytes, or None once a build has replaced or removed it."""
        if offset + length <= len(self.start):
            return self.start[offset : offset + length]
        try:
            with open(open_source(str(self.file)), "rb") as stream:
                stream.seek(offset)
                return stream.read(length) if _version(stream) == self.version else None
        except OSError:
            return None


def _version(stream: BinaryIO) -> _Version:
    status = os.fstat(stream.fileno())
    return _Version(status.st_size, status.st_mtime_ns, status.st_ino)
