"""`$display`: lists, cuts, pads and fills in text for a reader."""

import re
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from engine.languages.vtl.runtime.values import text_of, to_text
from engine.runtime.java.failures import check_length
from engine.runtime.java.string_format import format_string
from engine.runtime.markup import Markup, html_of
from engine.tools.locales import DEFAULT_LOCALE
from engine.tools.messages import format_message
from engine.tools.numbers import to_number
from engine.tools.tool import NOT_GIVEN, BoundTool, items_of, spread

_LENGTH = 30
_SUFFIX = "..."
_TAG = re.compile(r"</?([^\s<>/]*+)[^<>]*+>")


def _whole(value: object) -> int:
    if (number := to_number(value)) is None:
        raise ValueError(f'expected a whole number, not "{to_text(value)[:20]}"')
    return int(number)


def _list(
    tool: BoundTool, source: object, between: object = NOT_GIVEN, last: object = NOT_GIVEN, key: object = None
) -> str | None:
    items = None if isinstance(source, Mapping) else items_of(source)
    if items is None:
        return text_of(source)
    if between is NOT_GIVEN:
        between, last = ", ", " and "
    texts = ["null" if each is None else text_of(each) or "" for each in _at(tool, items, key)]
    parts = [part for text in texts for part in (text_of(between) or "", text)]
    if parts and last is not NOT_GIVEN:
        parts[-2] = text_of(last) or ""
    return tool.render.join(parts[1:])


def _at(tool: BoundTool, items: list[Any], key: object) -> list[Any]:
    tool.render.spend(len(items))
    return items if key is None else tool.values_at(key, items)


def _cut(text: str, length: int, suffix: str, at_word: bool = False) -> str:
    if len(text) <= length:
        return text
    if len(suffix) >= length:
        suffix = ""
    end = length - len(suffix)
    if at_word and (space := text.rfind(" ", 0, end + 1)) > 0:
        end = space
    return text[:end] + suffix


def _length_and_suffix(length: object, suffix: object) -> tuple[int, str]:
    """A method's second and third arguments. Text in the place of the length is the suffix."""
    if isinstance(length, str) and suffix is NOT_GIVEN and not length.isdecimal():
        return _LENGTH, to_text(length)
    return _whole(length), _SUFFIX if suffix is NOT_GIVEN else to_text(suffix)


def _truncate(
    _: BoundTool, value: object, length: object = _LENGTH, suffix: object = NOT_GIVEN, at_word: object = False
) -> str | None:
    size, ending = _length_and_suffix(length, suffix)
    return None if value is None or size < 1 else _cut(to_text(value), size, ending, at_word is True)


def _cell(_: BoundTool, value: object, length: object = _LENGTH, suffix: object = NOT_GIVEN) -> str | None:
    size, ending = _length_and_suffix(length, suffix)
    check_length(size)
    return None if value is None or size < 1 else _cut(to_text(value), size, ending).ljust(size)


def _space(_: BoundTool, length: object) -> str | None:
    check_length(size := _whole(length))
    return None if size < 0 else " " * size


def _plural(_: BoundTool, count: object, singular: object, plural: object = None) -> object:
    word = to_text(singular)
    if abs(_whole(count)) == 1 or (not word and plural is None):
        return singular
    if plural is not None:
        return plural
    if re.search("[^aeiou]y$", word[-2:].lower()):
        word, ending = word[:-1], "ies"
    else:
        ending = "es" if word.lower().endswith(("s", "x", "ch", "sh")) else "s"
    return word + (ending.upper() if to_text(singular)[-1].isupper() else ending)


def _strip_tags(_: BoundTool, value: object, *allowed: object) -> str | None:
    kept = {to_text(name).lower() for name in spread(allowed)}
    text = _TAG.sub(lambda tag: tag[0] if tag[1].lower() in kept else "", to_text(value))
    return None if value is None else Markup(text) if isinstance(value, Markup) else text


def _br(tool: BoundTool, value: object) -> str | None:
    if (text := text_of(value)) is None:
        return None
    check_length(len(text) + len("<br />") * text.count("\n"))
    if not tool.render.catalog.autoescape:
        return to_text(text).replace("\n", "<br />\n")
    return Markup(to_text(html_of(text)).replace("\n", "<br />\n"))


def _measure(_: BoundTool, value: object) -> dict[str, int] | None:
    lines = to_text(value).rstrip("\n").split("\n")
    return None if value is None else {"height": len(lines), "width": max(map(len, lines))}


def _first_letter(change: Callable[[str], str]) -> Callable[..., object]:
    return lambda _, value: None if value is None else change((text := to_text(value))[:1]) + text[1:]


def _message(tool: BoundTool, pattern: object, *values: object) -> object:
    if pattern is None or not values:
        return pattern
    return format_message(tool.render, to_text(pattern), spread(values), DEFAULT_LOCALE)


def _printf(_: BoundTool, pattern: object, *values: object) -> object:
    return pattern if pattern is None or not values else format_string(to_text(pattern), spread(values))


class DisplayTool(BoundTool):
    """The `$display` tool."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "list": _list,
        "truncate": _truncate,
        "cell": _cell,
        "space": _space,
        "alt": lambda _, value, other="null": other if value is None else value,
        "capitalize": _first_letter(str.upper),
        "uncapitalize": _first_letter(str.lower),
        "plural": _plural,
        "message": _message,
        "printf": _printf,
        "stripTags": _strip_tags,
        "br": _br,
        "measure": _measure,
    }
