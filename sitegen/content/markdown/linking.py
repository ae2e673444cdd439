"""Rewrites the URLs in one HTML tag."""

import re

from sitegen.content.markdown.body import Links
from sitegen.content.markdown.tags import attribute_value, escape_attribute, find_attributes

URL_ATTRIBUTES = {
    "a": ("href",),
    "area": ("href",),
    "audio": ("src",),
    "embed": ("src",),
    "iframe": ("src",),
    "img": ("src", "srcset"),
    "link": ("href",),
    "object": ("data",),
    "script": ("src",),
    "source": ("src", "srcset"),
    "track": ("src",),
    "video": ("src", "poster"),
}
_SIZE = {"width", "height"}
_SRCSET_CANDIDATE = re.compile(r"([^\s,](?:\S*[^\s,])?)([^,]*)")


def rewrite_urls(tag: str, attributes: str, links: Links) -> str:
    """The tag's attributes with each URL resolved. Whatever does not change stays as it was written."""
    pieces = []
    copied = 0
    present = set()
    extra: dict[str, str] = {}
    for found in find_attributes(attributes):
        name = found[1].lower()
        present.add(name)
        if name not in URL_ATTRIBUTES[tag] or not (target := attribute_value(found).strip()):
            continue
        if name == "srcset":
            url = _SRCSET_CANDIDATE.sub(lambda candidate: links.link(candidate[1]) + candidate[2], target)
        elif tag == "img":
            url, extra = links.image(target)
        else:
            url = links.link(target)
        if url != target:
            pieces.append(f'{attributes[copied : found.start()]}{found[1]}="{escape_attribute(url)}"')
            copied = found.end()
    rest = attributes[copied:]
    if extra:
        if present & _SIZE:  # The file's own height beside the author's width would distort the picture.
            present |= _SIZE
        added = [
            f' {name}="{escape_attribute(value)}"' for name, value in extra.items() if name not in present
        ]
        closing = " /" if rest.endswith((" /", '"/', "'/")) or rest == "/" else ""
        rest = (rest[:-1] if closing else rest).rstrip() + "".join(added) + closing
    return "".join(pieces) + rest
