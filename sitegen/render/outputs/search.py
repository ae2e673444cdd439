"""The jobs that make the search index and publish its files."""

import json
import os
from collections.abc import Iterator
from io import BytesIO
from tempfile import TemporaryDirectory

from sitegen.patterns import lazy_pattern
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.fields import SEARCH_FOLDER
from sitegen.render.job import Job, Product
from sitegen.sources.hashing import digest_of

_ENTRY = "pagefind-entry.json"
# Pagefind takes these for inline elements, and joins their words to those of their neighbours.
_UNSPACED_TAG = lazy_pattern(rb"</?(?:th|caption|dt|dd|figcaption|summary|pre)\b[^<>]*+>")
_HTML_TAG = lazy_pattern(rb"(?i)<html[\s>]")


def make_search_index(context: JobContext, job: Job) -> Product:
    """Pagefind's files in one archive. Their names are known only now, so each is requested."""
    from zipfile import ZipFile, ZipInfo

    from sitegen.render.assets.pagefind import run_pagefind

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
        run_pagefind(folder, context.runtime)
        for name, data in _files_in(os.path.join(folder, "bundle")):
            bundle.writestr(ZipInfo(name), data)
            context.requests.append(Job(f"{SEARCH_FOLDER}/{name}", "search file", name, digest_of(data)))
            context.runtime.checkpoint()
    return Product(archive.getvalue())


def make_search_file(context: JobContext, job: Job) -> bytes:
    return context.read(queries.search_file, job.subject, job.detail)


def _copy(file: str, copy: str) -> None:
    """Copies a page for Pagefind to read."""
    os.makedirs(os.path.dirname(copy), exist_ok=True)
    with open(file, "rb") as page, open(copy, "wb") as spaced:
        html = page.read()
        # HTML may leave this tag out, but Pagefind reads only what is inside it.
        spaced.write(b"" if _HTML_TAG.search(html) else b"<html>")
        spaced.write(_UNSPACED_TAG.sub(rb" \g<0> ", html))


def _files_in(folder: str) -> Iterator[tuple[str, bytes]]:
    files = (os.path.join(top, name) for top, _, names in os.walk(folder) for name in names)
    for file in sorted(files):
        with open(file, "rb") as stream:
            data = stream.read()
        if os.path.basename(file) == _ENTRY:  # Pagefind lists the languages in a different order each time.
            data = json.dumps(json.loads(data), sort_keys=True).encode()
        yield os.path.relpath(file, folder).replace(os.sep, "/"), data
