"""Renames and removes files that another program may have open."""

import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress

# Windows refuses to replace or remove a file while anyone reads it: a server, a virus scanner, an indexer.
READERS_BLOCK_WRITERS = sys.platform == "win32"
_PAUSES = (0.001, 0.005, 0.01, 0.02, 0.05, *[0.1] * 50)
_BETWEEN_CASES = ".sitegen-renaming"


def replace(source: str, destination: str) -> None:
    _retry(lambda: os.replace(source, destination))


def change_case(old: str, new: str) -> None:
    """Renames a file or folder to a name that the disk takes for the one that it has."""
    replace(old, new)
    folder, name = os.path.split(new)
    if name not in os.listdir(folder):
        # Some file systems see one name twice, and do nothing.
        replace(new, new + _BETWEEN_CASES)
        replace(new + _BETWEEN_CASES, new)


def remove(file: str) -> None:
    _retry(lambda: os.remove(file))


def remove_tree(folder: str) -> None:
    """Removes a folder with all that is in it, if it is there."""
    from shutil import rmtree

    with suppress(FileNotFoundError):
        _retry(lambda: rmtree(folder))


def _retry(action: Callable[[], None]) -> None:
    for pause in _PAUSES if READERS_BLOCK_WRITERS else ():
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()
