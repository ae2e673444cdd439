"""Hashes the sources whose signatures changed, and parses those whose bytes did."""

import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sitegen.config.options import Progress
from sitegen.config.settings import Settings
from sitegen.content.encodings.decoding import decode, read_bytes
from sitegen.content.opening import open_source
from sitegen.content.suffixes import (
    HTML_SUFFIXES,
    MARKDOWN_SUFFIXES,
    SASS_SUFFIXES,
    TEMPLATE_SUFFIXES,
    suffix_of,
)
from sitegen.content.values import dump_values
from sitegen.diagnostics import Diagnostic, SiteError, Warn
from sitegen.pipeline.cache.database import seal
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.runs import in_runs
from sitegen.pipeline.workers import Pool
from sitegen.sources.setup import Setup
from sitegen.sources.signatures import UNTRUSTED
from sitegen.sources.tree import digest_of, digest_of_file

# Loading a file is this share of the work of rendering a page.
_EFFORT = 0.25
_OPENS_FRONT_MATTER = re.compile(rb"[\s\0\x80-\xff]*[-+{]")
_INCLUDED_SUFFIXES = (*HTML_SUFFIXES, ".txt", ".svg", ".css", ".js", ".xml", ".json", ".inc")
BROKEN = "!"


class Sources(NamedTuple):
    signatures: dict[str, str]
    digests: dict[str, str]


class Changes(NamedTuple):
    """`edited` files have other bytes. `reshaped`: the set of files, or a parsed record, is not as it was."""

    sources: Sources
    edited: set[str]
    reshaped: bool
    needs_saving: bool


class Loaded(NamedTuple):
    """`parsed` is the sealed record and diagnostics; None where the bytes were already known."""

    path: str
    digest: str
    parsed: tuple[bytes | None, bytes | None] | None


class _Fetched(NamedTuple):
    role: str = ""
    data: bytes = b""
    digest: str = ""
    problems: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True)
class Reader:
    """Reads one batch of files, in any process."""

    root: str
    settings: Settings
    layers: tuple[str, ...]
    page_suffixes: tuple[str, ...]

    @classmethod
    def of(cls, setup: Setup) -> "Reader":
        formats = (suffix for plugin in setup.plugins for suffix in plugin.formats)
        return cls(
            setup.root, setup.settings, setup.layers, (*MARKDOWN_SUFFIXES, *TEMPLATE_SUFFIXES, *formats)
        )

    @property
    def key(self) -> str:
        """All that a record depends on, beside its file."""
        settings = self.settings
        return repr(
            (
                settings.timezone,
                settings.language,
                settings.taxonomies,
                settings.limits,
                settings.encoding,
                self.page_suffixes,
            )
        )

    def __call__(self, tasks: Sequence[tuple[str, str]]) -> list[Loaded]:
        fetched = in_runs((self._fetch(path) for path, _ in tasks), lambda file: len(file.data))
        return [self._load(path, known, file) for (path, known), file in zip(tasks, fetched, strict=True)]

    def _fetch(self, path: str) -> _Fetched:
        file = os.path.join(self.root, path)
        try:
            role = self._role(path, file)
            data = read_bytes(file, path, self.settings.limits) if role else b""
            return _Fetched(role, data, digest_of(data) if role else digest_of_file(file))
        except OSError as error:
            return _Fetched(problems=(Diagnostic("error", f"cannot read the file: {error.strerror}", path),))
        except SiteError as error:
            return _Fetched(problems=error.diagnostics)

    def _load(self, path: str, known: str, file: _Fetched) -> Loaded:
        diagnostics, record = list(file.problems), BROKEN
        if not diagnostics:
            if file.digest == known:
                return Loaded(path, known, None)
            try:
                record = self._parse(file.role, file.data, path, diagnostics.append)
            except SiteError as error:
                diagnostics += error.diagnostics
        return Loaded(
            path, file.digest, (seal(record), seal(json.dumps(diagnostics)) if diagnostics else None)
        )

    def _role(self, path: str, file: str) -> str:
        """ "page", "data", "text", or "" for a file that is only copied."""
        suffix = suffix_of(path)
        if path.startswith("content/"):
            is_page = suffix in self.page_suffixes or (
                suffix in HTML_SUFFIXES and _may_have_front_matter(file)
            )
            return "page" if is_page else ""
        from sitegen.content.data import DATA_SUFFIXES

        layer = next((layer for layer in self.layers[1:] if path.startswith(layer)), "")
        folder = path[len(layer) :].partition("/")[0]
        if folder in ("data", "i18n") and suffix in DATA_SUFFIXES:
            return "data"
        is_text = folder in ("layouts", "macros") and suffix in (*TEMPLATE_SUFFIXES, *_INCLUDED_SUFFIXES)
        is_text = is_text or (folder == "static" and suffix in SASS_SUFFIXES)
        return "text" if is_text else ""

    def _parse(self, role: str, data: bytes, path: str, warn: Warn) -> str:
        if role == "page":
            from sitegen.content.pages import load_page

            record = load_page(data, path, self.settings.reading, warn)
            return (
                dump_values(record) if record.has_front_matter or suffix_of(path) not in HTML_SUFFIXES else ""
            )
        if role == "data":
            from sitegen.content.data import load_data

            return dump_values(load_data(data, path, self.settings.reading, warn))
        if role == "text":
            decode(data, path, warn, self.settings.encoding)
        return ""


def _may_have_front_matter(file: str) -> bool:
    """Other HTML is copied as it is, whatever its size and encoding."""
    with open(open_source(file), "rb") as stream:
        return bool(_OPENS_FRONT_MATTER.match(stream.read(1024)))


def load(
    setup: Setup, found: dict[str, str], known: Sources, cache: Cache, jobs: int | None, progress: Progress
) -> Changes:
    """Brings the cache's sources and records up to the files `found`, without committing."""
    reader = Reader.of(setup)
    gone = known.digests.keys() - found.keys()
    cache.forget_sources(gone)
    reshaped = bool(gone) or len(found) != len(known.digests)
    if cache.note("reader") != reader.key:
        cache.set_note("reader", reader.key)
        known, reshaped = Sources({}, {}), True
    tasks = [
        (path, known.digests.get(path, ""))
        for path, signature in found.items()
        if signature == UNTRUSTED or known.signatures.get(path) != signature
    ]
    sources = Sources(
        dict(found), {path: digest for path, digest in known.digests.items() if path not in gone}
    )
    edited, done = set[str](), 0
    with Pool(reader, jobs) as pool:
        for batch in pool.map(tasks, len(tasks) * _EFFORT):
            records = [(path, *parsed) for path, _, parsed in batch if parsed]
            edited.update(path for path, _, _ in records)
            reshaped = reshaped or any(cache.record(row[0]) != row[1:] for row in records)
            cache.save_records(records)
            for path, digest, _ in batch:
                sources.digests[path] = digest
                if not digest:
                    sources.signatures[path] = UNTRUSTED
            done += len(batch)
            progress("reading", done, len(tasks))
    cache.save_sources((path, sources.signatures[path], sources.digests[path]) for path, _ in tasks)
    return Changes(sources, edited, reshaped, bool(tasks) or reshaped)
