"""Moves staged files into the output folder, and removes the stale ones, without harm to any other."""

import errno
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache

from sitegen.content.files.names import loose
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.output import renaming
from sitegen.pipeline.output.manifest import manifest_bytes
from sitegen.sources.ignoring import MANIFEST

_IN_TRANSIT = ".sitegen-moving"
_OBSTACLES_SHOWN = 5


def publish(
    output: str,
    staging: str,
    staged: Mapping[str, str],
    files: set[str],
    owned: set[str],
    listed: set[str] | None,
) -> list[str]:
    """Makes the output hold `files`, and returns those that it removed.

    `staged` has the file of each new output; those in `staging` have the paths that they will have.
    `owned` are the files that earlier builds wrote, and `listed` those that the manifest has now.
    Each step leaves whole files and a manifest that covers them, wherever the process is killed.
    """
    stale = owned - files
    if os.path.isdir(output) and os.listdir(output):
        _refuse_to_overwrite(output, staged, owned)
    os.makedirs(output, exist_ok=True)
    if listed != (everything := owned | files):
        _write_manifest(output, staging, everything)
    respelt = _respell(output, stale, files)
    removed = sorted([*respelt, *_remove(output, stale - respelt)])
    _move_all(staging, output, output)
    for key, file in staged.items():
        if not file.startswith(f"{staging}/"):
            _move_file(file, os.path.join(output, *key.split("/")), output)
    if stale:
        _write_manifest(output, staging, files)
    _remove_partial_copy(output)
    return removed


def _refuse_to_overwrite(output: str, staged: Collection[str], owned: set[str]) -> None:
    obstacles = sorted(set(_obstacles(output, staged, owned)))
    if not obstacles:
        return
    shown, more = obstacles[:_OBSTACLES_SHOWN], len(obstacles) - _OBSTACLES_SHOWN
    notes = [f"also {name}" for name in shown[1:]] + [f"and {more:,} more"] * (more > 0)
    message = "this is in the way of the site's output, and no build of sitegen wrote it"
    hint = "move it, empty the output folder, or build into another one with -o"
    raise SiteError(
        Diagnostic(
            "error", message, os.path.join(output, *shown[0].split("/")), hint=hint, notes=tuple(notes)
        )
    )


def _obstacles(output: str, staged: Collection[str], owned: set[str]) -> Iterator[str]:
    checked = {""}
    by_case = cache(lambda: {loose(name): name for name in owned})
    for key in staged:
        file, folder = f"{output}/{key}", key
        if os.path.isdir(file) and not os.path.islink(file):
            inside = (f"{top}/{name}"[len(output) + 1 :] for top, _, names in os.walk(file) for name in names)
            yield from (name for name in inside if name.replace(os.sep, "/") not in owned)
        elif (
            key not in owned
            and os.path.lexists(file)
            and not _is_same(output, key, by_case().get(loose(key)))
        ):
            yield key
        while (folder := folder.rpartition("/")[0]) not in checked:
            checked.add(folder)
            path = f"{output}/{folder}"
            if (os.path.islink(path) or os.path.isfile(path)) and folder not in owned:
                yield folder


def _is_same(output: str, key: str, other: str | None) -> bool:
    """Whether two names are one file, as they are where letter case does not count."""
    with suppress(OSError):
        return other is not None and os.path.samefile(f"{output}/{key}", f"{output}/{other}")
    return False


def _respell(output: str, stale: set[str], files: set[str]) -> set[str]:
    """Gives files and folders their new letter case, on a disk that takes the old name for the new.

    Returns the stale names that are now those of current files.
    """
    if not stale:
        return set()
    current = {loose(name): name for name in _with_folders(files)}
    respelt = set()
    for old in sorted(_with_folders(stale)):
        new = current.get(loose(old), old)
        if new != old and _is_same(output, old, new) and not _is_behind_a_link(f"{output}/{old}"):
            renaming.change_case(f"{output}/{old}", f"{output}/{new}")
            respelt.add(old)
    return respelt & stale


def _with_folders(names: set[str]) -> set[str]:
    found = set(names)
    for name in names:
        while (name := name.rpartition("/")[0]) and name not in found:
            found.add(name)
    return found


def _is_behind_a_link(file: str) -> bool:
    folder = os.path.normpath(os.path.dirname(file))
    return loose(os.path.realpath(folder)) != loose(folder)


def _remove(output: str, stale: set[str]) -> list[str]:
    removed = []
    for key in sorted(stale):
        folder = os.path.dirname(os.path.join(output, *key.split("/")))
        file = f"{output}/{key}"
        if _is_behind_a_link(file):
            continue
        if os.path.isfile(file) or os.path.islink(file):
            renaming.remove(file)
            removed.append(key)
        while folder != output:
            try:
                os.rmdir(folder)
            except FileNotFoundError:
                pass
            except OSError:
                break
            folder = os.path.dirname(folder)
    return removed


def _move_all(source: str, target: str, output: str) -> None:
    """A folder that the output lacks moves as one."""
    with os.scandir(source) as listing:
        entries = list(listing)
    for entry in entries:
        destination = os.path.join(target, entry.name)
        if not entry.is_dir():
            _remove_empty_folders(destination)
            _move_file(entry.path, destination, output)
        elif os.path.isdir(destination) or not _renamed(entry.path, destination):
            os.makedirs(destination, exist_ok=True)
            _move_all(entry.path, destination, output)


def _remove_empty_folders(top: str) -> None:
    if os.path.isdir(top) and not os.path.islink(top):
        for folder, _, _ in os.walk(top, topdown=False):
            os.rmdir(folder)


def _move_file(source: str, destination: str, output: str) -> None:
    if not _renamed(source, destination):
        from shutil import copyfile

        try:
            renaming.replace(copyfile(source, os.path.join(output, _IN_TRANSIT)), destination)
        except OSError as error:
            raise OSError(error.errno, error.strerror, destination) from None
        finally:
            _remove_partial_copy(output)


def _remove_partial_copy(output: str) -> None:
    with suppress(FileNotFoundError):
        renaming.remove(os.path.join(output, _IN_TRANSIT))


def _renamed(source: str, destination: str) -> bool:
    """False where the two are on different file systems."""
    try:
        renaming.replace(source, destination)
    except OSError as error:
        if error.errno == errno.EXDEV:
            return False
        raise OSError(error.errno, error.strerror, destination) from None
    return True


def _write_manifest(output: str, staging: str, files: Iterable[str]) -> None:
    file = os.path.join(staging, MANIFEST)
    with open(file, "wb") as stream:
        stream.write(manifest_bytes(files))
    _move_file(file, os.path.join(output, MANIFEST), output)
