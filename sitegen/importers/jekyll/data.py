"""Carries over the files of `_data/`."""

import csv
from posixpath import splitext
from typing import Any

from sitegen.diagnostics import SiteError
from sitegen.importers.jekyll.config import Config
from sitegen.importers.new_site import NewSite


def import_data(new: NewSite, config: Config) -> dict[str, Any]:
    """Copies the data files, and returns what they hold."""
    data: dict[str, Any] = {}
    folder = config.folder("data_dir", "_data")
    for path in new.source.files(folder):
        name, suffix = splitext(path.removeprefix(folder))
        value: Any
        try:
            if suffix in (".csv", ".tsv"):
                lines = new.source.read_text(path).splitlines(keepends=True)
                value = list(csv.DictReader(lines, delimiter="," if suffix == ".csv" else "\t"))
            elif suffix in (".yml", ".yaml", ".json", ".toml"):
                value = new.source.read_data(path)
            else:
                continue
        except (SiteError, csv.Error) as error:
            line, cause = (0, str(error)) if isinstance(error, csv.Error) else _cause(error)
            new.copy(path, f"data/{name}{suffix}.txt")
            new.report.needs_review(path, line, f"repair data/{name}{suffix}.txt and drop its .txt: {cause}")
            continue
        *folders, last = name.split("/")
        table = data
        for each in folders:
            if not isinstance(table.get(each), dict):
                table[each] = {}
            table = table[each]
        table[last] = value
        new.copy(path, f"data/{name}{suffix}")
        new.report.converted("data files")
    return data


def _cause(error: SiteError) -> tuple[int, str]:
    return error.diagnostics[0].line, error.diagnostics[0].message
