"""Gives each page its file in content/, and the settings and front matter that keep its URL."""

import re
from collections import Counter
from posixpath import dirname, splitext

from sitegen.importers.addresses import page_paths
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document, parent_folders
from sitegen.importers.jekyll.urls import pattern_of
from sitegen.importers.new_site import NewSite

_TOKENS = {
    "title": ":slug",
    "name": ":filename",
    "output_ext": ".html",
    "y_day": ":yearday",
    "slugified_categories": ":categories",
    **{
        name: f":{name}"
        for name in ["slug", "categories", "year", "month", "day", "hour", "minute", "second"]
    },
}


def without_overwritten(site: NewSite, documents: list[Document]) -> list[Document]:
    """The documents, but for those that Jekyll overwrites with another of the same URL."""
    published: dict[str, Document] = {}
    others = []
    for document in sorted(documents, key=lambda each: bool(each.collection)):
        if not is_published(document):
            others.append(document)
            continue
        if earlier := published.get(document.url):
            site.report.left_out(earlier.page.path, 0, f"{document.page.path} has its URL, {document.url}")
        published[document.url] = document
    return [*published.values(), *others]


def is_published(document: Document) -> bool:
    return not document.is_draft and document.get("published") is not False and bool(document.url)


def choose_targets(pages: list[Document]) -> None:
    """Gives each page its `target`, which is its file in content/."""
    taken: set[str] = set()
    for page in pages:
        stem = splitext(page.name)[0]
        folders = [page.collection, "_drafts" if page.is_draft else ""]
        stem = "/".join(filter(None, (*folders, stem)))
        stem = {"/": "index", "/404.html": "404"}.get(
            page.url, f"{stem}-page" if stem in ("index", "404") else stem
        )
        while stem.lower() in taken:
            stem += "-2"
        taken.add(stem.lower())
        page.target = stem + (".md" if page.is_markdown else ".html")
    # A folder has a list at its own URL, so the page that has that URL must be the folder's.
    by_url = {page.url.lower(): page for page in pages if is_published(page)}
    for folder in {folder for page in pages for folder in parent_folders(page.target)}:
        owner = by_url.get(f"/{folder.lower()}/")
        if owner and f"{folder.lower()}/index" not in taken:
            owner.target = f"{folder}/index{splitext(owner.target)[1]}"


def set_patterns(site: NewSite, config: Config, pages: list[Document]) -> None:
    """Sets the permalink patterns that come closest to Jekyll's."""
    site.set("slugs.pages", "verbatim")
    site.set("slugs.folders", "verbatim")
    unnamed = [page.url for page in pages if not page.collection and "permalink" not in page.page.meta]
    if sum(url.endswith(".html") for url in unnamed) * 2 > len(unnamed):
        site.set("directory_urls", False)
    for collection in config.collections:
        own = [page for page in pages if page.collection == collection and is_published(page)]
        patterns = Counter(pattern_of(config, page) for page in own if "permalink" not in page.page.meta)
        pattern = _translated(patterns.most_common(1)[0][0], collection) if patterns else ""
        lacks_date = re.search(":(?:year|month|day|hour)", pattern) and not all(page.date for page in own)
        if pattern and not lacks_date:
            site.settings.setdefault("permalinks", {})[collection] = pattern


def _translated(pattern: str, collection: str) -> str:
    pattern = "/" + pattern.lstrip("/").replace(":collection", collection)
    # sitegen's :path is the folders, the collection's included.
    pattern = pattern.replace(f"/{collection}/:path", "/\0/:name")
    if not set(re.findall(r":([a-z_]*[a-z])", pattern)) <= _TOKENS.keys() or ":" not in pattern:
        return ""
    pattern = re.sub(r":([a-z_]*[a-z])", lambda token: _TOKENS[token[1]], pattern).replace("\0", ":path")
    return pattern if pattern.endswith(("/", ".html")) else f"{pattern}.html"


def write_pages(site: NewSite, pages: list[Document]) -> None:
    """Writes the pages. One that sitegen would put elsewhere than Jekyll did gets a `permalink`."""
    for page in pages:
        if ":" in str(page.page.meta.get("permalink", "")):
            page.page.meta["permalink"] = page.url
        site.write(f"content/{page.target}", page.page.text(), page.page.path)
    paths = page_paths(site)
    for page in pages:
        if page.is_draft and not page.date:
            # Its pattern may need a date, which it gets when it is published.
            page.page.meta.setdefault("permalink", f"/drafts/{page.stem}/")
            site.write(f"content/{page.target}", page.page.text(), page.page.path)
        elif page.url and not page.is_draft and paths.get(f"content/{page.target}") != page.url:
            page.page.meta["permalink"] = page.url
            site.write(f"content/{page.target}", page.page.text(), page.page.path)


def folders_without_page(pages: list[Document]) -> list[str]:
    """The folders of content/ that have no index page."""
    has_page = {
        dirname(page.target) for page in pages if re.search(r"(?i)(?:^|/)(?:index|readme)\.\w+$", page.target)
    }
    return sorted({folder for page in pages for folder in parent_folders(page.target)} - has_page)
