"""A site's source files, with those of its themes laid beneath them."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, Any
from unicodedata import normalize

from xxhash import xxh3_128, xxh3_128_hexdigest

from sitegen.config.settings import Settings
from sitegen.content.encodings.decoding import decode, read_bytes
from sitegen.content.opening import open_source
from sitegen.diagnostics import Diagnostic, SiteError

CHANGED_WHILE_BUILDING = "the file changed while the site was being built"
_DIGEST_LENGTH = 20


def digest_of(data: bytes) -> str:
    """It tells changes and guards no secret. SHA-256 took a twentieth of a whole build."""
    return xxh3_128_hexdigest(data)[:_DIGEST_LENGTH]


def digest_of_file(file: str, copy: IO[bytes] | None = None) -> str:
    """For a file of any size. The bytes that were hashed are also written to `copy`."""
    hasher = xxh3_128()
    with open(open_source(file), "rb", buffering=0) as stream:
        while block := stream.read(1 << 18):
            hasher.update(block)
            if copy:
                copy.write(block)
    return hasher.hexdigest()[:_DIGEST_LENGTH]


def external_version(root: str, path: str) -> str | list[str] | None:
    """The digest of a file that is no source of the site, the names in such a folder, or None."""
    file = os.path.join(root, path)
    try:
        if os.path.isdir(file):
            return sorted(os.listdir(file))
        return digest_of_file(file) if os.path.isfile(file) else None
    except (OSError, ValueError):
        return None


@dataclass(frozen=True)
class SourceTree:
    """`layers` are the prefixes of the site ("") and of each theme. `digests` has every source's path."""

    root: str
    settings: Settings
    layers: tuple[str, ...]
    theme_params: dict[str, Any]
    preview: bool
    digests: Mapping[str, str]
    _ahead: dict[str, bytes] = field(default_factory=dict, init=False, compare=False)

    def file(self, path: str) -> str:
        return os.path.join(self.root, path)

    def find(self, name: str) -> list[str]:
        """Each layer's file of that name, such as "layouts/page.vm"; the one that counts is first."""
        paths = (layer + name for layer in self.layers)
        if not name.isascii():
            paths = (self._by_composed_name.get(normalize("NFC", path), path) for path in paths)
        return [path for path in paths if path in self.digests]

    @cached_property
    def _by_composed_name(self) -> dict[str, str]:
        """macOS stores an accent apart from its letter, and people type the two as one."""
        return {normalize("NFC", path): path for path in sorted(self.digests) if not path.isascii()}

    def names(self, layer: str, folder: str) -> list[str]:
        prefix = f"{layer}{folder}/"
        return sorted(path[len(prefix) :] for path in self.digests if path.startswith(prefix))

    def overlay(self, folder: str) -> dict[str, str]:
        """The path of the file that counts, for each name in a folder."""
        layers = reversed(self.layers)
        return {name: f"{layer}{folder}/{name}" for layer in layers for name in self.names(layer, folder)}

    def read_ahead(self, path: str) -> int:
        """Holds a file for the next `read`, which also reports any trouble. Gives its size."""
        with suppress(SiteError):
            self._ahead[path] = self.read(path)
        return len(self._ahead.get(path, b""))

    def read(self, path: str) -> bytes:
        if path in self._ahead:
            return self._ahead.pop(path)
        data = read_bytes(self.file(path), path, self.settings.limits)
        self.confirm(path, digest_of(data))
        return data

    def read_text(self, path: str) -> str:
        # A guessed encoding was reported when the file was loaded.
        return decode(self.read(path), path, lambda warning: None, self.settings.encoding)

    def read_body(self, path: str) -> tuple[str, int]:
        """A page's text after its front matter, and the line on which that starts."""
        from sitegen.content.pages import split_body

        return split_body(self.read(path), path, self.settings.encoding)

    def confirm(self, path: str, digest: str) -> None:
        """A result is cached under the digest that the scan saw, so it must come from those bytes."""
        if digest != self.digests[path]:
            raise SiteError(Diagnostic("error", CHANGED_WHILE_BUILDING, path, hint="build again"))
