"""Which lists have feeds, where they are, and which pages go in them."""

from typing import NamedTuple

from sitegen.model.page import Page, newest_first
from sitegen.model.pagination import listed_pages
from sitegen.model.site import Site
from sitegen.model.urls import folder_of


class FeedFormat(NamedTuple):
    """The file name and the media type of a kind of feed."""

    file: str
    media_type: str


FORMATS = {
    "atom": FeedFormat("atom.xml", "application/atom+xml"),
    "rss": FeedFormat("rss.xml", "application/rss+xml"),
    "json": FeedFormat("feed.json", "application/feed+json"),
}


def feed_paths(site: Site, page: Page) -> dict[str, str]:
    """The path of each of a list's feeds, by format."""
    feeds = site.settings.feeds
    wanted = {"home": True, "section": feeds.sections, "term": feeds.terms}.get(page.kind)
    wanted = wanted and page.visibility.is_rendered
    return {name: folder_of(page.path) + FORMATS[name].file for name in feeds.formats} if wanted else {}


def feed_pages(site: Site, page: Page) -> list[Page]:
    """The pages in a list's feed, newest first."""
    pages = (one for one in listed_pages(site, page) if one.visibility.in_feeds)
    return sorted(pages, key=newest_first)[: site.settings.feeds.limit]
