"""Explains a YAML parser's errors to the person who typed the line, and says how to mend them."""

import json
import re
from collections.abc import Callable
from typing import Any

from sitegen.content.formats.parsing import ParseInput, Place, shorten
from sitegen.diagnostics import SiteError, line_of

_ENTRY = r"(?P<lead>\s*+(?:- ++)*+(?:[^\s:#\"'\[{*&!@`][^:]*+:\s++)?)(?P<value>\S.*)"
_QUOTE_PAIRS = ('""', "''", "“”", "‘’", "„“")
_SIGNS = {
    "[": "'[' starts a list in YAML, so text that starts with it needs quotes",
    "{": "'{' starts a map in YAML, so text that starts with it needs quotes",
    "*": "'*' starts an alias in YAML",
    "&": "'&' starts an anchor in YAML",
    "!": "'!' starts a tag in YAML",
    "|": "'|' starts a block of text in YAML, which begins on the next line",
    ">": "'>' starts a block of text in YAML, which begins on the next line",
    **{sign: f"a value without quotes cannot start with '{sign}'" for sign in "@`%,]}"},
}
_PROSE_KEYS = frozenset({"title", "subtitle", "description", "summary", "name", "tags"})
_MOST_WARNINGS = 10

_MISALIGNED = (
    "the indentation of this line does not match the lines above",
    "line up the keys of one map, and the dashes of one list, in the same column",
)
# By words of the parser's complaint: a message to replace it, if there is a better one, and a hint.
_COMPLAINTS = {
    "flow": ("", "put a comma between the items, quote those that hold punctuation, and close the bracket"),
    "escape": ("", "type the character itself, or double the backslash"),
    "mapping values": (
        "this line's indentation makes it part of the value above, which cannot hold ': '",
        "line it up with the key above; or, if it continues that text, put the whole text in quotes",
    ),
    "block": _MISALIGNED,
    "document start": _MISALIGNED,
    "": ("", "write each line as 'key: value', with quotes around text that starts with punctuation"),
}

Finding = tuple[int, str, str]  # column, message, hint


def quoting_hint(line: str) -> str:
    """The same line with its value in quotes."""
    entry = re.match(_ENTRY, line)
    if not entry or len(line) > 400:
        return "put the text in double quotes"
    value = entry["value"].rstrip()
    is_two_quotations = re.fullmatch(r"""(["'])\w[^"']*+\1 .*\s\1\w[^"']*+\1""", value)
    if len(value) > 1 and value[0] + value[-1] in _QUOTE_PAIRS and not is_two_quotations:
        value = value[1:-1]
    elif value[0] in "\"'" and value.count(value[0]) == 1:
        value = value[1:]
    return f"put the text in quotes: {entry['lead'].lstrip()}{json.dumps(value, ensure_ascii=False)}"


def _tab(line: str) -> Finding | None:
    if found := re.match(r"(?: *+-)? *+\t", line):
        return found.end(), "a tab is used for indentation, and YAML allows only spaces", "indent with spaces"
    return None


def _conflict_marker(line: str) -> Finding | None:
    if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
        return 1, "this is the marker of a merge conflict", "keep one side, and remove the markers"
    return None


def _not_a_colon(line: str) -> Finding | None:
    found = re.match(r"\s*+(?:- ++)?([\w.-]++)( *+[=：]|:(?=[^\s/]))(.*)", line)
    if not found or (found[2] == ":" and found[1].isdigit()):
        return None
    message = "a space is missing after the colon" if found[2] == ":" else "YAML puts ': ' after a key"
    hint = f"write it as: {found[1]}: {shorten(found[3].strip())}"
    if "=" in found[2]:
        hint += " (TOML front matter goes between '+++' lines)"
    return found.start(2) + 1, message, hint


def _dash_without_space(line: str) -> Finding | None:
    if found := re.match(r"\s*+([-–—•*](?=\w)|[–—•*](?= ))\s*+(.*)", line):
        hint = f"write it as: - {shorten(found[2])}"
        return found.start(1) + 1, "an item of a list starts with a hyphen and a space", hint
    return None


def _needs_quotes(line: str) -> Finding | None:
    entry = re.match(_ENTRY, line)
    if not entry or not entry["lead"].strip() or _stands_alone(entry["value"]):
        return None
    value, column, hint = entry["value"].rstrip(), entry.start("value") + 1, quoting_hint(line)
    if re.fullmatch(r"""(?:"[^"]*+"|'[^']*+')(?:, *+(?:"[^"]*+"|'[^']*+'))++""", value):
        return column, "a list needs brackets around it", f"write it as: {entry['lead'].lstrip()}[{value}]"
    if value[0] == "[" and value[-1] == "]" and "," in value and not re.search("[][\"']", value[1:-1]):
        items = json.dumps([item.strip() for item in value[1:-1].split(",")], ensure_ascii=False)
        return column, "an item of this list needs quotes", f"write it as: {entry['lead'].lstrip()}{items}"
    if value[0] in "\"'":
        if value[0] == '"' and re.fullmatch(r'"(?:[^"\\]|\\.)*+"', value):
            return column, "a backslash starts an escape between double quotes", hint
        if value.count(value[0]) == 1:
            return column, "this quote is never closed", hint
        return column, "the quoted text ends before the line does", hint
    closer = {"[": "]", "{": "}"}.get(value[0])
    if closer and value.count(value[0]) > value.count(closer):
        return (
            column,
            f"this '{value[0]}' is never closed",
            f"close it with '{closer}', or put the text in quotes",
        )
    if value[0] in _SIGNS:
        return column, _SIGNS[value[0]], hint
    if colon := re.search(r":(?:\s|$)", value):
        curly = " (curly quotes do not count)" if value[0] in "“‘„" else ""
        return column + colon.start(), f"a value that holds a colon needs quotes{curly}", hint
    return column, "YAML reads this value as something other than text", hint


def _stands_alone(value: str) -> bool:
    import yaml

    if len(value) > 2000 or value.rstrip() in ("[", "{"):
        return True
    try:
        for _event in yaml.parse("key: " + re.sub(r"[^ -~]", "x", value), yaml.SafeLoader):
            pass
    except (yaml.YAMLError, ValueError, OverflowError):
        return False
    return True


_CHECKS: tuple[Callable[[str], Finding | None], ...] = (
    _tab,
    _conflict_marker,
    _not_a_colon,
    _dash_without_space,
    _needs_quotes,
)


def explain(source: ParseInput, error: Exception, last_scalar: Any) -> SiteError:
    """The error to show for one of the parser's.

    `last_scalar` is the event of the last text that the parser read, if any.
    """
    problem, context = getattr(error, "problem", "") or "", getattr(error, "context", "") or ""
    marks = [getattr(error, name, None) for name in ("context_mark", "problem_mark")]
    places = [source.within((mark.line + 1, mark.column + 1)) for mark in marks if mark] or [(1, 1)]
    if "nesting depth" in problem:  # The parser reads ahead, and so may meet its own limit first.
        return source.too_deep(places[-1])
    if "block" in context and "scalar" not in context:
        del places[:-1]  # where the whole map or list began says nothing about the mistake
    place = places[0] if "simple key" in context else places[-1]
    suspects = [line for line, _ in places]
    # A value can run on over several lines, so the parser may notice only where it ends.
    began = 0
    if last_scalar and last_scalar.style not in ("|", ">") and last_scalar.end_mark.line + 1 == place[0]:
        began = last_scalar.start_mark.line + 1
        suspects.insert(0, began)
    for number in suspects:
        if finding := _check_line(line_of(source.text, number)):
            return source.error((number, finding[0]), *finding[1:])
    if "mapping values" in problem and began and ":" not in line_of(source.text, began):
        return not_an_entry(source, began)
    if "simple key" in context:
        return not_an_entry(source, place[0])
    if "quoted scalar" in context and "escape" not in problem:
        return source.error(places[0], "this quote is never closed", "add the closing quote")
    message, hint = next(advice for sign, advice in _COMPLAINTS.items() if sign in f"{context} {problem}")
    return source.error(place, message or f"invalid YAML: {problem or 'it cannot be read'}", hint)


def _check_line(line: str) -> Finding | None:
    return next(filter(None, (check(line) for check in _CHECKS)), None)


def not_an_entry(source: ParseInput, number: int) -> SiteError:
    """The error for a line that should have been `key: value`."""
    if finding := _check_line(line_of(source.text, number)):
        return source.error((number, finding[0]), *finding[1:])
    hint = "write it as 'key: value', or indent it if it continues the line above"
    if source.lines_before:
        hint += "; if the page's text starts here, close the front matter with a '---' line above it"
    return source.error((number, 1), "expected 'key: value' on this line", hint)


def warn_of_lost_text(
    source: ParseInput, ends: list[tuple[Place, str, str]], anchors: dict[str, Place]
) -> None:
    """Warns of valid YAML that drops part of what was typed, as in `title: Tips #1` or `color: #fff`."""
    lines = source.text.split("\n") if ends or anchors else []
    lost = [
        ((line, column + 1), "' #' starts a comment in YAML, so the rest of this line is left out")
        for (line, column), key, value in ends
        if line <= len(lines)
        and _comment_looks_like_text(key, value, lines[line - 1][column - 1 : column + 80])
    ]
    lost += [
        (place, f"'&' starts an anchor in YAML, so '&{name}' is left out of the value")
        for name, place in anchors.items()
        if lines[place[0] - 1].partition(":")[0].strip().lower() in _PROSE_KEYS
    ]
    for place, message in lost[:_MOST_WARNINGS]:
        source.warning("unquoted-text", place, message, quoting_hint(lines[place[0] - 1]))


def _comment_looks_like_text(key: str, value: str, rest: str) -> bool:
    if key.lower() in _PROSE_KEYS and re.match(r" #(?:\w| \d+\s*$)", rest):
        return True
    if not value:
        return bool(re.fullmatch(r" +#[\w-]+\s*", rest))
    return bool(re.match(r" #\d", rest)) and not value[0].isdigit()
