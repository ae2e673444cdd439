"""What a file's place and name in content/ say about it."""

from collections.abc import Collection
from typing import NamedTuple

from sitegen.content.pages import PageRecord
from sitegen.content.suffixes import TEMPLATE_SUFFIXES
from sitegen.diagnostics import Diagnostic, Severity

CONTENT = "content/"


class Entry(NamedTuple):
    """A page before it has a place in the site. `stem` has no suffix and no language."""

    id: str
    source: str
    folder: str
    stem: str
    language: str
    record: PageRecord
    is_template: bool = False
    body: str | None = None

    def diagnostic(self, severity: Severity, key: str, message: str, hint: str = "") -> Diagnostic:
        line = self.record.lines.get(key, 0)
        return Diagnostic(severity, message, self.source or self.id, line, 1 if line else 0, hint=hint)


def entry_of(source: str, record: PageRecord, languages: Collection[str], default_language: str) -> Entry:
    folder, _, name = source[len(CONTENT) :].rpartition("/")
    stem, _, suffix = name.rpartition(".")
    if f".{suffix.lower()}" in TEMPLATE_SUFFIXES:
        return Entry(source, source, folder, stem, default_language, record, is_template=True)
    bare, _, code = stem.rpartition(".")
    for language in languages if bare else ():
        if code.lower() == language.lower():
            return Entry(source, source, folder, bare, language, record)
    return Entry(source, source, folder, stem, default_language, record)


def parent_of(folder: str) -> str:
    return folder.rpartition("/")[0]


def join(folder: str, name: str) -> str:
    return f"{folder}/{name}" if folder else name
