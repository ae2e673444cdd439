"""Renders one template with no site, reading its files as a site's are read."""

import os
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from engine import Engine, FileLoader
from sitegen.config.settings import Settings
from sitegen.content.data import DATA_SUFFIXES, load_data
from sitegen.content.encodings.decoding import Encoding, decode, find_codec
from sitegen.content.files.names import suffix_of
from sitegen.content.files.opening import read_bytes
from sitegen.content.limits import DEFAULT_LIMITS
from sitegen.diagnostics import Diagnostic, SiteError, Warn, warning
from sitegen.patterns import lazy_pattern
from sitegen.render.templates.errors import template_errors

STANDARD_INPUT = "-"
_SHOWN_INPUT = "<stdin>"
_TOML_LINE = lazy_pattern(r"""[\w."' -]+=|\[+[\w."' -]+\]+$""")


class _GuessingLoader(FileLoader):
    """A FileLoader that detects each file's encoding, as a site's build does."""

    def __init__(self, folder: Path, warn: Warn) -> None:
        super().__init__(folder)
        self._warn = warn

    def _read(self, path: str) -> str:
        named = self._encoding if find_codec(self._encoding) not in ("", "utf-8") else ""
        return _template_text(read_bytes(path, path, DEFAULT_LIMITS), path, self._warn, named)


def render_file(
    template: Path, data: Path | None, compat: str, properties: Path | None, tools: bool, warn: Warn
) -> str:
    context = _context(data, warn) if data else {}
    with template_errors():
        with warnings.catch_warnings(record=True, action="always") as caught:
            loader = _GuessingLoader(template.parent, warn)
            engine = Engine(loader, properties=properties, compat=compat, tools=tools)
        for each in caught:
            warn(warning("unknown-setting", str(each.message), each.filename, each.lineno))
        if template.is_file() and not template.is_symlink() and str(template) != STANDARD_INPUT:
            return engine.get_template(template.name).render(context)
        name = _SHOWN_INPUT if str(template) == STANDARD_INPUT else template.name
        return engine.from_string(_template_text(_read(template), name, warn), name).render(context)


def _template_text(data: bytes, path: str, warn: Warn, code_page: str = "") -> str:
    """A template's decoded text. Its line ends stay, since Velocity prints them as they are."""
    with suppress(UnicodeDecodeError):
        if b"\0" not in data and b"\x1b$" not in data:
            return data.decode("utf-8-sig")
    text = decode(data, path, warn, Encoding(code_page))
    return text.replace("\n", "\r\n") if b"\r\n" in data.replace(b"\0", b"") else text


def _read(path: Path) -> bytes:
    if str(path) == STANDARD_INPUT:
        return sys.stdin.buffer.read()
    # A shell's <(...) is a pipe.
    return path.read_bytes() if path.is_fifo() else read_bytes(os.fspath(path), str(path), DEFAULT_LIMITS)


def _context(path: Path, warn: Warn) -> dict[str, Any]:
    name = _SHOWN_INPUT if str(path) == STANDARD_INPUT else str(path)
    data = _read(path)
    value = (
        load_data(data, name, Settings().reading, warn)
        if suffix_of(name) in DATA_SUFFIXES
        else _unlabelled(data, name, warn)
    )
    if value is not None and not isinstance(value, dict):
        raise SiteError(Diagnostic("error", "the data must be a map of names to values", name, 1, 1))
    return value or {}


def _unlabelled(data: bytes, name: str, warn: Warn) -> Any:
    """The value in a data file that has no suffix. Its first line with content tells the format."""
    lines = (line.strip() for line in decode(data, name, lambda _: None).split("\n"))
    first = next((line for line in lines if line and not line.startswith("#")), "")
    suffix = ".json" if first.startswith("{") else ".toml" if _TOML_LINE.match(first) else ".yaml"
    try:
        return load_data(
            data, name + suffix, Settings().reading, lambda found: warn(found._replace(path=name))
        )
    except SiteError as error:
        raise SiteError(*(diagnostic._replace(path=name) for diagnostic in error.diagnostics)) from None
