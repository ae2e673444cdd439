"""The links and the headings in a page's Markdown."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import unquote

from sitegen.content.markdown.parser import blank_code
from sitegen.lsp.analysis.cursor import Word
from sitegen.lsp.text import Text
from sitegen.lsp.workspace import Buffer
from sitegen.model.links import resolve_link
from sitegen.model.page import Page

_TARGET = re.compile(
    r"""(?:\]\([ \t]*<?|^ {0,3}\[[^\]^\n][^\]\n]*\]:[ \t]*<?|\b(?:href|src)=["']"""
    r"""|\bsite\.(?:page|url|absolute)\(["'])([^\s"'()<>]*)""",
    re.MULTILINE,
)
_HEADING = re.compile(r"^[> ]*#{1,6}[ \t].*|^.+(?=\n {0,3}(?:=+|-+) *$)|<h[1-6][\s>].*", re.MULTILINE)


class Target(NamedTuple):
    """Where a link leads: a page or else a file of the site, and an anchor."""

    page: Page | None
    path: str
    anchor: str


class Heading(NamedTuple):
    """A heading of a page. `start` is its offset in the source."""

    level: int
    anchor: str
    title: str
    start: int


def links_in(string: str) -> Iterator[Word]:
    return (Word(found[1], *found.span(1)) for found in _TARGET.finditer(string))


def link_at(text: Text, offset: int) -> Word | None:
    line = _TARGET.finditer(text.string, text.line_start(offset), text.line_end(offset))
    return next(
        (Word(each[1], *each.span(1)) for each in line if each.start(1) <= offset <= each.end()), None
    )


def target_of(buffer: Buffer, origin: Page | None, written: str) -> Target | None:
    """Where a link on the page `origin` leads. With no origin, it counts from the home page."""
    site, (path, _, anchor) = buffer.check.lookup.site, written.partition("#")
    if not path:
        return Target(origin, origin.source, unquote(anchor)) if origin else None
    home = site.editions[site.settings.language].home
    link = resolve_link(site, buffer.check.lookup.index.plan.copied, origin or home, path)
    if page := site.pages.get(link.page):
        return Target(page, page.source, unquote(anchor))
    return Target(None, link.file, "") if link.file else None


def headings_of(buffer: Buffer, page: Page) -> list[Heading]:
    """A page's headings, with the ids that the pipeline gave them. One that a macro wrote starts at 0."""
    string = buffer.text_at(page.source).string if page.source else ""
    lines, headings = list(_HEADING.finditer(blank_code(string))), []
    for level, anchor, title in _flattened(buffer.check.pipeline.snapshot.body_meta(page.id).toc):
        words = re.findall(r"\w+", title)
        line = next(
            (each for each in lines if all(word in string[slice(*each.span())] for word in words)), None
        )
        lines = lines[lines.index(line) + 1 :] if line else lines
        headings.append(Heading(level, anchor, title, line.start() if line else 0))
    return headings


def _flattened(toc: Any) -> Iterator[tuple[int, str, str]]:
    for level, anchor, title, below in toc:
        yield level, anchor, title
        yield from _flattened(below)
