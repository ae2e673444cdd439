"""The generators that can be imported, and how the folder of each is recognised."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from sitegen.importers.new_site import NewSite
from sitegen.importers.source import SourceFolder


class Importer(NamedTuple):
    """A generator. The package of its name in lower case has `import_site(source, site)`."""

    name: str
    # Its settings files, each with a pattern that the file must hold if other programs use the name too.
    settings_files: dict[str, str]
    folders: tuple[str, ...] = ()  # that only its sites have, which then need no settings file

    def recognises(self, source: SourceFolder) -> bool:
        return any(map(source.is_folder, self.folders)) or any(
            source.is_file(path) and re.search(pattern.encode(), source.peek(path))
            for path, pattern in self.settings_files.items()
        )

    def load(self) -> Callable[[SourceFolder, NewSite], None]:
        package = import_module(f"sitegen.importers.{self.name.lower()}")
        run: Callable[[SourceFolder, NewSite], None] = package.import_site
        return run


def _files(stems: str, suffixes: str, pattern: str = "") -> dict[str, str]:
    return {f"{stem}.{suffix}": pattern for stem in stems.split() for suffix in suffixes.split()}


_HUGO_SUFFIXES = "toml yaml yml json"
_HUGO_KEY = r"(?im)^[\s{\"]*(?:baseurl|title|theme|languageCode)\"?\s*[:=]"

# The first that recognises a folder imports it.
IMPORTERS = (
    Importer("JBake", _files("jbake src/jbake/jbake src/main/jbake/jbake", "properties")),
    Importer("MkDocs", _files("mkdocs", "yml yaml")),
    Importer("Jekyll", _files("_config", "yml yaml toml"), ("_posts", "_layouts")),
    Importer("Zola", {"zola.toml": "", "config.toml": r"(?m)^\s*base_url\s*="}),
    Importer(
        "Hugo",
        _files("hugo config/_default/hugo config/_default/config", _HUGO_SUFFIXES)
        | _files("config", _HUGO_SUFFIXES, _HUGO_KEY),
    ),
)
