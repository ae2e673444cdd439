"""A small site, and the watcher and the server running on it in this process."""

import http.client
import threading
import time
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from sitegen.pipeline import Builder, Options
from sitegen.serve.preview.preview import Preview
from sitegen.serve.server import Server
from sitegen.serve.session import Session
from sitegen.serve.watch.rebuilds import Rebuilds
from sitegen.serve.web.listening import listen

PATIENCE = 30
PREVIEW = Options(drafts=True, preview_origin="http://127.0.0.1:1")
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


def finish(preview):
    """Renders the rest of the site, as `serve` does when it is idle."""
    while not preview.report:
        preview.step()
    return preview.report


def fetch(port, path, method="GET", body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    connection.request(method, path, body, headers)
    response = connection.getresponse()
    response.body = response.read()
    response.text = response.body.decode(errors="replace")
    connection.close()
    return response


@dataclass
class Running:
    site: Path
    port: int = 0
    session: Session | None = None
    reports: list = field(default_factory=list)
    warnings: list = field(default_factory=list)
    early_errors: list = field(default_factory=list)

    def warn(self, text):
        self.warnings.append(text)

    def found(self, errors):
        self.early_errors += errors

    def finished(self, report):
        self.reports.append(report)

    def save(self, name, content):
        write(self.site, {name: content})

    def url(self, path):
        return f"http://127.0.0.1:{self.port}{path}"

    def get(self, path, **headers):
        return fetch(self.port, path, **headers)

    def shows(self, path, text):
        return eventually(lambda: text in self.get(path).text)


def serving(site, port=0, wait=True):
    """With `wait`, the whole site has been rendered once when the block starts."""
    address, sockets = listen("127.0.0.1", port)
    running = Running(site, address.port)

    def serve(started):
        with closing(Preview(site, Options(drafts=True, preview_origin=address.origin))) as preview:
            preview.update()
            session = running.session = Session(preview, running)
            started.append(session)
            with Server(address, sockets, session):
                session.run()

    return _in_a_thread(running, serve, wait)


def watching(site):
    running = Running(site)

    def watch(started):
        builder = Builder(site, Options())
        first, rebuilds = builder.build(), Rebuilds(builder, running.warn)
        started.append(rebuilds)
        for report in rebuilds.reports(first):
            running.finished(report)

    return _in_a_thread(running, watch, wait=True)


@contextmanager
def _in_a_thread(running, loop, wait):
    started, failures = [], []

    def run():
        try:
            loop(started)
        except Exception as error:
            failures.append(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        eventually(lambda: (running.reports if wait else started) or failures)
        yield running
    finally:
        for each in started:
            each.stop()
        thread.join(PATIENCE)
        if failures:
            raise failures[0]
