"""Which letters a regular expression's match can start with. The answer may be too wide, never too narrow."""

import re
from collections.abc import Iterable
from importlib import import_module
from typing import Any

LETTERS = frozenset("\t\n" + "".join(map(chr, range(32, 127))))
_NONE: frozenset[str] = frozenset()
_CATEGORIES = {
    f"CATEGORY_{negation}{name}": frozenset(re.findall(f"[{sign}{pattern}]", "".join(LETTERS)))
    for name, pattern in (("DIGIT", r"\d"), ("SPACE", r"\s"), ("WORD", r"\w"))
    for negation, sign in (("", ""), ("NOT_", "^"))
}
# When case is ignored, ı, İ, ſ and the Kelvin sign match these.
_WITH_FOREIGN_CASES = frozenset("iks")

# The letters that can come first, and whether nothing at all can be matched.
_Start = tuple[frozenset[str], bool]


def first_letters(pattern: str, flags: int) -> frozenset[str]:
    """Those of LETTERS at which the pattern may match."""
    try:
        tree = import_module("re._parser").parse(pattern, flags)
        letters, may_be_empty = _sequence(tree, bool(tree.state.flags & re.IGNORECASE))
    except (ImportError, AttributeError, LookupError, TypeError, ValueError):
        return LETTERS  # The parser is private to `re`. If it changes, lexing is slower and still right.
    return LETTERS if may_be_empty else letters


def _sequence(nodes: Iterable[Any], any_case: bool) -> _Start:
    letters = _NONE
    for kind, value in nodes:
        more, may_be_empty = _node(kind.name, value, any_case)
        letters |= more
        if not may_be_empty:
            return letters, False
    return letters, True


def _node(kind: str, value: Any, any_case: bool) -> _Start:
    match kind:
        case "LITERAL":
            return _span(value, value, any_case), False
        case "NOT_LITERAL":
            return LETTERS - {chr(value)}, False
        case "IN":
            return _letter_class(value, any_case), False
        case "BRANCH":
            starts = [_sequence(branch, any_case) for branch in value[1]]
            return _NONE.union(*(letters for letters, _ in starts)), any(empty for _, empty in starts)
        case "SUBPATTERN":
            return _sequence(value[3], any_case or bool(value[1] & re.IGNORECASE))
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
            letters, may_be_empty = _sequence(value[2], any_case)
            return letters, may_be_empty or value[0] == 0
        case "ASSERT" if value[0] > 0:  # A look-ahead that needs a letter decides the matter.
            letters, may_be_empty = _sequence(value[1], any_case)
            return (_NONE, True) if may_be_empty else (letters, False)
        case "AT" | "ASSERT" | "ASSERT_NOT":
            return _NONE, True
    return LETTERS, False


def _letter_class(members: list[Any], any_case: bool) -> frozenset[str]:
    is_negated = members[0][0].name == "NEGATE"
    letters = _NONE
    for kind, value in members[is_negated:]:
        if kind.name == "CATEGORY":
            letters |= _CATEGORIES[value.name]
        else:
            low, high = value if kind.name == "RANGE" else (value, value)
            if low < 128 or any_case:
                letters |= _span(low, high, any_case and not is_negated)
    return LETTERS - letters if is_negated else letters


def _span(low: int, high: int, any_case: bool) -> frozenset[str]:
    letters = frozenset(map(chr, range(low, min(high, 127) + 1)))
    if not any_case:
        return letters
    if high > 127:
        letters |= _WITH_FOREIGN_CASES
    return letters.union("".join(letters).swapcase())
