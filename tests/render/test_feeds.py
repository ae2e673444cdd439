import json
from xml.etree import ElementTree

import feedparser
import pytest

from sitegen.render import sitemap
from tests.sites import page

TITLE = '<script>"a" & b</script>'
SETTINGS = (
    "base_url: https://example.org/x/\nfeeds: {formats: [atom, rss, json], sections: true, terms: true}"
)
POST = {
    "content/p/a.md": page(
        "]]> \x0b [home](/) [up](#top)", title=TITLE, date="2024-03-01 10:00 +0530", tags="oak"
    )
}


@pytest.mark.parametrize("path", ["atom.xml", "rss.xml", "p/atom.xml", "tags/oak/rss.xml"])
def test_a_feed_is_well_formed_with_absolute_links(site, path):
    site.settings(SETTINGS).build(POST)
    feed = feedparser.parse(site.read(path), sanitize_html=False)
    (entry,) = feed.entries
    assert (feed.bozo, entry.title, entry.link) == (False, TITLE, "https://example.org/x/p/a/")
    assert entry.published_parsed[:5] == (2024, 3, 1, 4, 30)
    assert 'href="https://example.org/x/"' in entry.summary
    assert 'href="https://example.org/x/p/a/#top"' in entry.summary


def test_the_json_feed_has_the_same_entry(site):
    site.settings(SETTINGS).build(POST)
    (item,) = json.loads(site.read("feed.json"))["items"]
    assert (item["title"], item["tags"], item["date_published"]) == (
        TITLE,
        ["oak"],
        "2024-03-01T10:00:00+05:30",
    )


def test_the_feed_has_the_newest_twenty(site):
    site.build({f"content/2024-01-{day:02}-p{day}.md": "" for day in range(1, 26)})
    titles = [entry.title for entry in feedparser.parse(site.read("atom.xml")).entries]
    assert titles == [f"p{day}" for day in range(25, 5, -1)]


def locations(text):
    return [element.text for element in ElementTree.fromstring(text).findall(".//{*}loc")]


def test_the_sitemap_lists_pages_and_robots_names_it(site):
    site.settings("base_url: https://example.org/x/").build({"content/é.md": page(aliases="[/old/]")})
    assert locations(site.read("sitemap.xml")) == ["https://example.org/x/", "https://example.org/x/%C3%A9/"]
    assert "Sitemap: https://example.org/x/sitemap.xml" in site.read("robots.txt")


def test_a_sitemap_past_the_protocols_limit_is_split(site, monkeypatch):
    monkeypatch.setattr(sitemap, "URLS_A_FILE", 2)
    site.build({"content/a.md": "", "content/b.md": ""})
    assert [locations(site.read(part[1:])) for part in locations(site.read("sitemap.xml"))] == [
        ["/", "/a/"],
        ["/b/"],
    ]


def test_an_alias_redirects(site):
    site.settings("base_url: /x/").build(
        {"content/a.md": page(title=TITLE, aliases="[/old/, older.html, /a/]")}
    )
    assert 'content="0; url=/x/a/"' in site.read("old")
    assert site.read("older.html") == site.read("old")
    assert "<script>" not in site.read("old")
