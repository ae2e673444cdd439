"""The markup that the server adds to the site: the error overlay, and a page for when the site has none."""

from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.resources import files

from sitegen.diagnostics import Diagnostic, printable

_MOST_SHOWN = 20


def overlay(errors: Sequence[Diagnostic]) -> str:
    """Markup for a page's head; its script moves it into a shadow tree, out of reach of the page's CSS."""
    count = f"{len(errors):,} error{'s' * (len(errors) != 1)}"
    hidden = len(errors) - _MOST_SHOWN
    more = f"The terminal lists {hidden:,} more. " if hidden > 0 else ""
    return f"""<template><style>{_asset("overlay.css")}</style>
<dialog lang="en" dir="ltr" role="alertdialog" aria-labelledby="title" aria-describedby="advice">
<div class="top"><h1 id="title" tabindex="-1" autofocus>The build stopped on {count}</h1>
<button class="close" aria-keyshortcuts="Escape">Close <kbd aria-hidden="true">Esc</kbd></button></div>
<ol tabindex="0" aria-label="Errors">{"".join(map(_entry, errors[:_MOST_SHOWN]))}</ol>
<p id="advice">{more}Save a fix and this page updates by itself.</p>
</dialog>
<button class="badge" lang="en" dir="ltr" popover="manual">Show {count}</button>
</template><script>{_asset("overlay.js")}</script>"""


def plain_page(title: str, text: str, link: str = "") -> bytes:
    anchor = f' <a href="{_text(link)}">{_text(link)}</a>' if link else ""
    return f"""<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<title>{_text(title)}</title></head>
<body style="font: 17px/1.5 system-ui, sans-serif; max-width: 36em; margin: 15vh auto; padding: 0 1em">
<main><h1>{_text(title)}</h1><p>{_text(text)}{anchor}</p></main></body></html>""".encode()


def _entry(error: Diagnostic) -> str:
    parts = [f'<h2 class="place">{_text(error.place)}</h2>'] if error.path else []
    parts.append(f'<p class="message">{_text(error.message)}</p>')
    if error.source_line:
        parts.append(_source(error))
    parts += [f'<p class="note">{_text(note)}</p>' for note in error.notes]
    if error.hint:
        parts.append(f'<p class="hint"><b>Hint</b> {_text(error.hint)}</p>')
    return f"<li>{''.join(parts)}</li>"


def _source(error: Diagnostic) -> str:
    """The line with the faulty place marked in it; a caret on a line below would not survive wrapping."""
    from unicodedata import east_asian_width

    line, caret = error.excerpt()
    at, cells = 0, len(caret) - 1
    while cells > 0 and at < len(line):
        cells -= 2 if east_asian_width(line[at]) in "WF" else 1
        at += 1
    code = escape(line)
    if error.column:
        code = f"{escape(line[:at])}<mark>{escape(line[at : at + 1] or ' ')}</mark>{escape(line[at + 1 :])}"
    return f'<pre><span aria-hidden="true">{error.line or ""}</span><code>{code}</code></pre>'


def _text(text: str) -> str:
    return escape(printable(text))


@cache
def _asset(name: str) -> str:
    return files("sitegen.serve.web").joinpath(name).read_text("ascii")
