"""The report as the Markdown file that the new site gets."""

import re
from collections.abc import Iterable, Iterator

from sitegen.diagnostics import printable
from sitegen.importers.report import Comparison, ImportReport, Note, by_message
from sitegen.importers.serializing import code_span

REPORT_FILE = "IMPORT-REPORT.md"


def as_markdown(report: ImportReport) -> str:
    """The text of the report's file."""
    return "\n".join(_lines(report)) + "\n"


def _lines(report: ImportReport) -> Iterator[str]:
    yield f"# Imported from {report.generator}\n"
    yield "This file is not published. Delete it when you have been through it."
    if report.counts:
        yield "\n## Converted\n\n| What | Number |\n| --- | ---: |"
        yield from (f"| {what} | {number:,} |" for what, number in report.converted_counts())
    if report.to_review:
        yield "\n## To review\n\nThe paths and lines are those of the original site.\n"
        yield from _items(report.to_review, "- [ ]")
    if report.diagnostics:
        yield "\n## What a build reports\n\nThe paths and lines are those of this site.\n"
        notes = (
            Note(each.path, each.line, f"{each.severity}: {each.message}") for each in report.diagnostics
        )
        yield from _items(notes, "- [ ]")
    if report.comparison:
        yield from _comparison(report.comparison)
    if report.omitted:
        yield "\n## Left out\n\nThe original site still has all of these.\n"
        yield from _items(report.omitted, "-")


def _comparison(comparison: Comparison) -> Iterator[str]:
    yield "\n## Compared with the old output\n\n| What | Kept | Of |\n| --- | ---: | ---: |"
    tallies = {name: tally for name, tally in comparison.tallies.items() if tally.total}
    yield from (f"| {name} | {tally.kept:,} | {tally.total:,} |" for name, tally in tallies.items())
    if comparison.moves:
        yield "\n### Old addresses that now redirect\n"
        yield from (f"- {_code(old)} leads to {_code(new)}" for old, new in sorted(comparison.moves.items()))
    if comparison.copies:
        yield "\n### Files that were copied from the old output\n"
        yield from (f"- {_code(path)}" for path in comparison.copies)
    for name, tally in tallies.items():
        if tally.lost:
            yield f"\n### {name[0].upper()}{name[1:]} that were not kept\n"
            yield from _items(tally.lost, "-")


def _items(notes: Iterable[Note], bullet: str) -> Iterator[str]:
    """Each message once, with all of its places."""
    for message, places in by_message(notes).items():
        # A message may quote a tag, which a viewer of Markdown would hide.
        text = re.sub(r"(`[^`]*`)|<", lambda found: found[1] or r"\<", printable(message))
        if len(places) == 1:
            yield f"{bullet} {_code(places[0])}: {text}" if places[0] else f"{bullet} {text}"
        else:
            yield f"{bullet} {text}"
            yield from (f"  - {_code(place)}" for place in places if place)


def _code(text: str) -> str:
    return code_span(printable(text))
