"""API documentation, which only running the code can make, and the links that find a heading by its id."""

import re
from functools import cached_property
from posixpath import dirname, relpath
from urllib.parse import quote

from sitegen.importers import vtl
from sitegen.importers.edits import Edit, find_outside_code
from sitegen.importers.mkdocs.anchors import heading_ids
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.includes import TextNote
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage

_API = re.compile(r"(?m)^[ \t]*(?:#+ )?(::: ?(?P<name>[\w.:/-]+) *(?:\n+ {2,}(?:[\w!-]+:|:\w+:|- ).*)*)$")
_REFERENCE = re.compile(r"(?<![\]\\!\w])\[(?P<text>[^\[\]\n]+)\]\[(?P<id>[^\[\]\s]*)\]")
_MACRO = '<p class="api" id="$name"><code>$name</code></p>'


class References:
    """The `:::` blocks of mkdocstrings and mkautodoc, and the links of autorefs."""

    def __init__(self, config: Config, pages: list[SourcePage], site: NewSite) -> None:
        self._config = config
        self._bodies = {page.path: page.body for page in pages}
        self._site = site
        self._has_api = "mkdocstrings" in config.plugins or "mkautodoc" in config.extensions
        self._has_links = "mkdocstrings" in config.plugins or "autorefs" in config.plugins

    def edits(self, text: str, path: str, notes: list[TextNote]) -> list[Edit]:
        edits = []
        for found in self._blocks(text):
            edits.append((*found.span(1), vtl.call("api", [found["name"]])))
            notes.append(
                (found.start(), f"only the name of {found['name']} is shown: its text came from code")
            )
        if edits:
            doc = "Names an object whose documentation came from its source code."
            self._site.write("macros/api.vm", vtl.definition("api", ["name"], _MACRO, doc))
        for found in find_outside_code(_REFERENCE, text, "python-markdown") if self._has_links else []:
            label = found["id"] or found["text"]
            if re.search(rf"(?im)^ *\[{re.escape(label)}\]:", text):
                continue
            if url := self._url(label.strip("`"), path):
                edits.append((found.end("text") + 1, found.end(), f"({url})"))
            elif "." in label:
                edits.append((*found.span(), found["text"]))
                notes.append((found.start(), f"the link to {label} is now text, since no page has that id"))
        return edits

    def _blocks(self, text: str) -> list[re.Match[str]]:
        return find_outside_code(_API, text, "python-markdown") if self._has_api else []

    def _url(self, name: str, path: str) -> str:
        """The address of an id, or of the closest object around it."""
        while name and name not in self._targets:
            name = name.rpartition(".")[0]
        return f"{quote(relpath(f'/{self._targets[name]}', f'/{dirname(path)}'))}#{name}" if name else ""

    @cached_property
    def _targets(self) -> dict[str, str]:
        targets: dict[str, str] = {}
        for path, body in reversed(self._bodies.items()):
            targets |= {old: path for _, old, _ in heading_ids(self._config, body)}
            targets |= {found["name"]: path for found in self._blocks(body)}
        return targets
