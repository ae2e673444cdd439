"""Keeps watchdog pointed at a site's sources, and passes on what it sees."""

import errno
import logging
import os
import queue
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from watchdog import events
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver
from watchdog.observers.polling import PollingObserver

from sitegen.serve.watch.changes import SETTLED, UNSETTLED, ChangeQueue

POLL_SECONDS = 0.5
# On Windows watchdog holds each event back for its timeout, which is a second by default.
_GATHERING_SECONDS = 0.02

# Only inotify says when a writer closes a file; elsewhere a short silence has to do.
_WRITING = UNSETTLED if sys.platform == "linux" else 0.03
_FILE_WAITS: dict[type[events.FileSystemEvent], float | None] = {
    events.FileAttribEvent: None,
    events.FileClosedEvent: SETTLED,
    events.FileCreatedEvent: SETTLED,
    events.FileDeletedEvent: SETTLED,
    events.FileModifiedEvent: _WRITING,
    events.FileMovedEvent: SETTLED,
}
_FOLDER_EVENTS = (events.DirAttribEvent, events.DirCreatedEvent, events.DirDeletedEvent, events.DirMovedEvent)
_EVENTS = [*_FILE_WAITS, *_FOLDER_EVENTS, events.EventsLostEvent]
_LIMITS = {errno.ENOSPC: "fs.inotify.max_user_watches", errno.EMFILE: "fs.inotify.max_user_instances"}

# What watchdog would print is dealt with here, by watching afresh.
logging.getLogger("watchdog").addHandler(logging.NullHandler())

if sys.platform == "linux":
    from watchdog.observers.inotify_move_event_grouper import InotifyMoveEventGrouper

    # By default all events queue for half a second behind a rename's first half. Nothing here needs the pair.
    InotifyMoveEventGrouper.delay = 0.002


class _Watch(NamedTuple):
    folder: str
    recursive: bool
    inode: int


class FileWatcher(events.FileSystemEventHandler):
    """Puts watchdog's events for a site's sources in a queue.

    Any change to a folder has every watch set up anew, which is simpler and surer than following it.
    """

    def __init__(
        self, changes: ChangeQueue, is_source: Callable[[str], bool], warn: Callable[[str], None]
    ) -> None:
        self._changes = changes
        self._is_source = is_source
        self._warn = warn
        self._watches: frozenset[_Watch] = frozenset()
        self._observer: BaseObserver | None = None
        self._stale = False
        self._polling = False

    def follow(self, roots: Iterable[Path]) -> bool:
        """Brings the watches up to date. True if they had to change, and so may have missed something."""
        watches = frozenset(watch for root in roots for watch in self._watches_of(root))
        if watches == self._watches and not self._stale:
            return False
        self.close()
        self._watches, self._stale = watches, False
        try:
            self._start()
        except OSError as error:
            self.close()
            self._polling = True
            self._warn(_polling_notice(error))
            self._start()
        return True

    def close(self) -> None:
        observer, self._observer = self._observer, None
        if observer is not None:
            observer.stop()
            observer.join()

    def dispatch(self, event: events.FileSystemEvent) -> None:
        paths = [os.fsdecode(path) for path in (event.src_path, event.dest_path) if path]
        if type(event) in _FILE_WAITS:
            for path in filter(self._is_source, paths):
                self._changes.add(
                    path, _FILE_WAITS[type(event)], created=type(event) is events.FileCreatedEvent
                )
        elif any(self._is_source(path) or self._is_watched(path) for path in paths):
            self._stale = True
            self._changes.add_unknown()

    def _is_watched(self, path: str) -> bool:
        return any(watch.folder == path for watch in self._watches)

    def _watches_of(self, root: Path) -> list[_Watch]:
        """The watches for the root alone and each source folder whole, so none for the output or .git."""
        try:
            with os.scandir(root) as entries:
                return [_Watch(str(root), False, root.stat().st_ino)] + [
                    _Watch(entry.path, True, entry.inode())
                    for entry in entries
                    if entry.is_dir(follow_symlinks=False) and self._is_source(entry.path)
                ]
        except OSError:
            return []

    def _start(self) -> None:
        observer = PollingObserver(timeout=POLL_SECONDS) if self._polling else _native_observer()
        observer.start()
        self._observer = observer
        # Roots first: a folder that goes or becomes readable later is then reported by its parent.
        for watch in sorted(self._watches, key=lambda watch: watch.recursive):
            # On Windows, a folder that cannot be opened shows as watchdog's wait for its thread running out.
            with suppress(FileNotFoundError, NotADirectoryError, PermissionError, queue.Empty):
                observer.schedule(self, watch.folder, recursive=watch.recursive, event_filter=_EVENTS)


def _native_observer() -> BaseObserver:
    if sys.platform == "win32":
        from watchdog.observers.read_directory_changes import WindowsApiObserver
        from watchdog.observers.winapi import FILE_NOTIFY_CHANGE_LAST_ACCESS, WATCHDOG_FILE_NOTIFY_FLAGS

        # By default a file that is only read, as by a build, is reported as modified.
        changes = WATCHDOG_FILE_NOTIFY_FLAGS & ~FILE_NOTIFY_CHANGE_LAST_ACCESS
        return WindowsApiObserver(timeout=_GATHERING_SECONDS, notify_filter=changes)
    return Observer()


def _polling_notice(error: OSError) -> str:
    limit = _LIMITS.get(error.errno or 0) if sys.platform == "linux" else None
    cause = f"the system's limit {limit} is used up" if limit else f"file events failed ({error.strerror})"
    return f"{cause}; polling for changes instead, which is slower"
