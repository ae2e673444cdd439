"""File names: the suffixes that tell kinds of source apart, and when two names are the same file."""

import unicodedata

MARKDOWN_SUFFIXES = (".md", ".markdown")
ASCIIDOC_SUFFIXES = (".adoc", ".ad", ".asciidoc")
HTML_SUFFIXES = (".html", ".htm")
SASS_SUFFIXES = (".scss", ".sass")
# The engine has the same list; a build that renders nothing must not import it.
TEMPLATE_SUFFIXES = (".vm", ".ftl", ".ftlh", ".ftlx", ".jetx")


def suffix_of(path: str) -> str:
    """A path's suffix with its dot, in small letters, or ""."""
    _, dot, suffix = path.rpartition("/")[2].rpartition(".")
    return f".{suffix.lower()}" if dot else ""


def loose(name: str) -> str:
    """A name in the form that is equal for all that macOS or Windows would take for one file."""
    return name.lower() if name.isascii() else unicodedata.normalize("NFC", name).lower()
