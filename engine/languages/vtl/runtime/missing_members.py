"""Warns of a method or property that a value lacks, which to Velocity is only a null."""

import re
from datetime import date
from functools import lru_cache

from engine.errors import Source, nearest
from engine.languages.vtl.runtime.hints import member_hint, method_hint
from engine.languages.vtl.runtime.values import kind_of
from engine.runtime.hosting import UNHOSTED, Record
from engine.runtime.java.methods import method_names
from engine.runtime.members import member_names
from engine.runtime.render import Render
from engine.runtime.tracebacks import current_location

_OWNER = re.compile(r"\$!?\{?([\w-]+(?:\.[\w-]+(?:\([^()]*\))?|\[[^\[\]]*\])*)\.\Z")
_LONGEST_OWNER = 200
_IN_CONDITION = re.compile(r"(?:if\}?\s*\(|&&|\|\||\band|\bor)[\s(!]*\Z")
_COMPARED = re.compile(r"\w+(?:\([^()]*\))?\s*(?:[<>]|[=!]=\s*\d|[lg][te]\b)")


def warn_of_member(render: Render, value: object, name: str, arguments: tuple[object, ...] | None) -> None:
    """Warns once, at the place that is running. A property has None for `arguments`."""
    if render.hosting is UNHOSTED:
        return
    kind: type = type(value)
    may_test_type = arguments is not None and is_of_another_type(kind, name)
    if may_test_type and not member_hint(value, name, ""):
        return
    location = current_location()
    if location is None or (location.source, location.offset) in render.warned:
        return
    text, at = location.source.text, location.offset
    found = _OWNER.search(text, max(at - _LONGEST_OWNER, 0), at)
    is_condition = found and _IN_CONDITION.search(text, max(found.start() - 20, 0), found.start())
    if may_test_type and is_condition and not _COMPARED.match(text, at):
        return
    render.should_warn((location.source, at))
    message, hint = describe_missing(value, name, arguments, f"${found[1]}" if found else "$value")
    render.warn("unknown-method", location.source.error(message, at, hint))


@lru_cache(maxsize=1024)
def is_of_another_type(kind: type, name: str) -> bool:
    """Whether the method is one that only other types have.

    To call such a method is how a template asks what a value is, as in `#if($author.trim())`.
    """
    owners = (str, list, dict, int, float, date)
    return name not in method_names(kind) and any(name in method_names(each) for each in owners)


def describe_missing(
    value: object, name: str, arguments: tuple[object, ...] | None, owner: str
) -> tuple[str, str | None]:
    """The message and the hint for a member that a value lacks. `owner` is the value's reference."""
    kind = owner if isinstance(value, Record) else kind_of(value)
    methods = list(member_names(value, True))
    if arguments is None:
        return f"{kind} has no property {name}", member_hint(value, name, owner)
    hint = member_hint(value, name, owner)
    if isinstance(value, Record) and methods:
        hint = nearest(name, methods, f"{owner}.{{}}()") or f"it has {', '.join(map(str, methods))}"
    if not arguments and name in member_names(value, False) and (not hint or isinstance(value, Record)):
        hint = f"write {owner}.{name}, with no parentheses"
    if method_hint(name, owner, len(arguments)):  # The same words as for a call in a branch that never runs.
        return f"there is no method {name}()", hint
    if name in methods and not hint:
        return f"{kind} has no method {name}({', '.join(map(kind_of, arguments))})", _other_arguments(
            value, name
        )
    return f"{kind} has no method {name}()", hint or nearest(name, methods, f"{owner}.{{}}()")


def _other_arguments(value: object, name: str) -> str:
    if isinstance(value, date) and name == "format":
        return 'write $page.date.format("d MMM yyyy")'
    if isinstance(value, date):
        return 'it takes other arguments; to compare with text, write $date > "2024-05-17"'
    return "it takes other arguments"


def has_warned_within(render: Render, source: Source, start: int, length: int) -> bool:
    return any((source, at) in render.warned for at in range(start, start + length))
