"""The files that Python-Markdown's extensions read by themselves, from the current folder."""

import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, contextmanager
from functools import cache, wraps
from pathlib import Path, PurePath
from pkgutil import iter_modules
from stat import S_ISDIR
from types import FrameType
from typing import Any

import markdown.extensions

from sitegen.content.markdown.errors import Problem
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.patterns import lazy_pattern

# Python raises no audit event for these, and on Windows the last three do not go through `os.stat`.
_PROBES = ((os, "stat"), (os.path, "exists"), (os.path, "isfile"), (os.path, "isdir"))
# What these packages read in the course of a conversion is not the extension's input.
_OTHER_READERS = ("sitegen", "engine", "importlib", "zipimport", "linecache", "mimetypes")
_SNIPPET = lazy_pattern(
    r"""^[ \t]*+-++8<-++[ \t]++["']([^;"'\n][^"'\n]*?)(?::[-\d:,]*+|:([\w-]++))?["']$""", re.MULTILINE
)
# The current folder belongs to the whole process.
_IN_SITE_FOLDER = threading.RLock()
_stat = os.stat
_recordings: list[set[str]] = []


def may_read_files(settings: MarkdownSettings) -> bool:
    """Whether an extension may read files. Those that come with Python-Markdown read none."""
    names = {name.removeprefix("markdown.extensions.") for name in settings.extensions}
    return settings.flavor == "python-markdown" and not names <= _bundled_extensions()


@cache
def _bundled_extensions() -> set[str]:
    return {module.name for module in iter_modules(markdown.extensions.__path__)}


@contextmanager
def recording_paths(root: str, paths: set[str]) -> Iterator[None]:
    """Runs extensions in the site's folder, and adds to `paths` all that they open, list or look for."""
    _install_audit_hook()
    with _IN_SITE_FOLDER, chdir(root), ExitStack() as undo:
        for module, name in _PROBES:
            probe = getattr(module, name)
            setattr(module, name, _recorded(probe))
            undo.callback(setattr, module, name, probe)
        _recordings.append(paths)
        undo.callback(_recordings.pop)
        yield


def path_in_site(root: str, path: str) -> str:
    """A path as a dependency names it: relative to the site's folder if it is in there, else absolute."""
    for folder in (root, os.path.realpath(root)):
        if PurePath(path).is_relative_to(folder):
            return PurePath(path).relative_to(folder).as_posix()
    return path


def missing_files(text: str, settings: MarkdownSettings, paths: set[str]) -> Iterator[Problem]:
    """The files that were asked for by name, and that none of the extension's folders has."""
    found = sorted(PurePath(path).as_posix() for path in paths if os.path.isfile(path))
    absent = (PurePath(path).as_posix() for path in paths if not os.path.exists(path))
    sought = sorted(path for path in absent if not path.endswith(_base_paths(settings)))
    # An extension may also look for files of its own accord, such as its optional settings.
    elsewhere = "\n".join([repr(settings.extension_configs), *map(_read, found)]) if sought else ""
    names = {_name_as_written(path, text) or _name_as_written(path, elsewhere) for path in sought}
    for name in sorted(filter(None, names)):
        if not any(path.endswith(f"/{name}") for path in found):
            message = f"a Markdown extension looks for {name}, which does not exist"
            hint = "a path is counted from the site's folder, or from the extension's base_path"
            yield Problem("missing-include", message, _offset_of(name, text), hint)
    if "pymdownx.snippets" in settings.extensions:
        yield from _dropped_snippets(text, found, sought)


def _base_paths(settings: MarkdownSettings) -> tuple[str, ...]:
    """How the folders in which extensions search end. One of several may well not exist."""
    values = [(config or {}).get("base_path", []) for config in settings.extension_configs.values()]
    folders = [folder for value in values for folder in (value if isinstance(value, list) else [value])]
    return tuple(f"/{PurePath(str(folder)).name}" for folder in folders)


def _dropped_snippets(text: str, found: list[str], sought: list[str]) -> Iterator[Problem]:
    """The snippets that pymdownx.snippets drops: a file that it may not read, or a missing section."""
    for snippet in _SNIPPET.finditer(text):
        name, section = snippet[1].strip(), snippet[2]
        ending = f"/{PurePath(name).name}"
        files = [path for path in found if path.endswith(ending)]
        if "://" in name or (not files and any(path.endswith(ending) for path in sought)):
            continue
        if not files:
            message = f"the snippet {name} is left out, because it is no file under base_path"
            yield Problem(
                "missing-include", message, snippet.start(1), "correct the path, or add to base_path"
            )
        elif section and not any(re.search(rf"start\s*:\s*{section}\s*\]", _read(path)) for path in files):
            yield Problem("missing-include", f"{name} has no section '{section}'", snippet.start(2))


def _name_as_written(path: str, text: str) -> str:
    """The longest end of the path that stands in the text."""
    parts = path.split("/")
    endings = ("/".join(parts[index:]) for index in range(1, len(parts)))
    return next((ending for ending in endings if _offset_of(ending, text) is not None), "")


def _offset_of(name: str, text: str) -> int | None:
    """Where a file is named, by preference in quotes, in braces or on a line of its own."""
    written = re.escape(name)
    found = re.search(rf"""(?m)(?:["'/]|\{{! *|^[ \t]*)({written})(?=["':]| *!|$)""", text)
    found = found or re.search(rf"(?<![\w.-])({written})(?![\w-]|\.\w)", text)
    return found.start(1) if found else None


def _read(path: str) -> str:
    return Path(path).read_text(encoding="utf-8", errors="replace") if os.access(path, os.R_OK) else ""


@cache
def _install_audit_hook() -> None:
    """Installs the hook that sees files opened.

    It cannot be removed, so it is installed only for a site that needs it.
    """
    sys.addaudithook(_audit)


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if not _recordings:
        return
    if event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR):
        _record(arguments[0])
    elif event in ("os.listdir", "os.scandir"):
        _record(arguments[0] or ".")


def _recorded(probe: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(probe)
    def recorded(path: Any, *arguments: Any, **keywords: Any) -> Any:
        # That a folder exists does not make the page depend on all that is in it.
        if _is_for_extension(sys._getframe()) and not _is_folder(path):
            _record(path)
        return probe(path, *arguments, **keywords)

    return recorded


def _is_folder(path: Any) -> bool:
    try:
        return S_ISDIR(_stat(path).st_mode)
    except (OSError, ValueError):
        return False


def _record(path: object) -> None:
    if isinstance(path, str | bytes | os.PathLike) and _is_for_extension(sys._getframe()):
        _recordings[-1].add(os.path.abspath(os.fsdecode(path)))


def _is_for_extension(frame: FrameType | None) -> bool:
    """Whether the nearest caller that is known is Python-Markdown, rather than a template or an import."""
    while frame:
        module = frame.f_globals.get("__name__", "")
        if module == "markdown.core":
            return True
        if module != __name__ and module.partition(".")[0] in _OTHER_READERS:
            return False
        frame = frame.f_back
    return False
