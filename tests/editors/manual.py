"""What the tests of editors and shells take from the manual, and the environment that they run in."""

import os
import sysconfig
from pathlib import Path

TEXT = (Path(__file__).parents[2] / "docs/guides/editors.md").read_text(encoding="utf-8")


def environment(home):
    """This Python's `sitegen` is first on PATH, and the user's own configuration is out of reach."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    return {**inherited, "PATH": path, "HOME": str(home)}
