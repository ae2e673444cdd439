"""Requests, saves and the rest of the site, in the order in which a running server takes them."""

import threading

from sitegen.render.outputs import search
from tests.serve.running import eventually, serving, write
from tests.sites import page

SEARCH = {"sitegen.yaml": "theme: bare\nsearch: true\n"}


def test_a_request_for_the_search_index_waits_until_there_is_one(site):
    with serving(write(site, SEARCH), wait=False) as running:
        assert "page_count" in running.get("/pagefind/pagefind-entry.json").text


def test_a_slow_search_index_holds_up_no_request_and_is_made_again_after_a_save(site, monkeypatch):
    runs, release, run_pagefind = [], threading.Event(), search._run_pagefind

    def slow(folder, runtime):
        runs.append(folder)
        while not release.wait(0.005):
            runtime.checkpoint()
        run_pagefind(folder, runtime)

    monkeypatch.setattr(search, "_run_pagefind", slow)
    with serving(write(site, SEARCH), wait=False) as running:
        eventually(lambda: runs)
        assert "first words" in running.get("/a/").text
        running.save("content/a.md", "other words")
        running.shows("/a/", "other words")
        eventually(lambda: len(runs) > 1)
        assert running.reports == []
        release.set()
        assert eventually(lambda: running.reports)[0].ok


def test_once_a_save_shows_on_one_page_no_page_is_older(site):
    pages = {f"content/p{number}.md": "" for number in range(40)}
    with serving(write(site, pages)) as running:
        for version in ("one", "two"):
            running.save("layouts/page.vm", f"version {version}")
            running.shows("/a/", f"version {version}")
            assert all(f"version {version}" in running.get(f"/p{number}/").text for number in range(40))


def test_an_error_on_a_page_that_is_not_open_reaches_the_terminal_and_the_overlay(site):
    with serving(site) as running:
        running.save("content/b.md", page("#if(", vtl="true"))
        running.shows("/a/", "content/b.md:4")
        eventually(lambda: not running.reports[-1].ok)
        assert running.early_errors[0].path == "content/b.md"


def test_a_fragment_that_a_script_fetches_gets_no_script(site):
    fetches = [{"Sec-Fetch-Mode": "cors"}, {"HX-Request": "true"}, {"Accept": "*/*", "Referer": "http://x/"}]
    with serving(write(site, {"static/part.html": "<li>one"})) as running:
        assert [running.get("/part.html", **headers).text for headers in fetches] == ["<li>one"] * 3
        assert "livereload" in running.get("/part", **{"Sec-Fetch-Mode": "navigate"}).text
