"""CSV and TSV, as spreadsheets save them, to a list of records. Every cell stays text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from sitegen.content.source import Source, shorten
from sitegen.content.values import Value

_SEPARATORS = ",;\t|"
_SAMPLE_ROWS = 50


class _Row(NamedTuple):
    line: int
    cells: list[str]  # without the empty ones at its end
    width: int  # with them


def read_table(source: Source, usual_separator: str) -> list[Value]:
    csv.field_size_limit(max(csv.field_size_limit(), len(source.text)))
    text = source.text
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*+(?=\n|$)', text):
        text, separator = text[declared.end() :], declared[1].replace('"', usual_separator)
    else:
        separator = _find_separator(text, usual_separator)
    if text.count(separator) > 8 * source.limits.values:  # before one endless row fills the memory
        raise source.too_many()
    rows = _rows(source, text, separator)
    first = list(islice(rows, _SAMPLE_ROWS))
    if not first:
        return []
    start = _find_header(source, first)
    names = _column_names(source, first[start])
    table: list[list[str]] = []
    for row in chain(first[start + 1 :], rows):
        if len(row.cells) > len(names):
            message = f"this row has {len(row.cells)} cells, but the header has {len(names)}"
            hint = f"put a cell that holds {separator!r} in double quotes, or name the column in the header"
            raise source.error((row.line, 1), message, hint)
        table.append(row.cells + [""] * (len(names) - len(row.cells)))
        if len(table) * len(names) > source.limits.values:
            raise source.too_many((row.line, 1))
    columns = [
        (index, name or f"column{index + 1}")
        for index, name in enumerate(names)
        if name or any(cells[index] for cells in table)
    ]
    return [{name: cells[index] for index, name in columns} for cells in table]


def _find_separator(text: str, usual: str) -> str:
    """The one that splits most rows alike. A header has no decimal commas, so it must split too."""

    def fit(separator: str) -> tuple[float, bool, int]:
        reader = csv.reader(io.StringIO(text[:100_000]), delimiter=separator, skipinitialspace=True)
        rows = list(islice((row for row in reader if any(row)), _SAMPLE_ROWS))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            return 0.5 if separator == usual else 0, False, 1
        header = max(widths, key=lambda width: (widths[width], width))
        score = (widths[header] + 0.6 * sum(n for width, n in widths.items() if width < header)) / len(rows)
        if len(rows[0]) == 1 and separator == "|":
            score = 0
        leftover_quotes = any(cell.count('"') == 1 and cell.endswith('"') for row in rows for cell in row)
        return score, not leftover_quotes, header

    # Commas turn up inside cells far more often than the others do, so they lose a tie.
    return max(dict.fromkeys(("\t", ";", usual, *_SEPARATORS)), key=fit)


def _rows(source: Source, text: str, separator: str) -> Iterator[_Row]:
    # The line after the text's last is read only by a cell whose quote is still open.
    end = "\udc00"
    reader = csv.reader(
        chain(io.StringIO(text), [end]), delimiter=separator, skipinitialspace=separator != " "
    )
    line = 1
    for written in reader:
        if written == [end]:
            return
        if written and written[-1].endswith(end):
            hint = 'close it with ", and double any quote inside a cell: ""'
            raise source.error((line, 1), "a quote in this row is never closed", hint)
        cells = [cell.strip() for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield _Row(line, cells, len(written))
        line = reader.line_num + 1


def _find_header(source: Source, rows: list[_Row]) -> int:
    """Titles and notes above a table fill one cell, or stand apart from it and are narrower."""
    usual = Counter(len(row.cells) for row in rows if len(row.cells) > 1).most_common(1)
    if not usual:
        return 0
    start = next(index for index, row in enumerate(rows) if len(row.cells) > 1)
    for index in range(start + 1, min(start + 6, len(rows) - 1)):
        apart = rows[index].line > rows[index - 1].line + 1
        if apart and max(len(row.cells) for row in rows[:index]) < usual[0][0] <= len(rows[index].cells):
            return index
    if start and rows[start].line == rows[start - 1].line + 1 and len(rows[start].cells) == 2:
        message = f"line {rows[start].line} was taken as the header, and what is above it as a title"
        hint = "leave an empty row under a title; or, if this is the header, give each column a name"
        source.warning((rows[0].line, 1), message, hint)
    return start


def _column_names(source: Source, header: _Row) -> list[str]:
    names = header.cells + [""] * (header.width - len(header.cells))
    for name, count in Counter(names).items():
        if name and count > 1:
            raise source.error(
                (header.line, 1), f"two columns are named '{shorten(name)}'", "rename one of them"
            )
    return names
