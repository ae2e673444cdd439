"""Gives each page its path in the site, from its name, its front matter and the permalink settings."""

from dataclasses import dataclass

from sitegen.config.settings import Settings
from sitegen.content.pages import split_dated_name
from sitegen.content.slugs import styled_slug
from sitegen.diagnostics import Warn
from sitegen.model.entries import Entry, join, parent_of
from sitegen.model.page import Page
from sitegen.model.tree.cascades import Meta
from sitegen.model.urls import clean_path, fill_pattern, folder_path, is_pattern, name_slug


@dataclass(eq=False, repr=False)
class Paths:
    """The paths of one language, which all start with `root`."""

    settings: Settings
    root: str
    report: Warn

    def of_page(self, page: Page, entry: Entry, folder: str, stem: str) -> str:
        meta = page.meta
        if "url" in meta and not (page.kind == "page" and is_pattern(meta["url"])):
            return self._typed(entry, "url", meta["url"], page.name)
        if page.kind == "page":
            stem = stem if self.settings.slugs.keep_dates else split_dated_name(stem)[1]
            return self._by_pattern(entry, folder, stem, meta)
        return self.root + ("404.html" if page.kind == "404" else page.name.removesuffix("index.html"))

    def of_list(self, kind: str, folder: str, index: Entry | None, meta: Meta) -> str:
        if index and kind == "section" and "url" in meta:
            return self._typed(index, "url", meta["url"], folder)
        return self.root + self._of_folder(folder)

    def _by_pattern(self, entry: Entry, folder: str, stem: str, meta: Meta) -> str:
        styles = self.settings.slugs
        slug = filename = name_slug(stem, styles.pages)
        if "slug" in meta:
            if ".." in meta["slug"].replace("\\", "/").split("/"):
                return self._typed(entry, "slug", meta["slug"], stem)
            slug = folder_path(meta["slug"], styles.pages).rstrip("/") or slug
        is_bundle = entry.folder != folder
        ending = "/" if self.settings.directory_urls or is_bundle else ".html"
        usual = f"{self.root}{self._of_folder(folder)}{slug}{ending}"
        root, pattern = self.root, meta.get("url")
        if _is_in_language_folder(entry):
            # A pattern that is written for this very page or folder gives the whole path.
            whole = join(entry.root, folder).rstrip("/")
            if pattern := pattern or self._pattern(whole):
                root, folder = "/", whole
        pattern = pattern or self._pattern(folder)
        if not pattern:
            return usual
        names = {
            "slug": slug,
            "title": styled_slug(meta.get("title") or entry.record.first_heading or stem, styles.pages),
            "filename": filename,
            "section": self._of_folder(folder.partition("/")[0]),
            "path": self._of_folder(folder),
            "categories": "",
        }
        if ":categories" in pattern and (written := meta.get("categories")):
            categories = written if isinstance(written, list) else [written]
            names["categories"] = "/".join(styled_slug(str(each), styles.terms) for each in categories)
        try:
            return clean_path(root + fill_pattern(pattern, names, meta.get("date")).lstrip("/"))
        except ValueError as error:
            self.report(entry.diagnostic("error", "url", f"cannot use the permalink '{pattern}': {error}"))
            return usual

    def _of_folder(self, folder: str) -> str:
        return folder_path(folder, self.settings.slugs.folders)

    def _pattern(self, folder: str) -> str:
        permalinks = self.settings.permalinks
        while permalinks and "/" in folder and folder not in permalinks:
            folder = parent_of(folder)
        return permalinks.get(folder, "")

    def _typed(self, entry: Entry, key: str, text: str, name: str) -> str:
        try:
            path = clean_path(text)
        except ValueError as error:
            self.report(entry.diagnostic("error", key, f"cannot use '{text}' as the page's {key}: {error}"))
            return self.root + self._of_folder(name)
        if entry.names_its_output and text.rpartition("/")[2] != "index.html":
            return path.rstrip("/") or "/"
        if entry.is_template and not text.endswith(("/", "index.html")):
            return path.rstrip("/") or "/"
        if _is_in_language_folder(entry):
            return path
        has_root = path.lower().startswith(self.root.lower())
        return self.root + path[len(self.root) if has_root else 1 :]


def _is_in_language_folder(entry: Entry) -> bool:
    """Whether only its folder gives a page's language. Its `url` then gets no prefix for the language."""
    return bool(entry.root) and not entry.has_language_suffix
