"""The built-ins that search, cut and change strings."""

import re
from collections.abc import Callable
from itertools import accumulate

from engine.errors import TemplateError
from engine.languages.ftl.runtime.built_ins.signatures import BuiltIn, Kind, integer, string, text, word
from engine.languages.ftl.runtime.values import Matches, mismatch
from engine.runtime.java import regex, strings, utf16
from engine.runtime.java.failures import check_items, check_length
from engine.runtime.markup import plain
from engine.runtime.render import Render

_WORD = re.compile(r"[^ \t\r\n]+")
_LISTED_WORD = re.compile(r"[^ \t\r\n\f]+")


class Match(str):
    """One item of what ?matches gives."""

    groups: list[str | None]


def _first_letter(change: Callable[[str], str]) -> Callable[[str], str]:
    def apply(value: str) -> str:
        start = len(value) - len(value.lstrip(strings.WHITESPACE))
        changed = change(value[start : start + 1])
        return value[:start] + changed + value[start + 1 :] if len(changed) == 1 else value

    return apply


def _capitalize(value: str) -> str:
    check_items(len(value) // 2)
    return _WORD.sub(lambda found: found[0][0].upper() + found[0][1:].lower(), value)


def _word_list(value: str) -> list[str]:
    check_items(len(value) // 2)
    return _LISTED_WORD.findall(value)


def _pad(value: str, width: int, filler: str, start: int) -> str:
    """Pads text to a width. The filler lies under the whole width, and the text covers part of it."""
    count = width - utf16.length(value)
    if count <= 0:
        return ""
    if not filler:
        raise TemplateError("the padding cannot be an empty string")
    check_length(count)
    start %= len(filler)
    return (filler * (count // len(filler) + 2))[start : start + count]


def _regex_flags(flags: str) -> str:
    """Java's letters for FreeMarker's."""
    return "".join(letter for flag, letter in zip("imsc", "imsx", strict=True) if flag in flags)


def _folded(value: str, flags: str) -> str:
    """With the flag "i", the text in lower case. Each character keeps its position."""
    return value.replace("İ", "i").lower() if "i" in flags else value


def _first(value: str, wanted: str, flags: str) -> tuple[int, int] | None:
    """Where the text, or with the flag "r" the pattern, is found."""
    if "r" in flags:
        return next((found.span() for found in regex.find_all(value, wanted, _regex_flags(flags))), None)
    start = _folded(value, flags).find(_folded(wanted, flags))
    return None if start < 0 else (start, start + len(wanted))


def _last(value: str, wanted: str, flags: str) -> tuple[int, int] | None:
    if "r" in flags and wanted:
        found = regex.find_last(value, wanted, _regex_flags(flags))
        return found.span() if found else None
    # Python's rfind can take quadratic time, and its find cannot.
    span = _first(value[::-1], wanted[::-1], flags.replace("r", ""))
    return span and (len(value) - span[1], len(value) - span[0])


def _between(value: str, separator: str, flags: str, most: int = -1) -> list[str]:
    """The parts of the text around the first `most` separators."""
    folded, wanted = _folded(value, flags), _folded(separator, flags)
    check_items(folded.count(wanted))
    parts = folded.split(wanted, most)
    if folded == value:
        return parts
    starts = accumulate((len(part) + len(wanted) for part in parts), initial=0)
    return [value[start : start + len(part)] for start, part in zip(starts, parts, strict=False)]


def _keep(find: Callable[[str, str, str], tuple[int, int] | None], after: bool) -> BuiltIn:
    def keep(value: str, wanted: str, flags: str = "") -> str:
        found = find(value, wanted, flags)
        if found is None:
            return "" if after else value
        return value[found[1] :] if after else value[: found[0]]

    return _searching(keep, (word, word), 1)


def _replace(value: str, old: str, new: str, flags: str = "") -> str:
    if "r" in flags:
        replace = regex.replace_first if "f" in flags else regex.replace_all
        return replace(value, old, new, _regex_flags(flags))
    if "i" in flags and old:
        parts = _between(value, old, flags, 1 if "f" in flags else -1)
        check_length(len(value) + len(parts) * len(new))
        return new.join(parts)
    return value.replace(old, new, 1) if "f" in flags else strings.replace(value, old, new)


def _split(value: str, separator: str, flags: str = "") -> list[str]:
    if "r" in flags:
        return list(regex.split(value, separator, 0, _regex_flags(flags)))
    if separator:
        return _between(value, separator, flags)
    check_items(len(value))
    return list(value)


def _ensure_starts_with(value: str, wanted: str, prefix: str | None = None, flags: str = "r") -> str:
    """?ensure_starts_with.

    With a `prefix` to add, what is wanted is a pattern unless the flags say otherwise.
    """
    if prefix is None:
        return value if value.startswith(wanted) else wanted + value
    found = _first(value, wanted, flags)
    return value if found and found[0] == 0 else prefix + value


def _matches(render: Render, value: str, pattern: str, flags: str = "") -> Matches:
    value, flags = plain(value), _regex_flags(flags)
    result = Matches()
    for found in regex.find_all(value, pattern, flags):
        item = Match(found[0])
        item.groups = [found[0], *found.groups()]
        render.make_text(200 + sum(len(group or "") for group in item.groups))
        result.append(item)
    render.spend(1)  # This looks at the clock before a second search.
    whole = regex.full_match(value, pattern, flags)
    result.whole = whole is not None
    count = regex.compile_pattern(pattern, flags).groups + 1
    result.groups = [whole[0], *whole.groups("")] if whole else [None] * count
    return result


def _groups(render: Render, value: object) -> object:
    if not isinstance(value, Match | Matches):
        mismatch("the result of ?matches", value)
    return value.groups


def _moving(function: Callable[..., object], parameters: tuple[Kind, ...] = (), required: int = 0) -> BuiltIn:
    """A built-in whose result is made of the characters of its operand and arguments."""
    return BuiltIn(function, text, parameters, required, moves=True)


def _searching(function: Callable[..., object], parameters: tuple[Kind, ...], required: int) -> BuiltIn:
    """A built-in like those of `_moving`, but whose first argument is looked for and not copied."""
    return BuiltIn(function, text, parameters, required, moves=True, searches=True)


BUILT_INS = {
    "length": BuiltIn(utf16.length),
    "upper_case": _moving(str.upper),
    "lower_case": _moving(str.lower),
    "cap_first": _moving(_first_letter(str.upper)),
    "uncap_first": _moving(_first_letter(str.lower)),
    "capitalize": _moving(_capitalize),
    "trim": _moving(strings.trim),
    "chop_linebreak": _moving(lambda value: value.removesuffix("\n").removesuffix("\r")),
    "word_list": _moving(_word_list),
    "substring": _moving(utf16.substring, (integer, integer), 1),
    "left_pad": _moving(
        lambda value, width, fill=" ": _pad(value, width, fill, 0) + value, (integer, string), 1
    ),
    "right_pad": _moving(
        lambda value, width, fill=" ": value + _pad(value, width, fill, len(value)), (integer, string), 1
    ),
    "contains": BuiltIn(str.__contains__, text, (word,), 1),
    "starts_with": BuiltIn(str.startswith, text, (word,), 1),
    "ends_with": BuiltIn(str.endswith, text, (word,), 1),
    "index_of": BuiltIn(strings.index_of, text, (word, integer), 1),
    "last_index_of": BuiltIn(strings.last_index_of, text, (word, integer), 1),
    "ensure_starts_with": _moving(_ensure_starts_with, (string, string, word), 1),
    "ensure_ends_with": _moving(
        lambda value, end: value if value.endswith(end) else value + end, (string,), 1
    ),
    "remove_beginning": _searching(str.removeprefix, (word,), 1),
    "remove_ending": _searching(str.removesuffix, (word,), 1),
    "keep_before": _keep(_first, after=False),
    "keep_after": _keep(_first, after=True),
    "keep_before_last": _keep(_last, after=False),
    "keep_after_last": _keep(_last, after=True),
    "replace": _searching(_replace, (text, text, text), 2),
    "split": _searching(_split, (text, text), 1),
    "matches": BuiltIn(_matches, text, (text, text), 1, sees_render=True),
    "groups": BuiltIn(lambda groups: groups, _groups),
}
