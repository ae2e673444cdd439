"""The Jinja of the macros plugin. A variable is replaced by its value, and the rest is reported."""

import re
from typing import Any

from sitegen.importers.edits import Edit
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.includes import TextNote

_JINJA = re.compile(
    r"(?s)\{%-?\s*raw\s*-?%\}(?P<raw>.*?)\{%-?\s*endraw\s*-?%\}|(?P<comment>\{#\s.*?#\})"
    r"""|\{\{-?\s*(?:(?P<name>[\w.]+)|(["'])(?P<text>[^\n]*?)\4)\s*-?\}\}|\{\{[^\n]*?\}\}|\{%(?!-?\s*include)[^\n]*?%\}"""
)


def variable_edits(config: Config, text: str, meta: dict[str, Any], notes: list[TextNote]) -> list[Edit]:
    """The edits that put in each variable's value. Jinja ran first, so code blocks have them too."""
    is_used = {"macros", "markdownextradata"} & config.plugins.keys() or any(
        name.endswith(".macros") for name in config.extensions
    )
    if not is_used or not meta.get("render_macros", config.option("macros", "render_by_default", True)):
        return []
    extra = config.get("extra", dict[str, Any]())
    values = {**extra, **meta, "extra": extra, "config": config.values, "page": {"meta": meta, **meta}}
    edits = []
    for found in _JINJA.finditer(text):
        value: Any = values
        for name in (found["name"] or "").split("."):
            value = value.get(name) if isinstance(value, dict) else None
        if found["comment"] or found["raw"] is not None or found["text"] is not None:
            edits.append((*found.span(), found["raw"] or found["text"] or ""))
        elif isinstance(value, str | int | float):
            edits.append((*found.span(), str(value)))
            notes.append((found.start(), f"the value of {found['name']} is now written in the page"))
        else:
            notes.append((found.start(), f"rewrite {found[0]} as text or as a macro: Jinja does not run"))
    return edits
