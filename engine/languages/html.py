"""The parts of a template's HTML that hold code or comments, where other syntax is at home."""

import re
from bisect import bisect_right
from functools import lru_cache

# JSON-LD is data that the template fills in, and no script reads braces in it.
_CODE = re.compile(
    r"<(script(?![^<>]{0,200}ld\+json)|style|pre|code|template)(?=[\s>]).*?(?:</\1|\Z)|<!--.*?(?:-->|\Z)",
    re.S | re.I,
)
_OTHER_FORMAT = re.compile(
    r"\.(?!(?:x?html?|xml|svg|rss|atom)\.)[a-z]{1,11}\.\w+\Z|\.(?:md|markdown)\Z", re.I
)


def is_html(name: str) -> bool:
    """Whether a template writes HTML. False if its name tells of another format, such as `app.js.vm`."""
    return not _OTHER_FORMAT.search(name)


def is_in_code(text: str, at: int) -> bool:
    return bisect_right(_code_edges(text), at) % 2 == 1


def is_private_method(text: str, name: str, at: int) -> bool:
    """Whether the `#name` at an offset belongs to a JavaScript class, which calls it as `this.#name()`."""
    return is_in_code(text, at) and name in _private_methods(text)


@lru_cache(maxsize=1)
def _private_methods(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\bthis\.#(\w+)\(", text))


@lru_cache(maxsize=1)
def _code_edges(text: str) -> list[int]:
    """Where each part starts and ends, in turn."""
    return [edge for found in _CODE.finditer(text) for edge in found.span()]
