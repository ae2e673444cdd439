"""Reads a data file, in the format that its suffix names."""

from collections.abc import Callable

from sitegen.content.encodings.decoding import decode
from sitegen.content.files.names import suffix_of
from sitegen.content.formats.lenient_json import read_json
from sitegen.content.formats.parsing import ParseInput, Tree
from sitegen.content.formats.resolving import Resolver
from sitegen.content.formats.toml import read_toml
from sitegen.content.formats.yaml import read_yaml
from sitegen.content.settings import ReadingSettings
from sitegen.content.values import Value
from sitegen.diagnostics import Diagnostic, SiteError, Warn


def _read_table(source: ParseInput) -> Tree:
    from sitegen.content.formats.tables import read_table

    return read_table(source, "\t" if suffix_of(source.path) == ".tsv" else ",")


_READERS: dict[str, Callable[[ParseInput], Tree]] = {
    ".yaml": read_yaml,
    ".yml": read_yaml,
    ".json": read_json,
    ".toml": read_toml,
    ".csv": _read_table,
    ".tsv": _read_table,
}
DATA_SUFFIXES = tuple(_READERS)


def load_data(data: bytes, path: str, settings: ReadingSettings, warn: Warn) -> Value:
    """The value in a file whose suffix, in any letter case, is one of `DATA_SUFFIXES`."""
    read = _READERS.get(suffix_of(path))
    if read is None:
        hint = f"its name must end in one of {', '.join(DATA_SUFFIXES)}"
        raise SiteError(Diagnostic("error", "cannot tell the format of this data file", path, hint=hint))
    source = ParseInput(path, decode(data, path, warn, settings.encoding), settings.limits, warn)
    source.refuse_code_fence()
    return Resolver(source, settings.zone).resolve(read(source))
