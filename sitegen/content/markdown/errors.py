"""The error and the warnings that a body's source can cause."""

from typing import NamedTuple


class Problem(NamedTuple):
    """A warning about a body's source, by its name. `offset` is None for no place in particular."""

    name: str
    message: str
    offset: int | None
    hint: str = ""


class MarkdownError(ValueError):
    """A body that cannot be rendered. `line` counts within the body; 0 is no line in particular."""

    def __init__(self, message: str, line: int = 0, hint: str = "") -> None:
        super().__init__(message)
        self.line = line
        self.hint = hint
