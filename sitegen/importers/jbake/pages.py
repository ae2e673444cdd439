"""Copies the content. A page changes only if it needs a date, or a space in a heading."""

import re
from datetime import UTC, datetime

from sitegen.content.files.names import (
    ASCIIDOC_SUFFIXES,
    HTML_SUFFIXES,
    MARKDOWN_SUFFIXES,
    TEMPLATE_SUFFIXES,
    suffix_of,
)
from sitegen.content.markdown.parser import blank_code
from sitegen.importers.edits import apply_edits
from sitegen.importers.jbake.project import Project
from sitegen.importers.jbake.settings import has_extension
from sitegen.importers.new_site import NewSite
from sitegen.plugins.jbake.config import Config
from sitegen.plugins.jbake.headers import read_date
from sitegen.plugins.jbake.written_headers import PREFIX, WrittenHeader, find_header

_PAGE_SUFFIXES = (".html", *MARKDOWN_SUFFIXES, *ASCIIDOC_SUFFIXES)
_HEADING_WITHOUT_SPACE = re.compile(r"^#{1,6}(?=[^\s#])", re.MULTILINE)
_DRAFT = "JBake publishes a draft under a name with draft.suffix, and so does the new site"


def import_content(project: Project, site: NewSite) -> None:
    """Copies the pages, and the files beside them."""
    config = Config(project.config.options, site.read_settings().timezone)
    for name, path in project.files("content").items():
        if name.rpartition("/")[2].startswith("."):
            site.source.leave_out(path, "a hidden file")
        elif suffix_of(name) in _PAGE_SUFFIXES:
            _Page(site, config, path).write(f"content/{name}")
        else:
            would_be_read = suffix_of(name) in (*TEMPLATE_SUFFIXES, *HTML_SUFFIXES) or "/." in f"/{name}"
            site.copy(path, f"{'static' if would_be_read else 'content'}/{name}")
            site.report.converted("static files")


class _Page:
    """One file of the content."""

    def __init__(self, site: NewSite, config: Config, path: str) -> None:
        self._site, self._config, self._path = site, config, path
        self._text = site.source.read_text(path)
        self._header = find_header(self._text, path, config["header.separator"]) or WrittenHeader({}, {})
        self._has_attributes = suffix_of(path) in ASCIIDOC_SUFFIXES and not self._header.body_start

    def write(self, target: str) -> None:
        if self._value("type") and self._value("status"):
            start = self._header.body_start
            self._site.write(
                target, self._dated(self._text[:start] + self._body(self._text[start:])), self._path
            )
            self._site.report.converted("pages")
            if self._value("status") == "draft":
                self._site.report.needs_review(self._path, self._header.lines.get("status", 0), _DRAFT)
        elif self._has_attributes:  # Other pages may include it.
            self._site.copy(self._path, target)
        else:
            self._site.source.leave_out(
                self._path, "JBake makes no page of a file that lacks a type or a status"
            )

    def _value(self, key: str) -> str:
        return self._header.values.get(key) or self._config[f"default.{key}"]

    def _dated(self, text: str) -> str:
        """The text with the time of its file, which a copy would lose, if JBake takes that for its date."""
        values, places = self._header.values, self._header.lines
        if read_date(self._config, values.get("date", values.get("revdate", ""))):
            return text
        self._site.report.converted("dates taken from the file's time")
        moment = datetime.fromtimestamp(int(self._site.source.locate(self._path).stat().st_mtime), UTC)
        entry = (f":{PREFIX}date: " if self._has_attributes else "date=") + moment.isoformat()
        lines = text.split("\n")
        if "date" in values:
            message = f"the date does not follow {self._config['date.format']}, so the file's time is used"
            self._site.report.needs_review(self._path, places["date"], message)
        if (f"{PREFIX}date" if self._has_attributes else "date") in values:
            lines[places["date"] - 1] = entry
        elif self._has_attributes or values:
            own = (line for name, line in places.items() if name.startswith(PREFIX))
            lines.insert(min(own, default=1) - 1, entry)
        else:
            lines[:0] = [entry, self._config["header.separator"]]
        return "\n".join(lines)

    def _body(self, text: str) -> str:
        if suffix_of(self._path) not in MARKDOWN_SUFFIXES or has_extension(self._config, "ATXHEADERSPACE"):
            return text
        prose = blank_code(text, with_html=True)
        headings = _HEADING_WITHOUT_SPACE.finditer(text)
        return apply_edits(
            text, [(*found.span(), f"{found[0]} ") for found in headings if prose[found.start()] == "#"]
        )
