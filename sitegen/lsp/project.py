"""One site or theme that has a file open: its pipeline, with the editor's text laid over its sources."""

import os
import pkgutil
from collections.abc import Mapping
from dataclasses import replace

from markdown import extensions

from engine.host.analysis import Outline
from sitegen.authoring.checks.lookup import SiteLookup
from sitegen.authoring.checks.one_file import FileCheck
from sitegen.authoring.inspecting import setup_of
from sitegen.config.options import Options
from sitegen.config.themes import THEME_FILE
from sitegen.pipeline.cache.database import Database
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.pipeline import Pipeline
from sitegen.sources.setup import SETTINGS_FILES, SITE_FOLDERS, THEME_FOLDERS, Setup, is_within


class Project:
    """A site's pipeline, in memory. Making one raises SiteError if the settings cannot be used.

    `outlines` has each template as it was when it last parsed. Unless `is_complete`, the site has
    plugins or Markdown extensions that are not loaded.
    """

    def __init__(self, root: str, options: Options) -> None:
        written = setup_of(root, options)
        self.setup = written if options.trusted else _with_bundled_extensions_only(written)
        self.is_complete = self.setup is written and len(written.plugins) == len(written.settings.plugins)
        self.pipeline = Pipeline(Cache(Database.in_memory()), options)
        self.outlines: dict[str, Outline] = {}
        self._changed: set[str] | None = None  # None has the next scan look at every file.
        self._lookup: SiteLookup | None = None
        self._checks: dict[str, FileCheck] = {}
        self._stamps = self._stamps_of_setup()
        self._folders = {
            layer + name: self.file_of(layer + name)
            for layer in self.setup.layers
            for name in (THEME_FOLDERS if layer else SITE_FOLDERS)
        }

    def path_of(self, file: str) -> str | None:
        """A file's path in the site, or None if it is not among the sources."""
        for path, folder in self._folders.items():
            if is_within(file, folder):
                return path + file[len(folder) :].replace(os.sep, "/")
        return None

    def file_of(self, path: str) -> str:
        return os.path.realpath(os.path.join(self.setup.root, path))

    def note_change(self, file: str) -> bool:
        """Learns that a file has changed on the disk, and says whether it is a source."""
        path = self.path_of(file)
        if path and self._changed is not None:
            self._changed.add(os.path.join(self.setup.root, path))
        return bool(path)

    def rescan_all(self) -> None:
        """Learns that any source may have changed."""
        self._changed = None

    def is_outdated(self) -> bool:
        """Whether the settings, a theme's or a plugin's code have changed, which takes a new project."""
        return self._stamps != self._stamps_of_setup()

    def _stamps_of_setup(self) -> list[tuple[int, int] | None]:
        files = [*SETTINGS_FILES, *(layer + THEME_FILE for layer in self.setup.layers)]
        files += (file for plugin in self.setup.plugins for file in plugin.code)
        return [_stamp(os.path.join(self.setup.root, file)) for file in files]

    def last_check(self, path: str) -> FileCheck | None:
        """The check of a file as of the last scan, if there is one."""
        return self._checks.get(path)

    def check(self, path: str, unsaved: Mapping[str, bytes]) -> FileCheck:
        """The check of a file, in the site as it is now. `unsaved` has the editor's text, by path."""
        if self._changed is None or self._changed or unsaved != self.setup.unsaved:
            self.setup = replace(self.setup, unsaved=unsaved)
            changed, self._changed = self._changed, None
            self._checks = {}
            self.pipeline.scan(self.setup, Destination(), changed)
            self._changed = set()
        if self._lookup is None or self._lookup.index is not self.pipeline.index:
            self._lookup = SiteLookup(self.pipeline)
        if path not in self._checks:
            check = FileCheck(self.pipeline, self._lookup, path, self.outlines, self.is_complete)
            self.outlines.update(check.templates.outlines)
            self._checks[path] = check
        return self._checks[path]


def _stamp(file: str) -> tuple[int, int] | None:
    try:
        status = os.stat(file)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _with_bundled_extensions_only(setup: Setup) -> Setup:
    """The setup without other Markdown extensions, to load which would run code that the folder names."""
    markdown = setup.settings.markdown
    bundled = {module.name for module in pkgutil.iter_modules(extensions.__path__)}
    kept = tuple(
        name for name in markdown.extensions if name.removeprefix(f"{extensions.__name__}.") in bundled
    )
    if kept == markdown.extensions:
        return setup
    return replace(setup, settings=replace(setup.settings, markdown=replace(markdown, extensions=kept)))
