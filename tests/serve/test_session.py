"""Requests, saves and the rest of the site, in the order in which a running server takes them."""

import gc
import shutil
import threading
import weakref
from collections import deque

import pytest

from sitegen.render.assets import pagefind
from sitegen.serve.watch.changes import SETTLED
from tests.serve.running import PATIENCE, eventually, serving, write
from tests.sites import page

SEARCH = {"sitegen.yaml": "theme: bare\nsearch: true\n"}


def test_a_request_for_the_search_index_waits_until_there_is_one(site):
    with serving(write(site, SEARCH), wait=False) as running:
        assert "page_count" in running.get("/pagefind/pagefind-entry.json").text


def test_a_slow_search_index_holds_up_no_request_and_is_made_again_after_a_save(site, monkeypatch):
    runs, release, run_pagefind = [], threading.Event(), pagefind.run_pagefind

    def slow(folder, runtime):
        runs.append(folder)
        while not release.wait(0.005):
            runtime.checkpoint()
        run_pagefind(folder, runtime)

    monkeypatch.setattr(pagefind, "run_pagefind", slow)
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


def test_a_request_that_comes_as_a_checkpoint_ends_does_not_cancel_the_search_index(site, monkeypatch):
    class LateRequests(deque):
        """Gets a request just after it was first seen to be empty."""

        is_late = True

        def __bool__(self):
            was_filled = len(self) > 0
            if self.is_late:
                self.is_late = False
                running.session.submit(lambda: None)
            return was_filled

    started, run_pagefind = threading.Event(), pagefind.run_pagefind

    def run_with_late_request(folder, runtime):
        started.wait(PATIENCE)
        running.session._requests = LateRequests()
        runtime.checkpoint()
        run_pagefind(folder, runtime)

    monkeypatch.setattr(pagefind, "run_pagefind", run_with_late_request)
    with serving(write(site, SEARCH), wait=False) as running:
        started.set()
        assert "pagefind/pagefind.js" in eventually(lambda: running.reports)[0].written


def test_a_request_that_fails_ends_only_itself(site):
    with serving(site) as running:
        with pytest.raises(ZeroDivisionError):
            running.session.submit(lambda: 1 / 0).result(PATIENCE)
        assert "first words" in running.get("/a/").text


def test_requests_are_answered_while_a_file_changes_without_end(site):
    with serving(site) as running:
        changes, update = running.session._monitor.changes, running.session.preview.update

        def update_during_a_save(changed):
            update(changed)
            changes.add(str(site / "content/a.md"), SETTLED)

        running.session.preview.update = update_during_a_save
        running.save("content/a.md", "other words")
        running.shows("/a/", "other words")


def test_requests_are_answered_while_the_sites_folder_is_gone(site):
    with serving(site) as running:
        away = site.rename(site.with_name("away"))
        eventually(lambda: running.warnings)
        response = running.get("/a/")
        assert (response.status, "folder is gone" in response.text, site.exists()) == (503, True, False)
        away.rename(site)
        running.shows("/a/", "first words")


def test_a_request_just_after_the_previews_folder_was_deleted_gets_its_page(site):
    with serving(site) as running:
        shutil.rmtree(running.session.preview.folder)
        assert "first words" in running.get("/a/").text


@pytest.mark.slow
def test_old_revisions_are_freed_when_the_server_is_idle(site, monkeypatch):
    monkeypatch.setattr("sitegen.serve.session._SCANS_BETWEEN_COLLECTIONS", 1)
    with serving(site) as running:
        first = weakref.ref(running.session.preview.pipeline.scheduler)
        gc.collect()  # It is now among the oldest objects.
        running.save("content/a.md", "other words")
        eventually(lambda: len(running.reports) > 1)
        assert first() is None
