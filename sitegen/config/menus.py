"""The `menus` setting, in each of the shapes that people write it."""

from functools import partial
from typing import Any

from sitegen.config.schema import SettingsFile
from sitegen.content.files.names import ASCIIDOC_SUFFIXES, HTML_SUFFIXES, MARKDOWN_SUFFIXES, suffix_of
from sitegen.content.formats.coercion import CoercionError, as_name, as_number, as_text, describe, is_blank
from sitegen.content.formats.parsing import Tree

Menu = list[dict[str, Any]]

_KEYS = {
    **dict.fromkeys(("name", "title", "label", "text"), "name"),
    **dict.fromkeys(("url", "href", "link", "path", "pageref"), "url"),
    "weight": "weight",
    "children": "children",
}
_EXAMPLE = "write each entry as: - {name: About, url: /about/}"


def read_menus(file: SettingsFile, tree: Tree) -> dict[str, Menu]:
    """Reads the `menus` setting. A list with no menu's name above it is the main menu."""
    if isinstance(tree, list):
        return {"main": _menu(file, tree)}
    return file.each(tree, partial(_menu, file))


def _menu(file: SettingsFile, tree: Tree) -> Menu:
    if isinstance(tree, dict):
        entries = [file.field(name, item, partial(_named, file, name)) for name, item in tree.items()]
    elif isinstance(tree, list):
        entries = [file.field(str(index), item, partial(_entry, file)) for index, item in enumerate(tree)]
    else:
        raise CoercionError(f"must be a list of entries, not {describe(tree)}", _EXAMPLE)
    return sorted(filter(None, entries), key=lambda entry: entry["weight"])


def _named(file: SettingsFile, name: str, tree: Tree) -> dict[str, Any]:
    """Reads an entry that is written under its name, as in `About: /about/`, or as a name over a map."""
    if isinstance(tree, dict) and any(key.lower() in _KEYS for key in tree):
        return _entry(file, {"name": name, **tree})
    return _entry(file, {"name": name, "children" if isinstance(tree, list | dict) else "url": tree})


def _entry(file: SettingsFile, tree: Tree) -> dict[str, Any]:
    """Reads one entry. With no name, an entry takes that of the page that it leads to."""
    if isinstance(tree, str) and (
        "/" in tree or suffix_of(tree) in (*MARKDOWN_SUFFIXES, *ASCIIDOC_SUFFIXES, *HTML_SUFFIXES)
    ):
        tree = {"url": tree}
    if not isinstance(tree, dict):
        raise CoercionError(f"must have a name and a url, not only {describe(tree)}", _EXAMPLE)
    if len(tree) == 1 and (name := next(iter(tree))) not in (*_KEYS, "pageRef"):
        return _named(file, name, tree[name])
    given: dict[str, Tree] = {}
    own: dict[str, Tree] = {}
    for key in sorted(tree, key=lambda key: key.lower() not in _KEYS.values()):
        name = _KEYS.get(key.lower(), "")
        if not name or name in given:
            own[key] = tree[key]
        elif not is_blank(tree[key]):
            given[name] = tree[key]
    if "url" not in given and not ("name" in given and "children" in given):
        raise CoercionError(f"has no {'url' if 'name' in given else 'name'}", _EXAMPLE)
    entry: dict[str, Any] = {
        "name": file.field("name", given.get("name", ""), as_text),
        "url": file.field("url", given.get("url", ""), as_name),
        "weight": file.field("weight", given.get("weight", 0), as_number) or 0,
    }
    if "children" in given:
        entry["children"] = file.field("children", given["children"], partial(_menu, file))
    return entry | file.values(own)
