"""The job that writes a feed, as Atom, RSS or JSON Feed."""

import json
from collections.abc import Callable
from datetime import UTC, datetime
from typing import NamedTuple

from sitegen.content.dates.timestamps import iso_stamp, mail_stamp
from sitegen.content.html.urls import map_urls
from sitegen.patterns import lazy_pattern
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job
from sitegen.render.xml import DECLARATION, element, xml_text

_DAY_IN_URL = lazy_pattern(r"/([12]\d{3})[-/](\d\d)[-/](\d\d)(?=[-/])")
# Atom needs a time even if no page has one. The build's would change each day, and 1970 looks like a bug.
_UNDATED = datetime(2000, 1, 1, tzinfo=UTC)


class Item(NamedTuple):
    """A page as a feed shows it."""

    title: str
    url: str
    published: datetime | None
    updated: datetime | None
    author: str
    terms: list[str]
    html: str


class Feed(NamedTuple):
    """What a feed says, in any of its formats."""

    title: str
    description: str
    language: str
    author: str
    home_url: str
    url: str
    items: list[Item]
    updated: datetime


def make_feed(context: JobContext, job: Job) -> str:
    """The feed of the list that is the job's subject, in the format that is its detail."""
    address, owner = context.address(), job.subject
    language = context.field(owner, "language")
    site_title, site_description, params = (
        context.read(queries.site_field, language, name) for name in ("title", "description", "params")
    )
    is_home = context.field(owner, "kind") == "home"
    items = [_item(context, page.id, address.origin) for page in context.read(queries.feed_items, owner)]
    newest = max((item.updated for item in items if item.updated), default=None)
    feed = Feed(
        site_title if is_home else f"{site_title}: {context.field(owner, 'title')}",
        ("" if is_home else context.field(owner, "description")) or site_description,
        language,
        _name(params.get("author")) or site_title,
        context.field(owner, "permalink"),
        address.permalink(f"/{job.key}"),
        items,
        newest or _fallback_time(context, owner, language),
    )
    return _WRITERS[job.detail](feed)


def _fallback_time(context: JobContext, owner: str, language: str) -> datetime:
    """The time for a feed of undated pages: that of its list's page, or else of the site's newest page."""
    ids = [owner, *(page.id for page in context.read(queries.site_field, language, "pages")[:1])]
    dated: datetime | None = next(filter(None, (context.field(each, "updated") for each in ids)), None)
    return dated or _UNDATED


def _item(context: JobContext, page_id: str, origin: str) -> Item:
    title, url, published, updated, author, terms = (
        context.field(page_id, name) for name in ("title", "permalink", "date", "updated", "author", "terms")
    )
    names = [context.field(term.id, "title") for group in terms.values() for term in group]
    html = _absolute(context.read(queries.page_content, page_id), origin, url)
    return Item(title, url, published, updated or _day_in(url), _name(author), names, html)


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
    """The HTML with the host in its links, since a feed reader shows it away from the site."""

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
        element("lastBuildDate", mail_stamp(feed.updated)) if feed.updated is not _UNDATED else "",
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
