"""Finds and imports a site's plugins, and turns their exceptions into diagnostics."""

import importlib
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from sitegen.config.settings import Settings
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.plugins.api import Additions, Plugin

ENTRY_POINT_GROUP = "sitegen.plugins"


def load_plugin(root: str, name: str, settings: Settings) -> Additions:
    """Imports the plugin afresh, so that a running `serve` follows edits to its code."""
    additions = Additions(name)
    folders = [os.path.join(root, "plugins"), root]
    with blame(root, name), _importing_from(folders) as imported:
        module, setup = _find(name, folders, settings)
        if not callable(setup):
            raise SiteError(settings.error("plugins", f"the plugin '{name}' has no function setup(plugin)"))
        setup(Plugin(Path(root), additions))
        own_files = _package_files(module)
    additions.code = sorted({*imported, *own_files})
    return additions


@contextmanager
def blame(root: str, name: str) -> Iterator[None]:
    """Reports whatever a plugin raises at the deepest line of the plugin's own code."""
    try:
        yield
    except SiteError:
        raise
    except (Exception, SystemExit) as error:
        ours = os.path.dirname(os.path.dirname(__file__)) + os.sep
        frames = [
            (frame.filename, frame.lineno or 0)
            for frame in traceback.extract_tb(error.__traceback__)
            if not frame.filename.startswith((ours, "<", os.path.dirname(os.__file__) + os.sep))
        ]
        cause = str(error)
        if isinstance(error, SyntaxError) and error.filename:
            frames, cause = [(error.filename, error.lineno or 0)], error.msg
        in_site = [frame for frame in frames if _is_site_code(frame[0], root)]
        file, line = (in_site or frames or [("sitegen.yaml", 0)])[-1]
        message = f"the plugin '{name}' failed: {type(error).__name__}: {cause}"
        path = file.removeprefix(root + os.sep).replace(os.sep, "/")
        raise SiteError(Diagnostic("error", message, path, line)) from error


def _find(name: str, folders: list[str], settings: Settings) -> tuple[ModuleType, Any]:
    module_name, attribute = name, "setup"
    spec = PathFinder.find_spec(name.partition(".")[0], folders)
    if spec is not None and spec.origin and (taken := sys.modules.get(spec.name)):
        message = f"the plugin '{name}' has the name of another Python module, {taken.__name__}"
        raise SiteError(settings.error("plugins", message, "rename its file"))
    if spec is None or not spec.origin:
        from importlib.metadata import entry_points

        for point in entry_points(group=ENTRY_POINT_GROUP, name=name):
            module_name, attribute = point.module, point.attr or attribute
    try:
        module = importlib.import_module(module_name)
    except ModuleNotFoundError as error:
        if not f"{module_name}.".startswith(f"{error.name}."):
            raise
        hint = f"add plugins/{name}.py, or install the distribution that provides it"
        raise SiteError(settings.error("plugins", f"there is no plugin '{name}'", hint)) from None
    return module, getattr(module, attribute, None)


@contextmanager
def _importing_from(folders: list[str]) -> Iterator[list[str]]:
    """Yields a list that gets the site's own files that were imported; they are then forgotten."""
    files: list[str] = []
    known, wrote_bytecode = set(sys.modules), sys.dont_write_bytecode
    # Bytecode is checked by size and whole seconds, which would miss a quick edit.
    sys.dont_write_bytecode = True
    sys.path[:0] = folders
    importlib.invalidate_caches()
    try:
        yield files
    finally:
        sys.dont_write_bytecode = wrote_bytecode
        for name in set(sys.modules) - known:
            file = getattr(sys.modules[name], "__file__", None)
            is_namespace = not file and PathFinder.find_spec(name.partition(".")[0], folders)
            if is_namespace or (file and _is_site_code(file, folders[-1])):
                files += [file] if file else []
                del sys.modules[name]
        del sys.path[: len(folders)]


def _is_site_code(file: str, root: str) -> bool:
    return file.startswith(root + os.sep) and "site-packages" not in file[len(root) :]


def _package_files(module: ModuleType) -> list[str]:
    package = sys.modules.get(module.__name__.partition(".")[0], module)
    files = [str(file) for folder in getattr(package, "__path__", ()) for file in Path(folder).rglob("*.py")]
    return files or ([module.__file__] if module.__file__ else [])
