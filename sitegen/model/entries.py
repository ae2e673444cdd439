"""What a file's place and name in content/ say about it."""

from collections.abc import Collection
from typing import NamedTuple

from sitegen.content.files.names import TEMPLATE_SUFFIXES
from sitegen.content.locales import is_same_language
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Diagnostic, Severity

CONTENT = "content/"


class Entry(NamedTuple):
    """A page before it has a place in the site.

    `stem` has no suffix and no language. `folder` is counted from `root`, which is "" or a language's folder.
    """

    id: str
    source: str
    folder: str
    stem: str
    language: str
    record: PageRecord
    is_template: bool = False
    body: str | None = None
    root: str = ""
    has_language_suffix: bool = False
    names_its_output: bool = False  # its `url` is a file, whatever the suffix

    def diagnostic(self, severity: Severity, key: str, message: str, hint: str = "") -> Diagnostic:
        """A message at the line of a front-matter key."""
        line = self.record.lines.get(key, 0)
        return Diagnostic(severity, message, self.source or self.id, line, 1 if line else 0, hint=hint)


def entry_of(
    source: str,
    record: PageRecord,
    languages: Collection[str],
    default_language: str,
    roots: Collection[str] = (),
) -> Entry:
    """The entry for a source file.

    `roots` are the languages' folders. The default language's stays in `folder`, as it is in the URLs.
    """
    folder, _, name = source.removeprefix(CONTENT).rpartition("/")
    stem, _, suffix = name.rpartition(".")
    is_template = f".{suffix.lower()}" in TEMPLATE_SUFFIXES
    top, _, below = folder.partition("/")
    language = language_named(top, languages) if top in roots else default_language
    root, folder = ("", folder) if language == default_language else (top, below)
    bare, code = split_language(stem)
    if bare and not is_template and (named := language_named(code, languages)):
        return Entry(source, source, folder, bare, named, record, root=root, has_language_suffix=True)
    return Entry(source, source, folder, stem, language, record, is_template, root=root)


def split_language(stem: str) -> tuple[str, str]:
    """What comes before the last dot, and what may be a language's code after it."""
    bare, _, code = stem.rpartition(".")
    if "." in bare and code.lower() in ("utf-8", "utf8"):
        bare, _, code = bare.rpartition(".")
    return bare, code


def language_named(written: str, languages: Collection[str]) -> str:
    """The one of the site's languages that a folder or a suffix names, or ""."""
    return next((code for code in languages if is_same_language(written, code)), "") if written else ""


def parent_of(folder: str) -> str:
    return folder.rpartition("/")[0]


def join(folder: str, name: str) -> str:
    return f"{folder}/{name}" if folder else name
