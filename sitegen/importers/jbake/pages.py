"""Copies the content. A `key=value` header becomes front matter, and AsciiDoc's attributes stay."""

import re
from datetime import UTC, datetime, time
from typing import Any

from sitegen.config.settings import Settings
from sitegen.content.asciidoc.header import read_header
from sitegen.content.markdown.parser import blank_code
from sitegen.content.pages import normalise_meta
from sitegen.content.suffixes import (
    ASCIIDOC_SUFFIXES,
    HTML_SUFFIXES,
    MARKDOWN_SUFFIXES,
    TEMPLATE_SUFFIXES,
    suffix_of,
)
from sitegen.diagnostics import SiteError
from sitegen.importers.jbake.project import Project
from sitegen.importers.jbake.settings import has_extension
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import apply_edits
from sitegen.importers.writing import to_yaml
from sitegen.plugins.jbake.config import Config
from sitegen.plugins.jbake.headers import PREFIX, decoded, read_date

_PAGE_SUFFIXES = (".html", *MARKDOWN_SUFFIXES, *ASCIIDOC_SUFFIXES)
_HEADING_WITHOUT_SPACE = re.compile(r"^#{1,6}(?=[^\s#])", re.MULTILINE)
_DRAFT = "JBake publishes a draft under a name with draft.suffix, and so does the new site"


def import_content(project: Project, site: NewSite) -> None:
    settings = site.read_settings()
    config = Config(project.config.options, settings.timezone)
    for name, path in project.files("content").items():
        if name.rpartition("/")[2].startswith("."):
            site.source.leave_out(path, "a hidden file")
        elif suffix_of(name) in _PAGE_SUFFIXES:
            _Page(site, config, settings, path).write(f"content/{name}")
        else:
            would_be_read = suffix_of(name) in (*TEMPLATE_SUFFIXES, *HTML_SUFFIXES) or "/." in f"/{name}"
            site.copy(path, f"{'static' if would_be_read else 'content'}/{name}")
            site.report.converted("static files")


class _Page:
    """One file of the content."""

    def __init__(self, site: NewSite, config: Config, settings: Settings, path: str) -> None:
        self._site, self._config, self._settings, self._path = site, config, settings, path
        self._text = site.source.read_text(path)
        self._is_asciidoc = suffix_of(path) in ASCIIDOC_SUFFIXES

    def write(self, target: str) -> None:
        header, body = _split_header(self._text, self._config["header.separator"])
        if header is None and self._is_asciidoc:
            self._write_asciidoc(target)
        elif all((header or {}).get(key) or self._config[f"default.{key}"] for key in ("type", "status")):
            self._site.write(target, self._front_matter(header or {}) + self._body(body), self._path)
            self._count((header or {}).get("status", ""))
        else:
            self._site.source.leave_out(
                self._path, "JBake makes no page of a file that lacks a type or a status"
            )

    def _write_asciidoc(self, target: str) -> None:
        attributes = read_header(self._text, {})
        own = [attribute for name, attribute in attributes.items() if name.startswith(PREFIX)]
        if own and not attributes.keys() & {f"{PREFIX}date", "revdate"}:
            lines = self._text.split("\n")
            lines.insert(own[0].line - 1, f":{PREFIX}date: {self._time_of_file().isoformat()}")
            self._site.write(target, "\n".join(lines), self._path)
        else:
            self._site.copy(self._path, target)
        if own or self._config["default.type"]:
            status = attributes.get(f"{PREFIX}status")
            self._count(status.value if status else "")

    def _count(self, status: str) -> None:
        self._site.report.converted("pages")
        if (status or self._config["default.status"]) == "draft":
            self._site.report.needs_review(self._path, 0, _DRAFT)

    def _front_matter(self, header: dict[str, str]) -> str:
        meta: dict[str, Any] = {}
        for key, text in header.items():
            if key == "date":
                meta[key] = self._date(text)
            elif key == "tags":
                meta[key] = [tag.strip() for tag in text.split(",") if tag.strip()]
            else:
                meta[key if self._is_kept(key, decoded(text)) else PREFIX + key] = decoded(text)
        attributes = read_header(self._text.partition(self._config["header.separator"])[2], {})
        if "date" not in meta and not (
            self._is_asciidoc and attributes.keys() & {f"{PREFIX}date", "revdate"}
        ):
            meta["date"] = self._time_of_file()
        return f"---\n{to_yaml(meta)}---\n"

    def _is_kept(self, key: str, value: Any) -> bool:
        """Whether sitegen reads the key as it is. It would make a number of `weight`, say."""
        try:
            read = normalise_meta({key: value}, self._path, self._settings.reading, lambda _: None)
        except SiteError:
            return False
        return read == {key: value}

    def _date(self, text: str) -> object:
        moment = read_date(self._config, text)
        if moment is None:
            line = self._text.count("\n", 0, self._text.find(text)) + 1
            message = f"the date does not follow {self._config['date.format']}, so the file's time is used"
            self._site.report.needs_review(self._path, line, message)
            return self._time_of_file()
        return (
            moment.date()
            if moment.time() == time() and moment.tzinfo is self._settings.reading.zone
            else moment
        )

    def _time_of_file(self) -> datetime:
        """JBake's date for a page that has none. It is written down, since a copy has another time."""
        self._site.report.converted("dates taken from the file's time")
        return datetime.fromtimestamp(int(self._site.source.locate(self._path).stat().st_mtime), UTC)

    def _body(self, text: str) -> str:
        if suffix_of(self._path) not in MARKDOWN_SUFFIXES or has_extension(self._config, "ATXHEADERSPACE"):
            return text
        prose = blank_code(text, with_html=True)
        headings = _HEADING_WITHOUT_SPACE.finditer(text)
        return apply_edits(
            text, [(*found.span(), f"{found[0]} ") for found in headings if prose[found.start()] == "#"]
        )


def _split_header(text: str, separator: str) -> tuple[dict[str, str] | None, str]:
    """The keys above the separator, or None if the text has no such header, and the body."""
    header: dict[str, str] = {}
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if line.strip() == separator:
            return (header, "\n".join(lines[number:])) if header else (None, text)
        key, equals, value = line.partition("=")
        if equals and key.strip():
            header[key.strip()] = value.strip()
        elif line.strip() and not line.startswith("#"):
            break
    return None, text
