"""Asks git when each file in content/ was last committed."""

import os
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from sitegen.sources.hashing import version_on_disk

# Every commit, checkout and deepening of a clone changes one of these.
_STATE_FILES = ("shallow", "HEAD", "refs/heads", "reftable")
# A hook has these set for the folder that it starts in, which need not be the site's.
_HOOK_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
# The user's own configuration must not change what is printed. -M100% finds only moves with no edit, for
# which git need not read any file, and -c lists the files that a merge itself changed.
_LOG = (
    *("-c", "log.follow=false", "-c", "diff.relative=false"),
    *("log", "--no-show-signature", "--no-color", "--root", "--date-order"),
    *("-z", "--format=/%at %P", "--name-status", "-M100%", "-c"),
)
_MOVED = "R100"


class GitError(Exception):
    """Git cannot be run, or has refused. The message says why."""


class Checkout(NamedTuple):
    """The state of the repository that holds a folder. The same state always has the same history."""

    folder: str
    prefix: str  # the folder's path in the repository
    commit: str  # "" before the first one
    boundary: object  # where a shallow clone's history ends; None if it is whole
    state_files: tuple[str, ...]

    @property
    def is_shallow(self) -> bool:
        return self.boundary is not None


def find_checkout(folder: str) -> Checkout:
    """Reads no history, so that a build with nothing to do stays quick."""
    paths = (word for name in _STATE_FILES for word in ("--git-path", name))
    printed = _git(folder, "rev-parse", "--show-prefix", *paths, "--revs-only", "HEAD")
    prefix, *lines = printed.split("\n")
    files = tuple(os.path.realpath(os.path.join(folder, line)) for line in lines[: len(_STATE_FILES)])
    boundary = version_on_disk(files[0]) if os.path.exists(files[0]) else None
    return Checkout(folder, prefix, lines[len(_STATE_FILES)], boundary, files)


def commit_times(checkout: Checkout) -> dict[str, int]:
    """When each file was last changed, in seconds since 1970, by its composed path in the folder.

    A move is no change. A file has no time if a shallow clone ends before its last change.
    """
    if not checkout.commit:
        return {}
    log = _git(checkout.folder, *_LOG, checkout.commit, "--", ".")
    times: dict[str, int] = {}
    # The present name of a file that had another further back; None where a name was another file's.
    present: dict[str, str | None] = {}
    for commit in _commits(log):
        if checkout.is_shallow and not commit.has_parent:
            continue  # It seems to add every file.
        for path in commit.changed:
            if name := present.get(path, path):
                times.setdefault(name, commit.time)
        earlier = {old: present.get(new, new) for old, new in commit.moved}
        present.update({new: None for _, new in commit.moved} | earlier)
    return {normalize("NFC", path.removeprefix(checkout.prefix)): time for path, time in times.items()}


class _Commit(NamedTuple):
    """A commit's time by its author, the paths that it changed, and the old and new path of each move."""

    time: int
    has_parent: bool
    changed: list[str]
    moved: list[tuple[str, str]]


def _commits(log: str) -> Iterator[_Commit]:
    """Reads the log, in which a header is followed by a status and the paths of each change."""
    for entry in f"\0{log}".split("\0/")[1:]:  # No path starts with a slash.
        header, _, changes = entry.partition("\0")
        time, *parents = header.split()
        commit = _Commit(int(time), bool(parents), [], [])
        words = filter(None, changes.lstrip("\n").split("\0"))
        for status in words:
            if status == _MOVED:
                commit.moved.append((next(words), next(words)))
            elif (path := next(words)) and status != "D":
                commit.changed.append(path)
        yield commit


def _git(folder: str, *arguments: str) -> str:
    import subprocess

    environment = {name: value for name, value in os.environ.items() if name not in _HOOK_VARIABLES}
    try:
        done = subprocess.run(
            ["git", "-C", folder, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=environment | {"LC_ALL": "C"},
            check=False,
        )
    except FileNotFoundError:
        raise GitError("git is not installed") from None
    except OSError as error:
        raise GitError(f"git cannot be run: {error.strerror}") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().partition("\n")[0].removeprefix("fatal: ")
        is_outside = said.startswith("not a git repository")
        raise GitError("content/ is not in a git repository" if is_outside else f"git says: {said}")
    return os.fsdecode(done.stdout)
