"""Reads the two kinds of header that JBake has: `key=value` lines, and AsciiDoc's attributes."""

from dataclasses import dataclass
from typing import NamedTuple

from sitegen.content.asciidoc.header import plain_title, read_header
from sitegen.content.files.names import ASCIIDOC_SUFFIXES, HTML_SUFFIXES, MARKDOWN_SUFFIXES, suffix_of
from sitegen.content.settings import ForeignHeader
from sitegen.plugins.jbake.titles import title_html

PREFIX = "jbake-"
# The key of a record under which a header is kept, so that sitegen gives `url` or `weight` no meaning.
KEY = "jbake"


class WrittenHeader(NamedTuple):
    """A header's values as text, the line of each, and the offset at which the body starts."""

    values: dict[str, str]
    lines: dict[str, int]
    body_start: int = 0


@dataclass(frozen=True)
class JBakeHeaders:
    """The `HeaderFormat` of a JBake site."""

    separator: str

    def read(self, text: str, path: str) -> ForeignHeader | None:
        header = find_header(text, path, self.separator)
        if header is None:
            return None
        meta = {"title": header.values.get("title", ""), KEY: header.values}
        return ForeignHeader(meta, header.lines, header.body_start)


def find_header(text: str, path: str, separator: str) -> WrittenHeader | None:
    """The header of a page's text. An AsciiDoc page always has one, though it may be empty."""
    if suffix_of(path) in ASCIIDOC_SUFFIXES:
        return _above_separator(text, separator) or _attributes(text)
    is_page = suffix_of(path) in (*MARKDOWN_SUFFIXES, *HTML_SUFFIXES)
    return _above_separator(text, separator) if is_page else None


def _above_separator(text: str, separator: str) -> WrittenHeader | None:
    values: dict[str, str] = {}
    lines: dict[str, int] = {}
    end = 0
    for number, line in enumerate(text.split("\n"), 1):
        end += len(line) + 1
        if line.strip() == separator:
            return WrittenHeader(values, lines, min(end, len(text))) if values else None
        key, equals, value = (part.strip() for part in line.partition("="))
        if equals and key:
            key = key.lower() if key.lower() in ("date", "tags") else key
            values[key], lines[key] = value, number
        elif line.strip() and not line.startswith("#"):
            break
    return None


def _attributes(text: str) -> WrittenHeader:
    """The header that AsciiDoc's attributes give. `:jbake-type:` is there under that name and as `type`."""
    attributes = read_header(text, {}, as_html=True)
    if title := attributes.get("doctitle"):
        attributes["title"] = title._replace(value=title_html(plain_title(title.value)))
    attributes |= {
        name.removeprefix(PREFIX): each for name, each in attributes.items() if name.startswith(PREFIX)
    }
    return WrittenHeader(
        {name: each.value for name, each in attributes.items()},
        {name: each.line for name, each in attributes.items()},
    )
