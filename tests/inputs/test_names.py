"""Any name of a file or a term gives a page, and links that lead to it."""

import re
from html import unescape
from urllib.parse import quote, unquote, urlsplit

import pytest

from tests.sites import page

NAMES = ["a b", "c#", "50%", "%41", "what?", "R&D", "it's", '"q"', "cafe\u0301", "日本語", "!!!", "😀", "con"]


def dead_links(site, base="/"):
    """The links in any page, feed or sitemap that a plain server would not find."""
    written = [
        link or location
        for name in site.outputs()
        for link, location in re.findall(r'(?:href|src)="([^"]*)"|<loc>(.*?)</loc>', site.read(name))
    ]
    assert written
    paths = {unquote(urlsplit(unescape(link)).path) for link in written if link[0] != "#"}
    return [
        path for path in paths if not (path.startswith(base) and (site.public / path[len(base) :]).exists())
    ]


def test_every_link_of_the_default_theme_works_with_awkward_names_under_a_sub_path(site):
    files = {"sitegen.yaml": "base_url: https://example.org/docs/", "static/logo.png": ""}
    for name in NAMES:
        body = f"[self]({quote(name)}.md) ![]({quote(name)}.svg) ![](/logo.png)"
        files[f"content/My Posts/{name}.MD"] = page(body, date="2024-01-01", tags=f"\n- |\n  {name}")
        files[f"content/My Posts/{name}.svg"] = "<svg/>"
    site.build(files)
    assert dead_links(site, "/docs/") == []
    for folder in ("my-posts", "tags"):
        assert len(
            [name for name in site.outputs() if re.fullmatch(rf"{folder}/[^/]+/index.html", name)]
        ) == len(NAMES)
    assert {"my-posts/日本語/index.html", "tags/日本語/index.html"} <= set(site.outputs())


def test_a_link_finds_a_file_however_it_is_spelt(site):
    links = {
        "café.md": "/caf%C3%A9/",
        "/thé.txt": "/the%CC%81.txt",
        "sub\\b.md": "/sub/b/",
        "sub/b.html#x": "/sub/b/#x",
        "../../../thé.txt": "/the%CC%81.txt",
    }
    files = {"content/cafe\u0301.md": "", "static/the\u0301.txt": "", "content/sub/b.md": ""}
    site.build({**files, "content/a.md": " ".join(f"[x]({link})" for link in links)})
    assert re.findall('href="([^"]*)"', site.read("a")) == list(links.values())


def test_terms_that_differ_in_a_sign_are_two_pages(site):
    site.build(
        {
            "content/2024-01-01-a.md": page(tags="[net, A*, CI/CD]"),
            "content/2024-01-02-b.md": page(tags="[.NET, .net, A, ci-cd, net 2]"),
        }
    )
    terms = ["net", "net-2", "net-3", "a", "a-2", "ci-cd"]
    assert [site.read(f"tags/{term}") for term in terms] == [
        "net:[a]",
        "net 2:[b]",
        ".NET:[b]",
        "A*:[a]",
        "A:[b]",
        "CI/CD:[b][a]",
    ]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a.md", "a.markdown"),
        ("a b.md", "a-b.md"),
        ("café.md", "cafe\u0301.md"),
        ("2023-01-01-a.md", "2024-01-01-a.md"),
        ("a.md", "a/index.md"),
    ],
)
def test_two_names_with_one_url_are_an_error_that_names_both(site, one, other):
    site.write({f"content/{one}": page(slug=""), f"content/{other}": ""})
    if (site.root / "content" / one).samefile(site.root / "content" / other):
        pytest.skip("this file system takes them for one file")
    message = site.error().message
    assert one in message and other in message


def test_two_folders_with_one_url_are_an_error_that_names_both(site):
    error = site.error({"content/my posts/a.md": "", "content/my-posts/b.md": ""})
    assert error.message == "content/my posts/ and content/my-posts/ would both be the section /my-posts/"


def test_a_name_that_starts_with_no_real_day_warns(site):
    [warning] = site.attempt({"content/2024-02-30-a.md": ""}).diagnostics
    assert (warning.severity, warning.message) == (
        "warning",
        "there is no day 2024-02-30, so the page has no date",
    )
