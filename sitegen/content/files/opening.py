"""Opens and reads a source, without getting in the way of an editor that saves it."""

import os
import stat
import sys

from sitegen.content.limits import Limits, raise_hint
from sitegen.diagnostics import Diagnostic, SiteError

if sys.platform == "win32":
    from sitegen.content.files import win32


def open_source(file: str) -> int:
    """A descriptor of the file."""
    if sys.platform == "win32":
        return win32.open_shared(file)
    # Opening a named pipe would otherwise wait for a writer.
    return os.open(file, os.O_RDONLY | os.O_NONBLOCK)


def read_bytes(file: str, path: str, limits: Limits) -> bytes:
    """The bytes of a regular file that is within the size limit. `path` names it in messages."""
    try:
        descriptor = open_source(file)
        try:
            status = os.fstat(descriptor)
            if not stat.S_ISREG(status.st_mode):
                raise SiteError(Diagnostic("error", "cannot read this: it is not a regular file", path))
            if status.st_size > limits.file_size:
                message = f"the file has {status.st_size:,} bytes, past the limit of {limits.file_size:,}"
                raise SiteError(Diagnostic("error", message, path, hint=raise_hint("file_size")))
            data = os.read(descriptor, status.st_size + 1)
            if len(data) == status.st_size:
                return data
            with open(descriptor, "rb", buffering=0, closefd=False) as stream:
                return data + stream.readall()
        finally:
            os.close(descriptor)
    except OSError as error:
        raise SiteError(Diagnostic("error", f"cannot read the file: {error.strerror}", path)) from None
