import feedparser
import pytest

from tests.sites import page

SETTINGS = """title: Site
params: {x: 1, y: 1}
menus: {main: [{name: B, url: /b/}]}
languages: {en: {}, de: {title: Seite, params: {y: 2}}}"""
FILES = {
    "content/a.md": page("[b](b.md)", title="One", date="2024-03-01", tags="oak"),
    "content/a.de.md": page("[b](b.md) [en](c.md)", title="Eins", date="2024-03-01", tags="Eiche"),
    "content/b.md": "",
    "content/b.de.md": "",
    "content/c.md": "",
    "i18n/en.yaml": "hello: Hello\nbye: Bye",
    "i18n/de.yaml": "hello: Hallo",
}


@pytest.mark.parametrize(
    ("template", "english", "german"),
    [
        ("$site.title $site.params", "Site {x=1, y=1}", "Seite {x=1, y=2}"),
        ("#foreach($t in $page.translations)$t.url $t.language_name#end", "/de/a/ Deutsch", "/a/ English"),
        ('$!page.date.format("d MMMM yyyy")', "1 March 2024", "1 März 2024"),
        ("$site.strings.hello $site.strings.bye", "Hello Bye", "Hallo Bye"),
        ("$site.menus.main[0].url $site.taxonomies.tags[0].url", "/b/ /tags/oak/", "/de/b/ /de/tags/eiche/"),
    ],
)
def test_each_language_sees_its_own_site(site, template, english, german):
    assert (site.settings(SETTINGS).show(template, FILES), site.read("de/a")) == (english, german)


def test_each_language_has_its_lists_and_feed(site):
    site.settings(SETTINGS).build(FILES)
    assert (site.read(""), site.read("de")) == ("Site:[One]", "Seite:[Eins]")
    assert [entry.title for entry in feedparser.parse(site.read("de/atom.xml")).entries] == ["Eins"]


def test_a_link_leads_to_the_translation_where_there_is_one(site):
    site.settings(SETTINGS).build(FILES)
    assert '<a href="/de/b/">b</a> <a href="/c/">en</a>' in site.read("de/a")
