"""Rows of text in columns, for the commands that describe a site."""

import shutil
import sys
from collections.abc import Iterable
from itertools import zip_longest
from textwrap import fill

from sitegen.cli.terminal import say
from sitegen.diagnostics import printable

_NARROWEST = 24


def show_table(rows: Iterable[tuple[str, ...]], indent: int) -> None:
    """Prints rows in columns. A row's last cell does not widen its column, and wraps on a terminal."""
    table = [tuple(map(printable, filter(None, row))) or ("",) for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*(row[:-1] for row in table), fillvalue="")]
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else 0
    for *cells, last in table:
        start = " " * indent + "".join(
            f"{cell:<{width}}  " for cell, width in zip(cells, widths, strict=False)
        )
        if room - len(start) >= _NARROWEST:
            last = fill(last, room - len(start), break_long_words=False, break_on_hyphens=False)
        say((start + last.replace("\n", "\n" + " " * len(start))).rstrip())
