"""Converts what people write for a known key, in front matter or settings, to that key's type."""

import math
import re
from datetime import date, datetime

from sitegen.content.formats.parsing import Bare, Tree, shorten

_CURLY_PAIRS = ("“”", "‘’", "„“", "””")
_FLAGS = {
    **dict.fromkeys(("true", "yes", "on", "y", "1"), True),
    **dict.fromkeys(("false", "no", "off", "n", "0"), False),
}


class CoercionError(ValueError):
    """A value of the wrong kind. The message goes on from the key's name: "must be a number"."""

    def __init__(self, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.hint = hint


def is_blank(tree: Tree) -> bool:
    """Whether a value is empty or null."""
    if isinstance(tree, str):
        return not tree.strip() or (type(tree) is Bare and tree in ("~", "null"))
    return tree is None or (isinstance(tree, list | dict) and not tree)


def is_switch(tree: Tree) -> bool:
    """Whether a value is written as `true` or `false`."""
    return isinstance(tree, bool) or (type(tree) is Bare and tree.lower() in ("true", "false"))


def describe(tree: Tree) -> str:
    """A value as a message names it."""
    if isinstance(tree, list | dict):
        return "a list" if isinstance(tree, list) else "a map"
    return f"'{shorten(as_text(tree))}'"


def as_text(tree: Tree) -> str:
    """Any single value as text."""
    if isinstance(tree, str):
        return tree.strip()
    if isinstance(tree, list | dict):
        raise CoercionError(f"must be text, not {describe(tree)}", "put the text in quotes")
    if isinstance(tree, datetime) and tree.time() == datetime.min.time():
        return tree.date().isoformat()
    return tree.isoformat() if isinstance(tree, date) else str(tree).lower()


def as_name(tree: Tree) -> str:
    """A single value as a name. Curly quotes around it can only be an editor's idea of straight ones."""
    text = as_text(tree)
    return text[1:-1].strip() if type(tree) is Bare and text[:1] + text[-1:] in _CURLY_PAIRS else text


def as_flag(tree: Tree) -> bool:
    """A value such as `true`, `yes` or `off` as a boolean."""
    flag = None if isinstance(tree, list | dict) else _FLAGS.get(as_name(tree).lower())
    if flag is None:
        raise CoercionError(f"must be true or false, not {describe(tree)}")
    return flag


def as_number(tree: Tree) -> int | float:
    """A value as a finite number."""
    text = "" if isinstance(tree, list | dict) else as_name(tree).replace("−", "-")
    try:
        number = int(text) if re.fullmatch(r"[-+]?\d{1,18}", text) else float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise CoercionError(f"must be a number, not {describe(tree)}", "write digits only, such as 10 or 2.5")
    return number


def as_count(tree: Tree) -> int:
    """A value as a whole number, 0 or more."""
    number = as_number(tree)
    if not 0 <= number < 10**18 or number != int(number):
        raise CoercionError(f"must be a whole number, 0 or more, not {describe(tree)}")
    return int(number)


def as_page_size(tree: Tree) -> int | None:
    """How many pages a list shows at a time: 0 or `false` is all of them, and `true` leaves the default."""
    if is_switch(tree) or tree in ("yes", "no", "on", "off"):
        return None if as_flag(tree) else 0
    return as_count(tree)


def as_names(tree: Tree) -> list[str]:
    """A list, one name, or names with commas between them; none is empty or there twice."""
    if isinstance(tree, str):
        tree = [Bare(part) for part in re.split("[,，、]", tree)]
    names = []
    items = tree if isinstance(tree, list) else [tree]
    # Hexo nests a path of categories in the list.
    for item in (inner for outer in items for inner in (outer if isinstance(outer, list) else [outer])):
        if isinstance(item, list | dict):
            hint = "write the names as [one, two], with quotes around any that holds ':' or brackets"
            raise CoercionError(f"must be a list of names, but has {describe(item)} in it", hint)
        if not is_blank(item):
            names.append(as_name(item))
    return list(dict.fromkeys(filter(None, names)))


def as_map(tree: Tree) -> dict[str, Tree]:
    """A value that must be a map."""
    if not isinstance(tree, dict):
        hint = "put its entries on the lines below, indented, as 'key: value'"
        raise CoercionError(f"must be a map of keys and values, not {describe(tree)}", hint)
    return tree


def as_flavor(tree: Tree) -> str:
    """A value as the name of a Markdown flavor."""
    flavor = as_name(tree).lower().replace("_", "-")
    if flavor not in ("gfm", "python-markdown"):
        raise CoercionError(f"must be gfm or python-markdown, not {describe(tree)}")
    return flavor


def fold(key: str) -> str:
    """One spelling for `base_url`, `baseURL` and `Base-URL`."""
    return key.lower().replace("_", "").replace("-", "").replace(" ", "")
