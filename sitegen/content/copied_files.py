"""Inspects the files in content/ that sitegen copies, but that another generator would render."""

from sitegen.content.files.names import ASCIIDOC_SUFFIXES, suffix_of
from sitegen.content.files.opening import open_source
from sitegen.content.front_matter.unread import marks_draft
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn, line_of, place_of, warning
from sitegen.patterns import lazy_pattern

_MARKUP_SUFFIXES = (
    *ASCIIDOC_SUFFIXES, ".mdown", ".mdx", ".mkd", ".mkdn", ".mkdown",
    ".org", ".pandoc", ".pdc", ".qmd", ".rmarkdown", ".rmd", ".rst", ".textile",
)  # fmt: skip
# Jekyll runs any file that has front matter through Liquid.
_LIQUID_SUFFIXES = (".atom", ".css", ".js", ".json", ".rss", ".txt", ".webmanifest", ".xml")
INSPECTED_SUFFIXES = frozenset((*_MARKUP_SUFFIXES, *_LIQUID_SUFFIXES))

_HEAD_SIZE = 1 << 16
_FENCED = lazy_pattern(r"\s*+(---|\+\+\+) *+(?s:(\n.*?)??)\n\1 *+(?:\n|\Z)")
# Org mode's keywords, or the fields below the title in AsciiDoc and reStructuredText.
_HEADER = lazy_pattern(r"(?:.++\n++){0,3}?((?:(?:#\+|:)[\w-]++:.*+\n?)+)")
_LIQUID = lazy_pattern(r"\{[{%]-?\s*+[a-z\"']")


def read_head(file: str) -> bytes:
    """As much of a file as `inspect_copied_file` needs."""
    with open(open_source(file), "rb") as stream:
        return stream.read(_HEAD_SIZE)


def inspect_copied_file(head: bytes, path: str, warn: Warn) -> PageRecord | None:
    """A record that withholds the file if it is marked as a draft. AsciiDoc and Liquid get a warning."""
    text = head[:_HEAD_SIZE].decode("utf-8-sig", "replace").replace("\r\n", "\n")
    is_markup, fenced = suffix_of(path) in _MARKUP_SUFFIXES, _FENCED.match(text)
    header = fenced or (_HEADER.match(text) if is_markup else None)
    if header and marks_draft(header[0]):
        return PageRecord({"draft": True}, {}, "", True, is_copied=True)
    if suffix_of(path) in ASCIIDOC_SUFFIXES:
        hint = "to make a page of it, add 'asciidoc: true' to sitegen.yaml"
        warn(warning("copied-asciidoc", "this AsciiDoc file is copied as it is", path, hint=hint))
    if fenced and not is_markup and (tag := _LIQUID.search(text, fenced.end())):
        line, column = place_of(text, tag.start())
        message = "this file has front matter and Liquid, but is copied as it is"
        hint = "add .vm to its name, and write it as a template"
        warn(warning("foreign-syntax", message, path, line, column, line_of(text, line), hint))
    return None
