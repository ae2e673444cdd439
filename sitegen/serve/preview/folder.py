"""Where a preview keeps its outputs."""

import os
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from sitegen.pipeline.destination import Destination
from sitegen.pipeline.output import renaming
from sitegen.pipeline.output.staging import has_digest
from sitegen.render.job import Content, Job
from sitegen.sources.hashing import digest_of


class Output(NamedTuple):
    """An output that can be served: its path in the site, the file that holds it, and its digest."""

    key: str
    file: Path
    digest: str


class PreviewFolder(Destination):
    """The last good version of each output. A copied file is served from its source.

    Files are named by a digest of their paths, so that no name can be in the way of another.
    `source_of` gives the file of a source, and `may_replace` says whether an output may replace the last.
    """

    def __init__(
        self, folder: str, source_of: Callable[[str], str], may_replace: Callable[[Job], bool]
    ) -> None:
        os.makedirs(folder, exist_ok=True)
        self._folder, self._source_of, self._may_replace = folder, source_of, may_replace
        self._known: dict[str, tuple[str, str]] = {}  # the file and the digest, by key
        self._has_removed_leftovers = False
        self.written: set[str] = set()

    def output(self, key: str) -> Output | None:
        known = self._known.get(key)
        return Output(key, Path(known[0]), known[1]) if known else None

    def put(self, job: Job, content: Content, digest: str) -> None:
        if self._may_replace(job) and not self.has(job, digest):
            assert isinstance(content, bytes)
            file = self._own_file(job.key)
            with open(f"{file}.new", "wb") as stream:
                stream.write(content)
            renaming.replace(f"{file}.new", file)
            self._keep(job.key, file, digest)

    def has(self, job: Job, digest: str) -> bool:
        file = self._source_of(job.subject) if job.kind == "copy" else self._own_file(job.key)
        known = self._known.get(job.key)
        if known == (file, digest):
            return os.path.exists(file) or job.kind == "copy"
        # A file that this process has not written may be from an earlier one.
        if job.kind == "copy" or (known is None and has_digest(file, digest)):
            self._keep(job.key, file, digest)
            return True
        return False

    def file(self, job: Job) -> str:
        return self._known[job.key][0]

    def keep_only(self, keys: Collection[str]) -> list[str]:
        """Removes every other output, and gives their keys."""
        gone = sorted(key for key in self._known if key not in keys)
        files = {self._own_file(key) for key in gone}
        for key in gone:
            del self._known[key]
        if not self._has_removed_leftovers:
            files = {entry.path for entry in os.scandir(self._folder)} - {
                file for file, _ in self._known.values()
            }
            self._has_removed_leftovers = True
        for file in files:
            with suppress(FileNotFoundError):
                (renaming.remove_tree if os.path.isdir(file) else renaming.remove)(file)
        return gone

    def _keep(self, key: str, file: str, digest: str) -> None:
        self._known[key] = (file, digest)
        self.written.add(key)

    def _own_file(self, key: str) -> str:
        return os.path.join(self._folder, digest_of(key.encode()))
