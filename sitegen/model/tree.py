"""Turns one language's folders into pages: kinds, cascades, drafts, titles and paths."""

import unicodedata
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sitegen.content.pages import split_dated_name
from sitegen.content.settings import Settings
from sitegen.content.slugs import slugify
from sitegen.diagnostics import Diagnostic, Warn
from sitegen.model.entries import CONTENT, Entry, join, parent_of
from sitegen.model.folders import Folder
from sitegen.model.page import Page, by_weight_then_newest, by_weight_then_title
from sitegen.model.urls import clean_path, fill_pattern, folder_of, folder_path, is_pattern, name_slug

Meta = dict[str, Any]
# Handing these down would give many pages one address.
_NEVER_CASCADED = ("url", "slug", "aliases", "cascade")


class Selection(NamedTuple):
    """Which pages a build includes."""

    drafts: bool
    future: bool
    now: float


class Skipped(NamedTuple):
    """A page that is left out: `reason` is "draft" or "future", `because` the page that says so."""

    reason: str
    because: str
    due: float | None = None


@dataclass
class Tree:
    """Collects the pages of one language, parents first."""

    settings: Settings
    language: str
    root: str
    selection: Selection
    report: Warn
    pages: list[Page] = field(default_factory=list)
    skipped: dict[str, Skipped] = field(default_factory=dict)
    bundles: dict[str, str | None] = field(default_factory=dict)  # folder -> its path, or None if skipped

    def add_home(self, folder: Folder, title: str) -> Page:
        index = folder.index
        cascade = _cascade(index, {})
        if index and (skip := self._skip(index, index.record.meta)):
            self.skipped[index.id] = skip
            index = None
        home = self._list_page("home", folder, index, index.record.meta if index else {}, title, None)
        self._add_children(folder, home, cascade)
        return home

    def _add_children(self, folder: Folder, parent: Page, cascade: Meta) -> None:
        for entry in folder.entries:
            self._add_page(entry, entry.folder, entry.stem, parent, cascade)
        for child in folder.folders:
            if child.index and child.is_bundle:
                self._add_bundle(child, child.index, parent, cascade)
            else:
                self._add_section(child, parent, cascade)
        parent.pages.sort(key=by_weight_then_newest)
        parent.sections.sort(key=by_weight_then_title)
        self._check_paths(parent.sections)

    def _check_paths(self, sections: list[Page]) -> None:
        """`Posts/` and `posts/` have one URL. Where both have an index file, the plan reports those."""
        by_path: dict[str, Page] = {}
        for section in sections:
            other = by_path.setdefault(section.path, section)
            if other is not section and not (other.source and section.source):
                one, two = CONTENT + other.name, CONTENT + section.name
                message = f"{one} and {two} would both be the section {section.path}"
                self.report(Diagnostic("error", message, two, hint="merge the folders, or rename one"))

    def _add_section(self, folder: Folder, parent: Page, cascade: Meta) -> None:
        index = folder.index
        meta = {**cascade, **index.record.meta} if index else dict(cascade)
        if index and (skip := self._skip(index, meta)):
            self._skip_folder(folder, skip)
            return
        title = title_of_name(folder.name.rpartition("/")[2])
        section = self._list_page("section", folder, index, meta, title, parent)
        self._add_children(folder, section, _cascade(index, cascade))
        if index or section.pages or section.sections:
            parent.sections.append(section)
        else:
            self.pages.remove(section)

    def _add_bundle(self, folder: Folder, index: Entry, parent: Page, cascade: Meta) -> None:
        above, _, name = folder.name.rpartition("/")
        page = self._add_page(index, above, name, parent, cascade)
        if page is None:
            self._skip_folder(folder, self.skipped[index.id])
            return
        path = self.bundles[join(index.root, folder.name)] = folder_of(page.path)
        for entry in folder.entries:
            file = self._add_page(entry, entry.folder, entry.stem, parent, cascade)
            if file and "url" not in file.meta:
                file.path = path + join(entry.folder, entry.stem)[len(folder.name) + 1 :]

    def _add_page(self, entry: Entry, folder: str, stem: str, parent: Page, cascade: Meta) -> Page | None:
        meta: Meta = {**cascade, **entry.record.meta} if cascade else entry.record.meta
        if skip := self._skip(entry, meta):
            self.skipped[entry.id] = skip
            return None
        name = join(folder, stem)
        kind = "file" if entry.is_template else "404" if name == "404" else "page"
        undated = split_dated_name(stem)[1]
        title = meta.get("title") or entry.record.heading or unicodedata.normalize("NFC", undated)
        if "url" in meta and not (kind == "page" and is_pattern(meta["url"])):
            path = self._typed_path(entry, "url", meta["url"], name)
        elif kind == "page":
            path = self._page_path(entry, folder, undated, title, meta)
        else:
            path = (
                f"{self.root}404.html" if kind == "404" else f"{self.root}{name}".removesuffix("index.html")
            )
        section = folder.partition("/")[0]
        page = Page(entry.id, kind, name, self.language, entry.source, meta, title, path, section, parent)
        page.body = entry.body
        self.pages.append(page)
        if kind == "page":
            parent.pages.append(page)
        return page

    def _list_page(
        self, kind: str, folder: Folder, index: Entry | None, meta: Meta, title: str, parent: Page | None
    ) -> Page:
        name = f"{folder.name}/"
        path = self.root + folder_path(folder.name)
        if index and kind == "section" and "url" in meta:
            path = self._typed_path(index, "url", meta["url"], folder.name)
        title = meta.get("title") or (index and index.record.heading) or title
        identity, source = (index.id, index.source) if index else (self.root + name.lstrip("/"), "")
        section = folder.name.partition("/")[0]
        page = Page(identity, kind, name, self.language, source, meta, title, path, section, parent)
        page.body = index.body if index else None
        self.pages.append(page)
        return page

    def _page_path(self, entry: Entry, folder: str, stem: str, title: str, meta: Meta) -> str:
        slug = name_slug(stem)
        if "slug" in meta:
            if ".." in meta["slug"].replace("\\", "/").split("/"):
                return self._typed_path(entry, "slug", meta["slug"], stem)
            slug = folder_path(meta["slug"]).rstrip("/") or slug
        pattern = meta.get("url") or self._pattern(folder)
        if not pattern:
            return f"{self.root}{folder_path(folder)}{slug}/"
        names = {
            "slug": slug,
            "title": slugify(title),
            "filename": name_slug(stem),
            "section": folder_path(folder.partition("/")[0]),
            "path": folder_path(folder),
        }
        try:
            return clean_path(self.root + fill_pattern(pattern, names, meta.get("date")).lstrip("/"))
        except ValueError as error:
            self.report(entry.diagnostic("error", "url", f"cannot use the permalink '{pattern}': {error}"))
            return f"{self.root}{folder_path(folder)}{slug}/"

    def _pattern(self, folder: str) -> str:
        permalinks = self.settings.permalinks
        while permalinks and "/" in folder and folder not in permalinks:
            folder = parent_of(folder)
        return permalinks.get(folder, "")

    def _typed_path(self, entry: Entry, key: str, text: str, name: str) -> str:
        try:
            path = clean_path(text)
        except ValueError as error:
            self.report(entry.diagnostic("error", key, f"cannot use '{text}' as the page's {key}: {error}"))
            return self.root + folder_path(name)
        if entry.is_template and not text.endswith(("/", "index.html")):
            return path.rstrip("/") or "/"
        has_root = path.lower().startswith(self.root)
        return self.root + path[len(self.root) if has_root else 1 :]

    def _skip(self, entry: Entry, meta: Meta) -> Skipped | None:
        if meta.get("draft") and not self.selection.drafts:
            return Skipped("draft", entry.id)
        date = meta.get("date")
        if date and not self.selection.future and date.timestamp() > self.selection.now:
            return Skipped("future", entry.id, date.timestamp())
        return None

    def _skip_folder(self, folder: Folder, skip: Skipped) -> None:
        for entry in [folder.index, *folder.entries]:
            if entry:
                self.skipped[entry.id] = skip
                self.bundles[join(entry.root, folder.name)] = None
        for child in folder.folders:
            self._skip_folder(child, skip)


def _cascade(index: Entry | None, inherited: Meta) -> Meta:
    own = index.record.meta.get("cascade") if index else None
    if not isinstance(own, dict):
        return inherited
    return {**inherited, **{key: value for key, value in own.items() if key not in _NEVER_CASCADED}}


def title_of_name(name: str) -> str:
    words = unicodedata.normalize("NFC", name).replace("-", " ").replace("_", " ").strip() or name
    return words[0].upper() + words[1:]
