"""Makes front matter mean to sitegen what it meant to Jekyll."""

import html
import re
from datetime import UTC, datetime

from sitegen.content.dates import parse_date
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import DATED_NAME, Document
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list

# To Jekyll these are the site's own keys, and to sitegen they would move or hide the page.
RESERVED_KEYS = (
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


def rename_reserved_keys(site: NewSite, config: Config, pages: list[Document]) -> set[str]:
    """Gives each key that sitegen would act on the prefix `original_` in all pages, and returns them."""
    keys = {key for key in RESERVED_KEYS if any(page.get(key) for page in pages)}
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
    """Rewrites a page's terms, date, title and excerpt so that they keep their meaning."""
    page, meta = document.page, document.page.meta
    meta.pop("layout", None)
    for key in ("title", "description"):  # Liquid prints them as HTML, and sitegen as text.
        if isinstance(meta.get(key), str):
            meta[key] = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), meta[key])
    for singular, plural in (("tag", "tags"), ("category", "categories")):
        terms = document.terms(singular, plural)
        written = [str(name) for key in (singular, plural) for name in as_list(meta.get(key))]
        would_be_split = len(terms) == 1 and "," in str(meta.get(plural))
        if terms and (terms != list(dict.fromkeys(written)) or would_be_split):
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
