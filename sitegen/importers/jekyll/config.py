"""Jekyll's settings, with the defaults of its manual."""

import re
from fnmatch import fnmatchcase
from posixpath import join, normpath
from typing import Any

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.source import SourceFolder
from sitegen.importers.values import as_list, as_map

_EXCLUDED = (
    *("Gemfile", "Gemfile.lock", "gemfiles", "node_modules"),
    *("vendor/bundle", "vendor/cache", "vendor/gems", "vendor/ruby"),
)
_FOLDER_KEYS = ("source", "collections_dir", "data_dir", "includes_dir")
_GITHUB_PAGES_PLUGINS = ("jekyll-optional-front-matter", "jekyll-readme-index", "jekyll-paginate")


class Config:
    """`_config.yml`. `root` is the folder of the site's files: empty, or with a last slash."""

    def __init__(self, source: SourceFolder) -> None:
        self.path = source.first_file("_config.yml", "_config.yaml", "_config.toml") or ""
        self.values = source.read_settings(self.path) if self.path else {}
        for key in _FOLDER_KEYS:
            folder = normpath(join("" if key == "source" else self.text("source"), self.text(key)))
            if folder.partition("/")[0] == "..":
                message = f"'{key}' is outside the site's folder, so it cannot be read"
                raise SiteError(Diagnostic("error", message, self.path, source.line_of_key(self.path, key)))
        self.root = _folder(self.text("source"))
        self.includes_folder = self.folder("includes_dir", "_includes")
        self.baseurl = f"/{self.text('baseurl').strip('/')}".rstrip("/")
        self.permalink = self.text("permalink", "date")
        suffixes = self.text("markdown_ext", "markdown,mkdown,mkdn,mkd,md")
        self.markdown_suffixes = tuple(f".{suffix.strip().lower()}" for suffix in suffixes.split(","))
        listed = self.values.get("collections")
        named = listed if isinstance(listed, dict) else dict.fromkeys(map(str, as_list(listed)))
        self.collections = {name: as_map(named.get(name)) for name in ("posts", *named)}
        gemfile = source.peek("Gemfile").decode(errors="replace") if source.is_file("Gemfile") else ""
        self.plugins = {str(name) for key in ("plugins", "gems") for name in as_list(self.values.get(key))}
        self.plugins |= set(re.findall(r"""(?m)^\s*gem\s+["'](jekyll-[\w-]+|github-pages)["']""", gemfile))
        if "github-pages" in self.plugins or "remote_theme" in self.values:
            self.plugins.update(_GITHUB_PAGES_PLUGINS)
        if self.text("theme") == "minima":
            self.plugins.add("jekyll-feed")

    def text(self, key: str, default: str = "") -> str:
        value = self.values.get(key)
        return default if value is None or isinstance(value, dict | list | bool) else str(value)

    def table(self, key: str) -> dict[str, Any]:
        return as_map(self.values.get(key))

    def folder(self, key: str, default: str) -> str:
        """The folder that a key such as `data_dir` names, with a last slash."""
        return self.root + _folder(self.text(key, default))

    def is_included(self, path: str) -> bool:
        """Whether `include` names the file or folder, by its path or its name."""
        patterns = as_list(self.values.get("include", [".htaccess"]))
        return _matches(path, patterns) or _matches(path.rpartition("/")[2], patterns)

    def is_excluded(self, path: str) -> bool:
        patterns = [*_EXCLUDED, *as_list(self.values.get("exclude"))]
        return _matches(path, patterns) and not self.is_included(path)

    def defaults(self, path: str, kind: str) -> dict[str, Any]:
        """The front matter that `defaults` gives a file. A longer path wins, then a scope with a type."""
        matching = []
        for entry in map(as_map, as_list(self.values.get("defaults"))):
            scope = as_map(entry.get("scope"))
            folder = _folder(str(scope.get("path") or "")).rstrip("/")
            if scope.get("type", kind) == kind and (not folder or _matches(path, [folder])):
                matching.append(((len(folder), "type" in scope), as_map(entry.get("values"))))
        matching.sort(key=lambda match: match[0])
        return {key: value for _, values in matching for key, value in values.items()}


def _folder(written: str) -> str:
    folder = normpath(written.strip("/") or ".")
    return "" if folder == "." else f"{folder}/"


def _matches(path: str, patterns: list[Any]) -> bool:
    names = (str(pattern).removeprefix("./").strip("/") for pattern in patterns)
    return any(fnmatchcase(path, name) or fnmatchcase(path, f"{name}/*") for name in names)
