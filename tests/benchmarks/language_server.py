"""Measures the language server on a large site and on a small one, in turn, over the real protocol."""

import time
from contextlib import ExitStack
from statistics import median

from tests.benchmarks.corpus import write_site
from tests.benchmarks.figures import Figure
from tests.lsp.client import CURSOR, Client

SMALL = 50
LAYOUT, POST = "themes/plain/layouts/page.vm", "content/posts/post-1.md"
KEYSTROKES_A_RUN = 5


def completion(editor, name, text):
    assert editor.ask("completion", name, text)["items"]


def diagnostics(editor, name, text):
    """This includes the pause for which the server waits after a keystroke."""
    assert editor.diagnostics(name, text)


# Each with its file, and that file's text after a numbered keystroke.
MEASURES = {
    "complete a field": (
        completion,
        LAYOUT,
        lambda text, n: f"{text}{n}#foreach($p in $site.pages)$p.{CURSOR}",
    ),
    "complete a link": (completion, POST, lambda text, n: f"{text}{n} [a](post-{CURSOR}"),
    "check a layout": (diagnostics, LAYOUT, lambda text, n: f"{text}{n} $page.titel"),
    "check a post": (diagnostics, POST, lambda text, n: f"{text}[a](/gone-{n}/) [b](post-2.md#gone)"),
    "check front matter": (
        diagnostics,
        POST,
        lambda text, n: text.replace("---", f"---\nupdated: day {n}", 1),
    ),
}


def against_small_site(scratch, posts, runs):
    with ExitStack() as stack:
        sites = [
            write_site("sitegen", scratch.resolve() / f"lsp-{n}", size)
            for n, size in enumerate((posts, SMALL))
        ]
        editors = [stack.enter_context(Client(folder)) for folder in sites]
        for what, measure in MEASURES.items():
            _, *warm = (
                [milliseconds(each, *measure, n) for each in editors]
                for n in range(KEYSTROKES_A_RUN * runs + 1)
            )
            yield Figure(f"lsp: {what}, against {SMALL}", *map(median, zip(*warm, strict=True)), "ms")
            for editor in editors:
                editor.close(measure[1])


def milliseconds(editor, ask, name, typed, number):
    text = typed((editor.root / name).read_text(encoding="utf-8"), number)
    start = time.perf_counter()
    ask(editor, name, text)
    return (time.perf_counter() - start) * 1000
