"""Saves while a browser or another program has a file open, which on Windows keeps it from being replaced."""

import errno
import http.client
import os
import threading
from contextlib import closing

import pytest

from sitegen.pipeline.output import renaming
from tests.serve.running import PATIENCE, eventually, serving, watching, write

FILM_SIZE = 40_000_000


@pytest.mark.slow
@pytest.mark.parametrize("search", ["false", "true"])
def test_no_save_is_lost_while_the_page_is_being_requested(site, search):
    done, statuses = threading.Event(), set()

    def request():
        while not done.is_set():
            statuses.add(running.get("/a/").status)

    with serving(write(site, {"sitegen.yaml": f"theme: bare\nsearch: {search}\n"})) as running:
        browser = threading.Thread(target=request)
        browser.start()
        try:
            for number in range(25):
                running.save("content/a.md", f"save {number}.")
                running.shows("/a/", f"save {number}.")
        finally:
            done.set()
            browser.join()
    assert (statuses, running.warnings) == ({200}, [])
    assert all(report.ok for report in running.reports)


def test_a_paused_download_holds_up_no_save_and_never_mixes_two_versions(site, caplog):
    with (
        serving(write(site, {"static/film.mp4": b"1" * FILM_SIZE})) as running,
        closing(http.client.HTTPConnection("127.0.0.1", running.port, timeout=PATIENCE)) as connection,
    ):
        connection.request("GET", "/film.mp4")
        paused = connection.getresponse()
        newer = write(site.parent, {"film.mp4": b"2" * FILM_SIZE}) / "film.mp4"
        # On Windows this waits while the server is still filling the connection's buffers.
        renaming.replace(str(newer), str(site / "static/film.mp4"))
        eventually(lambda: running.get("/film.mp4", Range="bytes=0-0").body == b"2")
        with pytest.raises(http.client.IncompleteRead) as cut:
            paused.read()
    assert not cut.value.partial.strip(b"1")
    assert not caplog.records


def test_a_save_that_an_open_output_stopped_is_built_once_that_is_closed(site, monkeypatch):
    def refuse(source, target):
        raise PermissionError(errno.EACCES, "Access denied")

    monkeypatch.setattr(renaming, "_PAUSES", ())
    output = site / "public/a/index.html"
    with watching(site) as running:
        with output.open(), monkeypatch.context() as patch:
            if os.name != "nt":
                patch.setattr(os, "replace", refuse)
            running.save("content/a.md", "second words")
            eventually(lambda: not running.reports[-1].ok)
        eventually(lambda: running.reports[-1].ok)
    assert "second words" in output.read_text()
