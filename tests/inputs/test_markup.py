"""What a user wrote as text stays text, wherever it is shown."""

import json
from html.parser import HTMLParser
from xml.etree import ElementTree

import feedparser
import pytest

from tests.sites import page

TEXT = "<script>\"a\" & 'b' ]]> &amp; $site #end</script>"
QUOTED = json.dumps(TEXT)


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.texts, self.values = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.values += [value for _, value in attributes]

    def handle_data(self, data):
        self.texts.append(data.strip())


@pytest.mark.parametrize("theme", ["default", "docs"])
def test_markup_in_data_is_text_in_pages_attributes_feeds_and_redirects(site, theme):
    settings = f"""theme: {theme}\ntitle: {QUOTED}\nbase_url: https://example.org/a&b/
feeds: [atom, rss, json]\nmenus: [{{name: {QUOTED}, url: '/?a="b"&c'}}]"""
    front_matter = dict.fromkeys(("title", "description", "summary", "author"), QUOTED)
    post = page("]]>", **front_matter, date="2024-01-01", tags=f"[{QUOTED}]", url="/x&'<y>/", aliases="old")
    site.build({"sitegen.yaml": settings, "content/a.md": post})
    for name in site.outputs(".html"):
        assert '<script>"a"' not in site.read(name), name
    parsed = Parsed(site.read("x&'<y>"))
    assert TEXT in parsed.texts and TEXT in parsed.values
    redirect = Parsed(site.read("old"))
    assert TEXT in redirect.texts and "0; url=/a%26b/x%26%27%3Cy%3E/" in redirect.values
    for name in ("atom.xml", "rss.xml"):
        assert not feedparser.parse(site.read(name)).bozo
    assert ElementTree.fromstring(site.read("atom.xml")).findtext("{*}entry/{*}title") == TEXT
    assert json.loads(site.read("feed.json"))["items"][0]["title"] == TEXT
    locations = [each.text for each in ElementTree.fromstring(site.read("sitemap.xml")).iterfind("*/{*}loc")]
    assert "https://example.org/a%26b/x%26%27%3Cy%3E/" in locations


def test_control_characters_do_not_break_a_feed(site):
    site.build({"content/a.md": page("a\x0c\x1b\ufffeb", title='"A\\v\\eB"', date="2024-01-01")})
    feed = feedparser.parse(site.read("atom.xml"))
    assert (feed.bozo, feed.entries[0].title) == (False, "AB")


def test_a_message_cannot_write_to_the_terminal(site):
    text = str(site.error({"content/\x1b[2J\n.md": page(date="\x1b]0;x\x07\u202e")}))
    assert text.startswith("content/\\x1b[2J\\n.md:2:7: error:")
    assert text.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    "files",
    [
        {"layouts/page.vm": '#include("../../secret")'},
        {"layouts/page.vm": '#parse("..\\..\\secret")'},
        {"layouts/page.ftl": '<#include "../../secret">'},
        {"layouts/page.jetx": '#include("../../secret")'},
        {"content/a.md": page('#include("../../secret")', vtl="true")},
        {"content/a.md": page(url="/:slug/../../secret")},
        {"sitegen.yaml": "theme: bare\npermalinks: {s: ../:slug}"},
        {"sitegen.yaml": "theme: ../.."},
    ],
)
def test_no_path_leads_out_of_the_site(site, files):
    error = site.error({"../secret": "hidden", "content/a.md": "", **files})
    assert (error.path, error.line > 0) == (next(iter(files)), True)
    assert sorted(each.name for each in site.root.parent.iterdir()) == ["secret", "site"]
