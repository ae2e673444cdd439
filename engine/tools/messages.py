"""Java's MessageFormat: text with places such as `{0}` and `{1,number,integer}`."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from engine.languages.vtl.runtime.values import is_number, to_text
from engine.runtime.java.dates import STYLES
from engine.runtime.java.failures import check_length, check_nesting
from engine.runtime.render import Render
from engine.tools.dates import date_text
from engine.tools.numbers import number_text, to_number

_PIECE = re.compile(r"''|['{}]|[^'{}]+")
_PLACE = re.compile(r"([0-9]{1,4})(?:,\s*(number|date|time|choice)\s*(?:,(.*))?)?", re.DOTALL)
_CHOICE = re.compile(r"\s*(-?[0-9]+(?:\.[0-9]+)?)\s*([#<≤])(.*)", re.DOTALL)


def format_message(
    render: Render, pattern: str, values: Sequence[object], locale: str, depth: int = 0
) -> str:
    check_nesting(depth)
    parts, length = [], 0
    for is_place, text in _pieces(render, pattern):
        parts.append(_fill(render, text, values, locale, depth) if is_place else text)
        length += len(parts[-1])
        check_length(length)
    return "".join(parts)


def _pieces(render: Render, pattern: str) -> Iterator[tuple[bool, str]]:
    """The inside of each place as (True, inside), and other text, without its quotes, as (False, text)."""
    is_quoted, depth, start = False, 0, 0
    for found in _PIECE.finditer(pattern):
        render.spend(1)
        piece = found[0]
        if piece == "'":
            is_quoted = not is_quoted
        elif piece == "{" and not is_quoted:
            depth, start = depth + 1, start if depth else found.end()
        elif piece == "}" and depth and not is_quoted:
            depth -= 1
            if not depth:
                yield True, pattern[start : found.start()]
        elif not depth:
            yield False, "'" if piece == "''" else piece
    if depth:
        raise ValueError(f'a {{ is not closed in the message "{pattern[:40]}"')


def _fill(render: Render, place: str, values: Sequence[object], locale: str, depth: int) -> str:
    if not (found := _PLACE.fullmatch(place)):
        raise ValueError(f"{{{place[:40]}}} is not a place of a message, such as {{0}} or {{0,number}}")
    index, kind, style = int(found[1]), found[2], found[3] or ""
    if index >= len(values):
        return f"{{{index}}}"
    if (value := values[index]) is None:
        return "null"
    render.spend(10)
    if kind == "choice":
        chosen = _choose(render, style, value)
        return format_message(render, chosen, values, locale, depth + 1) if "{" in chosen else chosen
    if kind in ("date", "time"):
        name = style.strip() or "medium"
        text = date_text(value, f"{name}_{kind}" if name in STYLES else style, locale)
    elif kind == "number" or is_number(value):
        text = number_text(value, style.strip(), locale)
    else:
        text = date_text(value, "short", locale) if isinstance(value, date) else to_text(value)
    if text is None:
        raise ValueError(f"the value for {{{place[:40]}}} is not a {kind}")
    return text


def _choose(render: Render, choices: str, value: object) -> str:
    """The last of choices such as "0#none|1#one|1<many" whose limit a number reaches, or else the first."""
    if (number := to_number(value)) is None:
        raise ValueError("the value for a choice is not a number")
    chosen = None
    for choice in choices.split("|"):
        render.spend(1)
        if not (found := _CHOICE.fullmatch(choice)):
            raise ValueError(f'"{choice[:40]}" is not a choice, such as "1#one" or "1<many"')
        limit = float(found[1])
        if chosen is None or number > limit or (number == limit and found[2] != "<"):
            chosen = found[3]
    return re.sub("'('?)", r"\1", chosen or "")
