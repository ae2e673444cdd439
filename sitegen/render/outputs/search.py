"""Builds the search index with Pagefind's binary."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Mapping
from contextlib import suppress
from tempfile import TemporaryDirectory

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.output import renaming
from sitegen.render.dependencies.fields import SEARCH_FOLDER

_ENTRY = "pagefind-entry.json"
_LOWEST_PRIORITY = 19


def search_bundle(pages: Mapping[str, str], scratch: str) -> dict[str, bytes]:
    """The bundle's files for `pages`, which gives the file of each output path."""
    with TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        # Only these pages, and none that the user keeps in the output folder.
        for key, file in pages.items():
            _copy(file, os.path.join(folder, "site", key))
        _run_pagefind(folder, None)
        bundle = os.path.join(folder, "bundle")
        files = [os.path.join(top, name) for top, _, names in os.walk(bundle) for name in names]
        return {os.path.relpath(file, bundle).replace(os.sep, "/"): _read(file) for file in sorted(files)}


def _copy(file: str, copy: str) -> None:
    # Not a hard link, which would change the output's signature.
    os.makedirs(os.path.dirname(copy), exist_ok=True)
    shutil.copyfile(file, copy)


def _remove_copy(copy: str) -> None:
    with suppress(FileNotFoundError):
        renaming.remove(copy)
    # An empty folder would give its letter case to the URL of a page that was renamed.
    with suppress(OSError):
        os.removedirs(os.path.dirname(copy))


def _run_pagefind(folder: str, cancelled: Callable[[], bool] | None) -> bool:
    """A run that can be cancelled is a preview's, and gives way to its builds."""
    from pagefind_bin import get_executable

    command = [str(get_executable()), "--site", "site", "--output-path", "bundle", "--silent"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND")}
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=pipe, stderr=subprocess.STDOUT
    ) as process:
        try:
            if cancelled and hasattr(os, "setpriority"):
                os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)
            while not (cancelled and cancelled()):
                try:
                    said = process.communicate(timeout=0.05)[0].decode(errors="replace")
                except subprocess.TimeoutExpired:
                    continue
                if process.returncode:
                    raise SiteError(
                        Diagnostic("error", f"cannot build the search index: {' '.join(said.split())}")
                    )
                return True
        finally:
            process.kill()
    return False


def _read(file: str) -> bytes:
    with open(file, "rb") as stream:
        data = stream.read()
    # Pagefind lists the languages in a different order each time.
    return json.dumps(json.loads(data), sort_keys=True).encode() if os.path.basename(file) == _ENTRY else data


class PreviewIndex:
    """Keeps a preview's bundle fresh. It may run beside a build, so it does as little as it can in Python."""

    def __init__(self) -> None:
        self._mirrored: dict[str, str] = {}
        self._indexed: Mapping[str, str] = {}

    def renew(self, output: str, pages: Mapping[str, str], cancelled: Callable[[], bool]) -> None:
        """`pages` has the digest of each output to index."""
        folder, bundle = f"{output}-search", os.path.join(output, SEARCH_FOLDER)
        if pages == self._indexed and os.path.isdir(bundle):
            return
        if not (self._mirrored and os.path.isdir(folder)):
            self._mirrored.clear()
            renaming.remove_tree(folder)
        for name in ("bundle", "old"):
            renaming.remove_tree(os.path.join(folder, name))
        # A build may move a page away meanwhile; it then asks for another index.
        with suppress(FileNotFoundError):
            if self._mirror(output, folder, pages, cancelled) and _run_pagefind(folder, cancelled):
                if os.path.isdir(bundle):
                    renaming.replace(bundle, os.path.join(folder, "old"))
                renaming.replace(os.path.join(folder, "bundle"), bundle)
                self._indexed = pages

    def _mirror(
        self, output: str, folder: str, pages: Mapping[str, str], cancelled: Callable[[], bool]
    ) -> bool:
        for key in self._mirrored.keys() - pages.keys():
            _remove_copy(os.path.join(folder, "site", key))
            del self._mirrored[key]
        for key, digest in pages.items() - self._mirrored.items():
            if cancelled():
                return False
            _copy(os.path.join(output, key), os.path.join(folder, "site", key))
            self._mirrored[key] = digest
        return True
