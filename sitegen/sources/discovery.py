"""Finds a site's source files, and the signature of each."""

import os
import stat
import sys
import time
from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from sitegen.diagnostics import Diagnostic, warning
from sitegen.sources.ignoring import OUTPUT_MARKER, is_ignored
from sitegen.sources.setup import SETTINGS_FILES, SITE_FOLDERS, THEME_FOLDERS, Setup, is_within
from sitegen.sources.signatures import UNTRUSTED, signature

DEEPEST_FOLDER = 64
# Links between folders can multiply the paths to one file without ever looping.
_VISITS_A_FOLDER = 16


@dataclass(eq=False, repr=False)
class Listing:
    """What a walk over the sources found, beside the files.

    `links` are the targets of the symlinks followed.
    """

    folders: dict[str, bool] = field(default_factory=dict)  # by path: whether it is in a static/
    links: set[str] = field(default_factory=set)
    diagnostics: list[Diagnostic] = field(default_factory=list)


def discover(setup: Setup) -> tuple[Listing, dict[str, str]]:
    """Walks all the source folders. Also gives the signature of each file, by its path."""
    listing, signatures = Listing(), dict[str, str]()
    for layer in setup.layers:
        home = os.path.realpath(os.path.join(setup.root, layer))
        for name in THEME_FOLDERS if layer else SITE_FOLDERS:
            # Only the site's owner may bring in files from elsewhere, and not as templates.
            bounds = [home] if layer else [home, os.path.realpath(os.path.join(home, name))]
            confined = bool(layer) or name in ("layouts", "macros")
            walk = _Walk(setup, listing, signatures, name == "static", bounds if confined else [])
            walk.start(home, name, layer + name)
    for path in setup.plugin_reads:
        _Walk(setup, listing, signatures, True, []).start(setup.root, path, path)
    return listing, signatures | _unsaved_signatures(setup)


def rediscover(
    setup: Setup, listing: Listing, changed: Iterable[str], known: Container[str]
) -> tuple[dict[str, str], set[str]] | None:
    """The signatures of the changed files, and the `known` paths that are gone. None if it takes a walk."""
    if listing.links or listing.diagnostics or setup.plugin_reads:
        return None
    signatures, gone, now = {}, set(), time.time_ns()
    paths = {file.removeprefix(setup.root + os.sep).replace(os.sep, "/") for file in changed}
    for path in paths.difference(SETTINGS_FILES):
        file = os.path.join(setup.root, path)
        try:
            status = os.lstat(file)
        except FileNotFoundError:
            if path in listing.folders or path.rpartition("/")[0] not in listing.folders:
                return None
            gone.update([path] if path in known else [])
        except OSError:
            return None
        else:
            if not stat.S_ISREG(status.st_mode) or not (path in known or _is_new_source(listing, path)):
                return None
            signatures[path] = signature(file, status, now)
    # On a disk that ignores letter case, the old name of a renamed file is still found.
    if len({path.lower() for path in signatures}) < len(signatures):
        return None
    return signatures | _unsaved_signatures(setup), gone.difference(setup.unsaved)


def _is_new_source(listing: Listing, path: str) -> bool:
    folder, _, name = path.rpartition("/")
    return folder in listing.folders and name.isascii() and not is_ignored(name, listing.folders[folder])


def _unsaved_signatures(setup: Setup) -> dict[str, str]:
    """They are untrusted, so that the file on the disk counts again once its unsaved text is gone."""
    folders = tuple(
        f"{layer}{name}/" for layer in setup.layers for name in (THEME_FOLDERS if layer else SITE_FOLDERS)
    )
    return {path: UNTRUSTED for path in setup.unsaved if path.startswith(folders)}


class _Walk:
    """A walk from one source folder. If there are `bounds`, its symlinks must lead into one of them."""

    def __init__(
        self, setup: Setup, listing: Listing, signatures: dict[str, str], in_static: bool, bounds: list[str]
    ) -> None:
        self._setup, self._listing, self._signatures = setup, listing, signatures
        self._in_static, self._bounds = in_static, bounds
        self._outputs = (setup.output, os.path.realpath(os.path.join(setup.root, setup.settings.output)))
        self._now = time.time_ns()
        self._visits: Counter[str] = Counter()

    def start(self, home: str, name: str, path: str) -> None:
        file = os.path.join(home, name)
        if os.path.lexists(file):
            if home != os.path.join(self._setup.root, path[: -len(name)]).rstrip("/"):
                self._listing.links.add(home)
            self._visit(file, path, (home,))

    def _visit(self, file: str, path: str, above: tuple[str, ...]) -> None:
        """`file` is resolved but for its last name, and so are the folders `above` it."""
        try:
            status = os.lstat(file)
            if _is_link(status):
                status, file = os.stat(file), os.path.realpath(file)
                if not self._may_follow(file, path, above):
                    return
            if stat.S_ISDIR(status.st_mode):
                self._folder(file, path, above)
            elif stat.S_ISREG(status.st_mode):
                self._signatures[path] = signature(file, status, self._now)
        except OSError as error:
            if os.path.islink(file):
                self._skip_link(path, error.strerror)
            elif not isinstance(error, FileNotFoundError):
                self._report(path, f"cannot read this: {error.strerror}")

    def _folder(self, folder: str, path: str, above: tuple[str, ...]) -> None:
        with os.scandir(folder) as listing:
            entries = {entry.name: entry for entry in listing}
        if folder in self._outputs or (OUTPUT_MARKER in entries and _is_marked_as_output(folder, path)):
            return
        if len(above) > DEEPEST_FOLDER:
            self._report(path, f"folders are nested past the limit of {DEEPEST_FOLDER}")
            return
        self._listing.folders[path] = self._in_static
        signatures, now = self._signatures, self._now
        for name in sorted(entries):
            entry = entries[name]
            is_file = entry.is_file(follow_symlinks=False)
            if is_ignored(name, self._in_static, not is_file):
                continue
            if not name.isascii() and name.encode("utf-8", "ignore").decode() != name:
                self._report(f"{path}/{name}", "the name is not UTF-8; rename the file")
            elif is_file and (status := _status(entry)):
                signatures[f"{path}/{name}"] = signature(entry.path, status, now)
            else:
                self._visit(entry.path, f"{path}/{name}", (*above, folder))

    def _may_follow(self, target: str, path: str, above: tuple[str, ...]) -> bool:
        if self._bounds and not any(is_within(target, bound) for bound in self._bounds):
            owner = "site" if self._bounds[0] == self._setup.root else "theme"
            self._report(path, f"this link leads out of the {owner}")
            return False
        self._visits[target] += os.path.isdir(target)
        if any(is_within(folder, target) for folder in above) or self._visits[target] > _VISITS_A_FOLDER:
            self._skip_link(path, "it leads round in a circle")
            return False
        self._listing.links.add(target)
        return not (self._setup.output and is_within(target, self._setup.output))

    def _report(self, path: str, message: str) -> None:
        self._listing.diagnostics.append(Diagnostic("error", message, path))

    def _skip_link(self, path: str, cause: str | None) -> None:
        self._listing.diagnostics.append(warning("skipped-symlink", f"this link is left out: {cause}", path))


def mark_if_among_sources(setup: Setup) -> None:
    """Marks an output folder such as static/out, so that a build into another folder does not read it."""
    assert setup.output is not None
    path = setup.output.removeprefix(setup.root + os.sep).replace(os.sep, "/")
    if path.partition("/")[0] in (*SITE_FOLDERS, "themes"):
        with open(os.path.join(setup.output, OUTPUT_MARKER), "wb") as stream:
            stream.write(os.fsencode(path))


def _is_marked_as_output(folder: str, path: str) -> bool:
    with open(os.path.join(folder, OUTPUT_MARKER), "rb") as stream:
        return stream.read() == os.fsencode(path)


def _is_link(status: os.stat_result) -> bool:
    """A junction is how Windows links folders without an administrator's rights."""
    if sys.platform == "win32" and status.st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT:
        return True
    return stat.S_ISLNK(status.st_mode)


def _status(entry: os.DirEntry[str]) -> os.stat_result | None:
    try:
        return entry.stat(follow_symlinks=False)
    except OSError:
        return None
