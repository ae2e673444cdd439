"""What rendering a body takes and gives."""

from typing import NamedTuple, Protocol


class Heading(NamedTuple):
    level: int
    id: str
    title: str
    children: list["Heading"]


class Body(NamedTuple):
    """`html` and `summary` are HTML; `description` and the headings' titles are plain text."""

    html: str
    summary: str
    description: str
    toc: list[Heading]
    word_count: int
    opens_with_title: bool
    reading_time: int = 1


class Problem(NamedTuple):
    """A warning about a body's source, by its name. `offset` is None for no place in particular."""

    name: str
    message: str
    offset: int | None
    hint: str = ""


class Links(Protocol):
    """Resolves targets. They come with entities decoded, and may be percent-encoded."""

    def link(self, target: str) -> str:
        """The URL to write."""

    def image(self, target: str) -> tuple[str, dict[str, str]]:
        """The URL to write, and attributes to add unless the tag has them."""


class MarkdownError(ValueError):
    """A body that cannot be rendered. `line` counts within the body; 0 is no line in particular."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line
