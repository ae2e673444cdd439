"""Digests of bytes and files. They detect changes and guard no secret, so the hash is a fast one."""

import os
from typing import IO

from xxhash import xxh3_64_hexdigest, xxh3_128, xxh3_128_hexdigest

from sitegen.content.files.opening import open_source

_DIGEST_LENGTH = 20


def digest_of(data: bytes) -> str:
    return xxh3_128_hexdigest(data)[:_DIGEST_LENGTH]


def digest_of_file(file: str, copy: IO[bytes] | None = None) -> str:
    """The digest of a file of any size. The bytes that were hashed are also written to `copy`."""
    hasher = xxh3_128()
    with open(open_source(file), "rb", buffering=0) as stream:
        while block := stream.read(1 << 18):
            hasher.update(block)
            if copy:
                copy.write(block)
    return hasher.hexdigest()[:_DIGEST_LENGTH]


def fingerprint(value: object) -> str:
    """A short digest of plain data or pages, whose repr is the same in every process."""
    return xxh3_64_hexdigest(repr(value).encode("utf-8", "replace"))


def version_on_disk(file: str) -> str | list[str] | None:
    """A file's digest, the names in a folder, or None if there is neither."""
    try:
        if os.path.isdir(file):
            return sorted(os.listdir(file))
        return digest_of_file(file) if os.path.isfile(file) else None
    except (OSError, ValueError):
        return None
