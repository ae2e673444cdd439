"""The `navigation` menu: from `nav`, or from the folders and the files that plugins order them by."""

import re
from fnmatch import fnmatchcase
from posixpath import basename, dirname, join, normpath
from typing import Any
from urllib.parse import unquote

from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.files import DocsFiles, is_index, new_name
from sitegen.importers.mkdocs.tagged_yaml import read_yaml
from sitegen.importers.new_site import NewSite
from sitegen.model.urls import EXTERNAL

_LIST_ITEM = re.compile(r"(?m)^( *)(?:[-*+]|\d+\.) +(?:\[(.*)\]\(<?(.*?)>?\)|(.+?)) *$")
# sitegen would read an entry of such a name as a key of the entry.
_ENTRY_KEYS = (
    "name",
    "title",
    "label",
    "text",
    "url",
    "href",
    "link",
    "path",
    "pageref",
    "weight",
    "children",
)


def import_navigation(config: Config, files: DocsFiles, site: NewSite) -> dict[str, str]:
    """Writes the menu, and returns the titles that it gives to pages."""
    navigation = _Navigation(config, files)
    written = config.get("nav", list[Any]()) or config.get("pages", list[Any]())
    if entries := navigation.entries(written, "", "nav") if written else navigation.of_folder(""):
        site.set("menus.navigation", entries)
    if not written:
        config.needs_review(
            "nav", "menus.navigation keeps the pages' order: add new pages to it, or remove it"
        )
    return navigation.titles


def title_of_name(name: str) -> str:
    """The title that MkDocs makes of the name of a folder, or of a file without its suffix."""
    title = re.sub("[-_]", " ", name)
    return title.capitalize() if title == title.lower() else title


class _Navigation:
    """The menu's entries, and the pages that are in it so far."""

    def __init__(self, config: Config, files: DocsFiles) -> None:
        self.titles: dict[str, str] = {}
        self._config = config
        self._files = files
        self._listed: set[str] = set()
        features = config.get("theme.features", list[Any]())
        self._has_indexes = "navigation.indexes" in features or "section-index" in config.plugins

    def entries(self, written: list[Any], folder: str, key: str) -> list[Any]:
        """The entries of a list. The pages that no other entry names take the place of `...` or a pattern."""
        pairs = [
            pair for item in written for pair in (item.items() if isinstance(item, dict) else [("", item)])
        ]
        named = {
            index: self._entry(title, target, folder, key)
            for index, (title, target) in enumerate(pairs)
            if not _pattern(target)
        }
        return [
            entry
            for index, (title, target) in enumerate(pairs)
            for entry in (named[index] if index in named else self._matching(title, folder, _pattern(target)))
        ]

    def of_folder(self, folder: str) -> list[Any]:
        self._listed.add(folder)
        written = self._folder_settings(folder).get("nav") or self._literate(folder)
        return self.entries(written if isinstance(written, list) and written else ["..."], folder, "nav")

    def _entry(self, title: str, target: object, folder: str, key: str) -> list[Any]:
        if isinstance(target, list | dict):
            children = target if isinstance(target, list) else [target]
            return self._section(title, self.entries(children, folder, f"{key}.{title}"))
        link = str(target)
        name = normpath(join(folder, link)).lstrip("/")
        if name in self._files.pages:
            self._listed.add(name)
            if title:
                self.titles.setdefault(name, title)
            return [_named(title, new_name(name))]
        if EXTERNAL.match(link) or link.startswith("/"):
            return [_named(title or link, link)]
        if name not in self._listed and any(page.startswith(f"{name}/") for page in self._files.pages):
            title = title or str(self._folder_settings(name).get("title") or title_of_name(basename(name)))
            return self._section(title, self.of_folder(name))
        path = name.partition("#")[0]
        if path in self._files.pages or path in self._files.others:
            return [_named(title or name, name)]
        self._config.left_out(
            f"{key}.{title or link}", f"the navigation's entry {link}, which does not exist"
        )
        return []

    def _section(self, title: str, children: list[Any]) -> list[Any]:
        first = children[0] if children else None
        if isinstance(first, dict) and list(first) == [""]:
            first = first[""]
        if self._has_indexes and isinstance(first, str) and is_index(first):
            return [{"name": title, "url": first} | ({"children": children[1:]} if children[1:] else {})]
        if not title:
            return children
        return [_named(title, children)] if children else []

    def _matching(self, title: str, folder: str, pattern: str) -> list[Any]:
        """A folder's index, its other pages and then its folders, each in order of name."""
        prefix = join(folder, "")
        below = [page.removeprefix(prefix) for page in self._files.pages if page.startswith(prefix)]
        pages = sorted(
            (name for name in below if "/" not in name), key=lambda name: (not is_index(name), name)
        )
        folders = sorted({name.partition("/")[0] for name in below if "/" in name})
        names = pages + folders
        if "/" in pattern.rstrip("/"):
            names = sorted(below)
        elif pattern.endswith("/"):
            names = folders
        if self._folder_settings(folder).get("order") == "desc":
            names.reverse()
        entries = [
            entry
            for name in names
            if fnmatchcase(name, pattern.rstrip("/")) and self._is_wanted(prefix + name)
            for entry in self._entry("", name, folder, "nav")
        ]
        return self._section(title, entries) if title else entries

    def _is_wanted(self, name: str) -> bool:
        is_translation = "i18n" in self._config.plugins and re.search(r"\.[a-z]{2}(?:-\w+)?\.md\Z", name)
        is_listed = any(each == name or dirname(each) == name for each in self._listed)
        return not (is_listed or is_translation or self._folder_settings(name).get("hide"))

    def _folder_settings(self, folder: str) -> dict[str, Any]:
        """What the awesome-pages or awesome-nav plugin is told about a folder."""
        for plugin, default in (("awesome-pages", ".pages"), ("awesome-nav", ".nav.yml")):
            path = self._files.origin(join(folder, self._config.option(plugin, "filename", default)))
            if plugin in self._config.plugins and self._config.source.is_file(path):
                settings = read_yaml(self._config.source, path, {})
                return settings if isinstance(settings, dict) else {}
        return {}

    def _literate(self, folder: str) -> list[Any]:
        """The list of links in the literate-nav plugin's file, in the shape of `nav`."""
        name = join(folder, self._config.option("literate-nav", "nav_file", "SUMMARY.md"))
        if "literate-nav" not in self._config.plugins or name not in self._files.pages:
            return []
        text = self._config.source.read_text(self._files.origin(name))
        top: list[Any] = [basename(name)] if is_index(name) else []
        levels = [(-1, top)]
        items = _LIST_ITEM.findall(text.rpartition("<!--nav-->")[2].expandtabs(4))
        for (indent, title, link, plain), following in zip(items, [*items[1:], ("",)], strict=False):
            while levels[-1][0] >= len(indent):
                levels.pop()
            if len(following[0]) > len(indent):
                children = [unquote(link)] if link else []
                levels[-1][1].append({title or plain: children})
                levels.append((len(indent), children))
            else:
                levels[-1][1].append({title: unquote(link)} if link else plain)
        return top if items else []


def _pattern(target: object) -> str:
    """The pattern that an entry stands for, or "" if it names one thing."""
    if not isinstance(target, str) or EXTERNAL.match(target):
        return ""
    if target.startswith("..."):
        return target.rpartition("|")[2].strip().removeprefix("glob=") if "*" in target else "*"
    return target if "*" in target else ""


def _named(title: str, target: str | list[Any]) -> object:
    if title.lower() in _ENTRY_KEYS:
        return {"name": title, "url" if isinstance(target, str) else "children": target}
    return {title: target} if title else target
