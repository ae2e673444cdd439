"""Atom, RSS and JSON Feed."""

import json
import re
from collections.abc import Callable
from datetime import UTC, datetime
from typing import NamedTuple

from sitegen.content.html.urls import map_urls
from sitegen.model.address import Address
from sitegen.model.page import Page
from sitegen.render.dependencies.queries import DependencyTracker
from sitegen.render.job import body_key
from sitegen.render.outputs.timestamps import iso_stamp, mail_stamp
from sitegen.render.outputs.xml import DECLARATION, element, xml_text

_DAY_IN_URL = re.compile(r"/([12]\d{3})[-/](\d\d)[-/](\d\d)(?=[-/])")


class Item(NamedTuple):
    title: str
    url: str
    published: datetime | None
    updated: datetime | None
    author: str
    terms: list[str]
    html: str


class Feed(NamedTuple):
    title: str
    description: str
    language: str
    author: str
    home_url: str
    url: str
    items: list[Item]
    updated: datetime


def render_feed(facts: DependencyTracker, owner: Page, format_name: str, output: str) -> str:
    address = Address.of(facts.read("setting", "base_url"))
    site_title, site_description, params = (
        facts.read("site", owner.language, name) for name in ("title", "description", "params")
    )
    is_home = facts.page(owner, "kind") == "home"
    items = [_item(facts, page, address.origin) for page in facts.read("feed", owner.id)]
    feed = Feed(
        site_title if is_home else f"{site_title}: {facts.page(owner, 'title')}",
        ("" if is_home else facts.page(owner, "description")) or site_description,
        owner.language,
        _name(params.get("author")) or site_title,
        facts.page(owner, "permalink"),
        address.permalink(f"/{output}"),
        items,
        max((item.updated for item in items if item.updated), default=None) or _fallback_time(facts, owner),
    )
    return _WRITERS[format_name](feed)


def _fallback_time(facts: DependencyTracker, owner: Page) -> datetime:
    """For a feed of undated pages: the time of its list's page, of the site's newest, or the build's day."""
    pages = [owner, *facts.read("site", owner.language, "pages")[:1]]
    dated: datetime | None = next(filter(None, (facts.page(page, "updated") for page in pages)), None)
    return dated or datetime.fromisoformat(facts.read("time", "day")).replace(tzinfo=UTC)


def _item(facts: DependencyTracker, page: Page, origin: str) -> Item:
    title, url, published, updated, author, terms, content = (
        facts.page(page, name)
        for name in ("title", "permalink", "date", "updated", "author", "terms", "content")
    )
    names = [facts.page(term, "title") for group in terms.values() for term in group]
    html = facts.snapshot.products.text(body_key(page.id)) if content.digest else ""
    updated = updated or _day_in(url)
    return Item(title, url, published, updated, _name(author), names, _absolute(html, origin, url))


def _day_in(url: str) -> datetime | None:
    found = _DAY_IN_URL.search(url)
    try:
        return datetime(int(found[1]), int(found[2]), int(found[3]), tzinfo=UTC) if found else None
    except ValueError:
        return None


def _name(author: object) -> str:
    if isinstance(author, list):
        return ", ".join(filter(None, map(_name, author)))
    return str((author.get("name") if isinstance(author, dict) else author) or "")


def _absolute(html: str, origin: str, page_url: str) -> str:
    """A reader shows the text away from the site, so its links need the host."""

    def absolute(url: str) -> str:
        is_from_root = url.startswith("/") and not url.startswith("//")
        return origin + url if is_from_root else page_url + url if url.startswith("#") else url

    return map_urls(html, absolute)


def _identity(url: str) -> str:
    return f"urn:sitegen:{url}" if url.startswith("/") else url


def _atom(feed: Feed) -> str:
    def author(name: str) -> str:
        return f"<author>{element('name', name)}</author>" if name else ""

    # Atom wants a time for each entry. The oldest does not make an undated one look new with each post.
    oldest = min((item.updated for item in feed.items if item.updated), default=feed.updated)
    lines = [
        f'<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="{xml_text(feed.language)}">',
        element("title", feed.title),
        element("subtitle", feed.description) if feed.description else "",
        element("link", rel="alternate", type="text/html", href=feed.home_url),
        element("link", rel="self", type="application/atom+xml", href=feed.url),
        element("id", _identity(feed.home_url)),
        element("updated", iso_stamp(feed.updated)),
        author(feed.author),
    ]
    for item in feed.items:
        lines += [
            "<entry>",
            element("title", item.title),
            element("link", rel="alternate", type="text/html", href=item.url),
            element("id", _identity(item.url)),
            element("published", iso_stamp(item.published)) if item.published else "",
            element("updated", iso_stamp(item.updated or oldest)),
            author(item.author),
            *(element("category", term=term) for term in item.terms),
            element("content", item.html, type="html"),
            "</entry>",
        ]
    return _document([*lines, "</feed>"])


def _rss(feed: Feed) -> str:
    lines = [
        '<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/">',
        "<channel>",
        element("title", feed.title),
        element("link", feed.home_url),
        element("description", feed.description or feed.title),
        element("language", feed.language),
        element("lastBuildDate", mail_stamp(feed.updated)),
        element("atom:link", rel="self", type="application/rss+xml", href=feed.url),
    ]
    for item in feed.items:
        lines += [
            "<item>",
            element("title", item.title),
            element("link", item.url),
            element("guid", _identity(item.url), isPermaLink=str(not item.url.startswith("/")).lower()),
            element("pubDate", mail_stamp(item.published)) if item.published else "",
            element("dc:creator", item.author) if item.author else "",
            *(element("category", term) for term in item.terms),
            element("description", item.html),
            "</item>",
        ]
    return _document([*lines, "</channel>", "</rss>"])


def _json(feed: Feed) -> str:
    def present(**fields: object) -> dict[str, object]:
        return {key: value for key, value in fields.items() if value}

    items = [
        present(
            id=_identity(item.url),
            url=item.url,
            title=item.title,
            date_published=item.published and iso_stamp(item.published),
            date_modified=item.updated and iso_stamp(item.updated),
            authors=item.author and [{"name": item.author}],
            tags=item.terms,
        )
        | {"content_html": item.html}
        for item in feed.items
    ]
    document = present(
        version="https://jsonfeed.org/version/1.1",
        title=feed.title,
        description=feed.description,
        language=feed.language,
        home_page_url=feed.home_url,
        feed_url=feed.url,
        authors=[{"name": feed.author}],
    )
    return json.dumps(document | {"items": items}, ensure_ascii=False, indent=1) + "\n"


def _document(lines: list[str]) -> str:
    return DECLARATION + "".join(f"{line}\n" for line in lines if line)


_WRITERS: dict[str, Callable[[Feed], str]] = {"atom": _atom, "rss": _rss, "json": _json}
