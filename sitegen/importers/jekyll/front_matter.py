"""Makes front matter mean to sitegen what it meant to Jekyll."""

import html
import re
from datetime import UTC, datetime
from posixpath import splitext
from typing import Any

from sitegen.content.dates import parse_date
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import DATED_NAME, Document
from sitegen.importers.jekyll.placing import folders_without_page
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list
from sitegen.importers.writing import to_yaml

# To Jekyll these are the site's own keys, and to sitegen they would move or hide the page.
_RESERVED = (
    "url",
    "path",
    "alias",
    "aliases",
    "draft",
    "render",
    "headless",
    "paginate",
    "flavor",
    "vtl",
    "cascade",
)
_NOT_HANDED_DOWN = ("layout", "permalink", "slug", "category", "categories", "tag", "tags", *_RESERVED)


def rename_reserved_keys(site: NewSite, config: Config, pages: list[Document]) -> set[str]:
    """Gives each key that sitegen would act on the prefix `original_` in all pages, and returns them."""
    keys = {key for key in _RESERVED if any(page.get(key) for page in pages)}
    # Jekyll's loops over a collection include these. Of a post or a page, themes mean what sitegen does.
    listed = [page for page in pages if page.collection not in ("", "posts")]
    keys |= {key for key in ("hidden", "unlisted") if any(page.get(key) for page in listed)}
    for key in sorted(keys):
        message = f"'{key}' has a meaning in sitegen, so it is now 'original_{key}'"
        for document in pages:
            page = document.page
            if key in page.meta:
                page.rename(key, f"original_{key}")
                site.report.needs_review(page.path, page.line_of_key(key), message)
            if key in document.defaults:
                document.defaults[f"original_{key}"] = document.defaults.pop(key)
                site.report.needs_review(
                    config.path, site.source.line_of_key(config.path, "defaults"), message
                )
    return keys


def convert_front_matter(site: NewSite, config: Config, document: Document) -> None:
    page, meta = document.page, document.page.meta
    meta.pop("layout", None)
    for key in ("title", "description"):  # Liquid prints them as HTML, and sitegen as text.
        if isinstance(meta.get(key), str):
            meta[key] = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), meta[key])
    for singular, plural in (("tag", "tags"), ("category", "categories")):
        terms = document.terms(singular, plural)
        written = [str(name) for key in (singular, plural) for name in as_list(meta.get(key))]
        if terms and (
            terms != list(dict.fromkeys(written)) or "," in str(meta.get(plural)) * (len(terms) == 1)
        ):
            meta[plural] = terms
    if isinstance(meta.get("nav_order"), int | float):
        meta.setdefault("weight", meta["nav_order"])
    if not document.url:
        meta["render"] = False
    _convert_date(site, config, document)
    separator = str(document.get("excerpt_separator") or config.text("excerpt_separator"))
    if separator.strip():
        page.body = page.body.replace(separator, "<!--more-->", 1)
    if document.collection and "title" not in meta and not page.body.lstrip().startswith("#"):
        named = DATED_NAME.match(document.stem)
        meta["title"] = " ".join(map(str.capitalize, (named[2] if named else document.stem).split("-")))


def _convert_date(site: NewSite, config: Config, document: Document) -> None:
    meta, date = document.page.meta, document.date
    if not date:
        return
    written = meta.get("date")
    read = written and parse_date(
        written if isinstance(written, datetime) else str(written), site.source.zone
    )
    named = DATED_NAME.match(document.stem)
    if (read and read.date() != date.date()) or (not read and not (named and len(named[1]) == 10)):
        meta["date"] = date
    now = datetime.now(UTC)
    if date > now and (config.values.get("future") or not document.collection):
        meta["publishDate"] = now.date()


def import_defaults(site: NewSite, config: Config, pages: list[Document]) -> None:
    """Makes a cascade of the defaults that a site or a collection shares, and gives the rest to each page.

    It also writes the pages of folders, since those hold the cascades.
    """
    everywhere = _shared(pages)
    folders: dict[str, dict[str, Any]] = {"": {"cascade": everywhere} if everywhere else {}}
    for folder in folders_without_page(pages):
        top = folder.partition("/")[0]
        has_list = top in config.collections and (folder == top or top != "posts")
        has_output = top == "posts" or config.collections.get(top, {}).get("output")
        if not (has_list and has_output) and not folder.endswith("_drafts"):
            folders[folder] = {"render": False}
    for collection in {page.collection for page in pages}:
        members = [page for page in pages if page.collection == collection]
        shared = _shared(members) if collection else everywhere
        if own := {key: value for key, value in shared.items() if key not in everywhere}:
            folders.setdefault(collection, {})["cascade"] = own
        for page in members:
            for key, value in _handed_down(page).items():
                if key not in shared:
                    page.page.meta.setdefault(key, value)
    by_stem = {splitext(page.target)[0]: page for page in pages}
    for folder, keys in folders.items():
        if index := by_stem.get(f"{folder}/index".lstrip("/")):
            index.page.meta.update(keys)
        elif keys:
            site.write(f"content/{folder}/_index.md", f"---\n{to_yaml(keys)}---\n")


def _handed_down(document: Document) -> dict[str, Any]:
    return {key: value for key, value in document.defaults.items() if key not in _NOT_HANDED_DOWN}


def _shared(pages: list[Document]) -> dict[str, Any]:
    first = _handed_down(pages[0]) if pages else {}
    return {
        key: value for key, value in first.items() if all(each.defaults.get(key) == value for each in pages)
    }
