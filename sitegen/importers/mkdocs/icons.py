"""Turns emoji codes into characters, and Material's icons into calls of a macro."""

import re
from posixpath import basename
from typing import Any

from sitegen.importers import vtl
from sitegen.importers.edits import Edit, find_outside_code
from sitegen.importers.emoji import emoji_of
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.new_site import NewSite
from sitegen.importers.serializing import to_yaml

ICON = re.compile(r"(?<!\\):([\w+-]+):(?:\{[^{}\n]*\})?")
_TAB = re.compile(r'[ >]*===[!+]* "')
_SETS = ("material-", "fontawesome-", "octicons-", "simple-", "lucide-")
PLACEHOLDER = "◆"
# The first symbol that has a word of an icon's name stands for it.
_SYMBOLS = {
    "✓": "check",
    "✗": "close xmark x cancel",
    "+": "plus",
    "-": "minus",
    "↗": "external open-in-new",
    "→": "right",
    "←": "left",
    "↑": "up upload",
    "↓": "down download",
    "⚠": "alert warning",
    "★": "star",
    "♥": "heart",
    "⚙": "cog gear",
    "ⓘ": "info information",
    "?": "help question",
    "✉": "mail email",
}
_MACRO = '<span class="icon" title="$name">$esc.raw($site.data.icons.get($name))</span>'


class Icons:
    """The icons that the pages use."""

    def __init__(self, config: Config, site: NewSite) -> None:
        self._config = config
        self._site = site
        self._used: dict[str, str] = {}
        self._own = self._own_icons()

    def edits(self, text: str, can_call: bool) -> list[Edit]:
        if "pymdownx.emoji" not in self._config.extensions:
            return []
        matches = find_outside_code(ICON, text, "python-markdown")
        tabs = self._config.extensions.get("pymdownx.tabbed", {})
        edits = []
        for found in matches:
            before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
            opens_label = _TAB.fullmatch(before) and text.startswith(" ", found.end())
            if "slugify" in tabs and opens_label and found[1].startswith(_SETS):
                edits.append((found.start(), found.end() + 1, ""))
                message = "icons at the start of tabs' labels, which would change the tabs' anchors"
                self._config.left_out("markdown_extensions.pymdownx.tabbed", message)
            # The toc extension would make a macro's output a part of a heading's id.
            elif new := self._convert(found[1], can_call and not before.lstrip().startswith("#")):
                edits.append((*found.span(), new))
        return edits

    def finish(self) -> None:
        if not self._used:
            return
        doc = "Shows an icon: the character or the SVG that data/icons.yaml has under its name."
        self._site.write("macros/icon.vm", f"#** {doc} *#\n#macro(icon $name){_MACRO}#end\n")
        self._site.write("data/icons.yaml", to_yaml(dict(sorted(self._used.items()))))
        message = "Material's icons are shown as characters: put their SVG in data/icons.yaml"
        self._config.needs_review("markdown_extensions.pymdownx.emoji", message)

    def _convert(self, name: str, can_call: bool) -> str:
        if emoji := emoji_of(f":{name}:", "twemoji"):
            self._site.report.converted("emoji")
            return emoji
        if name in self._own:
            self._used[name] = self._config.source.read_text(self._own[name]).strip()
        elif name.startswith(_SETS):
            self._used[name] = _symbol_for(name)
        else:
            return ""
        self._site.report.converted("icons")
        # In single quotes, since it may stand in the title of a tab or an admonition.
        return vtl.call("icon", [vtl.Code(f"'{name}'")]) if can_call else self._used[name]

    def _own_icons(self) -> dict[str, str]:
        """The file of each icon in the site's own folders."""
        options = self._config.extensions.get("pymdownx.emoji", {}).get("options")
        folders: Any = options.get("custom_icons") if isinstance(options, dict) else None
        return {
            path.rpartition(f"{basename(str(folder).rstrip('/'))}/")[2][:-4].replace("/", "-"): path
            for folder in (folders if isinstance(folders, list) else [])
            for path in self._config.source.files(str(folder))
            if path.endswith(".svg")
        }


def _symbol_for(icon: str) -> str:
    for symbol, words in _SYMBOLS.items():
        if any(f"-{word}-" in f"{icon}-" for word in words.split()):
            return symbol
    return PLACEHOLDER
