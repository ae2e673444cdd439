"""What a script or a browser could rely on in the first release's `serve` and `build --watch`."""

import re
import shlex
import sys
import time
from contextlib import closing
from http.client import HTTPConnection

WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


def wait_for(file, pattern):
    deadline = time.monotonic() + 60
    while not (found := file.exists() and re.search(pattern, file.read_text("utf-8"))):
        assert time.monotonic() < deadline, f"{file} never matched {pattern}"
        time.sleep(0.02)
    return found


def test_serve_answers_at_its_routes(small_site, start, tmp_path, monkeypatch):
    opened = tmp_path / "opened"
    browser = "import pathlib, sys; pathlib.Path(sys.argv[1]).write_text(sys.argv[2])"
    monkeypatch.setenv("BROWSER", shlex.join([sys.executable, "-c", browser, str(opened), "%s"]))
    log = start("serve . --host 127.0.0.1 --port 0 --future --open")
    port = int(wait_for(log, r"Serving at http://127\.0\.0\.1:(\d+)/")[1])

    def get(path, headers=None):
        with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
            connection.request("GET", path, headers=headers or {})
            response = connection.getresponse()
            return response.status, response.getheader("Location") or response.read().decode()

    for path, expected_status, text in [
        ("/a/", 200, "A at /a/"),
        ("/a/", 200, "/livereload.js"),
        ("/draft/", 200, "Draft at"),
        ("/future/", 200, "Future at"),
        ("/missing/", 404, "Not here"),
        ("/livereload.js", 200, "WebSocket"),
        ("/_sitegen/macros/", 200, "A short label."),
    ]:
        status, body = get(path)
        assert (status, text in body) == (expected_status, True), path
    status, location = get("/a")
    assert (status // 100, location) == (3, "/a/")
    assert get("/livereload", WEBSOCKET)[0] == 101
    wait_for(opened, rf"http://127\.0\.0\.1:{port}/")
    assert not (small_site / "public").exists()


def test_watch_builds_again_after_a_save(small_site, start):
    start("build --watch")
    wait_for(small_site / "public/a/index.html", "A at /a/")
    (small_site / "content/a.md").write_text("# Saved\n")
    wait_for(small_site / "public/a/index.html", "Saved at /a/")
