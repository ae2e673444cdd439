"""The `paginate` key when it is a map, which makes any page a list of other pages."""

import re
from collections.abc import Callable

from sitegen.content.formats.coercion import CoercionError, as_map, as_name, as_names, as_page_size, describe
from sitegen.content.formats.parsing import Tree


def split_sort_key(written: str) -> tuple[str, str]:
    """The key and the direction in `date:desc`, `date desc` or `-date`. The direction may be ""."""
    if written.startswith("-"):
        return written[1:], "desc"
    key, _, direction = written.replace(":", " ").partition(" ")
    return key, direction.strip().lower().removesuffix("ending")


def _sort_keys(tree: Tree) -> list[str]:
    keys = as_names(tree)
    for written in keys:
        key, direction = split_sort_key(written)
        if not key or direction not in ("", "asc", "desc"):
            message = f"must be a key and then asc or desc, not {describe(written)}"
            raise CoercionError(message, 'write it like "date:desc"')
    return keys


def _conditions(tree: Tree) -> Tree:
    for key, wanted in as_map(tree).items():
        if any(isinstance(each, list | dict) for each in (wanted if isinstance(wanted, list) else [wanted])):
            hint = "name a nested key with dots, as in {author.name: Ada}"
            raise CoercionError(f"must give '{key}' a value or a list of values", hint)
    return tree


def as_paging_path(tree: Tree) -> str:
    """Where a list's later pages are, counted from the list's own folder."""
    pattern = as_name(tree).strip("/")
    if ":number" not in pattern or not re.fullmatch(
        r"(?:/\w[\w.~-]*+)+", "/" + pattern.replace(":number", "2")
    ):
        message = f"must be a path with :number in it, not {describe(tree)}"
        raise CoercionError(message, "write it like page/:number/")
    return pattern if pattern.endswith(".html") else f"{pattern}/"


LISTING_KEYS: dict[str, Callable[[Tree], Tree]] = {
    "from": as_name,
    "where": _conditions,
    "sort": _sort_keys,
    "size": as_page_size,
    "path": as_paging_path,
}
