"""Refuses a text whose parse would fill the memory: pyromark takes some 100 bytes for each markup sign."""

from sitegen.content.markdown.errors import MarkdownError

_MOST_SIGNS = 3_000_000
_SIGNS = "\n*_~`[]<>|\\&!#+-.@'\""


def check_size(text: str) -> None:
    """Refuses a text with more markup signs than the limit."""
    if len(text) > _MOST_SIGNS and sum(map(text.count, _SIGNS)) > _MOST_SIGNS:
        raise MarkdownError(
            f"the Markdown has more than the limit of {_MOST_SIGNS:,} lines and markup signs: "
            "split it into several pages"
        )
