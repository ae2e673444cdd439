"""The settings that shape URLs and anchors."""

import pytest

from sitegen.content.html.headings import heading_slug
from sitegen.content.slugs import styled_slug
from tests.sites import page

POSTS = {f"content/posts/{name}.md": page(title=name, date="2024-03-05", tags="[Go]") for name in "abc"}


def built(site, settings, files):
    site.write({"sitegen.yaml": f"base_url: https://example.org/\n{settings}", **files})
    report = site.build()
    return {*report.written, *report.kept}


def mistake(site, settings):
    site.write({"sitegen.yaml": settings, **POSTS})
    (error,) = site.attempt().diagnostics
    assert (error.path, error.line) == ("sitegen.yaml", 1)
    return error.message


def text(site, output):
    return (site.public / output).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("style", "name", "slug"),
    [
        ("words", "C++ & Café", "c-plus-plus-café"),
        ("urlize", "C++ & Café", "c++-café"),
        ("urlize", "CI/CD - v1.2", "ci/cd-v1.2"),
        ("urlize", "../.git/a", "a"),
        ("ascii", "C++ & Café's", "c-cafe-s"),
        ("ascii", "北京を 🦀", "bei-jing-wo-crab"),
        ("ascii", "Объявления 👍 ⭐ 📝", "ob-iavleniia-1-memo"),
        ("ascii", "x\U0001d400\ufe0fb", "xab"),
        ("ascii", "?", "u3f"),
        ("verbatim", "My Trip_1.0?", "My Trip_1.0"),
        ("verbatim", "..", "u2e-u2e"),
    ],
)
def test_each_slug_style_gives_a_safe_name(style, name, slug):
    assert styled_slug(name, style) == slug


def test_pages_folders_and_terms_have_a_slug_style_each(site):
    files = {"content/My Notes/2024-01-02-Über.md": page(tags="[C++]")}
    settings = "slugs: {pages: ascii, folders: verbatim, terms: urlize, keep_dates: true}"
    assert {"My Notes/2024-01-02-uber/index.html", "tags/c++/index.html"} <= built(site, settings, files)


def test_verbatim_folders_keep_the_capitals_of_a_language(site):
    files = {"content/a.pt-BR.md": "", "content/b.pt-BR.md": page(url="/pt-BR/c/")}
    outputs = built(site, "slugs: verbatim\nlanguages: [en, pt-BR]", files)
    assert {"pt-BR/a/index.html", "pt-BR/c/index.html"} <= outputs


def test_terms_that_differ_in_letter_case_stay_one_term(site):
    files = {"content/a.md": page(tags="[Go]", date="2020-01-01"), "content/b.md": page(tags="[go]")}
    assert sum(name.count("/") == 2 for name in built(site, "slugs: verbatim", files) if "tags/" in name) == 1


def test_without_directory_urls_only_bundles_and_lists_are_folders(site):
    files = {"content/docs/a.md": "[b](b/index.md)", "content/docs/b/index.md": "[a](../a.md)"}
    assert {"docs/a.html", "docs/b/index.html", "docs/index.html"} <= built(
        site, "directory_urls: false", files
    )
    assert 'href="/docs/a.html"' in text(site, "docs/b/index.html")


def test_a_permalink_can_use_categories_and_the_parts_of_a_date(site):
    files = {
        "content/posts/a.md": page(date="2024-02-03 04:05", categories="[Big News, Go]"),
        "content/posts/b.md": page(date="2024-01-01"),
    }
    outputs = built(site, "permalinks: {posts: '/:categories/:monthname/:yearday/:hour/:slug.html'}", files)
    assert {"big-news/go/february/34/04/a.html", "january/1/00/b.html"} <= outputs


def test_terms_follow_their_taxonomy_and_keep_their_own_text(site):
    files = {**POSTS, "content/tags/go/_index.md": page("About the language", title="Golang")}
    assert "tags/index.html" not in built(site, "taxonomy_permalinks: {tags: /blog/topics/}", files)
    assert "About the language" in text(site, "blog/topics/go/index.html")


def test_terms_can_have_a_pattern_of_their_own(site):
    assert {"tag/go.html", "tags/index.html"} <= built(
        site, "term_permalinks: {tags: /tag/:slug.html}", POSTS
    )


def test_later_pages_of_a_list_follow_the_pattern_and_page_1_redirects(site):
    files = {**POSTS, "content/posts/_index.md": page(paginate="{size: 1, path: ':number'}")}
    outputs = built(site, "paginate: 2\npagination: {path: 'page:number', redirect_first: true}", files)
    assert {"page2/index.html", "tags/go/page2/index.html", "posts/3/index.html"} <= outputs
    assert "url=/posts/" in text(site, "posts/1/index.html")


def test_feeds_take_their_names_and_their_lists_from_the_settings(site):
    settings = (
        "feeds: {formats: rss, files: {rss: index.xml}, sections: [posts], taxonomies: true, limit: all}"
    )
    outputs = built(site, settings, {**POSTS, "content/notes/a.md": "A"})
    feeds = {name for name in outputs if name.endswith("index.xml")}
    assert feeds == {"index.xml", "posts/index.xml", "tags/index.xml"}
    assert text(site, "tags/index.xml").count("<item>") == 3


def test_a_redirect_leads_to_a_source_or_another_site_and_may_replace_a_list(site):
    built(site, "redirects: {/old.html: posts/a.md#top, /posts/: 'https://example.com/?a&b'}", POSTS)
    assert "url=/posts/a/#top" in text(site, "old.html")
    assert "url=https://example.com/?a&amp;b" in text(site, "posts/index.html")


def test_a_redirect_never_replaces_a_page(site):
    site.write({"sitegen.yaml": "redirects: {/posts/a/: /}", **POSTS})
    assert "a redirect in sitegen.yaml would both be written" in site.attempt().diagnostics[0].message


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("slugs: plain", "must be words, urlize, ascii or verbatim"),
        ("pagination: {path: page}", "with :number in it"),
        ("pagination: {path: '../:number'}", "with :number in it"),
        ("feeds: {files: {rss: ../a.xml}}", "must be a file's name"),
        ("term_permalinks: {tags: /tag/}", "must have :slug"),
        ("term_permalinks: {tags: '/.git/:slug/'}", "reserved"),
        ("taxonomy_permalinks: {tags: '/:slug/'}", "a plain path"),
        ("redirects: {../a: /}", "outside the output folder"),
        ("redirects: {/a/: /a/}", "leads to itself"),
        ("redirects: {/a/: gone.md}", "does not exist"),
        ("markdown: {footnote_ids: note}", "{number} or {label}"),
    ],
)
def test_a_wrong_setting_is_reported_at_its_line(site, settings, cause):
    assert cause in mistake(site, settings)


@pytest.mark.parametrize(
    ("style", "anchor"),
    [
        ("github", "whats-new--é_10"),
        ("ascii", "what-s-new-e-1-0"),
        ("python-markdown", "whats-new-e_10"),
        ("verbatim", "What's_new_&_É_1.0"),
    ],
)
def test_each_style_of_heading_id(style, anchor):
    assert heading_slug("What's new & É_1.0", style) == anchor


@pytest.mark.parametrize("flavor", ["flavor: gfm", "flavor: python-markdown", "extensions: [toc]"])
def test_python_markdown_ids_number_repeats_with_an_underscore(site, flavor):
    files = {"content/a.md": "Text\n\n## A - b\n\n## A - b\n\n## 中文"}
    built(site, f"markdown: {{heading_ids: python-markdown, {flavor}}}", files)
    assert all(f'id="{anchor}"' in text(site, "a/index.html") for anchor in ("a-b", "a-b_1", "_1"))


def test_footnote_ids_follow_their_pattern(site):
    built(site, "markdown: {footnote_ids: 'fn:{label}'}", {"content/a.md": "A[^Note]\n\n[^Note]: B"})
    html = text(site, "a/index.html")
    assert '<a href="#fn:Note" id="fnref:Note"' in html
    assert '<li id="fn:Note">' in html


@pytest.mark.parametrize("flavor", ["gfm", "python-markdown"])
def test_definition_lists_are_read_if_asked_for(site, flavor):
    built(site, f"markdown: {{definition_lists: true, flavor: {flavor}}}", {"content/a.md": "Oak\n: A tree"})
    assert "<dd>A tree</dd>" in text(site, "a/index.html")
