"""A small site, and the watcher and the server running on it in this process."""

import http.client
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from sitegen.pipeline import Builder, Options
from sitegen.serve.listening import listen
from sitegen.serve.preview import previews
from sitegen.serve.rebuilds import Rebuilds
from sitegen.serve.server import Server

PATIENCE = 30
LAYOUT = """<!doctype html>
<html lang="en"><head><title>$page.title</title><link rel="stylesheet" href="$site.asset('site.css')"></head>
<body><main>$page.content</main></body></html>
"""
FILES = {
    "sitegen.yaml": "title: One\ntheme: bare\n",
    "content/a.md": "first words",
    "static/site.css": "main { color: rgb(1, 1, 1) }",
    "layouts/page.vm": LAYOUT,
    "themes/bare/theme.yaml": "name: bare\n",
    "themes/bare/layouts/404.vm": "<!doctype html><p>our own 404</p>",
    **{
        f"themes/bare/layouts/{kind}.vm": "<p>$site.title</p>"
        for kind in ("home", "section", "taxonomy", "term")
    },
}


def write(site, files):
    for name, content in files.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return site


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


def fetch(port, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    connection.request(method, path, headers=headers)
    response = connection.getresponse()
    response.body = response.read()
    response.text = response.body.decode(errors="replace")
    connection.close()
    return response


@dataclass
class Running:
    site: Path
    port: int = 0
    reports: list = field(default_factory=list)
    warnings: list = field(default_factory=list)

    def save(self, name, content):
        write(self.site, {name: content})

    def url(self, path):
        return f"http://127.0.0.1:{self.port}{path}"

    def get(self, path, **headers):
        return fetch(self.port, path, **headers)

    def shows(self, path, text):
        return eventually(lambda: text in self.get(path).text)


@contextmanager
def serving(site, port=0):
    address, sockets = listen("127.0.0.1", port)
    options = Options(drafts=True, preview_origin=address.origin)
    with _building(Running(site, address.port), options, Server(address, sockets)) as running:
        yield running


def watching(site):
    return _building(Running(site), Options(), None)


@contextmanager
def _building(running, options, server):
    started, failures = [], []

    def run():
        try:
            with Builder(running.site, options) as builder:
                first, rebuilds = builder.build(), Rebuilds(builder, running.warnings.append)
                started.append(rebuilds)
                for report in previews(first, rebuilds, server) if server else rebuilds.reports(first):
                    running.reports.append(report)
        except Exception as error:
            failures.append(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        eventually(lambda: running.reports or failures)
        yield running
    finally:
        for rebuilds in started:
            rebuilds.stop()
        thread.join(PATIENCE)
        if failures:
            raise failures[0]
