"""What an import converted, what needs a person, and what it left out."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sitegen.diagnostics import Diagnostic


class Note(NamedTuple):
    """A line of the report. `path` counts from the original site's folder; line 0 is the whole file."""

    path: str
    line: int
    message: str

    @property
    def place(self) -> str:
        return f"{self.path}:{self.line}" if self.line else self.path


def by_message(notes: Iterable[Note]) -> dict[str, list[str]]:
    """The places of each message, in the order of the files."""
    places: dict[str, list[str]] = {}
    for note in sorted(notes):
        places.setdefault(note.message, []).append(note.place)
    return places


@dataclass
class Tally:
    """How many things of one kind the new site has kept, and a note for each of the others."""

    kept: int = 0
    lost: list[Note] = field(default_factory=list)

    @property
    def total(self) -> int:
        return self.kept + len(self.lost)

    def add(self, is_kept: bool, if_lost: Note) -> None:
        if is_kept:
            self.kept += 1
        else:
            self.lost.append(if_lost)


class Comparison(NamedTuple):
    """What `--compare` found."""

    tallies: dict[str, Tally]
    moves: dict[str, str]  # where each old path that was lost now leads
    copies: list[str]  # the paths of the files that were copied from the old output


class ImportReport:
    """The report, as the importers fill it. A note that is given twice is kept once."""

    def __init__(self) -> None:
        self.generator = ""
        self.diagnostics: tuple[Diagnostic, ...] = ()  # of the new site
        self.comparison: Comparison | None = None
        self.counts: Counter[str] = Counter()
        self.to_review: set[Note] = set()
        self.omitted: set[Note] = set()

    def converted(self, what: str, number: int = 1) -> None:
        """Counts what was carried over, under a plural such as "pages" or "ref links"."""
        self.counts[what] += number

    def converted_counts(self) -> list[tuple[str, int]]:
        return [(what, number) for what, number in self.counts.items() if number]

    def needs_review(self, path: str, line: int, message: str) -> None:
        """Notes something that a person must finish or decide, and says what to do."""
        self.to_review.add(Note(path, line, message))

    def left_out(self, path: str, line: int, reason: str) -> None:
        """Notes a file, a folder or a setting that the new site does not have."""
        self.omitted.add(Note(path, line, reason))

    def add_diagnostic(self, diagnostic: Diagnostic) -> None:
        self.needs_review(diagnostic.path, diagnostic.line, diagnostic.message)
