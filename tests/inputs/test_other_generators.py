"""Content folders that were written for Hugo, Zola, Jekyll, Eleventy and MkDocs build as they are."""

from tests.sites import page


def test_translations_are_found_with_no_setting(site):
    site.build(
        {
            "content/trip/index.md": page(title="Trip", slug="away"),
            "content/trip/index.ja.md": page(title="旅", slug="away"),
            "content/a.en.md": page(title="A"),
            "content/a.pt-BR.md": page(title="Um", path="pt-BR/um"),
        }
    )
    paths = ["away", "ja/away", "a", "pt-br/um"]
    assert [site.read(path) for path in paths] == ["Trip|", "旅|", "A|", "Um|"]


def test_a_translation_reaches_another_bundles_files_by_their_url(site):
    files = {"content/01-a/index.md": page(path="a"), "content/01-a/x.pdf": "", "content/b.md": ""}
    site.build({**files, "content/b.ja.md": "[x](../a/x.pdf)"})
    assert 'href="/a/x.pdf"' in site.read("ja/b")


def test_a_dot_in_a_name_is_not_always_a_language(site):
    site.build({f"content/{name}.md": "" for name in ("node", "node.js", "build", "build.sh", "amazon.de")})
    assert site.read("") == "My site:[amazon.de][build][build.sh][node][node.js]"


def test_listed_languages_are_the_only_ones(site):
    site.settings("languages: [en]").build({"content/main.md": "", "content/main.pl.md": ""})
    assert site.read("") == "My site:[main][main.pl]"


def test_a_zola_folder(site):
    files = {
        "content/s/_index.md": "+++\nrender = false\n+++\n",
        "content/s/index.md": '+++\ntitle = "S"\ntemplate = "x.html"\npaginate_by = 5\n+++\n',
        "content/s/2018-10-10T15:00:00Z-a.md": '+++\n[extra.cover]\nalt = "Oak"\n+++\nText',
    }
    assert site.show('$!page.date.format("d MMM") $!extra.cover.alt $page.content', files, at="s/a") == (
        "10 Oct Oak <p>Text</p>\n"
    )
    assert site.read("s") == "S:[a]"


def test_a_permalink_may_be_a_pattern_or_a_switch(site):
    files = {
        "content/_posts/2020-05-17-a.md": page(permalink="/:year/:title.html"),
        "content/b.md": page(permalink="false", paginate="true"),
    }
    site.build(files)
    assert {"2020/a.html", "b/index.html"} <= set(site.outputs())
    error = site.error({"content/b.md": page(title="B", permalink="/:weather/:title/")})
    assert (error.line, ":weather is not one of :year" in error.message) == (3, True)


def test_the_top_folder_can_have_a_permalink_pattern(site):
    site.settings("permalinks: {/: '/pages/:slug/'}").build({"content/a.md": "", "content/s/b.md": ""})
    assert site.outputs("/index.html") == ["pages/a/index.html", "s/b/index.html", "s/index.html"]


def test_a_mkdocs_folder_needs_no_front_matter(site):
    site.build({"content/README.md": "# Home\n[Go](guide/use.md#it)", "content/guide/use.md": "Use\n===\n"})
    site.build({"layouts/home.vm": "$page.title $page.content"})
    assert 'href="/guide/use/#it"' in site.read("")
    assert site.read("guide") == "Guide:[Use]"
