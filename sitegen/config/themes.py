"""Finds a site's theme and the themes that it extends."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from sitegen.config.settings import Settings, load_theme_settings
from sitegen.content.files.opening import read_bytes
from sitegen.diagnostics import Diagnostic, SiteError, Warn, nearest_hint

ENTRY_POINT_GROUP = "sitegen.themes"
THEME_FILE = "theme.yaml"
_SITE_THEMES = "themes/"


class Theme(NamedTuple):
    """A theme, and where it is.

    `prefix` is its folder with a closing slash: relative for a theme in the site, else absolute.
    """

    name: str
    prefix: str
    params: dict[str, Any]


def bundled_folder() -> str:
    """The folder of the bundled themes: inside the package in a wheel, and beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    inside = os.path.join(package, "themes")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(package), "themes")


def is_bundled(prefix: str) -> bool:
    return prefix.startswith(_as_prefix(bundled_folder()))


def theme_chain(root: str, settings: Settings, warn: Warn) -> list[Theme]:
    """The site's theme, then its parent, and so on."""
    if not settings.theme:
        return []
    prefix = _find(root, _SITE_THEMES, settings.theme, [], partial(settings.error, "theme"))
    return _chain_from(Theme(settings.theme, prefix, {}), root, _SITE_THEMES, settings, warn)


def chain_of_folder(root: str, settings: Settings, warn: Warn) -> list[Theme]:
    """The chain of a theme that is in no site. Its folder is the root, and its parent may be beside it."""
    themes_folder = _as_prefix(os.path.dirname(root))
    return _chain_from(Theme(os.path.basename(root), "", {}), root, themes_folder, settings, warn)


def _chain_from(theme: Theme, root: str, themes_folder: str, settings: Settings, warn: Warn) -> list[Theme]:
    chain: list[Theme] = []
    while True:
        folder, path = os.path.join(root, theme.prefix), theme.prefix + THEME_FILE
        file = os.path.join(root, path)
        if not os.path.realpath(file).startswith(os.path.realpath(folder) + os.sep):
            raise SiteError(Diagnostic("error", "this link leads out of the theme", path))
        data = read_bytes(file, path, settings.limits) if os.path.exists(file) else None
        own = load_theme_settings(data, path, warn, settings)
        chain.append(theme._replace(params=own.params))
        if not own.extends:
            return chain
        theme = Theme(
            own.extends, _find(root, themes_folder, own.extends, chain, partial(own.error, "extends")), {}
        )


def _find(
    root: str, themes_folder: str, name: str, chain: list[Theme], error: Callable[[str, str], Diagnostic]
) -> str:
    """Finds a theme by its name.

    `themes_folder` is the folder that is searched before the bundled and the installed themes.
    """
    if name != os.path.basename(name) or name.startswith(".") or "\\" in name:
        raise SiteError(error(f"'{name}' is not a theme's name", "put the theme in themes/NAME/"))
    used = [os.path.realpath(os.path.join(root, theme.prefix)) for theme in chain]
    # A site's copy of a theme may extend the bundled or installed theme of its own name.
    extends_itself = bool(chain) and chain[-1].name == name
    for prefix in _candidates(root, themes_folder, name):
        if not used or os.path.realpath(os.path.join(root, prefix)) not in used:
            return prefix
        if not extends_itself:
            break
    else:
        if not extends_itself:
            hint = nearest_hint(name, _known_names(os.path.join(root, themes_folder)))
            advice = f"put it in themes/{name}/, or install its distribution"
            raise SiteError(error(f"there is no theme '{name}'", hint or advice))
    circle = " -> ".join([*(theme.name for theme in chain), name])
    raise SiteError(error(f"the themes extend each other in a circle: {circle}", ""))


def _candidates(root: str, themes_folder: str, name: str) -> Iterator[str]:
    if os.path.isdir(os.path.join(root, themes_folder, name)):
        yield f"{themes_folder}{name}/"
    if os.path.isdir(bundled := os.path.join(bundled_folder(), name)):
        yield _as_prefix(bundled)
    yield from map(_as_prefix, _installed(name))


def _known_names(themes_folder: str) -> list[str]:
    from importlib.metadata import entry_points

    folders = [folder for folder in (themes_folder, bundled_folder()) if os.path.isdir(folder)]
    installed = entry_points(group=ENTRY_POINT_GROUP).names
    return [*(name for folder in folders for name in os.listdir(folder)), *installed]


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
