"""Reads YAML: by the fast path if the text is simple, and otherwise with the library."""

from sitegen.content.formats.parsing import ParseInput, Places, Tree
from sitegen.content.formats.simple_yaml import read_simple_yaml
from sitegen.content.formats.yaml_mistakes import not_an_entry


def read_yaml(source: ParseInput, places: Places | None = None) -> Tree:
    """The tree of any YAML text; `places` is given the place of each key."""
    if simple := read_simple_yaml(source):
        if places is not None:
            places.update(simple.places)
        return simple.tree
    from sitegen.content.formats.full_yaml import read_full_yaml  # The fast path is there to spare this.

    return read_full_yaml(source, places)


def top_level_map(source: ParseInput, tree: Tree) -> dict[str, Tree]:
    """The tree as a map, which front matter and settings must be unless they are empty."""
    if isinstance(tree, dict):
        return tree
    if tree is None or tree in ("~", "null"):
        return {}
    lines = enumerate(source.text.split("\n"), 1)
    first = next((number for number, line in lines if line.strip("- ")[:1] not in "#"), 1)
    raise not_an_entry(source, first)
