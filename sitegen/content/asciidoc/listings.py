"""Highlights the source listings that Asciidoctor has left plain."""

import re

from sitegen.content.html.tags import unescape
from sitegen.content.markdown.code.blocks import code_html
from sitegen.patterns import lazy_pattern

_CALLOUT = r'<b class="conum">\(\d+\)</b>|<i class="conum" data-value="\d+"></i><b>\(\d+\)</b>'
# A listing with any other tag has been highlighted, or has formatting of the writer's own.
_LISTING = lazy_pattern(
    r'(<pre class="(?:rouge |pygments |CodeRay )?highlight(?: nowrap)?">'
    r'<code(?: class="[^"]*+")? data-lang="([^"]++)">)'
    rf"((?:[^<]++|{_CALLOUT})*+)(?=</code>)"
)
_LINE = lazy_pattern(r"([^<]*+)((?:(?:" + _CALLOUT + r") ?)*+)")


def highlight_listings(html: str) -> str:
    return _LISTING.sub(_highlighted, html)


def _highlighted(listing: re.Match[str]) -> str:
    opening, language, code = listing.groups()
    lines = [found for line in code.split("\n") if (found := _LINE.fullmatch(line))]
    if len(lines) <= code.count("\n"):  # A callout is in the middle of a line.
        return listing[0]
    plain = unescape("\n".join(line[1] for line in lines))
    coloured = code_html(language, f"{plain}\n", True).split("\n")
    if len(coloured) != len(lines) + 1:
        return listing[0]
    # What follows the last line's end can only be a closing tag.
    return opening + "\n".join(new + old[2] for new, old in zip(coloured, lines, strict=False)) + coloured[-1]
