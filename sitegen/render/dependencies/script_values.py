"""The values in a site's data, settings and front matter that could become a script URL."""

import re
from collections.abc import Iterator
from html import unescape
from typing import NamedTuple
from urllib.parse import unquote

from engine.host import names_script
from sitegen.model.site import Site


class ScriptValue(NamedTuple):
    """A text that has a script's scheme, without its escapes and blanks, and the file that it is in."""

    text: str
    path: str


def find_script_values(site: Site) -> list[ScriptValue]:
    settings = site.settings
    files = [(path, site.data.of_file(path)) for name in site.data.names() for path in site.data.files(name)]
    files.append((settings.path, [settings.params, settings.menus, settings.languages, settings.description]))
    files += ((entry.source or entry.id, entry.record.meta) for entry in site.entries.values())
    found = (ScriptValue(_bare(text), path) for path, value in files for text in _scripts_in(value))
    return list(dict.fromkeys(found))


def source_of(url: str, values: list[ScriptValue], page_id: str) -> str:
    """The file that a URL, or its start, comes from, or "". The page's own comes before any other."""
    bare = _bare(url)
    paths = [each.path for each in values if bare in each.text or bare.startswith(each.text)]
    return page_id if page_id in paths else next(iter(paths), "")


def _scripts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        if names_script(unescape(value)):
            yield value
    elif isinstance(value, dict | list | tuple):
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from _scripts_in(item)


def _bare(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f]", "", unquote(unescape(text))).lower()
