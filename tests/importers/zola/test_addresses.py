import pytest

from sitegen.diagnostics import SiteError


def page(keys="", body=""):
    return f"+++\n{keys}\n+++\n{body}"


def posts(count, keys=""):
    return {f"content/blog/p{day}.md": page(f"date = 2020-01-0{day}\n{keys}") for day in range(1, count + 1)}


def test_usual_pages_keep_their_addresses_and_their_text(zola):
    files = {
        "content/My Blog/2020-01-02_Café v1.2.md": page(body="[b](@/b.md#what-s-new)"),
        "content/b.md": page('slug = "Other Name"\naliases = ["old", "x/y.html"]', "## What's new?"),
        "content/c/index.md": page('path = "2020/C-1.0"'),
        "content/c/map.txt": "",
    }
    zola.build(files)
    assert zola.has("/My Blog/cafe-v1-2/", "/other-name/", "/old/", "/x/y.html", "/2020/C-1.0/map.txt")
    assert 'id="what-s-new"' in zola.read("public/other-name/index.html")
    assert {name: zola.read(name) for name in files} == files


def test_a_page_that_sitegen_would_move_gets_a_path(zola):
    zola.build({"content/docs/README.md": page(), "content/a.md": page('path = "a.html"')})
    assert zola.has("/docs/readme/", "/a.html/")


def test_slugs_and_anchors_may_stay_as_typed(zola):
    config = '[slugify]\npaths = "safe"\nanchors = "off"\npaths_keep_dates = true'
    zola.build({"content/2020-01-02-Été.md": page(body="## Un Été")}, config)
    assert 'id="Un_Été"' in zola.read("public/2020-01-02-Été/index.html")


def test_terms_keep_their_root_their_paging_and_their_feeds(zola):
    config = (
        'taxonomy_root = "by"\nfeed_filenames = ["rss.xml"]\n'
        'taxonomies = [{name = "tags", paginate_by = 2, paginate_path = "p", feed = true}]'
    )
    zola.build(posts(3, '[taxonomies]\ntags = ["Web 2.0"]'), config)
    assert zola.has("/by/tags/", *(f"/by/tags/web-2-0/{each}" for each in ("", "p/1/", "p/2/", "rss.xml")))


def test_each_section_keeps_its_own_paging(zola):
    files = {
        "content/_index.md": page("paginate_by = 2"),
        "content/blog/_index.md": page('paginate_by = 1\npaginate_path = ""\ntransparent = true'),
        "content/notes/2021-01-01-n.md": page(),
    }
    zola.build(files | posts(3))
    assert zola.has("/page/1/", "/page/2/", "/blog/1/", "/blog/3/")
    assert zola.read("public/index.html").endswith("[p3][p2]")


def test_a_list_that_its_template_reverses_stays_reversed(zola):
    files = {
        "content/blog/_index.md": page('sort_by = "date"'),
        "templates/section.html": '{% extends "list.html" %}',
        "templates/list.html": "{% for page in section.pages | reverse %}{% endfor %}",
    }
    assert zola.build(files | posts(2)).read("public/blog/index.html").endswith("[p1][p2]")


def test_a_feed_keeps_its_name_and_the_format_of_its_template(zola):
    files = {"content/blog/_index.md": page("generate_feeds = true"), "templates/feed.xml": "<rss>"}
    zola.build(files | posts(1), 'generate_feeds = true\nfeed_filenames = ["feed.xml"]')
    assert "<rss" in zola.read("public/feed.xml")
    assert zola.has("/blog/feed.xml")


def test_a_section_still_redirects(zola):
    zola.build({"content/blog/_index.md": page('redirect_to = "blog/p1/"')} | posts(1))
    assert "/blog/p1/" in zola.read("public/blog/index.html")


def test_a_translation_keeps_its_address_and_its_files(zola):
    files = {"content/a/index.md": page(), "content/a/index.pt-BR.md": page(), "content/a/map.txt": ""}
    zola.build(files | {"content/b.pt-BR.md": page('path = "ola"')}, '[languages.pt-BR]\ntitle = "Olá"')
    assert zola.has("/a/map.txt", "/pt-BR/a/", "/pt-BR/a/map.txt", "/ola/")


def test_the_files_of_drafts_and_ignored_files_stay_unpublished(zola):
    files = {
        "content/a/index.md": page(),
        "content/a/work.psd": "",
        "content/a/b/index.md": page("draft = true"),
        "content/a/b/secret.txt": "",
    }
    zola.build(files, 'ignored_content = ["*.{psd,xcf}"]')
    assert not [*zola.new.glob("public/**/work.psd"), *zola.new.glob("public/**/secret.txt")]


def test_a_page_with_a_future_date_is_published(zola):
    assert zola.build({"content/a.md": page("date = 2999-01-01")}).has("/a/")


def test_a_page_without_its_sections_sort_key_is_reported(zola):
    zola.build({"content/blog/_index.md": page('sort_by = "weight"')} | posts(1))
    assert "no weight" in zola.reviews["content/blog/p1.md"]


@pytest.mark.slow
def test_the_sites_files_and_sass_are_laid_over_the_themes(zola):
    files = {
        "sass/site.scss": '@import "../themes/t/sass/colors"; a { color: $link }',
        "static/a.txt": "site",
        "themes/t/sass/_colors.scss": "$link: red;",
        "themes/t/static/a.txt": "theme",
        "themes/t/static/b.txt": "theme",
    }
    zola.build(files, 'theme = "t"\ncompile_sass = true')
    assert "red" in zola.read("public/site.css")
    assert (zola.read("public/a.txt"), zola.read("public/b.txt")) == ("site", "theme")


def test_a_site_without_a_title_takes_its_home_pages(zola):
    assert "title: Notes" in zola.convert({"content/_index.md": page('title = "Notes"')}).read("sitegen.yaml")


def test_a_menu_is_taken_from_extra(zola):
    zola.convert({}, '[extra]\nmain_menu = [{name = "Tags", url = "$BASE_URL/tags"}]')
    assert "main:\n    - name: Tags\n      url: /tags/" in zola.read("sitegen.yaml")


def test_a_setting_without_a_counterpart_is_reported_at_its_line(zola):
    zola.convert({}, '[markdown]\nhighlight_theme = "dusk"')
    assert [note.place for note in zola.report.omitted] == ["config.toml:3"]


def test_a_setting_of_the_wrong_type_is_an_error_at_its_line(zola):
    with pytest.raises(SiteError, match=r"config\.toml:2:1: error: 'taxonomies' must be a list of tables"):
        zola.convert({}, 'taxonomies = ["tags"]')


@pytest.mark.parametrize("root", ["", "/by"])
def test_a_taxonomy_with_capitals_in_its_name_keeps_its_terms_below_its_slug(zola, root):
    page = '+++\n[taxonomies]\n"Kite Types" = ["Box"]\n+++\n'
    zola.build(
        {"content/a.md": page},
        f'taxonomy_root = "{root}"\ntaxonomies = [{{ name = "Kite Types", feed = true }}]',
    )
    assert zola.has(f"{root}/kite-types/", f"{root}/kite-types/box/atom.xml")


def test_a_page_of_the_future_keeps_its_front_matter_as_typed(zola):
    zola.build({"content/a.md": "+++\ndate=2999-01-01 # soon\n+++\n"})
    assert zola.has("/a/")
    assert zola.read("content/a.md").startswith("+++\ndate=2999-01-01 # soon\n")


@pytest.mark.parametrize(
    ("heading", "anchor"),
    [("🚀 Go", "rocket-go"), ("Go🚀", "gorocket"), ("⭐ 📝 Notes", "memo-notes"), ("① Fly", "1-fly")],
)
def test_a_heading_with_a_sign_keeps_its_id(zola, heading, anchor):
    assert f'id="{anchor}"' in zola.render(f"## {heading}", {})


def test_emoji_codes_become_characters_except_in_code_and_addresses(zola):
    html = zola.render(
        ":kite: `:kite:` :no-such: [a](https://a.example/:x:)", {}, "[markdown]\nrender_emoji = true"
    )
    assert html == '<p>🪁 <code>:kite:</code> :no-such: <a href="https://a.example/:x:">a</a></p>'
