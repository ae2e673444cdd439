import gzip
import json
from xml.etree import ElementTree

import feedparser
import pytest

from sitegen.render.outputs import sitemap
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
    monkeypatch.setattr("sitegen.model.lists.sitemap.URLS_A_FILE", 2)
    site.build({"content/a.md": "", "content/b.md": ""})
    assert [locations(site.read(part[1:])) for part in locations(site.read("sitemap.xml"))] == [
        ["/", "/a/"],
        ["/b/"],
    ]


def test_each_language_can_have_a_sitemap_and_each_sitemap_a_compressed_copy(site):
    site.settings("languages: [en, de]\nsitemap: {languages: true, gzip: true}")
    site.build({"content/a.md": "", "content/a.de.md": ""})
    site.build({"content/b.de.md": ""})
    assert locations(site.read("en/sitemap.xml")) == ["/", "/a/"]
    assert locations(site.read("de/sitemap.xml")) == ["/de/", "/de/a/", "/de/b/"]
    assert len(locations(site.read("sitemap.xml"))) == 5
    for name in ("sitemap.xml", "de/sitemap.xml"):
        assert gzip.decompress((site.root / f"public/{name}.gz").read_bytes()).decode() == site.read(name)


def test_an_alias_redirects(site):
    site.settings("base_url: /x/").build(
        {"content/a.md": page(title=TITLE, aliases="[/old/, older.html, /a/]")}
    )
    assert 'content="0; url=/x/a/"' in site.read("old")
    assert site.read("older.html") == site.read("old")
    assert TITLE not in site.read("old")
    assert "&lt;script&gt;" in site.read("old")


@pytest.mark.parametrize(
    ("zone", "date", "stamp", "mail"),
    [
        ("Africa/Monrovia", "1930-05-01", "1930-05-01T00:44:30+00:00", "Thu, 01 May 1930 00:44:30 +0000"),
        ("UTC", "0800-12-25", "0800-12-25T00:00:00+00:00", "Mon, 25 Dec 0800 00:00:00 +0000"),
        ("Asia/Tokyo", "1960-01-01", "1960-01-01T00:00:00+09:00", "Fri, 01 Jan 1960 00:00:00 +0900"),
    ],
)
def test_an_old_date_is_written_as_each_format_allows(site, zone, date, stamp, mail):
    site.settings(f"{SETTINGS}\ntimezone: {zone}").build({"content/a.md": page(date=date)})
    assert all(stamp in site.read(name) for name in ("atom.xml", "feed.json", "sitemap.xml"))
    assert site.read("rss.xml").count(mail) == 2


@pytest.mark.parametrize(
    ("files", "days"),
    [
        ({}, ["2000-01-01"] * 2),
        ({"s/a.md": page(url="/2019/05/01/a/")}, ["2019-05-01"] * 2),
        ({"s/_index.md": page(updated="2021-01-01")}, ["2021-01-01"] * 2),
        ({"2022-01-01-b.md": ""}, ["2022-01-01"] * 2),
        ({"s/2022-01-01-b.md": "", "s/2023-01-01-c.md": ""}, ["2023-01-01"] * 2 + ["2022-01-01"] * 2),
    ],
)
def test_an_undated_page_has_a_time_that_the_site_gives_or_else_a_fixed_one(site, files, days):
    site.settings(SETTINGS).build(
        {f"content/{name}": text for name, text in ({"s/a.md": ""} | files).items()}
    )
    times = ElementTree.fromstring(site.read("s/atom.xml")).findall(".//{*}updated")
    assert [time.text[:10] for time in times] == days
    assert ("lastBuildDate" in site.read("s/rss.xml")) == bool(files)


@pytest.mark.parametrize("settings", ["", "base_url: /docs/"])
def test_robots_names_no_relative_sitemap(site, settings):
    site.settings(settings).build({"content/a.md": ""})
    assert site.read("robots.txt") == "User-agent: *\nAllow: /\n"
