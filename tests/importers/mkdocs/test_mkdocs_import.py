import pytest
import yaml

import sitegen
from sitegen.diagnostics import SiteError
from sitegen.importers.mkdocs import import_site
from sitegen.importers.new_site import NewSite
from sitegen.importers.report import ImportReport
from sitegen.importers.source import SourceFolder
from tests.importers.imported import hide_bundled_theme, write_files


class Imported:
    def __init__(self, folder, config, files, theme):
        usual = {"mkdocs.yml": f"site_name: Kites\n{config}\n", "docs/index.md": "# Kites\n"}
        write_files(folder / "old", usual | files)
        self.theme = theme
        self.root = folder / "new"
        self.report = ImportReport()
        source = SourceFolder(folder / "old", self.report)
        site = NewSite(source)
        import_site(source, site)
        site.set("search", False)
        with site.staged(self.root):
            self.settings = site.settings

    def text(self, path):
        return (self.root / path).read_text(encoding="utf-8")

    def built(self, path):
        if not (self.root / "public").exists():
            if self.theme == "bare":
                hide_bundled_theme(self.root)
            assert not sitegen.build(self.root).diagnostics
        return self.text(f"public/{path}")

    def notes(self, word):
        return sorted(
            note.place for note in self.report.to_review | self.report.omitted if word in note.message
        )


@pytest.fixture
def imported(tmp_path, theme):
    return lambda config="", files=None: Imported(tmp_path, config, files or {}, theme)


def test_inherited_settings_are_merged_and_the_environment_is_not_read(imported, monkeypatch):
    monkeypatch.setenv("WHERE", "https://wrong.example/")
    base = (
        "site_url: !ENV [WHERE, 'https://example.org/']\ntheme: {name: material, language: de}\nstrict: true"
    )
    site = imported("INHERIT: base.yml\ntheme: {name: mkdocs}", {"base.yml": base})
    assert (site.settings["base_url"], site.settings["language"]) == ("https://example.org/", "de")
    assert site.notes("environment") == ["base.yml:1"]
    assert site.notes("'strict'") == ["base.yml:3"]


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ("INHERIT: mkdocs.yml", "mkdocs.yml:2.*inherits from this file"),
        ("INHERIT: ../base.yml", "mkdocs.yml:2.*not a file in the site's folder"),
        ("docs_dir: ..", "mkdocs.yml:2.*not a folder inside"),
        ("nav: [a", "mkdocs.yml:3.*not YAML"),
        ("nav: &a [*a]", "nested too deeply"),
    ],
)
def test_bad_settings_are_an_error_at_their_line(imported, config, cause):
    with pytest.raises(SiteError, match=cause):
        imported(config)


def test_a_value_of_the_wrong_type_is_reported(imported):
    site = imported("nav: 3\nplugins: [{redirects: {redirect_maps: [a]}}]\nextra_css: a.css")
    assert site.notes("is not a") == ["mkdocs.yml:2", "mkdocs.yml:3", "mkdocs.yml:4"]


def test_no_code_of_the_site_is_run_or_listed(imported, tmp_path):
    config = f"""
markdown_extensions:
  - admonition
  - own_extension
  - pymdownx.tabbed:
      alternate_style: true
      separator: !!python/object/apply:os.mkdir [{(tmp_path / "made").as_posix()}]
      no_such_option: 1
"""
    site = imported(config)
    assert site.settings["markdown"]["extensions"] == [
        "admonition",
        {"pymdownx.tabbed": {"alternate_style": True}},
    ]
    assert not (tmp_path / "made").exists()
    assert site.notes("own_extension") + site.notes("names Python code") == ["mkdocs.yml:5", "mkdocs.yml:8"]


def test_pages_and_files_keep_their_addresses(imported):
    names = [
        "My Page.md",
        "2024-05-17-a.md",
        "Guide/README.md",
        "Guide/_index.md",
        "b.mkd",
        "a.de.md",
        "a.md",
    ]
    files = {f"docs/{name}": f"# Text of {index}\n" for index, name in enumerate(names)}
    site = imported(
        "", files | {"docs/raw.vm": "$raw", "docs/moved.md": "---\nurl: /x/\ndraft: true\n---\n# Kept"}
    )
    for index, path in enumerate(["My Page", "2024-05-17-a", "Guide", "Guide/_index", "b", "a.de", "a"]):
        assert f"Text of {index}</h1>" in site.built(f"{path}/index.html")
    assert site.built("raw.vm") == "$raw"
    assert "Kept</h1>" in site.built("moved/index.html")
    assert site.text("content/My Page.md") == "# Text of 0\n"


def test_without_directory_urls_pages_and_redirects_are_html_files(imported):
    config = (
        "use_directory_urls: false\nplugins:\n- redirects: {redirect_maps: {old.md: 'a.md#b', x.md: no.md}}"
    )
    site = imported(config, {"docs/a.md": "# A\n", "docs/a/b.md": "# B\n"})
    assert "A</h1>" in site.built("a.html")
    assert "B</h1>" in site.built("a/b.html")
    assert "/a.html#b" in site.built("old.html")
    assert site.notes("no.md") == ["mkdocs.yml:4"]


def test_what_mkdocs_does_not_publish_stays_unpublished(imported):
    names = ["README.md", ".secret.md", "templates/a.md", "a.py", "keep.py", "later.md"]
    site = imported(
        "exclude_docs: |\n  *.py\n  !keep.py\ndraft_docs: later.md", {f"docs/{name}": "# A" for name in names}
    )
    assert sorted(file.name for file in (site.root / "content").iterdir()) == [
        "index.md",
        "keep.py",
        "later.md",
    ]
    assert "draft: true" in site.text("content/later.md")


@pytest.mark.parametrize("theme", ["bundled"])
def test_nav_becomes_the_navigation_and_titles_pages_that_have_no_heading(imported):
    config = """
theme: {name: material, features: [navigation.indexes]}
nav:
  - index.md
  - Guide: [g/index.md, Flying: g/fly.md, Gone: g/gone.md]
  - Link: https://example.org/
"""
    site = imported(config, {"docs/g/index.md": "# G\n", "docs/g/fly.md": "## Wind\n"})
    assert site.settings["menus"]["navigation"] == [
        "index.md",
        {"name": "Guide", "url": "g/index.md", "children": [{"Flying": "g/fly.md"}]},
        {"name": "Link", "url": "https://example.org/"},
    ]
    assert "<h1>Flying</h1>" in site.built("g/fly/index.html")
    assert site.notes("g/gone.md") == ["mkdocs.yml:6"]


@pytest.mark.parametrize(
    ("config", "files", "expected"),
    [
        ("", {}, "[index.md, a.md, z.md, {Big kites: [big_kites/b.md]}]"),
        (
            "plugins: [awesome-pages]",
            {"docs/.pages": "nav: [z.md, ..., a.md]", "docs/big_kites/.pages": "title: Big"},
            "[z.md, index.md, {Big: [big_kites/b.md]}, a.md]",
        ),
        (
            "plugins: [literate-nav]",
            {"docs/SUMMARY.md": "* Letters\n    * [Zed](z.md)\n* [Big](big_kites/)\n"},
            "[{Letters: [{Zed: z.md}]}, {Big: [big_kites/b.md]}]",
        ),
    ],
)
def test_without_nav_the_folders_give_the_order(imported, config, files, expected):
    site = imported(config, files | {f"docs/{name}.md": "# A\n" for name in ("z", "a", "big_kites/b")})
    assert site.settings["menus"]["navigation"] == yaml.safe_load(expected)


def test_meta_data_without_dashes_becomes_front_matter(imported):
    site = imported("", {"docs/a.md": "Title: Two\n    lines\n\nText\n"})
    assert site.text("content/a.md") == "---\ntitle: Two lines\n---\n\nText\n"


@pytest.mark.parametrize(
    ("options", "ids"),
    [
        ("{}", ["cafe-tea", "cafe-tea_1"]),
        ("{separator: _}", ["cafe_tea", "cafe_tea_1"]),
        (
            "{slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}}",
            ["café--tea", "café--tea_1"],
        ),
    ],
)
def test_headings_keep_their_ids(imported, options, ids):
    site = imported(
        f"markdown_extensions: [toc: {options}]", {"docs/a.md": "# A\n\n[TOC]\n" + "\n## Café & `tea`\n" * 2}
    )
    assert all(f'<h2 id="{each}"' in site.built("a/index.html") for each in ids)


def test_included_files_come_along(imported):
    config = "markdown_extensions: [pymdownx.snippets: {auto_append: [links.md]}, mdx_include]"
    files = {
        "docs/a.md": '# A\n\n--8<-- "parts/one.md"\n\n--8<--\ndocs/b.md\n--8<--\n\n'
        "```\n{!code.py!}\n```\n\n[home]\n",
        "docs/b.md": "From b\n",
        "parts/one.md": '--8<-- "parts/two.md:2:2"\n',
        "parts/two.md": "Not this\nFrom two\n",
        "code.py": "from_code\n",
        "links.md": "[home]: https://example.org/\n",
    }
    html = imported(config, files).built("a/index.html")
    assert all(
        text in html for text in ("From two", "From b", "from_code", '<a href="https://example.org/">home')
    )
    assert "Not this" not in html
    assert "title: B" not in html


def test_a_snippet_outside_the_site_is_reported_and_not_read(imported, tmp_path):
    (tmp_path / "outside.md").write_text("Outside")
    config = "markdown_extensions: [pymdownx.snippets: {base_path: [..], restrict_base_path: false}]"
    site = imported(config, {"docs/a.md": '# A\n\n--8<-- "outside.md"\n'})
    assert site.notes("outside.md") == ["docs/a.md:3"]
    assert site.settings["markdown"]["extensions"] == [{"pymdownx.snippets": {"base_path": ["snippets"]}}]


def test_emoji_and_icons_are_converted_outside_code(imported):
    config = "markdown_extensions: [pymdownx.tabbed, pymdownx.emoji: {options: {custom_icons: [o/.icons]}}]"
    body = (
        '# A\n\n## :material-check:{ .lg } Done\n\n=== ":own-kite: Tab"\n\n    :smile: `:smile:` 10:30:00\n'
    )
    html = imported(config, {"docs/a.md": body, "o/.icons/own/kite.svg": "<svg></svg>"}).built("a/index.html")
    assert '<h2 id="done">✓ Done' in html
    assert "<svg></svg></span> Tab</label>" in html
    assert "😄 <code>:smile:</code> 10:30:00" in html


def test_an_api_block_keeps_its_anchor_and_the_links_to_it(imported):
    files = {
        "docs/api.md": "# API\n\n::: kites.Kite\n    options:\n      members: true\n\nAfter\n",
        "docs/g/a.md": "# A\n\n[Fly][kites.Kite.fly], [`os.path`][], [top][api], `a[b][c.d]`\n",
    }
    site = imported("plugins: [mkdocstrings]", files)
    assert site.text("content/api.md") == '# API\n\n#api("kites.Kite")\n\nAfter\n'
    assert 'id="kites.Kite"' in site.built("api/index.html")
    links = "[Fly](../api.md#kites.Kite), `os.path`, [top](../api.md#api), `a[b][c.d]`"
    assert links in site.text("content/g/a.md")


def test_variables_are_filled_in_and_other_jinja_is_reported(imported):
    body = "# A\n\n{{ version }} {% raw %}{{ kept }}{% endraw %}\n\n{{ now() }}\n"
    site = imported("plugins: [macros]\nextra: {version: '1.2'}", {"docs/a.md": body})
    assert site.text("content/a.md") == "# A\n\n1.2 {{ kept }}\n\n{{ now() }}\n"
    assert site.notes("Jinja does not run") == ["docs/a.md:5"]


@pytest.mark.parametrize("theme", ["bundled"])
def test_styles_and_scripts_are_loaded(imported):
    config = "extra_css: [a.css, 'https://example.org/b.css']\n"
    config += "extra_javascript: [a.js, {path: b.js, type: module}]"
    html = imported(config, {"docs/a.css": "", "docs/a.js": "document$.subscribe(f)", "docs/b.js": ""}).built(
        "index.html"
    )
    assert '<link rel="stylesheet" href="/a.' in html
    assert 'href="https://example.org/b.css"' in html
    assert html.index('window["document$"]') < html.index('<script src="/a.js" defer>')
    assert '<script src="/b.js" type="module">' in html


@pytest.mark.parametrize("theme", ["bundled"])
def test_blog_posts_keep_their_addresses(imported):
    post = "---\ndate: {created: 2024-01-31}\ncategories: [Big Kites]\n---\n# First flight!\n"
    site = imported("plugins: [blog]", {"docs/blog/index.md": "# News\n", "docs/blog/posts/a.md": post})
    assert "First flight!</h1>" in site.built("blog/2024/01/31/first-flight/index.html")
    assert 'href="/blog/2024/01/31/first-flight/"' in site.built("blog/index.html")
    assert "/blog/" in site.built("blog/category/big-kites/index.html")


def test_lists_nested_by_two_spaces_stay_nested(imported):
    body = "# A\n\n- a\n  - b\n\n    ```\n    - code\n      - as it was\n    ```\n\n  more\n\nAfter\n"
    site = imported("markdown_extensions: [mdx_truly_sane_lists]", {"docs/a.md": body})
    code = "        ```\n        - code\n          - as it was\n        ```\n"
    assert site.text("content/a.md") == f"# A\n\n- a\n    - b\n\n{code}\n    more\n\nAfter\n"


def test_a_page_of_tags_and_translations_build(imported):
    languages = "[{locale: en, default: true}, {locale: de, name: Deutsch}]"
    files = {
        "docs/tags.md": "# Tags\n\n[TAGS]\n",
        "docs/a.md": "---\ntags: [red]\n---\n# A",
        "docs/a.de.md": "# Ah",
    }
    site = imported(f"plugins: [tags, i18n: {{languages: {languages}}}]", files)
    assert "Ah</h1>" in site.built("de/a/index.html")
    assert "/tags/red/" in site.built("tags/index.html")
    assert "[TAGS]" not in site.built("tags/index.html")


def test_tabs_keep_their_anchors(imported):
    config = """
markdown_extensions:
  pymdownx.emoji:
  pymdownx.tabbed:
    combine_header_slug: true
    slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
"""
    body = '# A\n\n## :material-check: Shapes\n\n=== ":material-cube: Box kite"\n\n    Text\n'
    html = imported(config, {"docs/a.md": body}).built("a/index.html")
    assert '<h2 id="shapes">' in html
    assert 'id="shapes-box-kite"' in html


def test_a_description_that_is_not_text_is_renamed_so_that_the_page_builds(imported):
    site = imported(files={"docs/a.md": "---\ndescription: [red, blue]\n---\n# Colours\n"})
    assert "Colours" in site.built("a/index.html")
    assert site.notes("mkdocs_description") == ["docs/a.md:2"]


def test_the_link_to_the_repository_is_named_for_its_host(imported):
    site = imported("repo_url: https://gitlab.com/ada/kites")
    assert site.settings["menus"]["main"][0]["name"] == "GitLab"
