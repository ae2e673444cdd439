"""Zola's settings file."""

import re
from dataclasses import dataclass
from typing import Any, TypeVar

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.source import SourceFolder

T = TypeVar("T")

_TYPE_NAMES = {str: "text", bool: "true or false", int: "a whole number", list: "a list", dict: "a table"}
# The bundled themes read these, and would take another theme's values for files or numbers of their own.
_THEME_PARAMS = ("logo", "stylesheets", "related_pages", "edit_url")


@dataclass(frozen=True)
class Table:
    """A table of the settings or of front matter, which checks the type of what is asked of it."""

    source: SourceFolder
    path: str
    values: dict[str, Any]
    prefix: str = ""

    def get(self, key: str, default: T) -> T:
        """The value of a key, which must have the type of its default."""
        value = self.values.get(key)
        if value is None:
            return default
        if not isinstance(value, type(default)):
            raise self.error(key, f"must be {_TYPE_NAMES[type(default)]}")
        return value

    def table(self, key: str) -> "Table":
        return Table(self.source, self.path, self.get(key, {}), f"{self.prefix}{key}.")

    def tables(self, key: str) -> "list[Table]":
        items = self.get(key, list[Any]())
        if not all(isinstance(item, dict) for item in items):
            raise self.error(key, "must be a list of tables")
        return [Table(self.source, self.path, item, f"{self.prefix}{key}.") for item in items]

    def texts(self, key: str) -> list[str]:
        return [str(item) for item in self.get(key, list[Any]())]

    def line(self, key: str) -> int:
        return self.source.line_of_key(self.path, self.prefix + key)

    def error(self, key: str, problem: str) -> SiteError:
        return SiteError(Diagnostic("error", f"'{self.prefix}{key}' {problem}", self.path, self.line(key), 1))


class Config(Table):
    """The top of the settings."""

    @classmethod
    def read(cls, source: SourceFolder) -> "Config":
        path = source.first_file("zola.toml") or "config.toml"
        return cls(source, path, source.read_settings(path))

    @property
    def language(self) -> str:
        return self.get("default_language", "en")

    @property
    def languages(self) -> dict[str, Table]:
        """The table of each language that has one."""
        languages = self.table("languages")
        return {code: languages.table(code) for code in languages.values}

    @property
    def editions(self) -> list[Table]:
        """The tables that may ask for feeds, taxonomies and search."""
        return [self, *self.languages.values()]

    @property
    def taxonomies(self) -> list[Table]:
        """Those that have pages, in any language."""
        listed = (taxonomy for edition in self.editions for taxonomy in edition.tables("taxonomies"))
        return [taxonomy for taxonomy in listed if taxonomy.get("name", "") and taxonomy.get("render", True)]

    @property
    def layers(self) -> list[str]:
        """The folders that hold templates/, static/ and sass/: the site's, and then its theme's."""
        theme = self.get("theme", "")
        return ["", f"themes/{theme}/"] if theme else [""]

    def slug_style(self, key: str) -> str:
        return "ascii" if self.table("slugify").get(key, "on") == "on" else "verbatim"

    def ignores(self, key: str, file: str) -> bool:
        """Whether one of the patterns under the key matches a file, or a folder above it."""
        patterns = (rf"(?:.*/)?{_glob(pattern)}(?:/.*)?" for pattern in self.texts(key))
        return any(re.fullmatch(pattern, f"/{file}") for pattern in patterns)


def param_name(key: str) -> str:
    """The name in `params` of a key of `[extra]`."""
    return f"extra_{key}" if key in _THEME_PARAMS else key


def _glob(pattern: str) -> str:
    """A pattern as a regular expression. In Zola's, `*` also matches a slash."""

    def convert(found: re.Match[str]) -> str:
        part = found[0]
        if found["choices"] is not None:
            return f"(?:{'|'.join(map(_glob, found['choices'].split(',')))})"
        if found["letters"]:
            return f"[{'^' if part[1] == '!' else ''}{found['letters']}]"
        if part[0] == "*":
            return "(?:.*/)?" if part == "**/" else ".*"
        return "." if part == "?" else re.escape(part)

    letters = r"(?P<letters>(?:a-z|A-Z|0-9|\w)+)"
    return re.sub(rf"\*\*/|\*+|\{{(?P<choices>[^{{}}]*)\}}|\[!?{letters}\]|.", convert, pattern)
