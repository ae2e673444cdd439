"""What the caller of a build chooses, as against what the site's settings say."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

PRODUCTION, DEVELOPMENT = "production", "development"

# Called with a step's name, the tasks done and the tasks in all.
Progress = Callable[[str, int, int], None]


def no_progress(step: str, done: int, total: int) -> None:
    pass


class Options(NamedTuple):
    """A command's flags. `preview_origin` is the address of `serve`, whose pages link to it."""

    output: Path | None = None
    base_url: str | None = None
    drafts: bool = False
    future: bool = False
    strict: bool = False
    clean: bool = False
    jobs: int | None = None
    profile: bool = False
    preview_origin: str | None = None
    env: str | None = None
    trusted: bool = True  # False for a folder whose code must not be run

    @property
    def environment(self) -> str:
        return self.env or (DEVELOPMENT if self.is_preview else PRODUCTION)

    @property
    def is_preview(self) -> bool:
        return self.preview_origin is not None
