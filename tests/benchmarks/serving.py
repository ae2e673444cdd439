"""Times `sitegen serve` beside Hugo's server: from a save until a request returns the changed page."""

import os
import socket
import subprocess
import time
from contextlib import closing, contextmanager
from functools import partial
from http.client import IncompleteRead
from urllib.request import ProxyHandler, build_opener

import psutil

from tests.benchmarks import edits
from tests.benchmarks.figures import Figure, medians
from tests.benchmarks.generators import HUGO, SITEGEN, Site

SECONDS_BETWEEN_REQUESTS = 0.004
SECONDS_BETWEEN_SAVES = 1
LONGEST_WAIT = 600
EDITS = {
    "a layout edit": (edits.layout, 0.3),
    "a macro edit": (edits.macro, 0.3),
    "a title edit": (edits.title, 0.3),
    "a new post": (edits.new_post, 0.3),
    "a body edit": (edits.body, 0.15),
}


class Server:
    """A site's server, started with no cache. `start_up` is the time until it gave its first page."""

    def __init__(self, site):
        self.site, self._port, self._opener = site, _free_port(), build_opener(ProxyHandler({}))
        site.clean()
        os.sync()
        start = time.perf_counter()
        command = [*site.generator.serve, str(self._port)]
        self._process = psutil.Popen(command, cwd=site.folder, stdout=subprocess.DEVNULL)
        try:
            self.start_up = self._time_until(edits.OLD_POST, "</article>", start)
        except BaseException:
            self.close()
            raise

    def close(self):
        self._process.terminate()
        self._process.wait()

    def wait_until_idle(self):
        while self._process.cpu_percent(0.3) > 5:
            pass

    def after(self, edit, mark):
        start = time.perf_counter()
        return self._time_until(edit(self.site, mark), mark, start)

    def _time_until(self, page, mark, start):
        while mark not in self._get(page):
            assert time.perf_counter() - start < LONGEST_WAIT and self._process.poll() is None
            time.sleep(SECONDS_BETWEEN_REQUESTS)
        return time.perf_counter() - start

    def _get(self, page):
        try:
            with self._opener.open(f"http://127.0.0.1:{self._port}/{page}/") as response:
                return response.read().decode()
        except (OSError, IncompleteRead):  # It is not listening yet, or is still making the page.
            return ""


def against_hugo(scratch, posts, runs):
    sites = [Site.of_posts(generator, scratch / generator.name, posts) for generator in (SITEGEN, HUGO)]
    yield Figure("serve: start to first page, with no cache", *medians(sites, _start_up, runs), limit=0.4)
    with _idle_server(sites[0]) as ours, _idle_server(sites[1]) as hugo:
        for name, (edit, limit) in EDITS.items():
            both = medians([ours, hugo], partial(_until_idle, edit), runs)
            yield Figure(f"serve: {name}", *both, limit=limit)


def scaling(scratch, posts, runs):
    """The saves do not wait for the rest of the site, so most of them interrupt that work."""
    names, rows = ("a body edit", "a layout edit"), []
    for size in (10 * posts, posts):
        with _idle_server(Site.of_posts(SITEGEN, scratch / str(size), size)) as server:
            rows.append(
                [medians([server], partial(_after_pause, EDITS[name][0]), 3 * runs)[0] for name in names]
            )
    for name, *both in zip(names, *rows, strict=True):
        yield Figure(f"serve: {name}, {10 * posts:,} posts against {posts:,}", *both, limit=2)


def _start_up(site, run):
    with closing(Server(site)) as server:
        return server.start_up


@contextmanager
def _idle_server(site):
    with closing(Server(site)) as server:
        server.wait_until_idle()
        yield server


def _until_idle(edit, server, run):
    """Waits afterwards, so that one server's work does not slow the other."""
    taken = server.after(edit, f"{edit.__name__} {run}")
    server.wait_until_idle()
    return taken


def _after_pause(edit, server, run):
    time.sleep(SECONDS_BETWEEN_SAVES)
    return server.after(edit, f"{edit.__name__} {run}")


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
