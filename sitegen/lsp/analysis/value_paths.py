"""The path of the value that an expression gives, such as ("site", "data", "team") for `$site.data.team`.

It is a path as `check` has them, with three more kinds of step, which say which value is meant.
"""

import re

from engine.host.analysis import EACH

Path = tuple[str, ...]

# A call of `$site.page`, and one item of a list or a map. The argument follows, unless it is computed.
PAGE_AT, ITEM_AT = "page:", "item:"
# Another value of the same shape, such as a part of the list. It has the same fields and methods.
ALIKE = "alike:"

NAME = r"[^\W\d]\w*"
STRING = r""""[^"\n]*"|'[^'\n]*'"""
ARGUMENTS = r"\((?:[^()]|\([^()]*\))*\)"
REFERENCE = rf"{NAME}(?:\??\.{NAME}|\[[^\[\]]*\]|{ARGUMENTS})*"

_STEP = re.compile(rf"({NAME})({ARGUMENTS})?|\[([^\[\]]*)\]")
_CONSTANT_STRING = re.compile(r""""[^"$#]*"|'[^']*'""")
# A reference, the tools that select from its items, and the end of the expression if that is next.
_EXPRESSION = re.compile(
    rf"(?P<tools>(?:\$?collection\.(?!groupBy|split)\w+\(\s*)*)(?:\$!?\{{?)?(?P<reference>{REFERENCE})"
    r"(?P<end>\}?\s*(?:[),]|/?\Z))?"
)
_INDEXES = {"getFirst": "0", "getLast": "-1"}
_SAME_ITEMS = ("subList", "reversed", "values")


def path_of_expression(text: str) -> Path:
    """The path of the expression that a text starts with, or () if there is no telling."""
    found = _EXPRESSION.match(text)
    if not found:
        return ()
    path = path_of_reference(found["reference"])
    return alike(path) if found["tools"] or found["end"] is None else path


def path_of_reference(reference: str) -> Path:
    """A reference's path, or () if it calls a method whose result cannot be told."""
    path: Path = ()
    for name, arguments, index in _STEP.findall(reference):
        if not arguments:
            path += (name or _item(index),)
        elif (*path, name) == ("site", "page"):
            path += (PAGE_AT + _constant(arguments[1:-1]),)
        elif name == "get" or name in _INDEXES:
            path += (_item(_INDEXES.get(name, arguments[1:-1])),)
        elif name in _SAME_ITEMS:
            path = alike(path)
        else:
            return ()
    return path


def alike(path: Path) -> Path:
    return path and (*path, ALIKE)


def is_exact(path: Path) -> bool:
    """Whether a path says which value is meant, and not only its shape."""
    return not {PAGE_AT, ITEM_AT, ALIKE}.intersection(path)


def shape_of(path: Path) -> Path:
    """The path as `check` has it, in which all the items of a list are one."""
    return tuple(EACH if step.startswith(ITEM_AT) else step for step in path if step != ALIKE)


def _item(index: str) -> str:
    return _constant(index) or ITEM_AT + (index.strip() if re.fullmatch(r"\s*-?\d+\s*", index) else "")


def _constant(argument: str) -> str:
    """The text of a string that is always the same, or ""."""
    found = _CONSTANT_STRING.fullmatch(argument.strip())
    return found[0][1:-1] if found else ""
