"""The first stage, from sources to records: hashes the files that look changed, and parses those that are."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sitegen.config.options import Progress
from sitegen.content.copied_files import INSPECTED_SUFFIXES, inspect_copied_file, read_head
from sitegen.content.data import DATA_SUFFIXES, load_data
from sitegen.content.encodings.decoding import decode
from sitegen.content.files.names import (
    HTML_SUFFIXES,
    MARKDOWN_SUFFIXES,
    SASS_SUFFIXES,
    TEMPLATE_SUFFIXES,
    suffix_of,
)
from sitegen.content.files.opening import open_source, read_bytes
from sitegen.content.pages import load_page
from sitegen.content.settings import ReadingSettings
from sitegen.content.values import dump_values
from sitegen.diagnostics import Diagnostic, SiteError, Warn
from sitegen.patterns import lazy_pattern
from sitegen.pipeline.cache.records import encode
from sitegen.pipeline.cache.store import Cache, ParsedSource
from sitegen.pipeline.grouping import in_groups
from sitegen.pipeline.pool import Pool
from sitegen.sources.discovery import Listing, discover, rediscover
from sitegen.sources.hashing import digest_of, digest_of_file
from sitegen.sources.setup import Setup
from sitegen.sources.signatures import UNTRUSTED

# The record of a source that could not be parsed.
BROKEN = "!"
# Loading a file is this share of the work of rendering a page.
_EFFORT = 0.25
_OPENS_FRONT_MATTER = lazy_pattern(rb"[\s\0\x80-\xff]*[-+{]")
_INCLUDED_SUFFIXES = (*HTML_SUFFIXES, ".txt", ".svg", ".css", ".js", ".xml", ".json", ".inc")

# "text" is only decoded, to warn of its encoding, and "other" is only hashed.
Role = Literal["page", "data", "text", "other"]


@dataclass(frozen=True, eq=False, repr=False)
class Changes:
    """The sources that differ from those of the last scan."""

    edited: set[str]  # those with other bytes
    restructured: set[str]  # those that are new or gone, or have another record


class _Task(NamedTuple):
    path: str
    known_digest: str


class _File(NamedTuple):
    """A source as it was read. `data` is empty for one that is only hashed."""

    role: Role = "other"
    data: bytes = b""
    digest: str = ""
    errors: tuple[Diagnostic, ...] = ()


class _Loaded(NamedTuple):
    """`digest` is "" for a file that cannot be read. `parsed` is None if its bytes were already known."""

    path: str
    digest: str
    parsed: ParsedSource | None


class SourceLoader:
    """Keeps each source's digest and record in the cache equal to the file, from one scan to the next."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._signatures, self.digests = cache.sources()
        self.outside_content: list[str] = []
        self._untrusted: set[str] = set()
        self.listing: Listing | None = None

    def scan(
        self, setup: Setup, changed: Collection[str] | None, jobs: int | None, progress: Progress
    ) -> Changes:
        """Looks at the `changed` files, or with None at all. It commits nothing."""
        reader = _Reader.of(setup)
        if self._cache.meta("reader") != reader.key:
            self._cache.set_meta("reader", reader.key)
            self._signatures, self.digests, changed = {}, dict.fromkeys(self.digests, ""), None
        signatures, gone = self._signatures_to_check(setup, changed)
        tasks = [_Task(path, self.digests.get(path, "")) for path in signatures]
        changes = Changes(set(), {*gone, *(path for path in signatures if path not in self.digests)})
        # A snapshot may still have the old ones.
        self.digests = self.digests.copy()
        self._cache.forget_sources(gone)
        for path in gone:
            del self.digests[path]
            self._signatures.pop(path, None)
        with Pool(reader, jobs) as pool:
            done = 0
            for batch in pool.map(tasks, len(tasks) * _EFFORT):
                self._store(batch, signatures, changes)
                progress("reading", done := done + len(batch), len(tasks))
        self._untrusted = {path for path in signatures if self._signatures[path] == UNTRUSTED}
        if changes.restructured or not self.outside_content:
            self.outside_content = [path for path in self.digests if path[:8] != "content/"]
        return changes

    def _signatures_to_check(
        self, setup: Setup, changed: Collection[str] | None
    ) -> tuple[dict[str, str], set[str]]:
        """The new signature of each file that may have changed, and the files that are gone."""
        files = (os.path.join(setup.root, path) for path in self._untrusted)
        found = None
        if self.listing and changed is not None:
            found = rediscover(setup, self.listing, {*changed, *files}, self.digests)
        if found is None:
            self.listing, signatures = discover(setup)
            found = signatures, self.digests.keys() - signatures.keys()
        signatures, gone = found
        known = self._signatures
        return {
            path: new for path, new in signatures.items() if new == UNTRUSTED or known.get(path) != new
        }, gone

    def _store(self, batch: list[_Loaded], signatures: Mapping[str, str], changes: Changes) -> None:
        records = {}
        for path, digest, parsed in batch:
            # A file that cannot be read is tried again by every scan.
            self._signatures[path] = signatures[path] if digest else UNTRUSTED
            self.digests[path] = digest
            if parsed is not None:
                changes.edited.add(path)
                if path in changes.restructured or parsed != self._cache.parsed(path):
                    changes.restructured.add(path)
                    records[path] = parsed
        self._cache.save_parsed(records)
        self._cache.save_sources((path, self._signatures[path], digest) for path, digest, _ in batch)


@dataclass(frozen=True, eq=False, repr=False)
class _Reader:
    """Reads batches of files, in any process."""

    root: str
    reading: ReadingSettings
    layers: tuple[str, ...]
    page_suffixes: tuple[str, ...]
    unsaved: Mapping[str, bytes]

    @classmethod
    def of(cls, setup: Setup) -> "_Reader":
        formats = (suffix for plugin in setup.plugins for suffix in plugin.formats)
        suffixes = (*MARKDOWN_SUFFIXES, *setup.settings.asciidoc.suffixes, *TEMPLATE_SUFFIXES, *formats)
        return cls(setup.root, setup.settings.reading, setup.layers, suffixes, setup.unsaved)

    @property
    def key(self) -> str:
        """All that a record depends on, beside its file."""
        return repr((self.reading, self.page_suffixes))

    def __call__(self, tasks: Sequence[_Task]) -> list[_Loaded]:
        files = in_groups((self._fetch(task.path) for task in tasks), lambda file: len(file.data))
        return [self._load(task, file) for task, file in zip(tasks, files, strict=True)]

    def _fetch(self, path: str) -> _File:
        try:
            return _File(*self._read(path))
        except OSError as error:
            return _File(errors=(_unreadable(path, error),))
        except SiteError as error:
            return _File(errors=error.diagnostics)

    def _load(self, task: _Task, file: _File) -> _Loaded:
        path, record, diagnostics = task.path, BROKEN, list(file.errors)
        if not file.errors:
            if file.digest == task.known_digest:
                return _Loaded(path, file.digest, None)
            try:
                record = self._parse(file.role, file.data, path, diagnostics.append)
            except OSError as error:
                diagnostics.append(_unreadable(path, error))
            except SiteError as error:
                diagnostics += error.diagnostics
        return _Loaded(path, file.digest, ParsedSource(record, encode(diagnostics) if diagnostics else ""))

    def _read(self, path: str) -> tuple[Role, bytes, str]:
        """A file's role, its bytes if it is to be parsed, and its digest."""
        file, data = os.path.join(self.root, path), self.unsaved.get(path)
        role = self._role(path, file)
        if data is None and role == "other":
            return role, b"", digest_of_file(file)
        data = read_bytes(file, path, self.reading.limits) if data is None else data
        return role, data, digest_of(data)

    def _role(self, path: str, file: str) -> Role:
        suffix = suffix_of(path)
        if path.startswith("content/"):
            is_page = suffix in self.page_suffixes or (
                suffix in HTML_SUFFIXES
                and (path in self.unsaved or self.reading.header_format or _may_have_front_matter(file))
            )
            return "page" if is_page else "other"
        layer = next((layer for layer in self.layers[1:] if path.startswith(layer)), "")
        folder = path[len(layer) :].partition("/")[0]
        if folder in ("data", "i18n") and suffix in DATA_SUFFIXES:
            return "data"
        is_template = folder in ("layouts", "macros") and suffix in (*TEMPLATE_SUFFIXES, *_INCLUDED_SUFFIXES)
        return "text" if is_template or (folder == "static" and suffix in SASS_SUFFIXES) else "other"

    def _parse(self, role: Role, data: bytes, path: str, warn: Warn) -> str:
        """The encoded record, or "" for a file that has none."""
        if role == "page":
            record = load_page(data, path, self.reading, warn)
            is_copied = suffix_of(path) in HTML_SUFFIXES and not record.has_front_matter
            return "" if is_copied else dump_values(record)
        if role == "data":
            return dump_values(load_data(data, path, self.reading, warn))
        if role == "other" and path.startswith("content/") and suffix_of(path) in INSPECTED_SUFFIXES:
            draft = inspect_copied_file(data or read_head(os.path.join(self.root, path)), path, warn)
            return dump_values(draft) if draft else ""
        if role == "text":
            decode(data, path, warn, self.reading.encoding)
        return ""


def _unreadable(path: str, error: OSError) -> Diagnostic:
    return Diagnostic("error", f"cannot read the file: {error.strerror}", path)


def _may_have_front_matter(file: str) -> bool:
    """Other HTML is copied as it is, whatever its size and encoding."""
    with open(open_source(file), "rb") as stream:
        return bool(_OPENS_FRONT_MATTER.match(stream.read(1024)))
