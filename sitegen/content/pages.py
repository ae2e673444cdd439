"""Reads a page's file into a record."""

import re
from datetime import date
from typing import NamedTuple

from sitegen.content.encodings.decoding import UNKNOWN_ENCODING, Encoding, decode
from sitegen.content.files.names import MARKDOWN_SUFFIXES, suffix_of
from sitegen.content.formats.lenient_json import read_json
from sitegen.content.formats.parsing import ParseInput, Places
from sitegen.content.formats.toml import read_toml
from sitegen.content.formats.yaml import read_yaml, top_level_map
from sitegen.content.front_matter.keys import FrontMatterReader
from sitegen.content.front_matter.splitting import split_front_matter
from sitegen.content.front_matter.unread import find_unread_front_matter
from sitegen.content.markdown import first_heading, title_heading
from sitegen.content.settings import HeaderFormat, ReadingSettings
from sitegen.content.values import Value
from sitegen.diagnostics import Warn, warning
from sitegen.patterns import lazy_pattern

_READERS = {"yaml": read_yaml, "toml": read_toml, "json": read_json}
_DATED_NAME = lazy_pattern(
    r"([12][0-9]{3})[-_.]([0-9]{1,2})[-_.]([0-9]{1,2})"
    r"(?:T[0-9]{2}:?[0-9]{2}(?::?[0-9]{2})?(?:Z|[-+][0-9]{2}:[0-9]{2})?)?(?:[-_ ]+(.*))?",
    re.DOTALL,
)


class PageRecord(NamedTuple):
    """All that indexing needs from a page's file. The body is read only when it is rendered."""

    meta: dict[str, Value]
    lines: dict[str, int]  # of each top-level key
    heading: str  # the one that titles a page with no `title`
    has_front_matter: bool
    first_heading: str = ""  # at any level and place: `:title` in its permalink is made of this
    is_copied: bool = False  # no page, but a file that is copied unless it is a draft


def load_page(data: bytes, path: str, settings: ReadingSettings, warn: Warn) -> PageRecord:
    """Reads the bytes of a page's file into its record."""
    text = decode(data, path, warn, settings.encoding)
    parts = split_front_matter(text, path)
    if settings.header_format and not parts.format and (foreign := settings.header_format.read(text, path)):
        return PageRecord(foreign.meta, foreign.lines, "", True)
    source = ParseInput(path, parts.front_matter, settings.limits, warn, parts.lines_before)
    places: Places = {}
    tree = top_level_map(source, _READERS[parts.format](source, places)) if parts.format else {}
    is_bare_markdown = not parts.format and path.lower().endswith(MARKDOWN_SUFFIXES)
    if is_bare_markdown and (unread := find_unread_front_matter(text, path)):
        warn(unread.warning)
        tree = {"draft": True} if unread.is_draft else {}
    name = _dated_part(path)
    body, is_asciidoc = text[parts.body_start :], suffix_of(path) in settings.asciidoc.suffixes
    meta: dict[str, Value] = {}
    lines: dict[str, int] = {}
    if is_asciidoc:
        from sitegen.content.asciidoc.front_matter import read_front_matter

        header = ParseInput(path, body, settings.limits, warn, text.count("\n", 0, parts.body_start))
        meta, lines = read_front_matter(header, settings)
    reader = FrontMatterReader(
        source, places, settings, None if "date" in meta else split_dated_name(name)[0]
    )
    meta |= reader.read(tree)
    lines |= reader.lines
    if "date" not in meta and (written := re.match(r"[12][0-9]{3}-[01][0-9]-[0-3][0-9](?![^-_ ])", name)):
        message = f"there is no day {written[0]}, so the page has no date"
        warn(warning("unreadable-date", message, path, hint="correct the name, or give the page a 'date'"))
    if is_asciidoc:
        return PageRecord(meta, lines, "", bool(parts.format or meta))
    return record_of(meta, lines, body, bool(parts.format))


def record_of(meta: dict[str, Value], lines: dict[str, int], body: str, has_front_matter: bool) -> PageRecord:
    """The record of a page whose front matter has been read."""
    if "title" in meta:
        return PageRecord(meta, lines, "", has_front_matter)
    return PageRecord(meta, lines, title_heading(body), has_front_matter, first_heading(body))


def split_body(
    data: bytes, path: str, encoding: Encoding = UNKNOWN_ENCODING, header_format: HeaderFormat | None = None
) -> tuple[str, int]:
    """The text after the front matter, and the file's line on which it starts."""
    text = decode(data, path, lambda _reported_on_loading: None, encoding)
    start = split_front_matter(text, path).body_start
    if header_format and not start and (foreign := header_format.read(text, path)):
        start = foreign.body_start
    return text[start:], text.count("\n", 0, start) + 1


def normalise_meta(
    raw: dict[str, Value], path: str, settings: ReadingSettings, warn: Warn
) -> dict[str, Value]:
    """The `meta` of a page that is made from a record in a data file."""
    return FrontMatterReader(ParseInput(path, "", settings.limits, warn), {}, settings, None).read(raw)


def split_dated_name(stem: str) -> tuple[date | None, str]:
    """The date that a name starts with, if any, and the rest.

    `2024-05-17-a` is that day and `a`. A name that is only a date is also its own rest.
    """
    found = _DATED_NAME.fullmatch(stem)
    try:
        return (date(*map(int, found.group(1, 2, 3))), found[4] or stem) if found else (None, stem)
    except ValueError:
        return None, stem


def _dated_part(path: str) -> str:
    """The name that may start with a page's date, without a suffix or a language."""
    folder, _, name = path.rpartition("/")
    stem = name.rpartition(".")[0]
    if stem.partition(".")[0].lower() == "index":  # a bundle is named by its folder
        return folder.rpartition("/")[2]
    return stem if _DATED_NAME.fullmatch(stem) else stem.rpartition(".")[0]
