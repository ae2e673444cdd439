"""Headless Chromium for the tests that need a real browser."""

import functools
import http.server
import os
import shutil
import threading
from contextlib import ExitStack

import pytest

BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome")
OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-site-isolation-trials",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
# Chromium draws parts of each window as web pages of its own, which triples the cost of a test.
# It reads one list only, so this repeats what matters of Playwright's.
UNWANTED_FEATURES = """InitialWebUI PreloadTopChromeWebUI SpareRendererForSitePerProcess WebUIOmniboxAimPopup
    WebUIOmniboxFullPopup WebUIOmniboxPopup WebUIReloadButton AimEnabled AvoidUnnecessaryBeforeUnloadCheckSync
    DestroyProfileOnBrowserClose HttpsUpgrades MediaRouter NetworkTimeServiceQuerying OptimizationHints
    PaintHolding RenderDocument Translate"""
PATIENCE_MS = 30_000


def do_without(reason):
    if os.environ.get("SITEGEN_REQUIRE_BROWSER"):
        pytest.fail(f"SITEGEN_REQUIRE_BROWSER is set, but {reason}", pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="module")
def browser():
    """Not kept for the session: while Playwright is open, no other test could run an event loop."""
    executable = next(filter(None, map(shutil.which, BROWSER_NAMES)), None)
    if executable is None:
        do_without("there is no chromium on PATH")
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        do_without("playwright is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        flags = [*OFFLINE_FLAGS, f"--disable-features={','.join(UNWANTED_FEATURES.split())}"]
        chromium = playwright.chromium.launch(executable_path=executable, args=flags)
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser):
    """Opens a page in a context of its own; takes Playwright's options, such as color_scheme or viewport."""
    with ExitStack() as stack:

        def open_page(**options):
            context = stack.enter_context(browser.new_context(**options))
            context.set_default_timeout(PATIENCE_MS)
            return context.new_page()

        yield open_page


@pytest.fixture
def page(new_page):
    return new_page()


class QuietFileHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format, *args):
        pass


@pytest.fixture(scope="session")
def host_folder():
    """Serves a folder as a plain web host would, and gives its URL, which ends in a slash."""
    with ExitStack() as stack:

        def host(folder):
            handler = functools.partial(QuietFileHandler, directory=folder)
            server = stack.enter_context(http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler))
            threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
            stack.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}/"

        yield host
