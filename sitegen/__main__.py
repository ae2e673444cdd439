"""`python -m sitegen`."""

import os
import sys

from sitegen.cli import main


def _search_current_folder_last() -> None:
    """Keeps a file such as engine.py from hiding our own package. Spawned workers inherit the path."""
    ours = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    if sys.path[0] == os.getcwd() != ours:
        sys.path.append(sys.path.pop(0))


if __name__ == "__main__":
    _search_current_folder_last()
    main()
