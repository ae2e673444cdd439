"""The list, kept in the output folder, of the files that builds wrote there."""

import json
import os
from collections.abc import Iterable

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.patterns import lazy_pattern
from sitegen.sources.ignoring import MANIFEST

FORMAT = 1
_ABSOLUTE_OR_EMPTY = lazy_pattern(r"\0(?:[/\\]|[A-Za-z]:[/\\]|\0)")
_PARENT = lazy_pattern(r"\.\.(?<=[\0/\\]..)[\0/\\]")


def read_manifest(output: str) -> set[str] | None:
    """None where there is none, or it is damaged."""
    file = os.path.join(output, MANIFEST)
    try:
        with open(file, "rb") as stream:
            manifest = json.load(stream)
        if manifest["format"] > FORMAT:
            message = "a later version of sitegen wrote this output folder"
            raise SiteError(Diagnostic("error", message, file, hint="upgrade, or build into another folder"))
        files = manifest["files"]
        joined = "\0".join(["", *files, ""])
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None
    is_sound = isinstance(files, list) and joined.count("\0") == len(files) + 1
    return (
        set(files) if is_sound and not (_ABSOLUTE_OR_EMPTY.search(joined) or _PARENT.search(joined)) else None
    )


def manifest_bytes(files: Iterable[str]) -> bytes:
    """A name on each line. With `indent`, json would encode them in Python, ten times as slowly."""
    names = json.dumps(sorted(files), separators=(",\n", ":"))[1:-1]
    listed = f"[\n{names}\n]" if names else "[]"
    return f'{{\n"format": {FORMAT},\n"files": {listed}\n}}\n'.encode()
