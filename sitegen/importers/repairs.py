"""Repairs the Markdown that the old generators take, and that sitegen would misread or refuse."""

import re
from functools import partial

from sitegen.content.files.names import MARKDOWN_SUFFIXES
from sitegen.importers.edits import replace_outside_code
from sitegen.importers.new_site import NewSite

_HEADING_WITH_ID = re.compile(r"(?m)^([ \t>]*+#{1,6} .*\{:? *#)([^\s{}]++)(?=[^{}\n]*\}[ \t\r]*$)")
_FENCED = re.compile(
    r"(?m)^(?P<opener>[ \t>*+\d.-]*+(?P<fence>`{3,}+|~{3,}+)[^`\n]*\n)"
    r"(?P<code>(?:.*\n)*?)(?P<closer>[ \t>]*+(?P=fence)[`~]*[ \t\r]*$)"
)
_HL_LINES = re.compile(r"""\bhl_lines=("[\d ,-]*"|'[\d ,-]*'|\[[\d ,"'-]*\]|\d[\d -]*(?<! ))""")


def repair_pages(site: NewSite) -> None:
    """Edits the pages that an importer has written."""
    markdown = site.read_settings().markdown
    for path in site.paths() if markdown.flavor == "gfm" else ():
        if path.startswith("content/") and path.lower().endswith(MARKDOWN_SUFFIXES):
            origin = site.origins.get(path, "")
            text = written = site.read(path).decode(errors="surrogateescape")
            if markdown.smart_punctuation and "--" in text:
                text = replace_outside_code(_HEADING_WITH_ID, _with_plain_hyphens, text)
            if markdown.code_options and "hl_lines" in text:
                text = _FENCED.sub(partial(_with_existing_lines, site, origin), text)
            if text != written:
                site.write(path, text.encode(errors="surrogateescape"), origin)


def _with_plain_hyphens(heading: re.Match[str]) -> str:
    """The heading with the `--` of its `{#a--b}` escaped from smart punctuation."""
    return heading[1] + re.sub(r"(?<=-)-", r"\\-", heading[2])


def _with_existing_lines(site: NewSite, origin: str, block: re.Match[str]) -> str:
    """The code block, whose `hl_lines` names no line that it lacks."""
    option, count = _HL_LINES.search(block["opener"]), block["code"].count("\n")
    if not option or " file=" in block["opener"]:
        return block[0]
    named = [(int(a), int(b or a)) for a, b in re.findall(r"(\d{1,9})(?:-(\d{1,9}))?", option[1])]
    clipped = [(max(first, 1), min(last, count)) for first, last in named]
    if clipped == named:
        return block[0]
    kept = " ".join(f"{a}-{b}" if a < b else str(a) for a, b in clipped if a <= b)
    site.report.left_out(origin, 0, f"the lines in {option[0]} that its code block does not have")
    return block[0].replace(option[0], f'hl_lines="{kept}"', 1)
