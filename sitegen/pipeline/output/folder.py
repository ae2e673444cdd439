"""The output folder as a destination: what is still as a build left it, and what replaces the rest."""

import os
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from sitegen.pipeline.cache.folder import CacheDir
from sitegen.pipeline.cache.store import Cache, PublishedFile
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.output import renaming
from sitegen.pipeline.output.manifest import read_manifest
from sitegen.pipeline.output.publishing import publish
from sitegen.pipeline.output.staging import Staging, has_digest
from sitegen.render.job import Content, Job
from sitegen.sources.signatures import UNTRUSTED, signature, signature_of


class OutputFolder(Destination):
    """The output of one build. New files are staged, and the folder changes only in `publish`."""

    def __init__(self, folder: str, cache_dir: CacheDir) -> None:
        self._folder, self._scratch = folder, cache_dir.scratch
        self._staging = Staging(
            cache_dir.additions,
            cache_dir.replacements,
            cache_dir.spares,
            folder if os.path.isdir(folder) else None,
        )
        self._published: dict[str, PublishedFile] = {}  # as the cache has them
        self._intact: dict[str, PublishedFile] = {}  # as they are now, without those that were modified
        self._listed: set[str] | None = None
        self.staged: dict[str, str] = {}  # the staged file of each new output

    def verify(self, cache: Cache) -> None:
        """Finds the outputs that have been deleted or modified since the last build."""
        self._published, self._listed, now = cache.outputs(), read_manifest(self._folder), time.time_ns()
        for key, published in self._published.items():
            file = f"{self._folder}/{key}"
            try:
                current = signature(file, os.lstat(file), now)
            except (OSError, ValueError):
                continue
            if current == published.signature != UNTRUSTED:
                self._intact[key] = published
            elif has_digest(file, published.digest):
                self._intact[key] = PublishedFile(published.digest, current)

    @property
    def is_as_published(self) -> bool:
        return self._listed == self._intact.keys() and len(self._intact) == len(self._published)

    def keep(self, cache: Cache) -> list[str]:
        """Ends a build with nothing to do, and gives the outputs."""
        cache.save_outputs({key: file for key, file in self._intact.items() if file != self._published[key]})
        return sorted(self._intact)

    @contextmanager
    def staging(self) -> Iterator[None]:
        """Provides the folders that a build works in, and clears them away."""
        folders = (self._staging.additions, self._staging.replacements, self._scratch)
        for folder in folders:
            renaming.remove_tree(folder)
            os.mkdir(folder)
        os.makedirs(self._staging.spares, exist_ok=True)
        try:
            yield
        finally:
            for folder in folders:
                shutil.rmtree(folder, ignore_errors=True)

    def put(self, job: Job, content: Content, digest: str) -> str | None:
        """The staged file, or None if the folder already has these bytes."""
        if isinstance(content, bytes):
            return self._staging.put(job.key, content)
        return self._staging.put_copy(job.key, content)

    def note(self, job: Job, digest: str, receipt: str | None) -> None:
        self._intact.pop(job.key, None)
        if receipt:
            self.staged[job.key] = receipt

    def has(self, job: Job, digest: str) -> bool:
        intact = self._intact.get(job.key)
        if intact and intact.digest == digest:
            return True
        self._intact.pop(job.key, None)
        if has_digest(f"{self._folder}/{job.key}", digest):
            return True
        if restored := self._staging.restore(job.key, digest):
            self.staged[job.key] = restored
        return job.key in self.staged

    def file(self, job: Job) -> str:
        return self.staged.get(job.key) or f"{self._folder}/{job.key}"

    def publish(self, outputs: Mapping[str, str], cache: Cache) -> list[str]:
        """Makes the folder hold these outputs, which are given with their digests.

        Returns those that it removed.
        """
        removed = publish(
            self._folder, self._staging.additions, self.staged, set(outputs), self._owned(), self._listed
        )
        files = {
            key: self._intact.get(key) or PublishedFile(digest, signature_of(f"{self._folder}/{key}"))
            for key, digest in outputs.items()
        }
        gone = self._published.keys() - outputs.keys()
        cache.save_outputs(
            {key: file for key, file in files.items() if file != self._published.get(key)}, gone
        )
        for key in gone:
            self._staging.drop_spare(key)
        return removed

    def _owned(self) -> set[str]:
        """What earlier builds wrote.

        If the manifest is lost, that is what still has the bytes that we gave it.
        """
        if self._listed is not None:
            return self._listed
        return {
            key for key, file in self._published.items() if has_digest(f"{self._folder}/{key}", file.digest)
        }

    def __getstate__(self) -> dict[str, Any]:
        """A spawned worker only stages."""
        return {"_staging": self._staging}
