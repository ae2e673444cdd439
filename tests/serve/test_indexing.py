import threading

import pytest

from sitegen.pipeline import Builder
from sitegen.serve.indexing import Indexer
from tests.serve.running import PATIENCE, eventually, serving, write


@pytest.fixture(autouse=True)
def no_idling(monkeypatch):
    monkeypatch.setattr("sitegen.serve.indexing.IDLE_SECONDS", 0.01)


def test_a_slow_index_holds_up_no_build_and_is_made_again_after_it(site, monkeypatch):
    runs, release = [], threading.Event()

    def index_search(builder, cancelled):
        runs.append(cancelled)
        release.wait(PATIENCE)

    monkeypatch.setattr(Builder, "index_search", index_search)
    with serving(site) as running:
        [cancelled] = eventually(lambda: runs)
        running.save("content/a.md", "other words")
        running.shows("/a/", "other words")
        eventually(cancelled)
        release.set()
        eventually(lambda: len(runs) == 2)


def test_the_search_bundle_is_served(site):
    with serving(write(site, {"sitegen.yaml": "theme: bare\nsearch: true\n"})) as running:
        running.shows("/pagefind/pagefind-entry.json", "page_count")


def test_a_failure_is_a_warning_and_the_next_index_is_still_made():
    def index(cancelled):
        raise OSError("no room")

    warnings = []
    with Indexer(index, lambda: False, warnings.append) as indexer:
        indexer.request()
        eventually(lambda: warnings)
        indexer.request()
        eventually(lambda: len(warnings) == 2)
    assert warnings[0] == "search is out of date: no room"
