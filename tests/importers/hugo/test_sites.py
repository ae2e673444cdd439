import pytest
import yaml

from tests.sites import page


def test_pages_lists_and_feeds_keep_their_urls(imported):
    site = imported({
        "hugo.toml": 'title = "T"\n[pagination]\npagerSize = 1\n[permalinks]\nposts = "/:year/:slug/"\n',
        "content/posts/one.md": page(title="Café, at last!", date="2024-05-07", tags="[Go Lang]"),
        "content/posts/two/index.md": page(title="Two", date="2023-01-02", slug="second", aliases="[old]"),
        "content/posts/two/a.txt": "a",
        "content/notes/2024-01-01-My Note.md": page(title="N", layout="wide"),
    })  # fmt: skip
    assert site.has(
        "2024/café-at-last/index.html",
        "2023/second/a.txt",
        "2023/old/index.html",
        "notes/2024-01-01-my-note/index.html",
        "posts/page/1/index.html",
        "posts/page/2/index.html",
        "index.xml",
        "posts/index.xml",
        "tags/go-lang/index.xml",
        "categories/index.html",
    )


def test_the_config_folder_gives_languages_and_their_menus(imported):
    site = imported({
        "config/_default/languages.en.toml": 'contentDir = "content/english"',
        "config/_default/languages.de.toml": 'contentDir = "content/german"\ntitle = "Titel"',
        "config/_default/menus.de.toml": '[[main]]\nname = "Über"\npageRef = "/about"',
        "config/production/params.yaml": "mood: calm",
        "content/english/about.md": page(title="About"),
        "content/german/about.md": page(title="Über", slug="wir"),
    })  # fmt: skip
    settings = yaml.safe_load(site.read("sitegen.yaml"))
    assert settings["params"] == {"mood": "calm"}
    assert settings["languages"]["de"]["menus"] == {"main": [{"name": "Über", "url": "/de/about.md"}]}
    assert site.has("about/index.html", "de/wir/index.html", "en/index.html", "de/tags/index.html")


def test_the_default_language_can_have_a_folder_too(imported):
    site = imported({
        "hugo.toml": "defaultContentLanguageInSubdir = true\n[languages.en]\n[languages.fr]\n"
        '[permalinks]\nposts = "/p/:filename/"',
        "content/_index.md": page(title="Home"),
        "content/posts/a.md": page(title="A", tags="[x]"),
        "content/posts/a.fr.md": page(title="A"),
    })  # fmt: skip
    assert site.has("en/index.html", "en/index.xml", "en/p/a/index.html", "fr/p/a/index.html")
    assert site.has("en/tags/x/index.html", "en/categories/index.html")


def test_menus_join_the_configuration_and_the_front_matter(imported):
    site = imported({
        "hugo.toml": '[[menu.main]]\nname = "Last"\nurl = "/"\n[[menu.main]]\nname = "Top"\nweight = 1',
        "content/a.md": page(title="A", menu="{main: {parent: Top}}"),
    })  # fmt: skip
    assert yaml.safe_load(site.read("sitegen.yaml"))["menus"]["main"] == [
        {"name": "Top", "children": [{"name": "A", "url": "/a.md"}]},
        {"name": "Last", "url": "/"},
    ]


def test_what_hugo_tolerates_is_reported_and_does_not_stop_the_build(imported):
    site = imported({
        "content/a.md": page(title="A", aliases="[/b/]"),
        "content/b.md": page(title="B"),
        "content/c.md": page(title="C", slug="b"),
        "content/d.org": "* D",
    })  # fmt: skip
    report = site.read("IMPORT-REPORT.md")
    assert all(f"content/{name}" in report for name in ("a.md:3", "c.md", "d.org"))
    assert site.read("unconverted/content/d.org") == "* D"


def test_static_files_assets_and_strings_are_carried_over(imported):
    site = imported({
        "hugo.toml": 'theme = "t"',
        "themes/t/static/a.txt": "theme",
        "static/a.txt": "site",
        "assets/b.txt": "b",
        "i18n/en.toml": '[more]\nother = "More"',
    })  # fmt: skip
    assert (site.read("public/a.txt"), site.read("public/b.txt")) == ("site", "b")
    assert site.read("i18n/en.yaml") == "more: More\n"


def test_section_permalinks_accents_and_commas_follow_hugo(imported):
    site = imported({
        "hugo.toml": 'removePathAccents = true\n[permalinks.section]\nposts = "/articles/"',
        "content/posts/é.b.md": page(title="A", tags="One, Two"),
    })  # fmt: skip
    assert site.has("articles/index.html", "posts/e.b/index.html", "tags/one-two/index.html")


def test_the_slug_of_a_section_moves_it_and_all_below_it(imported):
    site = imported({
        "content/docs/_index.md": "---\nslug: manual\n---\n",
        "content/docs/a.md": "# A\n",
        "content/docs/deep/_index.md": "---\nslug: Far\n---\n",
        "content/docs/deep/b.md": "# B\n",
    })  # fmt: skip
    assert site.has(*(f"manual/{path}index.html" for path in ("", "a/", "far/", "far/b/")))
    assert site.read("content/docs/a.md") == "# A\n"


def test_a_folder_outside_the_site_is_reported(imported):
    site = imported({"hugo.toml": 'title = "T"\ncontentDir = "../pages"\n'})
    assert "`hugo.toml:2`: copy '../pages' into the site" in site.read("IMPORT-REPORT.md")


def test_a_site_with_no_title_takes_that_of_its_home_page(imported):
    site = imported({"hugo.toml": 'baseURL = "/"\n', "content/_index.md": "# Field Notes\n"})
    assert "title: Field Notes\n" in site.read("sitegen.yaml")


def test_each_setting_that_has_a_wrong_type_or_no_counterpart_is_reported_at_its_line(imported):
    site = imported({
        "hugo.toml": 'menus = 4\nenableEmoji = "yes"\nfoo = 1\n[pagination]\npagerSize = [2]\nother = 1\n',
        "config/_default/languages.toml": '[en]\nlabel = "English"\nweight = "first"\n',
        "config/_default/menu.yaml": "main: [7, {name: Home, url: /}]",
    })  # fmt: skip
    report = site.read("IMPORT-REPORT.md")
    for line in (
        "`hugo.toml:1`: the setting 'menus' must be a map",
        "`hugo.toml:2`: the setting 'enableEmoji' must be true or false",
        "`hugo.toml:3`: the setting 'foo' has no counterpart",
        "`hugo.toml:5`: the setting 'pagination.pagerSize' must be a whole number",
        "`hugo.toml:6`: the setting 'pagination.other' has no counterpart",
        "`config/_default/languages.toml:3`: the setting 'languages.en.weight' must be a whole number",
        "`config/_default/menu.yaml:1`: the setting 'menu.main' must be a map",
    ):
        assert line in report
    assert yaml.safe_load(site.read("sitegen.yaml"))["menus"] == {"main": [{"name": "Home", "url": "/"}]}


def test_a_number_or_a_flag_in_quotes_counts_as_it_does_in_hugo(imported):
    site = imported({"hugo.toml": 'uglyURLs = "true"\npaginate = "3"\ntaxonomies = []'})
    settings = yaml.safe_load(site.read("sitegen.yaml"))
    assert (settings["directory_urls"], settings["paginate"], settings["taxonomies"]) == (False, 3, [])


def test_each_language_keeps_its_sitemap(imported):
    site = imported({"hugo.toml": "[languages.en]\n[languages.de]", "content/a.de.md": page(title="A")})
    assert site.has("sitemap.xml", "en/sitemap.xml")
    assert "/de/a/" in site.read("public/de/sitemap.xml")


@pytest.mark.parametrize(
    ("kind", "anchors"),
    [
        ("github", ["a--bc", "ilk-é", "हद", "heading", "x--y"]),
        ("github-ascii", ["a--bc", "ilk-e", "heading", "heading-1", "x--y"]),
        ("blackfriday", ["a-b-c", "ilk-é", "ह-द", "heading", "x--y"]),
    ],
)
def test_headings_keep_the_ids_of_each_type(imported, kind, anchors):
    site = imported({
        "hugo.toml": f"[markup.goldmark.parser]\nautoIDType = '{kind}'",
        "content/a.md": page("## A  b\tc\n## İlk É\n## हिंदी\n## !!!\n## Own {#x--y}\n", title="A"),
    })  # fmt: skip
    assert all(f'<h2 id="{anchor}"' in site.read("public/a/index.html") for anchor in anchors)


def test_a_heading_with_combining_marks_needs_no_edit(imported):
    text = page("## हिंदी\n", title="A")
    assert imported({"content/a.md": text}).read("content/a.md") == text


@pytest.mark.parametrize("theme", ["bundled"])
def test_a_title_keeps_the_anchor_that_a_layout_gave_it(imported):
    layout = '<h1 id="{{ .Title | anchorize }}">{{ .Title }}</h1>'
    site = imported({"layouts/single.html": layout, "content/a.md": page("Text", title="Oak trees")})
    assert '<h1 id="oak-trees">' in site.read("public/a/index.html")


def test_sass_in_static_is_published_as_it_is(imported):
    site = imported({"static/css/a.scss": '@import "gone";', "static/css/_b.scss": "$b: 1;"})
    assert (site.read("public/css/a.scss"), site.has("css/_b.scss")) == ('@import "gone";', True)


def test_an_alias_has_one_page_and_works_in_its_languages_folder(imported):
    aliased = "---\naliases: [/old/]\n---\n"
    files = dict.fromkeys(("content/a.md", "content/b.md", "content/b.de.md"), aliased)
    site = imported({"hugo.toml": "[languages.en]\n[languages.de]", **files})
    assert "url=/b/" in site.read("public/old/index.html")
    assert "url=/de/b/" in site.read("public/de/old/index.html")
    assert "`content/a.md:2`: the alias '/old/': content/b.md has" in site.read("IMPORT-REPORT.md")


def test_the_404_page_of_the_own_languages_folder_keeps_its_address(imported):
    assert imported({"hugo.toml": "defaultContentLanguageInSubdir = true"}).has("en/404.html")


def test_a_menu_loses_its_markup_and_is_reported_if_no_theme_shows_it(imported):
    site = imported({"hugo.toml": "[[menu.side]]\nname = '<i class=a></i> Code'\nurl = '/'"})
    assert yaml.safe_load(site.read("sitegen.yaml"))["menus"] == {"side": [{"name": "Code", "url": "/"}]}
    assert "do not show the menu 'side'" in site.read("IMPORT-REPORT.md")


@pytest.mark.parametrize("option", ['"2-9"', '[2, "7-8"]', '"0 2"'])
def test_highlighted_lines_that_a_block_lacks_are_dropped(imported, option):
    block = f"```text {{hl_lines={option}}}\na\nb\n```\n"
    site = imported({"content/a.md": page(f"````\n{block}````\n\n{block}", title="A")})
    assert site.read("content/a.md").endswith(f'{block}````\n\n```text {{hl_lines="2"}}\na\nb\n```\n')


def test_a_built_in_shortcode_stands_for_an_override_that_cannot_be_translated(imported):
    calls = '{{< highlight json >}}\n{\n    "a": "*b*"\n}\n{{< /highlight >}}\n\n'
    calls += '{{< figure src="https://a.test/b" >}}'
    files = {f"layouts/shortcodes/{name}.html": '{{ template "x" . }}' for name in ("highlight", "figure")}
    site = imported({"content/a.md": page(calls, title="A"), **files})
    assert '```json\n{\n    "a": "*b*"\n}\n```' in site.read("content/a.md")
    assert '<img src="https://a.test/b"' in site.read("public/a/index.html")
    assert "does what Hugo's own 'figure' does" in site.read("IMPORT-REPORT.md")
