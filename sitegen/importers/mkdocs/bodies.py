"""A page's Markdown. Most of it stays as it is, since the extensions that read it are carried over."""

import re
from typing import Any

from sitegen.importers.edits import apply_edits, find_outside_code
from sitegen.importers.mkdocs.anchors import anchor_edits
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.extensions import add_extension, has_extension
from sitegen.importers.mkdocs.files import DocsFiles, is_page
from sitegen.importers.mkdocs.icons import Icons
from sitegen.importers.mkdocs.includes import Includes, TextNote
from sitegen.importers.mkdocs.lists import nested_by_four
from sitegen.importers.mkdocs.references import References
from sitegen.importers.mkdocs.tags import tag_edits
from sitegen.importers.mkdocs.variables import variable_edits
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage

_ANNOTATION = re.compile(r"(?m)(?:#|//|/\*|<!--|--) \(1\)!?(?: \*/| -->)?$")
_TOC_MARK = re.compile(r"(?m)^[ \t]*\[TOC\] *$")


class BodyConverter:
    """Converts the pages' bodies, and then the files that they include."""

    def __init__(self, config: Config, files: DocsFiles, pages: dict[str, SourcePage], site: NewSite) -> None:
        self._config = config
        self._site = site
        self._has_explicit_ids = False
        self._includes = Includes(config, files, site)
        self._icons = Icons(config, site)
        self._references = References(config, list(pages.values()), site)
        for page in pages.values():  # A page must know whether another includes it.
            self._includes.edits(page.body, page.path, [])

    def is_included(self, page: SourcePage) -> bool:
        return self._includes.has(page.path)

    def convert(self, page: SourcePage) -> str:
        return self._converted(page.body, page.path, page.body_line, page.meta)

    def finish(self) -> None:
        while self._includes.pending:
            origin, place = self._includes.pending.pop()
            if is_page(origin):
                self._site.write(
                    place, self._converted(self._site.source.read_text(origin), origin, 1, {}), origin
                )
            else:
                self._site.copy(origin, place)
        self._includes.finish()
        self._icons.finish()
        if self._has_explicit_ids and has_extension(self._site, "toc"):  # Alone, it would not read `{#id}`.
            add_extension(self._site, "attr_list")

    def _converted(self, text: str, path: str, first_line: int, meta: dict[str, Any]) -> str:
        notes: list[TextNote] = []
        edits = variable_edits(self._config, text, meta, notes)
        edits += self._includes.edits(text, path, notes)
        can_call = not self._includes.has(path)  # Macros are expanded before files are included.
        edits += self._icons.edits(text, can_call)
        if can_call:
            anchors = anchor_edits(self._config, text)
            self._has_explicit_ids |= bool(anchors)
            edits += self._references.edits(text, path, notes) + anchors
            edits += tag_edits(self._config, text, self._site)
        if find_outside_code(_TOC_MARK, text, "python-markdown"):
            add_extension(self._site, "toc")
        if annotation := _ANNOTATION.search(text):
            notes.append((annotation.start(), "code annotations are shown as a numbered list below the code"))
        for offset, message in notes:
            self._site.report.needs_review(path, first_line + text.count("\n", 0, offset), message)
        text = apply_edits(text, edits)
        return nested_by_four(text) if "mdx_truly_sane_lists" in self._config.extensions else text
