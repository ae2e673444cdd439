"""Opens a source for reading, without getting in the way of an editor that saves it."""

import os
import sys

if sys.platform == "win32":
    from sitegen.content import win32


def open_source(file: str) -> int:
    """A descriptor of the file."""
    if sys.platform == "win32":
        return win32.open_shared(file)
    # Opening a named pipe would otherwise wait for a writer.
    return os.open(file, os.O_RDONLY | os.O_NONBLOCK)
