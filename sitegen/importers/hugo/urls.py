"""The URLs that Hugo gives to pages, and the pages that `ref` finds."""

import re
from collections import defaultdict
from datetime import date, datetime
from posixpath import basename, dirname, join, normpath
from unicodedata import category, normalize

from sitegen.content.dates import parse_date
from sitegen.content.slugs import styled_slug
from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.hugo.pages import Page
from sitegen.importers.values import as_list

TOKEN = re.compile(r":([a-z]+|\d+|Jan\w*|Mon\w*)(?:\[([^\]]*)\])?")
_DATE_KEYS = ("date", "publishDate", "pubDate", "published", "lastmod", "modified")
_DATED_NAME = re.compile(r"(\d{4}-\d\d-\d\d)[-_ ]*(.*)")
_DATE_TOKENS = {
    "year": "{0.year}", "month": "{0:%m}", "day": "{0:%d}", "monthname": "{0:%B}", "weekdayname": "{0:%A}",
    "weekday": "{0:%w}", "2006": "{0.year}", "06": "{0:%y}", "01": "{0:%m}", "1": "{0.month}",
    "02": "{0:%d}", "2": "{0.day}", "Jan": "{0:%b}", "January": "{0:%B}", "Mon": "{0:%a}", "Monday": "{0:%A}",
}  # fmt: skip


def slug_style(config: Config) -> str:
    """The value of sitegen's `slugs` setting that is closest to the site's rule."""
    if config.get("disablePathToLower") is True:
        return "verbatim"
    return "ascii" if config.get("removePathAccents") is True else "urlize"


def has_dates_in_names(config: Config) -> bool:
    """Whether Hugo takes a page's date from the name of its file."""
    return ":filename" in as_list(config.get("frontmatter.date"))


def permalink(config: Config, kind: str, section: str, language: str = "") -> str:
    """The pattern for the pages of a kind in a top folder, or "" if there is none."""
    table = config.get("permalinks", language=language)
    for patterns in (entry(table, kind), table if kind in ("page", "term") else None):
        for key in (section, f"/{section}", f"/{section}/"):
            if isinstance(pattern := entry(patterns, key), str):
                return pattern
    return ""


class Addresses:
    """Gives each page its `url`, and looks pages up."""

    def __init__(self, config: Config, pages: list[Page]) -> None:
        self._config = config
        self._by_path = {(page.language, _folded(page.path)): page for page in pages}
        self._by_name = defaultdict(list)
        self._folders = {_folded(page.path).partition("/")[0] for page in pages} | set(config.taxonomies)
        for page in pages:
            self._by_name[page.language, _folded(basename(page.path))].append(page)
            page.url = self._url(page)

    def find(self, reference: str, origin: Page | None, language: str) -> Page | None:
        """The page that a `ref` or a `pageRef` names, from the page that it stands in."""
        path = re.sub(r"\.(md|markdown|html|adoc|asciidoc|ad)$", "", reference.replace("\\", "/"))
        bare, _, code = path.rpartition(".")
        path = bare if code.lower() in self._config.languages else path
        folders = [dirname(origin.name), dirname(origin.path)] if origin else []
        for folder in (*folders, ""):
            whole = re.sub(r"/_?index$", "", normpath(join("/", folder, path)))
            if page := self._by_path.get((language, _folded(whole.strip("/")))):
                return page
        ending = _folded(re.sub(r"/_?index$", "", path).strip("./"))
        named = self._by_name.get((language, basename(ending)), [])
        return next((page for page in named if _folded(page.path).endswith(ending)), None)

    def list_url(self, reference: str, language: str) -> str:
        """The URL of a list that has no file, or "" if the reference names none."""
        path = _folded(re.sub(r"(^|/)_index\.md$", "", reference).strip("/"))
        is_list = not path or path in self._folders or path.partition("/")[0] in self._config.taxonomies
        return f"{self._config.root(language)}{path}/".replace("//", "/") if is_list else ""

    def _url(self, page: Page) -> str:
        config, section = self._config, dirname(f"{page.path}/" if page.is_list else page.path).split("/")[0]
        root = config.root(page.language)
        if written := str(page.get("url") or ""):
            path = self._filled(written, page) if "/:" in f"/{written}" else written
            path = path if path.startswith("/") else root + path
            has_suffix = re.search(r"\.[a-z]{3,5}$", path)
            return re.sub(r"/+", "/", path if has_suffix else f"{path}/").removesuffix("index.html")
        kind = "section" if page.is_list else "page"
        if page.is_list and section in config.taxonomies:
            kind = "taxonomy" if page.path == section else "term"
        if page.path and (pattern := permalink(config, kind, section, page.language)):
            path = self._filled(pattern, page)
        else:
            folder = self._folder(page.path if page.is_list else dirname(page.path), page.language)
            path = folder if page.is_list else join(folder, self._slug(page) or basename(page.path))
        path = root + "/".join(self._urlized(name) for name in path.split("/") if name)
        ugly = config.get("uglyURLs")
        if page.path == "404":
            return f"{path}.html"
        if path.endswith(".html") or path == root:
            return path
        return f"{path}.html" if kind == "page" and True in (ugly, entry(ugly, section)) else f"{path}/"

    def _folder(self, path: str, language: str) -> str:
        """A folder's path, with the `slug` of each section on the way in the place of its name."""
        if not path:
            return ""
        index = self._by_path.get((language, _folded(path)))
        slug = index.get("slug") if index and index.is_list else None
        return join(self._folder(dirname(path), language), str(slug or basename(path)))

    def _urlized(self, name: str) -> str:
        if self._config.get("removePathAccents") is True:
            letters = (char for char in normalize("NFD", name) if category(char) != "Mn")
            name = normalize("NFC", "".join(letters))
        if slug_style(self._config) == "verbatim":
            return re.sub(r"[^\w./+~#@-]", "", re.sub(r"\s+", "-", name))
        return styled_slug(name, "urlize")

    def _slug(self, page: Page) -> str:
        dated = _DATED_NAME.match(basename(page.path)) if has_dates_in_names(self._config) else None
        return str(page.get("slug") or (dated[2] if dated else ""))

    def _date(self, page: Page) -> date:
        dated = _DATED_NAME.match(basename(page.path)) if has_dates_in_names(self._config) else None
        for value in filter(None, (dated and dated[1], *map(page.get, _DATE_KEYS))):
            try:
                return value if isinstance(value, date) else parse_date(value, self._config.source.zone)
            except ValueError:
                continue  # Hugo too goes on to the next key.
        return datetime.min

    def _filled(self, pattern: str, page: Page) -> str:
        name, slug = basename(page.path), self._slug(page)
        title = str(page.get("title") or "").replace("/", "-")
        folders = (page.path if page.is_list else dirname(page.path)).split("/")
        paths = ["/".join(folders[: at + 1]) for at in range(len(folders))]
        indexes = [self._by_path.get((page.language, _folded(path))) for path in paths]
        depth = max((at + 1 for at, index in enumerate(indexes) if index and index.is_list), default=1)
        slugs = [
            str((index and (index.get("slug") or index.get("title"))) or folder)
            for index, folder in zip(indexes, folders, strict=True)
        ]
        lists = {"sections": folders[:depth], "sectionslugs": slugs[:depth]}
        values = {
            "section": folders[0],
            "sectionslug": slugs[0],
            "title": title or name,
            "slug": slug or title or name,
            "yearday": str(self._date(page).timetuple().tm_yday),
            **dict.fromkeys(("filename", "contentbasename"), name),
            **dict.fromkeys(("slugorfilename", "slugorcontentbasename"), slug or name),
            **{token: form.format(self._date(page)) for token, form in _DATE_TOKENS.items()},
        }

        def value(found: re.Match[str]) -> str:
            if found[1] in lists:
                return "/".join(_sliced(lists[found[1]], found[2] or ":"))
            return self._urlized(values[found[1]]) if values.get(found[1]) else ""

        return TOKEN.sub(value, pattern)


def _sliced(names: list[str], bounds: str) -> list[str]:
    """The names that Go's `[1:]`, `[:last]` or `[0]` picks."""
    ends = [
        len(names) - 1 if end == "last" else int(end) if end.isdecimal() else None
        for end in bounds.split(":")
    ]
    return names[ends[0] : ends[1]] if len(ends) > 1 else names[ends[0] :][:1]


def _folded(path: str) -> str:
    return path.lower().replace(" ", "-")
