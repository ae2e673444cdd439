"""Builds the search index with Pagefind's binary."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Collection, Mapping
from tempfile import TemporaryDirectory

from sitegen.build.staging import Staging
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.render.fields import SEARCH_FOLDER

_ENTRY = "pagefind-entry.json"


def search_bundle(
    pages: Mapping[str, str], scratch: str, cancelled: Callable[[], bool] = bool
) -> dict[str, bytes] | None:
    """The bundle's files for `pages`, which gives the file of each output path. None if cancelled."""
    with TemporaryDirectory(dir=scratch) as folder:
        # Only these pages, and none that the user keeps in the output folder.
        for key, file in pages.items():
            if cancelled():
                return None
            _mirror(file, os.path.join(folder, "site", key))
        if not _run_pagefind(folder, cancelled):
            return None
        bundle = os.path.join(folder, "bundle")
        files = [os.path.join(top, name) for top, _, names in os.walk(bundle) for name in names]
        return {os.path.relpath(file, bundle).replace(os.sep, "/"): _read(file) for file in sorted(files)}


def _mirror(file: str, copy: str) -> None:
    # Not a hard link, which would change the output's signature.
    os.makedirs(os.path.dirname(copy), exist_ok=True)
    shutil.copyfile(file, copy)


def _run_pagefind(folder: str, cancelled: Callable[[], bool]) -> bool:
    from pagefind_bin import get_executable

    command = [str(get_executable()), "--site", "site", "--output-path", "bundle", "--silent"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND")}
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=pipe, stderr=subprocess.STDOUT
    ) as process:
        try:
            while not cancelled():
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


def index_preview(output: str, pages: Collection[str], cancelled: Callable[[], bool]) -> bool:
    """Replaces the bundle in a preview's folder. False if it was cancelled, or a build moved a page away."""
    scratch, bundle = os.path.dirname(output), os.path.join(output, SEARCH_FOLDER)
    try:
        files = search_bundle({key: os.path.join(output, key) for key in pages}, scratch, cancelled)
        if files is None:
            return False
        with TemporaryDirectory(dir=scratch) as folder:
            staging = Staging(os.path.join(folder, "new"), "", "")
            for name, data in files.items():
                staging.put(name, data)
            if os.path.isdir(bundle):
                os.rename(bundle, os.path.join(folder, "old"))
            os.rename(staging.folder, bundle)
    except FileNotFoundError:
        return False
    return True
