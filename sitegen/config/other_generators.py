"""Recognises the settings files of other static site generators."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from sitegen.patterns import lazy_pattern

_GENERATORS = {
    "Hugo": r"(?:config/_default/)?hugo\.(?:toml|ya?ml|json)|config/_default/config\.(?:toml|ya?ml|json)",
    "Zola": r"zola\.toml",
    "Hugo or Zola": r"config\.(?:toml|ya?ml|json)",
    "Jekyll": r"_config\.(?:ya?ml|toml)",
    "MkDocs": r"mkdocs\.ya?ml",
    "Zensical": r"zensical\.toml",
    "mdBook": r"book\.toml",
    "Pelican": r"pelicanconf\.py",
    "JBake": r"jbake\.properties",
    "Lektor": r".+\.lektorproject",
    "Eleventy": r"(?:\.eleventy|eleventy\.config)\.[cm]?js",
    "Docusaurus": r"docusaurus\.config\.[cm]?[jt]s",
    "Astro": r"astro\.config\.[cm]?[jt]s",
}
# The generators that `sitegen import` reads.
IMPORTABLE = ("Hugo", "JBake", "Jekyll", "MkDocs", "Zola")
# Many programs have a config.yaml; a site's has one of these keys at its top level.
_SITE_KEY = lazy_pattern(
    rb"""(?im)(?:^(?:\xef\xbb\xbf)?|^[\s{]*")(?:base_?url|title|theme|languageCode)"?\s*[:=]"""
)


class ForeignSettings(NamedTuple):
    """Another generator's settings file."""

    path: str
    generator: str

    @property
    def can_be_imported(self) -> bool:
        return all(name in IMPORTABLE for name in self.generator.split(" or "))


def foreign_settings(root: str) -> Iterator[ForeignSettings]:
    """The settings files of other generators in a site's folder."""
    paths = [f"{folder}{name}" for folder in ("", "config/_default/") for name in _files(root, folder)]
    for path in paths:
        generator = next((name for name, files in _GENERATORS.items() if re.fullmatch(files, path)), None)
        if generator and (not path.startswith("config.") or _describes_a_site(os.path.join(root, path))):
            yield ForeignSettings(path, generator)


def _files(root: str, folder: str) -> list[str]:
    try:
        with os.scandir(os.path.join(root, folder)) as entries:
            return sorted(entry.name for entry in entries if entry.is_file())
    except OSError:
        return []


def _describes_a_site(file: str) -> bool:
    try:
        with open(file, "rb") as stream:
            return bool(_SITE_KEY.search(stream.read(1 << 16)))
    except OSError:
        return False
