"""Gathers pyromark's footnotes at the end of the page, numbered as they are cited, with links back."""

import re
from collections.abc import Iterator

from sitegen.content.markdown.errors import Problem
from sitegen.content.markdown.regions import markdown_regions
from sitegen.patterns import lazy_pattern

_DEFINITION_OR_DIV = lazy_pattern(
    r'<(?:div class="footnote-definition" id="([^"]++)"><sup class="footnote-definition-label">\d++</sup>'
    r"|div(?=[\s>])|(/)div>\n?)"
)
_REFERENCE = lazy_pattern(r'<sup class="footnote-reference"><a href="#([^"]++)">\d++</a></sup>')
_MARK = lazy_pattern(r"(?m)(^[ \t>]*+)?\[\^([^\[\]\n]{1,200})\](?(1)(:)?)")


def unused_footnotes(text: str) -> Iterator[Problem]:
    """A warning for each note in a Markdown text that nothing cites, since it is dropped."""
    marks = list(_MARK.finditer(text))
    cited = {mark[2].casefold() for mark in marks if not mark[3]}
    for mark in marks:
        if mark[2].casefold() not in cited and markdown_regions(text, "gfm").is_prose(mark.end(1)):
            message = f"nothing cites the footnote '{mark[2]}', so it is left out"
            yield Problem("unused-footnote", message, mark.end(1), f"write [^{mark[2]}] where it belongs")


def gather_footnotes(html: str, id_pattern: str) -> str:
    """The HTML with its notes in one list at the end. `id_pattern` is the `footnote_ids` setting."""
    html, notes = _cut_definitions(html)
    cited: list[str] = []
    numbers: dict[str, int] = {}
    ids: dict[str, str] = {}
    citations: dict[str, int] = {}

    def cite(reference: re.Match[str]) -> str:
        key = reference[1].casefold()
        if key not in notes:
            return reference[0]
        if key not in numbers:
            cited.append(key)
            numbers[key] = len(cited)
            label = "-".join(reference[1].split())
            ids[key] = id_pattern.replace("{number}", str(len(cited))).replace("{label}", label)
        citations[key] = citations.get(key, 0) + 1
        number = numbers[key]
        anchor = _citation_id(ids[key], citations[key])
        link = f'<a href="#{ids[key]}" id="{anchor}" role="doc-noteref">{number}</a>'
        return f'<sup class="footnote-ref">{link}</sup>'

    html = _REFERENCE.sub(cite, html)
    # A note may cite another, which then joins `cited` while this runs. A note never cited is dropped.
    texts = [_REFERENCE.sub(cite, notes[key]) for key in cited]
    if not texts:
        return html
    items = "".join(
        _item(ids[key], numbers[key], text, citations[key]) for key, text in zip(cited, texts, strict=True)
    )
    return f'{html}<section class="footnotes">\n<ol>\n{items}</ol>\n</section>\n'


def _cut_definitions(html: str) -> tuple[str, dict[str, str]]:
    """The page without its notes, and each note's HTML by its label."""
    notes: dict[str, str] = {}
    page: list[str] = []
    pieces, key, depth, copied = page, "", 0, 0
    for found in _DEFINITION_OR_DIV.finditer(html):
        if key and not found[1]:
            depth += -1 if found[2] else 1
        if found[1] or (key and not depth):
            pieces.append(html[copied : found.start()])
            copied = found.end()
            if key:
                notes.setdefault(key, "".join(pieces))
            pieces, key, depth = ([], found[1].casefold(), 1) if found[1] else (page, "", 0)
    if key:  # The note opened a <div> and never closed it, so only its first lines can be told from the page.
        end = html.find("</div>", copied) + 1 or len(html)
        end = html.find("\n", end) + 1 or len(html)
        notes.setdefault(key, html[copied:end])
        copied = end
    return "".join(page) + html[copied:], notes


def _citation_id(note_id: str, repeat: int) -> str:
    """`fn-1` is cited from `fnref-1`, and `fn:1` from `fnref:1`."""
    first = f"fnref{note_id[2:]}" if note_id.startswith(("fn-", "fn:")) else f"fnref-{note_id}"
    return first if repeat == 1 else f"{first}-{repeat}"


def _item(note_id: str, number: int, text: str, citations: int) -> str:
    links = " ".join(
        f'<a href="#{_citation_id(note_id, repeat)}" class="footnote-backref" role="doc-backlink"'
        f' aria-label="Back to reference {number}">↩\ufe0e{f"<sup>{repeat}</sup>" if repeat > 1 else ""}</a>'
        for repeat in range(1, citations + 1)
    )
    text = text.strip()
    text = f"{text[:-4]} {links}</p>" if text.endswith("</p>") else f"{text}\n<p>{links}</p>"
    return f'<li id="{note_id}">\n{text}\n</li>\n'
