"""A page's rendered body, and the link resolver that rendering it needs."""

from typing import NamedTuple, Protocol

from sitegen.content.html.length import Length


class Heading(NamedTuple):
    """An entry of the table of contents."""

    level: int
    id: str
    title: str
    children: list["Heading"]


class Body(NamedTuple):
    """A page's rendered text, and what is worked out from it.

    `html` and `summary` are HTML; `description` and the headings' titles are plain text. `length` is given
    only where `html` has words that are not the author's, such as a hook's.
    """

    html: str
    summary: str
    description: str
    toc: list[Heading]
    opens_with_title: bool
    summary_span: tuple[int, int] = (0, 0)  # where the summary was taken from, before any hook ran
    length: Length | None = None


class Links(Protocol):
    """Resolves the targets of links. They come with entities decoded, and may be percent-encoded."""

    def link(self, target: str) -> str:
        """The URL to write."""

    def image(self, target: str) -> tuple[str, dict[str, str]]:
        """The URL to write, and attributes to add unless the tag has them."""
