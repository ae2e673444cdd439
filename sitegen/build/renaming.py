"""Renames and removes files that another program may have open."""

import os
import sys
import time
from collections.abc import Callable

# Windows refuses to replace or remove a file while anyone reads it: a server, a virus scanner, an indexer.
READERS_BLOCK_WRITERS = sys.platform == "win32"
_PAUSES = (0.001, 0.005, 0.01, 0.02, 0.05, *[0.1] * 50)


def replace(source: str, destination: str) -> None:
    _retry(lambda: os.replace(source, destination))


def remove(file: str) -> None:
    _retry(lambda: os.remove(file))


def _retry(action: Callable[[], None]) -> None:
    for pause in _PAUSES if READERS_BLOCK_WRITERS else ():
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()
