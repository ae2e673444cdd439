"""`sitegen import`."""

from pathlib import Path

import click

from sitegen.cli.terminal import say
from sitegen.diagnostics import printable


@click.command("import")
@click.argument("source", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("dest", type=click.Path(path_type=Path))
def importing(source: Path, dest: Path) -> None:
    """Make a site in DEST from the Hugo, Jekyll, MkDocs or Zola site in SOURCE."""
    from sitegen.importers.running import import_folder

    report = import_folder(source, dest)
    for what, number in report.counts.items():
        say(f"{number:6,} {what}")
    for label, notes in (("review", report.to_review), ("left out", report.omitted)):
        for note in sorted(notes):
            say(printable(f"{note.place}: {label}: {note.message}"))
