"""Reads TOML, and explains its mistakes."""

import json
import re

from sitegen.content.formats.brackets import check_brackets
from sitegen.content.formats.parsing import WRITTEN_DATE, Bare, ParseInput, Place, Places, Tree, shorten
from sitegen.content.formats.spaces import has_odd_spaces, plain_spaces
from sitegen.diagnostics import SiteError, line_of, place_of
from sitegen.patterns import lazy_pattern

_STRING_OR_COMMENT = (
    r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}' r"|'''(?:[^']|'(?!''))*+'{0,5}" r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?|#.*"
)  # fmt: skip
_KEY_LINE = lazy_pattern(r"""^[ \t]*+(\[{0,2})[ \t]*+([\w"'.-][\w"'. -]*+)[=\]]""", re.MULTILINE)


def read_toml(source: ParseInput, places: Places | None = None) -> Tree:
    """The tree of a TOML text; `places` is given the place of each key."""
    import tomllib

    text = source.text
    if has_odd_spaces(text):
        text = re.sub(
            rf"({_STRING_OR_COMMENT})|[^\S\n]", lambda found: found[1] or plain_spaces(found[0]), text
        )
    _check_size(source)
    check_brackets(source, _STRING_OR_COMMENT)
    try:
        tree = _parse(text)
    except tomllib.TOMLDecodeError as error:
        raise _explain(source, str(error)) from None
    except RecursionError:  # tomllib takes up to three frames for each level that the limit allows.
        raise source.too_deep() from None
    except ValueError:
        raise source.too_many_digits() from None
    if places is not None:
        for key, place in _keys(text):
            places.setdefault(key, place)
    return tree


def _parse(text: str) -> Tree:
    import tomllib

    try:
        return tomllib.loads(text, parse_float=_decimal)
    except tomllib.TOMLDecodeError:
        pass
    # TOML has no `2024-1-5` or `2024-01-05 10:30`. They pass the parser as floats, which it hands back.
    dates: dict[str, Bare] = {}

    def stand_in(found: re.Match[str]) -> str:
        if not found["date"]:
            return found[0]
        number = f"-0e-0{len(dates)}"
        dates[number] = Bare(found["date"])
        return f"={found['gap']}{number:{len(found['date'])}}"

    text = re.sub(
        rf"{_STRING_OR_COMMENT}|=(?P<gap> *+)(?P<date>{WRITTEN_DATE})(?= *+(?:#|\n|$))", stand_in, text
    )
    return tomllib.loads(text, parse_float=lambda number: dates.get(number) or _decimal(number))


def _decimal(text: str) -> Tree:
    return Bare(text) if re.fullmatch(r"-?\d{1,99}\.\d{1,99}", text) else float(text)


def _check_size(source: ParseInput) -> None:
    """Refuses, before the parser spends long on them, too many values and keys with too many parts."""
    text, limits = source.text, source.limits
    if len(text) <= limits.values and text.count(".") < limits.nesting and "0x" not in text:
        return
    bare = re.sub(_STRING_OR_COMMENT, lambda found: "s" + "\n" * found[0].count("\n"), text)
    if bare.count(",") + bare.count("=") + bare.count("\n[") > limits.values:
        raise source.too_many()
    for number, line in enumerate(bare.split("\n"), 1):
        if line.count(".") > limits.nesting and any(
            key.count(".") > limits.nesting for key in re.split("[,=]", line)
        ):
            raise source.too_deep((number, 1))
        if len(line) > 1000 and re.search(r"0[xob]\w{1000}", line):
            raise source.too_many_digits((number, 1))


def _keys(text: str) -> list[tuple[str, Place]]:
    """Each key and table as a dotted path, found by the look of its line."""
    if '"""' in text or "'''" in text:
        text = re.sub(_STRING_OR_COMMENT, lambda found: found[0].replace("\n", "\n#"), text)
    keys, table = [], ""
    for number, line in enumerate(text.split("\n"), 1):
        if found := _KEY_LINE.match(line):
            name = found[2].replace('"', "").replace("'", "").strip()
            path = name if found[1] else table + name
            table = f"{shorten(name)}." if found[1] else table
            place = number, found.start(2) + 1
            keys += [(path, place), (path.partition(".")[0], place)] if "." in path else [(path, place)]
    return keys


def _explain(source: ParseInput, complaint: str) -> SiteError:
    problem, _, where = complaint.rpartition(" (at ")
    numbers = [int(number) for number in re.findall(r"\d+", where)]
    place = source.within((numbers[0], numbers[1]) if numbers else place_of(source.text, len(source.text)))
    line = line_of(source.text, place[0])
    if "overwrite" in problem or "twice" in problem:
        keys = [(key, at) for key, at in _keys(source.text) if at[0] <= place[0]]
        key, again = next(((key, at) for key, at in keys if at == keys[-1][1]), ("", place))
        if earlier := [at for name, at in keys if name == key and at < again]:
            return source.duplicate(key, again, earlier[-1][0])
    return source.error(
        place, f"invalid TOML: {shorten(problem[:1].lower() + problem[1:])}", _hint(line, problem)
    )


def _hint(line: str, problem: str) -> str:
    if colon := re.match(r"\s*+([\w-]++)\s*+:\s*+(.*)", line):
        return f"TOML puts '=' after a key: {colon[1]} = {_quoted(colon[2])} (YAML goes between '---' lines)"
    entry = re.match(r"\s*+([\w.-]++)\s*+=\s*+(.*)", line)
    if re.search("[=,[]\\s*+[“”‘’„]", line):
        return 'use straight quotes (") in place of the curly ones'
    if not entry:
        return "each line is 'key = value', a [table] or a # comment, and every quote and bracket is closed"
    key, value = entry[1], entry[2].rstrip()
    if value.startswith(("[", "{")):
        return "put each text in quotes, a comma between the items, and close the bracket"
    if value.lower() in ("true", "false", "yes", "no"):
        return f"write it as: {key} = {str(value.lower() in ('true', 'yes')).lower()}"
    if "date" in problem:
        return "no such day or time exists; write it as YYYY-MM-DD"
    return f"put the text in quotes: {key} = {_quoted(value)}"


def _quoted(value: str) -> str:
    return json.dumps(shorten(value.strip().strip("\"'")), ensure_ascii=False)
