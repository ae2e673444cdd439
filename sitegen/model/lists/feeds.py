"""Which lists have feeds, where they are, and which pages go in them."""

from typing import NamedTuple

from sitegen.model.lists.pagination import listed_pages
from sitegen.model.page import Page, newest_first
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
_SETTING_OF_KIND = {"section": "sections", "term": "terms", "taxonomy": "taxonomies"}


def feed_paths(site: Site, page: Page) -> dict[str, str]:
    """The path of each of a list's feeds, by format."""
    feeds = site.settings.feeds
    wanted = (
        getattr(feeds, _SETTING_OF_KIND[page.kind]) if page.kind in _SETTING_OF_KIND else page.kind == "home"
    )
    if isinstance(wanted, tuple):
        wanted = (page.name.strip("/") if page.kind == "section" else page.section) in wanted
    if not (wanted and page.visibility.is_rendered):
        return {}
    return {name: folder_of(page.path) + feeds.files.get(name, FORMATS[name].file) for name in feeds.formats}


def feed_pages(site: Site, page: Page) -> list[Page]:
    """The pages in a list's feed, newest first."""
    if page.kind == "taxonomy":
        listed = list({one for term in page.terms[page.section] for one in term.pages})
    else:
        listed = listed_pages(site, page)
    pages = (one for one in listed if one.visibility.in_feeds)
    return sorted(pages, key=newest_first)[: site.settings.feeds.limit]
