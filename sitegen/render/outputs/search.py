"""The jobs that make the search index, with Pagefind's binary, and publish its files."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from io import BytesIO
from tempfile import TemporaryDirectory
from zipfile import ZipFile, ZipInfo

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.fields import SEARCH_FOLDER
from sitegen.render.job import Job, Product
from sitegen.render.runtime import Runtime
from sitegen.sources.hashing import digest_of

_ENTRY = "pagefind-entry.json"
_SECONDS_BETWEEN_CHECKPOINTS = 0.005
_LOWEST_PRIORITY = 19


def make_search_index(context: JobContext, job: Job) -> Product:
    """Pagefind's files in one archive. Their names are known only now, so each is requested."""
    pages, archive = context.read(queries.searchable_files), BytesIO()
    if not pages:
        return Product()
    with (
        TemporaryDirectory(dir=context.runtime.scratch, ignore_cleanup_errors=True) as folder,
        ZipFile(archive, "w") as bundle,
    ):
        # Only these pages, and none that the user keeps in the output folder.
        for key, file in pages.items():
            _copy(file, os.path.join(folder, "site", key))
            context.runtime.checkpoint()
        _run_pagefind(folder, context.runtime)
        for name, data in _files_in(os.path.join(folder, "bundle")):
            bundle.writestr(ZipInfo(name), data)
            context.requests.append(Job(f"{SEARCH_FOLDER}/{name}", "search file", name, digest_of(data)))
            context.runtime.checkpoint()
    return Product(archive.getvalue())


def make_search_file(context: JobContext, job: Job) -> bytes:
    return context.read(queries.search_file, job.subject, job.detail)


def _copy(file: str, copy: str) -> None:
    # Not a hard link, which would change the output's signature.
    os.makedirs(os.path.dirname(copy), exist_ok=True)
    shutil.copyfile(file, copy)


def _run_pagefind(folder: str, runtime: Runtime) -> None:
    from pagefind_bin import get_executable

    command = [str(get_executable()), "--site", "site", "--output-path", "bundle", "--silent"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND")}
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        try:
            if runtime.is_background and hasattr(os, "setpriority"):
                os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)
            said = _output_of(process, runtime.checkpoint)
        finally:
            process.kill()
    if process.returncode:
        raise SiteError(Diagnostic("error", f"cannot build the search index: {' '.join(said.split())}"))


def _output_of(process: "subprocess.Popen[bytes]", checkpoint: Callable[[], None]) -> str:
    while True:
        try:
            return process.communicate(timeout=_SECONDS_BETWEEN_CHECKPOINTS)[0].decode(errors="replace")
        except subprocess.TimeoutExpired:
            checkpoint()


def _files_in(folder: str) -> Iterator[tuple[str, bytes]]:
    files = (os.path.join(top, name) for top, _, names in os.walk(folder) for name in names)
    for file in sorted(files):
        with open(file, "rb") as stream:
            data = stream.read()
        if os.path.basename(file) == _ENTRY:  # Pagefind lists the languages in a different order each time.
            data = json.dumps(json.loads(data), sort_keys=True).encode()
        yield os.path.relpath(file, folder).replace(os.sep, "/"), data
