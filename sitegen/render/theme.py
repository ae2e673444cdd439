"""Finds a site's theme and the themes that it extends."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from sitegen.content.decoding import read_bytes
from sitegen.content.settings import Settings, load_theme_settings
from sitegen.diagnostics import Diagnostic, SiteError, Warn, nearest_hint

ENTRY_POINT_GROUP = "sitegen.themes"
THEME_FILE = "theme.yaml"


class Theme(NamedTuple):
    """`prefix` is its folder with a closing slash: relative for a theme in the site, else absolute."""

    name: str
    prefix: str
    params: dict[str, Any]


def bundled_folder() -> str:
    """Inside the package in a wheel; beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    inside = os.path.join(package, "themes")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(package), "themes")


def theme_chain(root: str, settings: Settings, warn: Warn) -> list[Theme]:
    """The site's theme, then its parent, and so on."""
    chain: list[Theme] = []
    name: str | None = settings.theme
    error = partial(settings.error, "theme")
    while name:
        prefix = _find(root, name, chain, error)
        path = prefix + THEME_FILE
        file = os.path.join(root, path)
        if not os.path.realpath(file).startswith(os.path.realpath(os.path.join(root, prefix)) + os.sep):
            raise SiteError(Diagnostic("error", "this link leads out of the theme", path))
        data = read_bytes(file, path, settings.limits) if os.path.exists(file) else None
        own = load_theme_settings(data, path, warn, settings)
        chain.append(Theme(name, prefix, own.params))
        name, error = own.extends, partial(own.error, "extends")
    return chain


def _find(root: str, name: str, chain: list[Theme], error: Callable[[str, str], Diagnostic]) -> str:
    if name != os.path.basename(name) or name.startswith(".") or "\\" in name:
        raise SiteError(error(f"'{name}' is not a theme's name", "put the theme in themes/NAME/"))
    used = [theme.prefix for theme in chain]
    # A site's copy of a theme may extend the bundled or installed theme of its own name.
    extends_itself = bool(chain) and chain[-1].name == name
    for prefix in _candidates(root, name):
        if prefix not in used:
            return prefix
        if not extends_itself:
            break
    if any(theme.name == name for theme in chain):
        circle = " -> ".join([*(theme.name for theme in chain), name])
        raise SiteError(error(f"the themes extend each other in a circle: {circle}", ""))
    folders = (os.path.join(root, "themes"), bundled_folder())
    known = [entry for folder in folders if os.path.isdir(folder) for entry in os.listdir(folder)]
    hint = nearest_hint(name, known) or f"put it in themes/{name}/, or install its distribution"
    raise SiteError(error(f"there is no theme '{name}'", hint))


def _candidates(root: str, name: str) -> Iterator[str]:
    if os.path.isdir(os.path.join(root, "themes", name)):
        yield f"themes/{name}/"
    if os.path.isdir(bundled := os.path.join(bundled_folder(), name)):
        yield _as_prefix(bundled)
    yield from map(_as_prefix, _installed(name))


def _installed(name: str) -> Iterator[str]:
    """The folders of an entry point's package, found without importing it: a theme runs no Python."""
    from importlib.metadata import entry_points
    from importlib.util import find_spec

    for point in entry_points(group=ENTRY_POINT_GROUP, name=name):
        top, *below = point.module.split(".")
        spec = find_spec(top)
        for location in (spec and spec.submodule_search_locations) or ():
            if os.path.isdir(folder := os.path.join(location, *below)):
                yield folder


def _as_prefix(folder: str) -> str:
    return os.path.realpath(folder).replace(os.sep, "/") + "/"
