"""A site's source files, with those of its themes laid beneath them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple
from unicodedata import normalize

from sitegen.config.settings import Settings
from sitegen.content.encodings.decoding import decode
from sitegen.content.files.opening import read_bytes
from sitegen.content.pages import split_body
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.sources.hashing import digest_of

CHANGED_WHILE_BUILDING = "the file changed while the site was being built"


class SourceFile(NamedTuple):
    """A source that is read straight from the disk, with the digest that it had when it was scanned."""

    path: str
    file: str
    digest: str

    def confirm(self, digest: str) -> None:
        """A result is cached under the digest that the scan saw, so it must come from those bytes."""
        if digest != self.digest:
            raise SiteError(Diagnostic("error", CHANGED_WHILE_BUILDING, self.path, hint="build again"))


@dataclass(frozen=True, eq=False, repr=False)
class SourceTree:
    """A site's files as of one scan, by their paths in the site.

    `layers` are the prefixes of the site ("") and of each theme. `digests` has every source's path, and
    `outside_content` those that are not in content/.
    `unsaved` has the bytes that stand in for a file's on the disk.
    """

    root: str
    settings: Settings
    layers: tuple[str, ...]
    theme_params: dict[str, Any]
    is_preview: bool
    digests: Mapping[str, str]
    outside_content: Sequence[str]
    unsaved: Mapping[str, bytes]

    def file(self, path: str) -> str:
        return os.path.join(self.root, path)

    def source_file(self, path: str) -> SourceFile:
        return SourceFile(path, self.file(path), self.digests[path])

    def is_installed(self, path: str) -> bool:
        """Whether a path is in a bundled or installed theme, and so is absolute."""
        return path.startswith(tuple(layer for layer in self.layers[1:] if not layer.startswith("themes/")))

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
        """The files in one layer's folder, such as "static", by their paths in it."""
        prefix = f"{layer}{folder}/"
        return sorted(path[len(prefix) :] for path in self.outside_content if path.startswith(prefix))

    def overlay(self, folder: str) -> dict[str, str]:
        """The path of the file that counts, for each name in a folder."""
        layers = reversed(self.layers)
        return {name: f"{layer}{folder}/{name}" for layer in layers for name in self.names(layer, folder)}

    def read(self, path: str) -> bytes:
        if path in self.unsaved:
            return self.unsaved[path]
        source = self.source_file(path)
        data = read_bytes(source.file, path, self.settings.limits)
        source.confirm(digest_of(data))
        return data

    def read_text(self, path: str) -> str:
        # A guessed encoding was reported when the file was loaded.
        return decode(self.read(path), path, lambda warning: None, self.settings.encoding)

    def read_body(self, path: str) -> tuple[str, int]:
        """A page's text after its front matter, and the line on which that starts."""
        return split_body(self.read(path), path, self.settings.encoding, self.settings.header_format)
