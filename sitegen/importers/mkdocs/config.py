"""Reads mkdocs.yml and the files that it inherits."""

from posixpath import dirname, join, normpath
from typing import Any, TypeVar

from sitegen.content.values import merged
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.mkdocs.tagged_yaml import Lines, read_yaml
from sitegen.importers.source import SourceFolder

T = TypeVar("T")

_KINDS = {str: "text", bool: "true or false", list: "a list", dict: "a map"}


class Config:
    """The settings. It remembers which were asked for, so that the report can name the others."""

    def __init__(self, source: SourceFolder, path: str, values: dict[str, Any], lines: Lines) -> None:
        self.source = source
        self.path = path
        self.values = values
        self.used: set[str] = set()
        self._lines = lines
        if isinstance(values.get("theme"), str):
            values["theme"] = {"name": values["theme"]}
        self.docs_dir = normpath(self.get("docs_dir", "docs"))
        self.plugins = self._named("plugins", "material/") if "plugins" in values else {"search": {}}
        self.extensions = self._named("markdown_extensions", "markdown.extensions.")

    def get(self, key: str, default: T) -> T:
        """The value of a dotted key, if it is of the default's type."""
        self.used.add(key)
        value: Any = self.values
        for name in key.split("."):
            value = value.get(name) if isinstance(value, dict) else None
        return self.checked(key, value, default)

    def option(self, plugin: str, name: str, default: T) -> T:
        return self.checked(f"plugins.{plugin}.{name}", self.plugins.get(plugin, {}).get(name), default)

    def checked(self, key: str, value: object, default: T) -> T:
        if isinstance(default, str) and isinstance(value, int | float):
            value = str(value)
        if isinstance(value, type(default)):
            return value
        if value is not None:
            self.left_out(key, f"'{key}' is not {_KINDS[type(default)]}")
        return default

    def place(self, key: str) -> tuple[str, int]:
        """The file and line of a dotted key, or of the closest key around it."""
        while key and key not in self._lines:
            key = key.rpartition(".")[0]
        return self._lines.get(key, (self.path, 0))

    def needs_review(self, key: str, message: str) -> None:
        self.source.report.needs_review(*self.place(key), message)

    def left_out(self, key: str, reason: str) -> None:
        self.source.report.left_out(*self.place(key), reason)

    def _named(self, key: str, prefix: str) -> dict[str, dict[str, Any]]:
        """Plugins or extensions with their options. They are written as a list or as a map."""
        written = self.values.get(key)
        self.used.add(key)
        named: dict[str, dict[str, Any]] = {}
        for entry in [written] if isinstance(written, dict) else self.get(key, list[Any]()):
            for name, options in entry.items() if isinstance(entry, dict) else [(str(entry), None)]:
                short = name.removeprefix(prefix)
                self._lines[f"{key}.{short}"] = self.place(f"{key}.{name}")
                named[short] = named.get(short, {}) | self.checked(f"{key}.{name}", options, {})
        return {name: options for name, options in named.items() if options.pop("enabled", True)}


def read_config(source: SourceFolder) -> Config:
    """The settings, merged with those that they inherit."""
    path = source.first_file("mkdocs.yml", "mkdocs.yaml") or "mkdocs.yml"
    lines: Lines = {}
    return Config(source, path, _inherited(source, (path,), lines), lines)


def _inherited(source: SourceFolder, chain: tuple[str, ...], lines: Lines) -> dict[str, Any]:
    path = chain[-1]
    own: Lines = {}
    values = read_yaml(source, path, own) or {}
    if not isinstance(values, dict):
        raise SiteError(Diagnostic("error", "the settings must be a map of keys and values", path, 1))
    if "INHERIT" in values:
        parent = normpath(join(dirname(path), str(values.pop("INHERIT"))))
        if parent in chain or not source.is_file(parent):
            cause = "inherits from this file" if parent in chain else "is not a file in the site's folder"
            raise SiteError(Diagnostic("error", f"INHERIT names {parent}, which {cause}", *own["INHERIT"]))
        values = merged(_inherited(source, (*chain, parent), lines), values)
    lines.update(own)
    return values
