"""Reads CSV and TSV, as spreadsheets save them, as a list of records. Every cell stays text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from sitegen.content.formats.parsing import ParseInput, shorten
from sitegen.content.values import Value

_SAMPLE_ROWS = 50
_SAMPLE_CHARACTERS = 100_000
_MOST_TITLE_ROWS = 10


class _Row(NamedTuple):
    """A row of cells, and where it is in the file."""

    line: int
    cells: list[str]  # without the empty ones at its end
    width: int  # with them

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    @property
    def margin(self) -> int:
        return next(index for index, cell in enumerate(self.cells) if cell)


def read_table(source: ParseInput, usual_separator: str) -> list[Value]:
    """The table's records, by the names in its header."""
    csv.field_size_limit(max(csv.field_size_limit(), len(source.text)))
    text = source.text
    if declared := re.match(r'(?i)"?sep=([^"\n])"?[,;\t ]*+(?=\n|$)', text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _find_separator(text[:_SAMPLE_CHARACTERS], usual_separator)
    # Empty rows and commas in cells are not values, but enough of them would fill the memory all the same.
    if text.count(separator) + text.count("\n") > 4 * source.limits.values:
        raise source.too_many()
    rows = _rows(source, text, separator)
    first = list(islice(rows, _SAMPLE_ROWS))
    if not first:
        return []
    start = _find_header(source, first)
    header = first[start]
    table: list[list[str]] = []
    for row in chain(first[start + 1 :], rows):
        if len(row.cells) > header.width:
            message = f"this row has {len(row.cells)} cells, but the header has {header.width}"
            hint = f"put a cell that holds {separator!r} in double quotes, or name the column in the header"
            raise source.error((row.line, 1), message, hint)
        table.append(row.cells + [""] * (header.width - len(row.cells)))
        if len(table) * header.width > source.limits.values:
            raise source.too_many((row.line, 1))
    columns = _columns(source, header, table)
    return [{name: cells[index] for name, index in columns.items()} for cells in table]


def _find_separator(sample: str, usual: str) -> str:
    """The separator that gives most rows the same number of cells."""

    def fit(separator: str) -> tuple[float, int]:
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        widths = [len(row) for row in islice((row for row in reader if any(row)), _SAMPLE_ROWS)]
        counts = Counter(width for width in widths if width > 1)
        if not counts:  # a single column
            return 0.5 if separator == usual else 0, 1
        common = max(counts, key=lambda width: (counts[width], width))
        header = max(common, next(width for width in widths if width > 1))
        short = sum(count for width, count in counts.items() if width < header)
        return (counts[header] + 0.6 * short) / len(widths), header

    # Commas turn up inside cells far more often than tabs and semicolons do, so they lose a tie.
    return max("\t;,|", key=fit)


def _rows(source: ParseInput, text: str, separator: str) -> Iterator[_Row]:
    """The rows that are not empty."""
    end = re.escape(separator)
    cell = rf'(?: *+"(?:[^"]|"")*+" *+|(?! *+")[^{end}\n]*+)'.replace(
        " *+", "" if separator == " " else " *+"
    )
    # The csv module would let a stray quote swallow the rows after it.
    well_quoted = re.compile(rf"{cell}(?:{end}{cell})*+\n?")
    stream = io.StringIO(text)
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=separator != " ")
    line, start = 1, 0
    for written in reader:
        if text.find('"', start, stream.tell()) >= 0 and not well_quoted.fullmatch(
            text, start, stream.tell()
        ):
            hint = 'put the whole cell in double quotes, and write each quote inside it twice: "5"" disk"'
            raise source.error((line, 1), "a cell of this row opens a quote and does not end with one", hint)
        cells = [cell.strip() for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield _Row(line, cells, len(written))
        line, start = reader.line_num + 1, stream.tell()


def _find_header(source: ParseInput, rows: list[_Row]) -> int:
    """The index of the header's row.

    Titles and notes above a table fill one cell, or stand apart from it and are narrower.
    """
    start = next((index for index, row in enumerate(rows) if row.filled > 1), 0)
    below = rows[start:]
    if 2 * sum(row.width > 1 for row in below) <= len(below) or rows[0].margin > rows[start].margin:
        return 0  # one column, or a header whose first column has no name
    usual = Counter(row.filled for row in below).most_common(1)[0][0]
    for index in range(start + 1, min(_MOST_TITLE_ROWS, len(rows) - 1)):
        apart = rows[index].line > rows[index - 1].line + 1
        if apart and max(row.filled for row in rows[:index]) < usual <= rows[index].filled:
            return index
    # Above two columns, one cell could as well be the header of one column whose cells hold commas.
    above, header = rows[start - 1], rows[start]
    if start and header.filled == 2 and header.line == above.line + 1 and " " not in above.cells[-1]:
        message = f"line {header.line} was taken as the header, and this line as a title"
        hint = "leave an empty row under a title; or, if this is the header, give each column a name"
        source.warning("ambiguous-header", (above.line, 1), message, hint)
    return start


def _columns(source: ParseInput, header: _Row, table: list[list[str]]) -> dict[str, int]:
    """Where each name's cells are. A column with no name is kept if anything is in it."""
    columns: dict[str, int] = {}
    unnamed = []
    for index, name in enumerate(header.cells + [""] * (header.width - len(header.cells))):
        if not name:
            if not any(cells[index] for cells in table):
                continue
            name = f"column{index + 1}"
            unnamed.append(name)
        if name in columns:
            raise source.error(
                (header.line, 1), f"two columns are named '{shorten(name)}'", "rename one of them"
            )
        columns[name] = index
    if unnamed:
        message = f"a column has no name in the header, so it is read as '{unnamed[0]}'"
        hint = "name it; or, if this is a title, leave an empty row under it"
        source.warning("unnamed-column", (header.line, 1), message, hint)
    return columns
