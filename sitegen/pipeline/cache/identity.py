"""Names the code that makes a cache, so that other code does not trust it."""

import os
import sys
from collections.abc import Iterable
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path

from sitegen.sources.hashing import digest_of, digest_of_file
from sitegen.sources.setup import Setup

_LIBRARIES = (
    "babel-", "chardet-", "markdown-", "math_core-", "merman-", "pagefind", "pillow-",
    "pygments-", "pymdown_extensions-", "pyromark-", "python_liquid-", "pyyaml-", "regex-", "sass_embedded-",
    "text_unidecode-", "tzdata-",
)  # fmt: skip
# Folders with no code that a job runs.
_WITHOUT_EFFECT = ("__pycache__", "themes", "cli", "lsp", "serve", "importers", "authoring")


def cache_identity(setup: Setup) -> str:
    # Extensions and plugins may use any installed library.
    uses_anything = bool(setup.plugins or setup.settings.markdown.extensions)
    libraries = [name for name in _distributions() if uses_anything or name.startswith(_LIBRARIES)]
    plugins = [(plugin.name, _digest(plugin.code)) for plugin in setup.plugins]
    programs = [_asciidoctor()] if setup.settings.asciidoc.enabled else []
    return digest_of(repr((_own_code(), sys.version_info[:2], libraries, plugins, programs)).encode())


def _asciidoctor() -> tuple[str, int] | None:
    """Its file and when that was installed: asking for its version takes longer than a small build."""
    import shutil

    program = shutil.which("asciidoctor")
    return (os.path.realpath(program), os.stat(program).st_mtime_ns) if program else None


@cache
def _distributions() -> list[str]:
    """Each as "name-version", from folder names: importlib.metadata takes longer than a small build."""
    folders = [folder for folder in sys.path if os.path.isdir(folder)]
    names = {name.lower() for folder in folders for name in os.listdir(folder)}
    return sorted(name for name in names if name.endswith((".dist-info", ".egg-info")))


@cache
def _own_code() -> str:
    """The code itself, since an install from git may change it and keep the version."""
    package = str(Path(__file__).absolute().parents[2])
    engine = PathFinder.find_spec("engine", [os.path.dirname(package), *sys.path])
    files = []
    for top in (package, *((engine and engine.submodule_search_locations) or ())):
        for folder, below, names in os.walk(top):
            below[:] = sorted(name for name in below if name not in _WITHOUT_EFFECT)
            files += [os.path.join(folder, name) for name in sorted(names) if name.endswith((".py", ".rb"))]
    return _digest(files)


def _digest(files: Iterable[str]) -> str:
    return digest_of("".join(map(digest_of_file, files)).encode())
