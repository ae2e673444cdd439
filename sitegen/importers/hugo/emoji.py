"""Replaces emoji codes such as `:smile:` with their characters, as `enableEmoji` does."""

import re

from sitegen.content.html.headings import UniqueIds, heading_title
from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.importers.edits import Edit, apply_edits, find_outside_code
from sitegen.importers.emoji import emoji_of
from sitegen.importers.hugo.anchors import HEADING
from sitegen.importers.new_site import NewSite

# A block of HTML, a tag, a link's address, a URL and a macro's arguments are matched only to be passed over.
_CODE = re.compile(
    r"(?m)^ {0,3}</?(?:p|div|pre|table|ul|ol|details|figure|section|script|style)\b.*+(?:\n[ \t]*+\S.*+)*+"
    r"""|<\w[^<>`]*+>|\]\([^\s)]*+|https?://\S++|\#@?\w++\((?:"[^"]*+"|'[^']*+'|[^"')\n])*+\)"""
    r"|(?<!\\):(?P<name>[\w+-]++)(?=:)"
)


def convert_emoji(site: NewSite, body: str) -> str:
    """The body with characters for its codes. A heading keeps the id that its codes gave it."""
    edits: list[Edit] = []
    for found in find_outside_code(_CODE, body):
        is_free = not edits or edits[-1][1] <= found.start()
        if found["name"] and is_free and (character := emoji_of(f":{found['name']}:")):
            edits.append((found.start(), found.end() + 1, character))
    if not edits:
        return body
    site.report.converted("emoji", len(edits))
    style = site.settings["markdown"]["heading_ids"]
    return apply_edits(body, edits + _heading_ids(body, [start for start, _, _ in edits], style))


def _heading_ids(body: str, changed: list[int], style: str) -> list[Edit]:
    edits, ids = [], UniqueIds((), style)
    for found in find_outside_code(HEADING, body):
        if not found["heading"].endswith("}") and any(found.start() <= at < found.end() for at in changed):
            title = heading_title(convert(found["heading"], MarkdownSettings(highlight=False))).strip()
            edits.append((found.end(), found.end(), f" {{#{ids.for_heading(title)}}}"))
    return edits
