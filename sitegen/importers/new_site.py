"""The site that an import makes. It is collected in memory, and written whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from posixpath import normpath
from typing import Any

from sitegen.config.schema import Schema
from sitegen.config.settings import SITE_SETTINGS, Settings, load_settings
from sitegen.content.files.names import SASS_SUFFIXES, suffix_of
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.serializing import to_yaml
from sitegen.importers.source import SourceFolder


class NewSite:
    """The new site's settings and files. A later file replaces an earlier one of the same path."""

    def __init__(self, source: SourceFolder) -> None:
        self.source = source
        self.report = source.report
        self.settings: dict[str, Any] = {}  # what sitegen.yaml will hold, in this order
        self.origins: dict[str, str] = {}  # the original file of each new one that has any
        self._files: dict[str, bytes | Path] = {}
        self._on_disk: dict[str, bytes | Path] = {}

    def set(self, key: str, value: object) -> None:
        """Sets a dotted key of the settings, such as `markdown.flavor`."""
        *tables, name = key.split(".")
        table = self.settings
        for each in tables:
            table = table.setdefault(each, {})
        table[name] = value

    def read_settings(self) -> Settings:
        """The settings as sitegen reads them. One that it would refuse is removed, and reported."""
        try:
            return _load(self.settings)
        except SiteError:
            for key, value in list(self.settings.items()):
                if isinstance(value, dict):
                    self.settings[key] = {
                        name: item for name, item in value.items() if self._is_usable({key: {name: item}})
                    }
                if not self._is_usable({key: self.settings[key]}):
                    del self.settings[key]
            return _load(self.settings)

    def _is_usable(self, setting: dict[str, Any]) -> bool:
        try:
            _load(setting)
        except SiteError as error:
            cause = error.diagnostics[0].message
            self.report.needs_review("", 0, f"a setting is left out of sitegen.yaml: {cause}")
            return False
        return True

    def write(self, path: str, content: str | bytes, origin: str = "") -> None:
        """Adds a file. `origin` is the original file that it was made from. A page keeps its line ends."""
        if isinstance(content, str) and path.startswith("content/") and self._has_windows_line_ends(origin):
            content = content.replace("\r\n", "\n").replace("\n", "\r\n")
        self._add(path, content.encode(errors="replace") if isinstance(content, str) else content, origin)

    def copy(self, origin: str, path: str) -> None:
        """Adds an original file as it is."""
        self._add(path, self.source.locate(origin), origin)

    def publish(self, origin: str, name: str) -> None:
        """Adds an original file that is to be served as it is. In static/, Sass would be compiled."""
        self.copy(origin, f"{'content' if suffix_of(name) in SASS_SUFFIXES else 'static'}/{name}")

    def add_file(self, path: str, file: Path) -> None:
        """Adds a file from outside the original site as it is."""
        self._add(path, file, "")

    def read(self, path: str) -> bytes:
        content = self._files[normpath(path)]
        return self.source.peek(self.origins[normpath(path)]) if isinstance(content, Path) else content

    def has(self, path: str) -> bool:
        return normpath(path) in self._files

    def paths(self) -> list[str]:
        return sorted(self._files)

    def _has_windows_line_ends(self, origin: str) -> bool:
        data = self.source.peek(origin) if origin and self.source.is_file(origin) else b""
        return data.count(b"\r\n") * 2 > data.count(b"\n")

    def _add(self, path: str, content: bytes | Path, origin: str) -> None:
        path = normpath(path)
        as_windows = PureWindowsPath(path)
        if as_windows.anchor or ".." in as_windows.parts or "\0" in path or path == ".":
            self.report.left_out(origin or path, 0, f"'{path}' is not a place inside the new site")
            return
        earlier = self.origins.pop(path, "")
        if earlier and earlier != origin:
            self.report.left_out(earlier, 0, f"{origin or 'another file'} takes its place as {path}")
        self._files[path] = content
        if origin:
            self.origins[path] = origin

    @contextmanager
    def staged(self, destination: Path) -> Iterator[Path]:
        """Writes the site to a hidden folder, whose files move to the destination if the block succeeds.

        The block may still change the site.
        """
        created = [folder for folder in (destination, *destination.parents) if not folder.exists()]
        stage = None
        try:
            destination.mkdir(parents=True, exist_ok=True)
            stage = Path(tempfile.mkdtemp(prefix=".import-", dir=destination))
            self._write_files(stage)
            yield stage
            self._write_files(stage)
            for entry in list(stage.iterdir()):
                entry.rename(destination / entry.name)
            created = []
        except OSError as error:
            message = f"cannot write the new site: {error.strerror}"
            raise SiteError(Diagnostic("error", message, str(error.filename or destination))) from None
        finally:
            if stage:
                shutil.rmtree(stage, ignore_errors=True)
            for folder in created:
                if os.path.isdir(folder) and not os.listdir(folder):
                    folder.rmdir()

    def _write_files(self, folder: Path) -> None:
        self.read_settings()
        self.write("sitegen.yaml", _settings_text(self.settings))
        (folder / "content").mkdir(exist_ok=True)
        for path, content in self._files.items():
            if self._on_disk.get(path) is content:
                continue
            self._on_disk[path] = content
            file = folder / path
            file.parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, Path):
                shutil.copyfile(content, file)
            else:
                file.write_bytes(content)


def _load(settings: dict[str, Any]) -> Settings:
    return load_settings(to_yaml(settings).encode(errors="replace"), "sitegen.yaml", lambda warning: None, "")


def _settings_text(settings: dict[str, Any]) -> str:
    """The settings of one line first, and then each longer one after an empty line."""
    entries = [to_yaml({key: value}) for key, value in _without_defaults(settings, SITE_SETTINGS).items()]
    short = "".join(entry for entry in entries if entry.count("\n") == 1)
    return "\n".join([short, *(entry for entry in entries if entry.count("\n") > 1)]).lstrip()


def _without_defaults(settings: dict[str, Any], schema: Schema) -> dict[str, Any]:
    kept = {}
    for key, value in settings.items():
        setting = schema.get(key)
        if setting and setting.keys and isinstance(value, dict):
            value = _without_defaults(value, setting.keys)
        # The default flavor is another one once extensions are listed.
        is_default = (
            setting and value == setting.default and not (key == "flavor" and "extensions" in settings)
        )
        if not is_default and value != {}:
            kept[key] = value
    return kept
