"""A folder in content/ for each language."""

import pytest

from tests.sites import page

SHOW = "$page.language $page.section [#foreach($t in $page.translations)$t.url#end] $page.content"
SECTIONS = "$page.title:#foreach($s in $site.sections)$s.url#end"


@pytest.fixture
def site(site):
    site.settings(
        "base_url: https://example.org/\nlanguages: [en, de]\nmenus: {main: [{name: A, url: a.md}]}"
    )
    return site.write({"layouts/page.vm": SHOW, "layouts/home.vm": SECTIONS})


@pytest.fixture(params=["", "en/"])
def english(request):
    """The default language's pages are in content/ itself, or in a folder of their own."""
    return request.param


def test_files_of_one_name_in_two_folders_are_translations(site, english):
    site.build({f"content/{english}posts/a.md": "", "content/de/posts/a.md": ""})
    assert site.read("de/posts/a") == f"de posts [/{english}posts/a/] "
    assert site.read(f"{english}posts/a") == "en posts [/de/posts/a/] "


def test_each_language_has_its_own_sections_and_feed(site, english):
    files = {f"content/{english}_index.md": "# Welcome", "content/de/_index.md": "# Willkommen"}
    files[f"content/{english}posts/a.md"] = page(title="One", date="2024-01-01")
    files["content/de/posts/a.md"] = page(title="Eins", date="2024-01-01")
    site.build(files)
    assert (site.read("."), site.read("de")) == (f"Welcome:/{english}posts/", "Willkommen:/de/posts/")
    assert ["Eins" in site.read(feed) for feed in ("atom.xml", "de/atom.xml")] == [False, True]


def test_a_shared_menu_leads_to_each_languages_page(site, english):
    files = {f"content/{english}a.md": "", "content/de/a.md": ""}
    assert site.show("$site.menus.main[0].url", {**files, "content/b.md": ""}, "de/a") == "/de/a/"


def test_links_stay_in_the_language_and_fall_back_to_the_default_one(site, english):
    links = f"[1](b.md) [2](/b.md) [3](c.md) [4](../{english}b.md)"
    names = (f"{english}b", f"{english}c", "de/b")
    site.build({"content/de/a.md": links, **{f"content/{name}.md": "" for name in names}})
    urls = site.read("de/a").split('"')[1::2]
    assert urls == ["/de/b/", "/de/b/", f"/{english}c/", f"/{english}b/"]


def test_a_link_into_another_languages_folder_stays_there(site):
    site.build({"content/a.md": "[x](de/a.md)", "content/de/a.md": ""})
    assert 'href="/de/a/"' in site.read("a")


def test_a_bundle_has_its_own_files_and_shares_the_default_languages(site, english):
    files = {
        f"content/{english}b/index.md": "",
        f"content/{english}b/shared.txt": "",
        "content/de/b/own.txt": "",
    }
    site.build({**files, "content/de/b/index.md": page("[1](own.txt) [2](shared.txt)", slug="zwei")})
    assert site.read("de/zwei").split('"')[1::2] == ["/de/zwei/own.txt", f"/{english}b/shared.txt"]
    assert site.outputs("own.txt") == ["de/zwei/own.txt"]


@pytest.mark.parametrize(("draft", "published"), [("", "de/"), ("de/", "")])
def test_a_draft_withholds_only_its_own_languages_files(site, draft, published):
    files = {f"content/{folder}b/file.txt": "" for folder in (draft, published)}
    site.build(
        {**files, f"content/{draft}b/index.md": page(draft="true"), f"content/{published}b/index.md": ""}
    )
    assert site.outputs("file.txt") == [f"{published}b/file.txt"]


def test_a_template_in_a_languages_folder_is_in_that_language(site):
    site.build({"content/de/a.md": "", "content/de/which.txt.vm": "$site.language"})
    assert site.read("de/which.txt") == "de"


def test_two_folders_with_only_an_index_are_translations(site):
    site.build({"content/en/index.md": "# Welcome", "content/de/index.md": "# Willkommen"})
    assert site.read("en").startswith("en  [/de/]")


@pytest.mark.parametrize("folder", ["pt_BR", "pt-br", "PT-BR"])
def test_a_folder_may_spell_its_language_in_any_way(site, folder):
    site.settings("languages: [en, pt_BR]")
    site.build({"content/a.md": "", f"content/{folder}/a.md": ""})
    assert site.read("pt-br/a") == "pt-BR  [/a/] "


def test_a_folder_that_holds_translations_is_a_section(site):
    site.settings("languages: [en, it]")
    site.build({"content/it/a.md": "", "content/it/a.it.md": ""})
    assert site.read("it/a") == "en it [/it/it/a/] "


def test_a_folder_of_a_language_that_the_site_lacks_is_a_section(site):
    assert site.show("$page.language $page.section", {"content/fr/a.md": ""}, "fr/a") == "en fr"


@pytest.mark.parametrize(
    ("name", "keys", "path"),
    [
        ("de/a.md", "url: /impressum/", "impressum"),
        ("de/a.md", "url: /:year/:slug/", "2020/a"),
        ("de/p/a.md", "", "de/2020/de/p/a"),
        ("a.de.md", "url: /impressum/", "de/impressum"),
    ],
)
def test_an_address_that_is_written_for_a_language_folder_is_the_whole_path(site, name, keys, path):
    site.settings("languages: [en, de]\npermalinks: {de/p: '/de/:year/:path/:slug/'}")
    site.build({f"content/{name}": f"---\ndate: 2020-01-01\n{keys}\n---\n"})
    assert site.read(path).startswith("de ")


def test_a_translation_key_joins_pages_of_different_names(site):
    site.build(dict.fromkeys(("content/a.md", "content/de/ein.md"), "---\ntranslationKey: k\n---\n"))
    assert ("[/de/ein/]" in site.read("a"), "[/a/]" in site.read("de/ein")) == (True, True)
