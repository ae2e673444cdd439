"""`sitegen import`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sitegen.cli.tables import show_table
from sitegen.cli.terminal import count, progress_bar, say, show_diagnostics
from sitegen.config.options import no_progress
from sitegen.config.other_generators import IMPORTABLE
from sitegen.diagnostics import printable

if TYPE_CHECKING:
    from sitegen.importers.report import Comparison, ImportReport

_MOST_SHOWN = 10
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command("import")
@click.argument("source", type=_FOLDER)
@click.argument("dest", type=click.Path(path_type=Path))
@click.option(
    "--compare",
    "old_output",
    type=_FOLDER,
    metavar="OLD_OUTPUT",
    help="Check the result against what the old generator built, and redirect the pages that moved.",
)
@click.option(
    "--from",
    "generator",
    type=click.Choice(IMPORTABLE, case_sensitive=False),
    help="The site's generator. Default: the one whose settings file SOURCE has.",
)
def importing(source: Path, dest: Path, old_output: Path | None, generator: str | None) -> None:
    """Turn a Hugo, JBake, Jekyll, MkDocs or Zola site into a new one.

    SOURCE is only read, and none of its code is run. DEST must be new or empty. It gets a report of
    what was converted, what needs a person, and what was left out.
    """
    from sitegen.importers.report_file import REPORT_FILE
    from sitegen.importers.running import import_folder

    with progress_bar(quiet=False) as progress:
        report = import_folder(source, dest, old_output, generator, progress or no_progress)
    _heading(f"Imported the {report.generator} site in {source} into {dest}", is_first=True)
    _show_figures([(f"{number:,}", what) for what, number in report.converted_counts()])
    _show_notes(report)
    if report.comparison:
        _show_comparison(report.comparison)
    errors = [each for each in report.diagnostics if each.severity == "error"]
    if errors:
        _heading(f"The new site does not build yet: it has {count(len(errors), 'error')}")
        show_diagnostics(errors[:_MOST_SHOWN])
    rest = [f"what was left out ({len(report.omitted):,})"] if report.omitted else []
    if warnings := len(report.diagnostics) - len(errors):
        rest.append(f"the build's {count(warnings, 'warning')}")
    also = f", with {' and '.join(rest)}," if rest else ""
    say("\n" + printable(f"The whole report{also} is in {dest / REPORT_FILE}"))
    say(printable(f"To see the site: sitegen serve {shlex.quote(str(dest))} --open"))
    if errors:
        raise click.exceptions.Exit(1)


def _heading(text: str, is_first: bool = False) -> None:
    say(("" if is_first else "\n") + click.style(printable(text), bold=True))


def _show_figures(rows: list[tuple[str, str]]) -> None:
    width = max((len(figure) for figure, _ in rows), default=0)
    show_table([(f"{what}:", figure.rjust(width)) for figure, what in rows], indent=2)


def _show_notes(report: "ImportReport") -> None:
    from sitegen.importers.report import by_message

    messages = list(by_message(report.to_review).items())
    if messages:
        _heading(f"To review: {count(len(messages), 'thing')}")
    for message, (first, *others) in messages[:_MOST_SHOWN]:
        more = f" (and {count(len(others), 'more place')})" if others else ""
        say(printable(f"  {first}: {message}{more}" if first else f"  {message}{more}"))
    if len(messages) > _MOST_SHOWN:
        say(f"  and {len(messages) - _MOST_SHOWN:,} more")


def _show_comparison(comparison: "Comparison") -> None:
    _heading("Kept from the old output")
    tallies = comparison.tallies.items()
    _show_figures([(f"{tally.kept:,} of {tally.total:,}", name) for name, tally in tallies if tally.total])
    if comparison.moves:
        say(f"  Added {count(len(comparison.moves), 'redirect')} from old addresses.")
    if comparison.copies:
        say(f"  Copied {count(len(comparison.copies), 'file')} that only the old generator made.")
