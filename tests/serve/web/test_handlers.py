import os
import re
from urllib.parse import quote

import pytest

from tests.serve.running import FILES, fetch, serving, write

VIDEO = bytes(range(256)) * 3000
# The bar marks where the script belongs.
PAGES = [
    "<!DOCTYPE html>\n<HTML LANG=en><HEAD>|</HEAD><BODY>x",
    "|<p>no head",
    "|<header>not a head</header>",
    '\ufeff<!-- <head> --><!doctype html><html data-x="a>b"><head prefix="og">|<title>x</title>',
    "<head>|<script>const end = '</head></body>';</script></head>",
    "<!doctype html>|<!-- never closed > <p>",
    "<head>|<style>" + "a{}" * 30_000 + "</style></head>",
    "|",
]
NAMES = ["100%.txt", "a#b.txt", "a b+c.txt", "日本語.txt", "%41.txt"]
if os.name != "nt":
    NAMES.append("what?.txt")
TYPES = {
    "a.js": "text/javascript; charset=utf-8",
    "a.CSS": "text/css; charset=utf-8",
    "a.svg": "image/svg+xml",
    "a.woff2": "font/woff2",
    "a.wasm": "application/wasm",
    "a.avif": "image/avif",
    "a.unheard": "application/octet-stream",
}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    static = {
        "film.mp4": VIDEO,
        "old.html": "<meta charset=windows-1252>café".encode("cp1252"),
        **{f"{number}.html": page.replace("|", "") for number, page in enumerate(PAGES)},
        **{name: name for name in [*NAMES, *TYPES]},
    }
    files = FILES | {f"static/{name}": content for name, content in static.items()}
    files["content/draft.md"] = "---\ndraft: true\n---\nunfinished"
    files["layouts/home.vm"] = '<a href="$page.permalink">$page.permalink</a>'
    with serving(write(tmp_path_factory.mktemp("site").resolve(), files)) as running:
        assert running.reports[0].ok, running.reports[0].diagnostics
        yield running


def test_drafts_are_served_and_the_output_folder_is_left_alone(served):
    assert "unfinished" in served.get("/draft/").text
    assert not (served.site / "public").exists()


@pytest.mark.parametrize("number", range(len(PAGES)))
def test_every_page_gets_the_script_once_and_is_otherwise_unchanged(served, number):
    text = served.get(f"/{number}.html").text
    assert re.sub(r'<script async src="/livereload.js[^>]*></script>', "|", text) == PAGES[number]


@pytest.mark.parametrize("name", NAMES)
def test_any_file_name_can_be_fetched(served, name):
    assert served.get("/" + quote(name)).text == name


@pytest.mark.parametrize(("name", "kind"), [*TYPES.items(), ("old.html", "text/html")])
def test_the_content_type_suits_the_file(served, name, kind):
    assert served.get(f"/{name}").getheader("Content-Type") == kind


@pytest.mark.parametrize("path", ["/a/", "/a", "/site.css?v=1", "/nowhere"])
def test_nothing_may_be_cached(served, path):
    response = served.get(path, **{"If-None-Match": "*"})
    assert response.status != 304
    assert response.getheader("Cache-Control") == "no-store"


def test_a_folders_redirect_keeps_the_query(served):
    assert served.get("/a?q=1%0d%0a&r=2").getheader("Location") == "/a/?q=1%0d%0a&r=2"


def test_a_missing_page_is_the_sites_own_404_and_reloads_too(served):
    response = served.get("/nowhere/")
    assert response.status == 404
    assert "our own 404" in response.text
    assert "livereload.js" in response.text


@pytest.mark.parametrize(
    ("wanted", "status", "content_range", "body"),
    [
        ("bytes=10-19", 206, "bytes 10-19/768000", slice(10, 20)),
        ("bytes=5-", 206, "bytes 5-767999/768000", slice(5, None)),
        ("bytes=-7", 206, "bytes 767993-767999/768000", slice(-7, None)),
        ("bytes=767999-999999", 206, "bytes 767999-767999/768000", slice(-1, None)),
        ("bytes=768000-", 416, "bytes */768000", slice(0)),
        ("bytes=9-1", 200, None, slice(None)),
        ("bytes=0-1,5-6", 200, None, slice(None)),
    ],
)
def test_a_range_gives_those_bytes(served, wanted, status, content_range, body):
    response = served.get("/film.mp4", Range=wanted)
    assert (response.status, response.getheader("Content-Range")) == (status, content_range)
    assert response.body == VIDEO[body]


@pytest.mark.parametrize("path", ["/film.mp4", "/a/"])
def test_head_gives_the_length_alone(served, path):
    response = fetch(served.port, path, "HEAD")
    assert (response.body, int(response.getheader("Content-Length"))) == (b"", len(served.get(path).body))


@pytest.mark.parametrize("path", ["/a/", "/livereload.js", "/livereload"])
def test_a_foreign_host_name_is_refused(served, path):
    assert served.get(path, Host=f"other.test:{served.port}").status == 403


@pytest.mark.parametrize("path", ["/forcereload", "/sitegen.yaml", "/../../../sitegen.yaml", "/content/a.md"])
def test_only_the_built_site_is_served(served, path):
    assert served.get(path).status == 404


def test_absolute_links_lead_back_to_the_address_in_use(served):
    assert (
        f'<a href="http://localhost:81/">{served.url("/")}</a>' in served.get("/", Host="localhost:81").text
    )
