"""The folder of the original site, which is only ever read, and never outside itself."""

import os
from collections.abc import Iterator
from datetime import UTC, tzinfo
from functools import cached_property
from pathlib import Path
from posixpath import normpath
from typing import Any

from sitegen.content.encodings.decoding import decode
from sitegen.content.formats.lenient_json import read_json
from sitegen.content.formats.parsing import ParseInput, Places
from sitegen.content.formats.resolving import Resolver
from sitegen.content.formats.toml import read_toml
from sitegen.content.formats.yaml import read_yaml, top_level_map
from sitegen.content.limits import DEFAULT_LIMITS
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.report import ImportReport

_READERS = {"yaml": read_yaml, "yml": read_yaml, "toml": read_toml, "json": read_json}
_NEVER_LISTED = (".git", ".hg", ".svn", ".venv", "node_modules", "__pycache__")


class SourceFolder:
    """The original site. Paths count from its folder and have forward slashes.

    A file is accounted for once it is read, copied or named to `account_for`; the report lists the others.
    """

    def __init__(self, root: Path, report: ImportReport) -> None:
        self.root = Path(os.path.realpath(root))
        self.report = report
        self.zone: tzinfo = UTC  # of the dates that have no offset
        self._accounted: set[str] = set()
        self._places: dict[str, Places] = {}

    def files(self, folder: str = "") -> list[str]:
        """Every file in a folder and below it, sorted. A folder that does not exist has none."""
        prefix = _prefix(folder)
        return [path for path in self._all_files if path.startswith(prefix)]

    def is_file(self, path: str) -> bool:
        file = self._inside(path)
        return file is not None and os.path.isfile(file)

    def is_folder(self, path: str) -> bool:
        folder = self._inside(path)
        return folder is not None and os.path.isdir(folder)

    def is_outside(self, path: str) -> bool:
        return self._inside(path) is None

    def first_file(self, *paths: str) -> str | None:
        return next(filter(self.is_file, paths), None)

    def locate(self, path: str) -> Path:
        """The real file, which is then accounted for."""
        file = self._existing(path)
        self._accounted.add(normpath(path))
        return file

    def read_bytes(self, path: str) -> bytes:
        return _read(self.locate(path), path)

    def read_text(self, path: str) -> str:
        """The text in any encoding, with "\\n" for line ends."""
        return decode(self.read_bytes(path), path, self.report.add_diagnostic)

    def peek(self, path: str) -> bytes:
        """The bytes of a file that is only looked at, and so is not yet accounted for."""
        return _read(self._existing(path), path)

    def read_data(self, path: str) -> Any:
        """The value in a YAML, TOML or JSON file."""
        return self.parse(self.read_text(path), path.rpartition(".")[2].lower(), path)

    def read_settings(self, path: str) -> dict[str, Any]:
        """The map in a YAML, TOML or JSON file."""
        text = self.read_text(path)
        value = self.parse(text, path.rpartition(".")[2].lower(), path)
        return top_level_map(ParseInput(path, text, DEFAULT_LIMITS, self.report.add_diagnostic), value)

    def parse(self, text: str, syntax: str, path: str, lines_before: int = 0) -> Any:
        """The value of a text in "yaml", "toml" or "json" that stands in a file after `lines_before`."""
        if syntax not in _READERS:
            raise SiteError(Diagnostic("error", "this is not a YAML, TOML or JSON file", path))
        source = ParseInput(path, text, DEFAULT_LIMITS, self.report.add_diagnostic, lines_before)
        places: Places = {}
        value = Resolver(source, self.zone).resolve(_READERS[syntax](source, places))
        self._places[path] = {key: (line + lines_before, column) for key, (line, column) in places.items()}
        return value

    def line_of_key(self, path: str, key: str) -> int:
        """The line of a dotted key, or of the closest key around it, in a file that was parsed; else 0."""
        places = self._places.get(path, {})
        while key and key not in places:
            key = key.rpartition(".")[0]
        return places[key][0] if key else 0

    def account_for(self, *paths: str) -> None:
        """Marks files, or whole folders, as dealt with."""
        for path in paths:
            self._accounted.update(self.files(path) if self.is_folder(path) else [normpath(path)])

    def leave_out(self, path: str, reason: str) -> None:
        """Reports a file or a whole folder, if it exists, as one that the new site does not have."""
        if self.is_file(path) or self.is_folder(path):
            self.account_for(path)
            self.report.left_out(_prefix(path) if self.is_folder(path) else path, 0, reason)

    def unaccounted(self) -> list[str]:
        """The files that nothing has dealt with. A folder that holds only such files stands for them."""
        used = {folder for path in self._accounted for folder in folders_above(path)}
        rest = (path for path in self._all_files if path not in self._accounted)
        return sorted({next((up for up in folders_above(path) if up not in used), path) for path in rest})

    @cached_property
    def _all_files(self) -> list[str]:
        return sorted(self._walk("", (self.root,)))

    def _walk(self, prefix: str, ancestors: tuple[Path, ...]) -> Iterator[str]:
        try:
            with os.scandir(ancestors[-1]) as listing:
                entries = [entry for entry in listing if entry.name not in _NEVER_LISTED]
        except OSError as error:
            self.report.left_out(prefix, 0, f"cannot be read: {error.strerror}")
            return
        for entry in entries:
            path = prefix + entry.name
            real = self._inside(path) if entry.is_symlink() or _is_junction(entry) else Path(entry.path)
            if real is None:
                self.report.left_out(path, 0, "a link that leads out of the site's folder")
            elif os.path.isfile(real):
                yield path
            elif os.path.isdir(real) and real not in ancestors:
                yield from self._walk(f"{path}/", (*ancestors, real))
            else:
                self.report.left_out(path, 0, "a link that is broken or leads round, or a special file")

    def _inside(self, path: str) -> Path | None:
        if "\0" in path:
            return None
        real = Path(os.path.realpath(self.root / path))
        return real if real.is_relative_to(self.root) else None

    def _existing(self, path: str) -> Path:
        file = self._inside(path)
        if file is None:
            raise SiteError(Diagnostic("error", "this is outside the site's folder, so it is not read", path))
        if not os.path.isfile(file):
            raise SiteError(Diagnostic("error", "there is no such file", path))
        return file


def _is_junction(entry: os.DirEntry[str]) -> bool:
    """Whether it may be Windows' other kind of link to a folder."""
    return os.name == "nt" and entry.is_dir()


def _read(file: Path, path: str) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise SiteError(Diagnostic("error", f"cannot read: {error.strerror}", path)) from None


def _prefix(folder: str) -> str:
    return "" if (path := normpath(folder)) == "." else f"{path}/"


def folders_above(path: str) -> list[str]:
    """The folders that hold a path, outermost first and each with its last slash."""
    return [path[: end + 1] for end, letter in enumerate(path) if letter == "/"]
