"""`sitegen explain`."""

import shutil
import sys
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from textwrap import wrap

import click

from sitegen.build import Options
from sitegen.cli.arguments import drafts_option, future_option, site_argument
from sitegen.cli.terminal import say, show_diagnostics
from sitegen.diagnostics import printable

_INDENT = "  "
_NARROWEST = 24


@click.command()
@click.argument("page")
@site_argument
@drafts_option
@future_option
def explain(page: str, site: Path, drafts: bool, future: bool) -> None:
    """Show how PAGE is made: its layout, its front matter and all that it reads.

    PAGE is a source's path or a URL. It also says why the page is skipped or was last rebuilt.
    Nothing is written.
    """
    from sitegen.authoring.explain import explain_page

    subject, sections, diagnostics = explain_page(site, page, Options(drafts=drafts, future=future))
    say(click.style(printable(subject), bold=True))
    for heading, rows in sections.items():
        say("\n" + click.style(heading, bold=True))
        for line in _aligned([tuple(map(printable, filter(None, row))) for row in rows]):
            say(_INDENT + line)
    if diagnostics:
        say("", err=True)
        show_diagnostics(diagnostics)
    if any(each.severity == "error" for each in diagnostics):
        raise click.exceptions.Exit(1)


def _aligned(rows: list[tuple[str, ...]]) -> Iterator[str]:
    """A row's last cell does not widen its column. On a terminal it wraps under itself."""
    widths = [max(map(len, column)) for column in zip_longest(*(row[:-1] for row in rows), fillvalue="")]
    room = shutil.get_terminal_size().columns - len(_INDENT) if sys.stdout.isatty() else 0
    for *cells, last in rows:
        start = "".join(f"{cell:<{width}}  " for cell, width in zip(cells, widths, strict=False))
        if room - len(start) < _NARROWEST:
            yield start + last
        else:
            yield from wrap(
                last,
                room,
                initial_indent=start,
                subsequent_indent=" " * len(start),
                break_long_words=False,
                break_on_hyphens=False,
            )
