"""`sitegen serve` and `sitegen build --watch`, as processes."""

import os
import re
import signal
import socket
import subprocess
import sys

import pytest

from tests.serve.running import PATIENCE, eventually, fetch, write

pytestmark = pytest.mark.slow

posix_only = pytest.mark.skipif(os.name == "nt", reason="this test sends signals or runs a shell script")

# A shell's background job inherits an ignored SIGINT.
PRELUDE = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"


@pytest.fixture
def start(site, tmp_path):
    processes = []

    def start(*arguments, setup="", **environment):
        code = f"{PRELUDE}\n{setup}\nfrom sitegen.cli import main; main()"
        log = tmp_path / "log"
        with log.open("w") as stream:
            process = subprocess.Popen(
                [sys.executable, "-c", code, *arguments],
                cwd=site,
                env=os.environ | environment,
                stdout=stream,
                stderr=stream,
            )
        process.said = log.read_text
        process.says = lambda pattern: eventually(lambda: re.search(pattern, log.read_text()))
        processes.append(process)
        return process

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@posix_only
def test_serve_ends_cleanly_with_a_connection_open(start, name):
    process = start("serve", "--port", "0")
    port = int(process.says(r"Serving at http://127.0.0.1:(\d+)/ .*\n.*/_sitegen/macros/\n")[1])
    with socket.create_connection(("127.0.0.1", port)):
        assert [fetch(port, path).status for path in ("/a/", "/nowhere", "/livereload")] == [200, 404, 400]
        process.send_signal(getattr(signal, name))
        assert process.wait(PATIENCE) == 0
    assert process.said().splitlines()[-1].endswith("/_sitegen/macros/")
    assert "loopback" not in process.said()


def test_a_busy_port_is_an_error_only_if_it_was_asked_for(start):
    with socket.create_server(("127.0.0.1", 0)) as occupant:
        busy = occupant.getsockname()[1]
        process = start("serve", "--port", str(busy))
        assert process.wait(PATIENCE) == 1
        assert len(process.said().splitlines()) == 1
        assert "the port is in use" in process.said()

        process = start(
            "serve", setup=f"from sitegen.serve.web import listening; listening.DEFAULT_PORT = {busy}"
        )
        port = process.says(rf"Port {busy} is in use, so this is on (\d+)")[1]
        assert fetch(int(port), "/a/").status == 200


@posix_only
def test_open_starts_a_browser_at_the_sub_path_and_a_wide_host_warns(start, site, tmp_path):
    write(site, {"sitegen.yaml": "theme: bare\nbase_url: https://example.org/docs/\n"})
    write(tmp_path, {"browser": '#!/bin/sh\necho "opened $1"\n'})
    (tmp_path / "browser").chmod(0o755)
    process = start("serve", "--port", "0", "--host", "0.0.0.0", "--open", BROWSER=str(tmp_path / "browser"))
    port = process.says(r"opened http://127.0.0.1:(\d+)/docs/\n")[1]
    assert "not loopback" in process.said()
    assert "first words" in fetch(int(port), "/docs/a/").text


def test_watch_prints_a_warning_once_for_as_long_as_it_stands(start, site):
    write(site, {"content/b.md": "---\nlayout: missing\n---\n"})
    process = start("build", "--watch")
    process.says("Watching for changes")
    write(site, {"content/a.md": "---\nlayout: absent\n---\n"})
    process.says("Not repeated: 1 earlier warning")
    assert re.findall(r"warning: there is no layout '(\w+)'", process.said()) == ["missing", "absent"]


@posix_only
def test_watch_reports_an_error_and_goes_on(start, site):
    process = start("build", "--watch")
    process.says("Watching for changes")
    write(site, {"layouts/page.vm": "#if(\x1b[2J"})
    process.says(r"layouts/page.vm:1:\d+: error")
    write(site, {"layouts/page.vm": "mended"})
    eventually(lambda: (site / "public/a/index.html").read_text() == "mended")
    process.terminate()
    assert process.wait(PATIENCE) == 0
    assert "Traceback" not in process.said()
    assert "\x1b" not in process.said()
