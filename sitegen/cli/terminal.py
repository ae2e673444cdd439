"""Diagnostics, summaries and progress, as a person sees them."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from sitegen.config.options import Progress
from sitegen.diagnostics import Diagnostic, printable

if TYPE_CHECKING:
    from sitegen.pipeline import Report

_COLOURS = {"error": "red", "warning": "yellow"}
_BAR_WIDTH = 30
_QUIET_SECONDS = 0.5
_SECONDS_A_FRAME = 0.08
_SLOWEST_SHOWN = 8


def say(text: str, err: bool = False) -> None:
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    colour = False if os.environ.get("NO_COLOR") else None
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding), err=err, color=colour)


def warn(text: str) -> None:
    show_diagnostics([Diagnostic("warning", text)])


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def show_diagnostics(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        label = f"{diagnostic.severity}:"
        place = f"{printable(diagnostic.place)}: " if diagnostic.path else ""
        rest = str(diagnostic)[len(place) + len(label) :]
        styled = click.style(label, fg=_COLOURS[diagnostic.severity], bold=True)
        say((click.style(place, bold=True) if place else "") + styled + rest, err=True)


def show_report(report: "Report", quiet: bool) -> None:
    show_diagnostics(report.diagnostics)
    show_outcome(report, quiet)


def show_outcome(report: "Report", quiet: bool) -> None:
    errors = sum(diagnostic.severity == "error" for diagnostic in report.diagnostics)
    if errors:
        say(f"The build failed with {count(errors, 'error')}.", err=True)
    elif not quiet:
        say(_summary(report))


def _summary(report: "Report") -> str:
    files = (
        f"{len(report.written):,} written, {len(report.kept):,} unchanged, {len(report.removed):,} removed"
    )
    notes = [
        f"{count(number, noun)}{why}"
        for number, noun, why in (
            (len(report.diagnostics), "warning", ""),
            (report.drafts, "draft", " skipped (--drafts includes them)"),
            (report.future, "future page", " skipped (--future includes them)"),
            (report.expired, "expired page", " skipped"),
        )
        if number
    ]
    return "; ".join([f"{files} in {report.seconds:.2f} s", *notes])


def show_profile(report: "Report") -> None:
    for kind, heading in (("stage", "Stages"), ("template", "Templates"), ("macro", "Macros")):
        rows = sorted(
            ((seconds, name) for (of, name), seconds in report.timings.items() if of == kind), reverse=True
        )
        if rows:
            say(heading if kind == "stage" else f"{heading} (own time, over all processes)")
        for seconds, name in rows[:_SLOWEST_SHOWN]:
            say(f"  {seconds * 1000:9,.1f} ms  {printable(name)}")


@contextmanager
def progress_bar(quiet: bool) -> Iterator[Progress | None]:
    """Gives the function that draws a bar, or None without a terminal. A quick build shows no bar."""
    if quiet or not sys.stderr.isatty():
        yield None
        return
    next_frame = time.monotonic() + _QUIET_SECONDS
    shown = 0

    def draw(step: str, done: int, total: int) -> None:
        nonlocal next_frame, shown
        if (now := time.monotonic()) >= next_frame:
            bar = (
                f" [{'#' * (_BAR_WIDTH * done // total):-<{_BAR_WIDTH}}] {done:,}/{total:,}"
                if total
                else " ..."
            )
            line = f"{step[0].upper()}{step[1:]:<8}{bar}"[: (os.get_terminal_size(2).columns or 80) - 1]
            click.echo(f"\r{line:<{shown}}", err=True, nl=False)
            next_frame, shown = now + _SECONDS_A_FRAME, len(line)

    try:
        yield draw
    finally:
        if shown:
            click.echo(f"\r{'':<{shown}}\r", err=True, nl=False)
