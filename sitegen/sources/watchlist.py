"""Which files on the disk a build may read, for a watcher to follow."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from sitegen.config.themes import THEME_FILE
from sitegen.sources.ignoring import is_ignored
from sitegen.sources.setup import SETTINGS_FILES, SITE_FOLDERS, THEME_FOLDERS, Setup, is_within


class Watchlist(NamedTuple):
    """The places that hold a site's sources. `extras` are files and folders that are read whole."""

    root: str
    output: str | None = None
    themes: tuple[str, ...] = ()
    extras: tuple[str, ...] = ()

    @classmethod
    def of(cls, setup: Setup, others: Iterable[str]) -> "Watchlist":
        """`others` are what jobs read outside the source folders, and the targets of symlinks."""
        root = setup.root
        themes = tuple(os.path.realpath(os.path.join(root, layer)) for layer in setup.layers[1:])
        files = (os.path.normpath(os.path.join(root, path)) for path in (*setup.plugin_reads, *others))
        history = setup.checkout.state_files if setup.checkout else ()
        code = (file for plugin in setup.plugins for file in plugin.code if is_within(file, root))
        return cls(root, setup.output, themes, tuple(sorted({*files, *code, *history}.difference(themes))))

    def folders(self) -> list[Path]:
        places = (
            place if os.path.isdir(place) else os.path.dirname(place) for place in self.themes + self.extras
        )
        outside = sorted({place for place in places if not is_within(place, self.root)})
        return [Path(folder) for folder in (self.root, *outside)]

    def is_source(self, path: str) -> bool:
        """Also true of a folder that leads to sources, and of a path that is gone."""
        if self.output and is_within(path, self.output):
            return False
        tops: list[tuple[str, tuple[str, ...]]] = [
            (self.root, (*SITE_FOLDERS, *SETTINGS_FILES, "themes", "plugins"))
        ]
        tops += [(theme, (*THEME_FOLDERS, THEME_FILE)) for theme in self.themes]
        for top, wanted in tops:
            names = _names_below(top, path)
            if names is not None and (not names or names[0] in wanted):
                return _none_ignored(names, path)
        for extra in self.extras:
            if (names := _names_below(extra, path)) is not None:
                return _none_ignored(names, path)
        return any(is_within(extra, path) for extra in self.extras)


def _names_below(top: str, path: str) -> list[str] | None:
    return [name for name in path[len(top) :].split(os.sep) if name] if is_within(path, top) else None


def _none_ignored(names: list[str], path: str) -> bool:
    for depth, name in enumerate(names, 1):
        if is_ignored(name, "static" in names, depth < len(names) or os.path.isdir(path)):
            return False
    return True
