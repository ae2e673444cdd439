"""Heading ids on sites that give the `toc` extension a slug function or a separator of their own."""

import re
from collections.abc import Iterator
from unicodedata import normalize
from urllib.parse import quote

from markdown import markdown
from markdown.extensions import toc

from sitegen.content.html.headings import UniqueIds
from sitegen.content.html.tags import plain_text
from sitegen.importers.edits import Edit, find_outside_code
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.extensions import has_unicode_ids
from sitegen.importers.mkdocs.icons import ICON, PLACEHOLDER
from sitegen.importers.mkdocs.tagged_yaml import Tagged

_HEADING = re.compile(r"(?m)^(?: {4})*#{1,6} +(\S.*?)(?: +#+)? *$")
_ATTRIBUTES = re.compile(r" \{:? *(?:\.|[\w-]+=)[^{}]*\}\Z")
_OWN_ID = re.compile(r"\{:?[^{}]*#([^\s{}]+)[^{}]*\}\Z")


def unicode_slug(title: str, separator: str = "-", is_lower: bool = True) -> str:
    """The slug that `pymdownx.slugs` makes."""
    words = re.sub(r"[^\w\- ]", "", normalize("NFC", title).strip())
    return (words.lower() if is_lower else words).replace(" ", separator)


def heading_ids(config: Config, body: str) -> Iterator[tuple[re.Match[str], str, str]]:
    """Each heading, with the id that MkDocs gave it and the one that sitegen would."""
    headings = find_outside_code(_HEADING, body, "python-markdown")
    taken = {own[1] for heading in headings if (own := _OWN_ID.search(heading[1]))}
    new_ids = UniqueIds(taken, "github" if has_unicode_ids(config) else "python-markdown")
    for heading in headings:
        if own := _OWN_ID.search(heading[1]):
            yield heading, own[1], own[1]
            continue
        title = old_title = plain_text(markdown(f"# {_ATTRIBUTES.sub('', heading[1])}"))
        if "pymdownx.emoji" in config.extensions:  # An icon was a picture, and is now a symbol.
            title, old_title = ICON.sub(PLACEHOLDER, title), ICON.sub("", title)
        yield heading, toc.unique(_old_slug(config, old_title), taken), new_ids.for_heading(title)


def anchor_edits(config: Config, body: str) -> list[Edit]:
    """An explicit id for each heading whose id would change."""
    if not has_unicode_ids(config) and config.extensions.get("toc", {}).get("separator", "-") == "-":
        return []
    return [
        (heading.end(1) - 1, heading.end(1) - 1, f" #{old}")
        if _ATTRIBUTES.search(heading[1])
        else (heading.end(1), heading.end(), f" {{#{old}}}")
        for heading, old, new in heading_ids(config, body)
        if old != new
    ]


def _old_slug(config: Config, title: str) -> str:
    options = config.extensions.get("toc", {})
    separator, function = str(options.get("separator", "-")), options.get("slugify")
    if not isinstance(function, Tagged) or not has_unicode_ids(config):
        return toc.slugify(title, separator)
    if function.tag.endswith("slugify_unicode"):
        return toc.slugify_unicode(title, separator)
    arguments = function.value.get("kwds") if isinstance(function.value, dict) else None
    arguments = arguments if isinstance(arguments, dict) else {}
    is_lower = arguments.get("case", "none") != "none" or function.tag.endswith(("uslugify", "gfm"))
    slug = unicode_slug(title, separator, is_lower)
    return quote(slug) if arguments.get("percent_encode") else slug
