"""The URLs in HTML: which attributes hold them, and how to rewrite them."""

import re
from collections.abc import Callable

from sitegen.content.html.body import Links
from sitegen.content.html.tags import (
    ATTRIBUTES,
    COMMENT,
    attribute_value,
    escape_attribute,
    find_attributes,
    raw_text_end,
    read_attributes,
)
from sitegen.patterns import lazy_pattern

_MEDIA = ("audio", "iframe", "img", "source", "video")
# Each attribute that holds URLs, with the elements on which it does. None stands for all of them.
URL_ATTRIBUTES: dict[str, tuple[str, ...] | None] = {
    "action": ("form",),
    "background": ("body", "table", "td", "th", "tr"),
    "cite": ("blockquote", "del", "ins", "q"),
    "content": ("meta",),
    "data": ("object",),
    "data-src": _MEDIA,
    "data-srcset": _MEDIA,
    "formaction": ("button", "input"),
    "href": ("a", "area", "base", "feimage", "image", "link", "script", "use"),
    "imagesrcset": ("link",),
    "longdesc": ("frame", "iframe", "img"),
    "ping": ("a", "area"),
    "poster": ("video",),
    "src": (*_MEDIA, "embed", "frame", "input", "script", "track"),
    "srcset": ("img", "source"),
    "style": None,
    "xlink:href": None,
}
# A custom element decides what its attributes mean, so only a path from the root is taken for a URL.
_ON_CUSTOM_ELEMENTS = ("href", "poster", "src", "srcset")
_NAMES_URL = lazy_pattern(rf"(?:{'|'.join(URL_ATTRIBUTES)})\s*+=", re.IGNORECASE)
_META_WITH_URL = lazy_pattern(r"(?:og|twitter):(?:url|image|audio|video)(?::url|:secure_url)?", re.IGNORECASE)
_SIZE = {"width", "height"}
_TAG = lazy_pattern(rf"<(?:{COMMENT}|([a-zA-Z][\w:-]*+)({ATTRIBUTES})>)")

# Where a value is more than one URL, the last group that matches is a URL.
SRCSET_URL = lazy_pattern(r"([^\s,](?:\S*[^\s,])?)[^,]*")
_SPACED = lazy_pattern(r"(\S++)")
_REFRESH = lazy_pattern(r"""\A[\d.]++\s*+[;,]\s*+(?:url\s*+=\s*+)?["']?([^"']++)""", re.IGNORECASE)
_CSS = lazy_pattern(
    r"""/\*(?s:.*?)(?:\*/|\Z)|(?:\burl\(|@import|image-set\(|(?<=\dx),)\s*+(?:"([^"\n]*+)"|'([^'\n]*+)')"""
    r"""|\burl\(\s*+([^\s"'()]++)|"[^"\n]*+"|'[^'\n]*+'""",
    re.IGNORECASE,
)
_LISTS = {
    "srcset": SRCSET_URL,
    "data-srcset": SRCSET_URL,
    "imagesrcset": SRCSET_URL,
    "ping": _SPACED,
    "style": _CSS,
}

Change = Callable[[str], str]


def map_urls(html: str, change: Change) -> str:
    """The HTML with `change(url)` in the place of each URL in its tags and style sheets."""
    pieces: list[str] = []
    copied = position = 0
    while found := _TAG.search(html, position):
        position = found.end()
        if found[1]:
            tag = found[1].lower()
            end = raw_text_end(html, tag, position)
            text = html[position:end]
            pieces += html[copied : found.start(2)], _map_attributes(tag, found[2], change, change), ">"
            pieces.append(map_css_urls(text, change) if tag == "style" else text)
            copied = position = end
    return "".join(pieces) + html[copied:]


def map_css_urls(css: str, change: Change) -> str:
    """The style sheet with `change(url)` in the place of each URL."""
    return _map_matches(_CSS, css, change)


def rewrite_urls(tag: str, attributes: str, links: Links) -> str:
    """The tag's attributes with each URL resolved, and with those that an image gains."""
    extra: dict[str, str] = {}

    def image(target: str) -> str:
        url, gained = links.image(target)
        extra.update(gained)
        return url

    attributes = _map_attributes(tag, attributes, links.link, image)
    return _with_defaults(attributes, extra) if extra else attributes


def _map_attributes(tag: str, attributes: str, change: Change, change_image: Change) -> str:
    """A tag's attributes with their URLs changed. Whatever does not change stays as it was written."""
    if not _NAMES_URL.search(attributes):
        return attributes
    pieces = []
    copied = 0
    for found in find_attributes(attributes):
        name = found[1].lower()
        if name not in URL_ATTRIBUTES:
            continue
        value = attribute_value(found).strip()
        if not value or not _holds_urls(tag, name, value):
            continue
        if name in _LISTS:
            changed = _map_matches(_LISTS[name], value, change)
        elif tag == "meta":
            changed = _map_meta(read_attributes(attributes), value, change)
        else:
            changed = change_image(value) if (tag, name) == ("img", "src") else change(value)
        if changed != value:
            pieces.append(f'{attributes[copied : found.start()]}{found[1]}="{escape_attribute(changed)}"')
            copied = found.end()
    return "".join(pieces) + attributes[copied:]


def _holds_urls(tag: str, name: str, value: str) -> bool:
    elements = URL_ATTRIBUTES[name]
    if elements is None or tag in elements:
        return True
    return "-" in tag and name in _ON_CUSTOM_ELEMENTS and value.startswith("/")


def _map_meta(attributes: dict[str, str], content: str, change: Change) -> str:
    if attributes.get("http-equiv", "").lower() == "refresh":
        return _map_matches(_REFRESH, content, change)
    is_url = _META_WITH_URL.fullmatch(attributes.get("property") or attributes.get("name", ""))
    return change(content) if is_url else content


def _map_matches(pattern: re.Pattern[str], text: str, change: Change) -> str:
    def replace(found: re.Match[str]) -> str:
        if not found.lastindex:
            return found[0]
        start, end = found.span(found.lastindex)
        return text[found.start() : start] + change(text[start:end]) + text[end : found.end()]

    return pattern.sub(replace, text)


def _with_defaults(attributes: str, defaults: dict[str, str]) -> str:
    present = {found[1].lower() for found in find_attributes(attributes)}
    if present & _SIZE:  # The file's own height beside the author's width would distort the picture.
        present |= _SIZE
    added = [
        f' {name}="{escape_attribute(value)}"' for name, value in defaults.items() if name not in present
    ]
    closing = " /" if attributes.endswith((" /", '"/', "'/")) else ""
    return (attributes[:-1] if closing else attributes).rstrip() + "".join(added) + closing
