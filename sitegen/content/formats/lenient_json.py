"""Reads JSON, with the comments and trailing commas that editors allow."""

import json
import re
from collections.abc import Iterator

from sitegen.content.formats.brackets import check_brackets
from sitegen.content.formats.parsing import Bare, ParseInput, Places, Tree
from sitegen.diagnostics import SiteError, place_of

_STRING = r'"(?:[^"\\]++|\\[\s\S])*+"?'
_COMMENT = r"//.*|/\*(?:[^*]|\*(?!/))*+(?:\*/)?"
_HINTS = (
    ("[“”„‘’']", 'use straight double quotes (") around keys and text'),
    ("True|False|None", "JSON spells these true, false and null"),
    (r"\\", "double a backslash that is part of the text: \\\\"),
    (r"0\d|(?<=0)\d", "a number cannot start with 0; put it in quotes"),
    (r"[^\W\d]", "put keys and text in double quotes"),
)


class _DuplicateKeyError(Exception):
    """An object has a key twice."""


def read_json(source: ParseInput, places: Places | None = None) -> Tree:
    """The tree of a JSON text; `places` is given the place of each key."""
    _check_size(source)
    check_brackets(source, f"{_STRING}|{_COMMENT}")
    text = source.text
    try:
        try:
            tree = _parse(text)
        except json.JSONDecodeError:
            text = _without_extras(text)
            tree = _parse(text) if text.strip() else None
    except json.JSONDecodeError as error:
        raise _explain(source, error) from None
    except _DuplicateKeyError:
        raise _duplicate(source) from None
    except ValueError:
        raise source.too_many_digits() from None
    _check_escapes(source, text)
    if places is not None:
        line, counted = 1, 0
        for key, offset, around in _keys(text):
            if len(around) == 1:
                line, counted = line + text.count("\n", counted, offset), offset
                places[key] = line, offset - text.rfind("\n", max(offset - 1000, 0), offset)
    return tree


def object_end(text: str, start: int) -> int | None:
    """The offset after the `}` that closes the `{` at `start`, if there is one."""
    depth = 0
    for token in re.compile(rf"{_STRING}|{_COMMENT}|[{{}}]").finditer(text, start):
        depth += (token[0] == "{") - (token[0] == "}")
        if not depth:
            return token.end()
    return None


def _parse(text: str) -> Tree:
    return json.loads(text, strict=False, object_pairs_hook=_entries, parse_float=_decimal)


def _entries(pairs: list[tuple[str, Tree]]) -> dict[str, Tree]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise _DuplicateKeyError
    return entries


def _decimal(text: str) -> Tree:
    return float(text) if "e" in text or "E" in text or len(text) > 99 else Bare(text)


def _without_extras(text: str) -> str:
    """Blanks out comments, odd spaces and trailing commas, so that nothing else moves."""

    def blank(found: re.Match[str]) -> str:
        return found[1] or re.sub(".", " ", found[0])

    text = re.sub(rf"({_STRING})|{_COMMENT}|[^\S \t\n]", blank, text)
    return re.sub(rf"({_STRING})|,(?=\s*+[]}}])", blank, text)


def _check_size(source: ParseInput) -> None:
    if len(source.text) > source.limits.values:
        signs = re.sub(_STRING, "", source.text)
        if max(signs.count(","), signs.count("[") + signs.count("{")) > source.limits.values:
            raise source.too_many()


def _check_escapes(source: ParseInput, text: str) -> None:
    if "\\ud" in text or "\\uD" in text:
        for found in re.finditer(r"(?i)\\(?:ud[89ab]..\\ud[c-f]..|(ud[89a-f]..)|.)", text):
            if found[1]:
                message = f"{found[0]} is half of a character, and its other half is missing"
                raise source.error(place_of(text, found.start()), message, "remove it, or type the character")


def _keys(text: str) -> Iterator[tuple[str, int, list[dict[str, int]]]]:
    """Each key, its offset, and the offsets of the keys so far in each map around it."""
    around: list[dict[str, int]] = []
    for token in re.finditer(rf"({_STRING})(\s*+:)?|[{{}}]", text):
        if token[0] == "{":
            around.append({})
        elif token[0] == "}":
            around.pop()
        elif token[2]:
            key = json.loads(token[1], strict=False)
            yield key, token.start(), around
            around[-1][key] = token.start()


def _duplicate(source: ParseInput) -> SiteError:
    text = _without_extras(source.text)
    key, offset, around = next(found for found in _keys(text) if found[0] in found[2][-1])
    return source.duplicate(key, place_of(text, offset), place_of(text, around[-1][key])[0])


def _explain(source: ParseInput, error: json.JSONDecodeError) -> SiteError:
    problem = re.sub(r"( starting)? at$", "", error.msg)
    hint = next((hint for start, hint in _HINTS if re.compile(start).match(error.doc, error.pos)), "")
    if problem == "Extra data":
        hint = "a file holds one value; put several in a list, between [ and ] and with commas"
    hint = hint or "put a comma between the items, and close every quote and bracket"
    message = f"invalid JSON: {problem[0].lower()}{problem[1:]}"
    return source.error(source.within((error.lineno, error.colno)), message, hint)
