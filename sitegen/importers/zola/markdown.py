"""Finds the headings, fences and emoji codes that sitegen and Zola read differently."""

import re
from collections import Counter
from collections.abc import Iterator

from sitegen.content.html.headings import heading_slug, heading_title
from sitegen.content.markdown.regions import code_spans
from sitegen.importers.edits import Edit, find_outside_code
from sitegen.importers.emoji import emoji_of
from sitegen.importers.zola.tera.markdown_templates import to_html

_BREAK = r"<br\s*/?>"
_CLASSES = r"\{ *((?:\.[\w-]+ *)+)\}"
_HEADING = re.compile(
    rf"(?m)^(?:#{{1,6}} +|(?<![^\n]\n)(?=[^\s#<].*\n(?:=+|-+) *$))(?=.*(?:{_BREAK}|{_CLASSES}))"
    rf"(?P<title>[^{{}}\n]*?) *(?:{_CLASSES} *)?$"
)
# An address or a tag is matched too, so that nothing in it is taken for a code.
_EMOJI = re.compile(r"://\S*|\]\([^)\s]*|<[^<>\n]*>|(:[a-z0-9_+-]+:)")
_LINE_OPTION = re.compile(r"(, *)?\b((?:hl|hide)_lines=)([\d -]*\d)")


def heading_edits(body: str, style: str) -> Iterator[Edit]:
    """Gives an id to each heading that has classes but no id, or a `<br>`, which Zola's ids ignore."""
    seen: Counter[str] = Counter()
    for found in find_outside_code(_HEADING, body):
        slug = heading_slug(heading_title(to_html(f"# {re.sub(_BREAK, '', found['title'])}")), style)
        unique = f"{slug}-{seen[slug]}" if seen[slug] else slug
        seen[slug] += 1
        attributes = f"#{unique} {found[3] or ''}".strip()
        yield found.end("title"), found.end(), f" {{{attributes}}}"


def fence_edits(body: str) -> Iterator[Edit]:
    """Cuts `hl_lines` and `hide_lines` to the lines that a block has. Zola passes over the others."""
    for start, end in code_spans(body, "gfm") if "_lines=" in body else ():
        opener, *lines = body[start:end].rstrip("\n").split("\n")
        for found in _LINE_OPTION.finditer(opener) if lines and opener.startswith(("```", "~~~")) else ():
            written = [[int(number[:9]) for number in re.findall(r"\d+", part)] for part in found[3].split()]
            count = len(lines) - 1
            if all(0 < each[0] <= each[-1] <= count for each in written if each):
                continue
            ranges = [(max(min(each), 1), min(max(each), count)) for each in written if each]
            kept = " ".join(f"{a}-{b}" if a < b else str(a) for a, b in ranges if a <= b)
            yield start + found.start(), start + found.end(), kept and f"{found[1] or ''}{found[2]}{kept}"


def emoji_edits(body: str) -> Iterator[Edit]:
    """Replaces each of GitHub's emoji codes with its character."""
    for found in find_outside_code(_EMOJI, body):
        if found[1] and (emoji := emoji_of(found[1])):
            yield *found.span(), emoji
