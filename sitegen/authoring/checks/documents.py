"""The links and the anchors in a piece of HTML or CSS."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sitegen.content.html.tags import ATTRIBUTES, COMMENT, attribute_value, find_attributes
from sitegen.content.html.urls import SRCSET_URL, URL_ATTRIBUTES

# These may lead to a program on the server, or hold CSS.
_UNCHECKED = ("action", "formaction", "ping", "style")


def _checked_attributes() -> dict[str, list[str]]:
    """The attributes whose URLs are checked, by element."""
    checked: dict[str, list[str]] = {}
    for name, elements in URL_ATTRIBUTES.items():
        for element in elements or ("image", "use"):  # Only these follow an `xlink:href` to a file.
            if name not in _UNCHECKED and element != "base":
                checked.setdefault(element, []).append(name)
    return checked


CHECKED_ATTRIBUTES = _checked_attributes()
MARK = "data-written-at-"  # With a number, an attribute that says which tag of which template this is.

_TAG = re.compile(rf'<(?!span class="\w++">)(?:{COMMENT}|([a-zA-Z][\w:-]*+)({ATTRIBUTES})>)')
_UNREAD = {
    name: re.compile(rf"</{name}|\Z", re.IGNORECASE) for name in ("script", "style", "textarea", "template")
}
_REFRESH_URL = re.compile(r"""\burl\s*=\s*['"]?([^'"]+)""", re.IGNORECASE)
_SHARED_IMAGES = ("og:image", "twitter:image")
_CSS_URL = re.compile(
    r"""/\*.*?(?:\*/|\Z)|\burl\(\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"'()]*))\s*\)|@import\s*["']([^"'\n]*)""",
    re.DOTALL | re.IGNORECASE,
)


class UrlReference(NamedTuple):
    """A URL in a document.

    `at` is its offset. `mark` is the number of its tag, if the templates were marked.
    """

    url: str
    at: int
    attribute: str = ""
    is_image: bool = False
    mark: int | None = None


class Document(NamedTuple):
    """The URLs and the anchors of one output, and its `<base>`."""

    references: list[UrlReference]
    anchors: set[str]
    base: str = ""


def read_html(html: str) -> Document:
    """Finds the URLs and the anchors in HTML."""
    references, anchors, base, position = list[UrlReference](), set[str](), "", 0
    while tag := _TAG.search(html, position):
        name, position = (tag[1] or "").lower(), tag.end()
        if tag[1] and "=" in tag[2]:
            found = {each[1].lower(): each for each in reversed(list(find_attributes(html, *tag.span(2))))}
            keys = ("id", "name") if name == "a" else ("id",)
            anchors.update(attribute_value(found[key]) for key in keys if key in found)
            if name in CHECKED_ATTRIBUTES:
                references += _references(name, found)
            elif name == "base" and "href" in found:
                base = base or attribute_value(found["href"])
        if name in _UNREAD and not tag[2].endswith("/") and (end := _UNREAD[name].search(html, position)):
            position = end.start()
    return Document(references, anchors, base)


def _references(tag: str, attributes: dict[str, re.Match[str]]) -> Iterator[UrlReference]:
    marks = (name.removeprefix(MARK) for name in attributes if name.startswith(MARK))
    mark = next((int(number) for number in marks if number.isdecimal()), None)
    for name in filter(attributes.__contains__, CHECKED_ATTRIBUTES[tag]):
        found = attributes[name]
        value, at = attribute_value(found), found.start(found.lastindex or 0)
        is_image = tag in ("img", "image") or name.endswith(("srcset", "poster"))
        urls = [(value, 0)]
        if name.endswith("srcset"):
            urls = [(each[1], each.start()) for each in SRCSET_URL.finditer(value)]
        elif tag == "meta":
            kinds = {attribute_value(each).lower() for key, each in attributes.items() if key != name}
            is_image = not kinds.isdisjoint(_SHARED_IMAGES)
            if not is_image:
                urls = [
                    (each[1], each.start(1)) for each in _REFRESH_URL.finditer(value) if "refresh" in kinds
                ]
        yield from (
            UrlReference(url.strip(), at + start, name, is_image, mark) for url, start in urls if url.strip()
        )


def read_css(css: str) -> Document:
    """Finds the URLs in a style sheet."""
    urls = (
        (found[found.lastindex], found.start(found.lastindex))
        for found in _CSS_URL.finditer(css)
        if found.lastindex
    )
    return Document([UrlReference(url, at) for url, at in urls if url and not url.startswith("#")], set())
