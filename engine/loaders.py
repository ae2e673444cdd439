"""Where templates come from."""

import codecs
import os
from collections.abc import Iterable, Mapping

from engine.errors import LimitError, Source, TemplateError

MAX_FILE_BYTES = 64_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def normalise(name: str) -> str:
    """A template's name as loaders get it: relative to their roots, which it cannot leave."""
    parts: list[str] = []
    for part in name.replace("\\", "/").split("/"):
        if part == "..":
            if not parts:
                raise TemplateError(f"{name!r} is outside the template folders")
            parts.pop()
        elif part not in ("", "."):
            parts.append(part)
    return "/".join(parts)


class Loader:
    """A source of templates, by normalised name. This base class holds none."""

    def load(self, name: str, level: int = 0) -> Source | None:
        """The template of that name; at level n, the one that the first n override."""
        return None

    def names(self) -> Iterable[str]:
        """The names to suggest when one is not found."""
        return ()

    def with_encoding(self, encoding: str) -> "Loader":
        """A loader of the same templates that decodes files in another way."""
        return self


class DictLoader(Loader):
    """Templates held in a mapping from name to text."""

    def __init__(self, templates: Mapping[str, str]) -> None:
        if not callable(getattr(templates, "get", None)):
            raise TemplateError(f"DictLoader takes a mapping, not {type(templates).__name__}")
        self._templates = templates

    def load(self, name: str, level: int = 0) -> Source | None:
        text = None if level else self._templates.get(name)
        return None if text is None else Source(text, name)

    def names(self) -> Iterable[str]:
        return self._templates


class FileLoader(Loader):
    """Templates in one or more folders, of which the first that has a name wins."""

    def __init__(self, *roots: str | os.PathLike[str]) -> None:
        for root in roots:
            if not isinstance(root, str | os.PathLike):
                message = f"FileLoader takes the paths of folders, not {type(root).__name__}"
                raise TemplateError(message, "write FileLoader(first, second)")
        self._roots = [os.fspath(root) for root in roots]
        self._encoding = "utf-8"

    def load(self, name: str, level: int = 0) -> Source | None:
        found = [path for root in self._roots if os.path.isfile(path := os.path.join(root, name))]
        if level >= len(found):
            return None
        path = os.path.normpath(found[level])
        real = os.path.realpath(path)
        if not any(real.startswith(os.path.join(os.path.realpath(root), "")) for root in self._roots):
            raise TemplateError(f"{name!r} leads outside the template folders")
        return Source(self._read(path), path)

    def _read(self, path: str) -> str:
        """A file's text. A host's subclass may decode it in its own way."""
        return read_text(path, self._encoding)

    def names(self) -> Iterable[str]:
        from itertools import islice

        paths = (
            os.path.relpath(os.path.join(folder, name), root).replace(os.sep, "/")
            for root in self._roots
            for folder, _, names in os.walk(root)
            for name in names
        )
        return islice(paths, 2000)  # A root may be someone's whole home folder.

    def with_encoding(self, encoding: str) -> "FileLoader":
        loader = FileLoader(*self._roots)
        loader._encoding = encoding
        return loader


def read_text(path: str, encoding: str, fallback: str | None = None) -> str:
    """The text of a template file.

    A byte order mark decides the encoding. Line ends stay as they are, as in Velocity.
    """
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise TemplateError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{path} is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), encoding)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if fallback:
            return data.decode(fallback)
        offset = len(data[: error.start].decode(encoding, "replace"))
        raise Source(data.decode(encoding, "replace"), path).error(
            f"this file is not in {error.encoding.upper()}",
            offset,
            "save it as UTF-8, or set the property resource.default_encoding",
        ) from None
