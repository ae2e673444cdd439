"""Keeps the ids that Hugo gives to headings, where no style of `markdown.heading_ids` gives them."""

import re
from unicodedata import category, normalize

from sitegen.content.html.headings import UniqueIds, heading_slug, heading_title
from sitegen.content.html.tags import unescape
from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.importers.edits import Edit, apply_edits, find_outside_code
from sitegen.importers.hugo.config import Config
from sitegen.importers.new_site import NewSite

HEADING = re.compile(r"(?m)^[ \t>]*+(?P<heading>#{1,6} .*?)[ \t#]*$")
_TAG = re.compile(r'<img\b[^<>]*?\balt="([^"]*)"[^<>]*>|<[^<>]*>')
# An id of its own, or text that only a build gives: a call or a footnote's mark.
_NOT_PLAIN = re.compile(r"\}\Z|#@?\w+\(|\[\^")


def id_type(config: Config) -> str:
    """One of "github", "github-ascii" and "blackfriday"."""
    parser = "markup.goldmark.parser"
    return str(config.get(f"{parser}.autoIDType", config.get(f"{parser}.autoHeadingIDType", "github")))


def keep_heading_ids(config: Config, site: NewSite, body: str) -> str:
    """The body with `{#id}` after each heading whose id would change."""
    markdown = site.settings["markdown"]
    settings = MarkdownSettings(highlight=False, smart_punctuation=markdown["smart_punctuation"])
    ids, edits = UniqueIds(()), list[Edit]()
    for found in find_outside_code(HEADING, body):
        if _NOT_PLAIN.search(found["heading"]):
            continue
        html = convert(found["heading"], settings).strip()
        old = _hugo_slug(unescape(_TAG.sub(r"\1", html)).strip(), id_type(config))
        unique = ids.claim(old)
        if old != heading_slug(heading_title(html), markdown["heading_ids"]):
            edits.append((found.end("heading"), found.end(), f" {{#{unique}}}"))
    site.report.converted("headings given their old id", len(edits))
    return apply_edits(body, edits)


def _hugo_slug(text: str, kind: str) -> str:
    """Hugo's id for a heading. It makes a hyphen of each space, and drops other white space."""
    if kind == "blackfriday":
        words = "".join(char.lower()[0] if category(char)[0] in "LN" else " " for char in text)
        return "-".join(words.split()) or "heading"
    if kind == "github-ascii":
        text = normalize("NFD", text).encode("ascii", "ignore").decode()
    return heading_slug(text, "letters") if re.search(r"[\w -]", text) else "heading"
