"""Renews the search index in the background, once the browser has had its reload."""

import threading
from collections.abc import Callable
from typing import Self

from sitegen.diagnostics import SiteError

IDLE_SECONDS = 0.3

Cancelled = Callable[[], bool]


class Indexer:
    def __init__(
        self, index: Callable[[Cancelled], None], is_outdated: Cancelled, warn: Callable[[str], None]
    ) -> None:
        self._index = index
        self._is_outdated = is_outdated
        self._warn = warn
        self._wanted = threading.Event()
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._run, name="search index", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stopped.set()
        self._wanted.set()
        self._thread.join()

    def request(self) -> None:
        """Asks for a new index, and gives up the one being made."""
        self._wanted.set()

    def _run(self) -> None:
        while not self._stopped.is_set():
            self._wanted.wait()
            self._wanted.clear()
            if self._stopped.wait(IDLE_SECONDS) or self._cancelled():
                continue
            failure = ""
            try:
                self._index(self._cancelled)
            except (SiteError, OSError) as error:
                failure = str(error).removeprefix("error: ")
            if not self._cancelled() and failure:
                self._warn(f"search is out of date: {failure}")

    def _cancelled(self) -> bool:
        # An outdated index is asked for again, because the coming build may have nothing to report.
        if self._is_outdated():
            self._wanted.set()
        return self._wanted.is_set()
