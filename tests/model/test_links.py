import re

import pytest

from tests.sites import page

FILES = {
    "content/docs/b c.md": "",
    "content/docs/sub/index.md": "",
    "content/docs/x.pdf": "",
    "static/logo.svg": "",
}


@pytest.mark.parametrize(
    ("written", "url"),
    [
        ("b%20c.md#top", "/docs/docs/b-c/#top"),
        ("<B C.md>", "/docs/docs/b-c/"),
        ("sub/index.md", "/docs/docs/sub/"),
        ("@/docs/sub/index.md", "/docs/docs/sub/"),
        ("../docs/x.pdf?v=1", "/docs/docs/x.pdf?v=1"),
        ("../sub/", "/docs/docs/sub/"),
        ("sub/", "/docs/docs/sub/"),
        ("/logo.svg", "/docs/logo.svg"),
        ("/docs/logo.svg", "/docs/logo.svg"),
        ("/docs/sub/", "/docs/docs/sub/"),
        ("/elsewhere/", "/docs/elsewhere/"),
        ("/", "/docs/"),
        ("#top", "#top"),
        ("//example.org/a.md", "//example.org/a.md"),
        ("mailto:a@example.org", "mailto:a@example.org"),
    ],
)
def test_a_link_gets_the_sub_path_exactly_once(site, written, url):
    site.settings("base_url: https://example.org/docs/").build(
        {**FILES, "content/docs/a.md": f"[x]({written})"}
    )
    assert re.findall('href="([^"]*)"', site.read("docs/a")) == [url]


def test_a_link_to_a_missing_or_draft_page_warns_where_it_was_written(site):
    report = site.attempt(
        {"content/a.md": page("\nSee [b](b.md)\n[c](c.md)", title="A"), "content/c.md": page(draft="true")}
    )
    assert [(each.place, each.message.rpartition(", ")[2]) for each in report.diagnostics] == [
        ("content/a.md:5:9", "which does not exist"),
        ("content/a.md:6:5", "which is a draft"),
    ]


def test_backlinks_follow_edits_to_other_pages(site):
    assert (
        site.show("$page.backlinks", {"content/b.md": "[a](a.md) [again](/a/)", "content/c.md": ""}) == "[b]"
    )
    assert site.build({"content/c.md": "[a](/a/#top)", "content/b.md": ""}).written == (
        "a/index.html",
        "atom.xml",
    )
    assert site.read("a") == "[c]"
