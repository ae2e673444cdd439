"""`$number`: numbers to and from text, in a locale. What is not a number gives null."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar

from engine.languages.vtl.runtime.values import is_number, to_text
from engine.runtime.java.locales import number_symbols
from engine.runtime.java.number_format import format_number, standard_pattern
from engine.tools.locales import DEFAULT_LOCALE, Locale, locale_name
from engine.tools.tool import NOT_GIVEN, BoundTool

_STYLES = ("number", "integer", "percent", "currency")


def _pattern(form: object, locale: str) -> str:
    text = to_text(form)
    style = "number" if text.lower() in ("", "default") else text.lower()
    return standard_pattern(style, locale) if style in _STYLES else text


def to_number(value: object, form: object = None, locale: object = None) -> Any:
    """A number, or the one with which a text starts in that format, or None."""
    if value is None or is_number(value):
        return value
    name = locale_name(locale)
    pattern, symbols = _pattern(form, name), number_symbols(name)
    prefix = re.split("[#0]", pattern, maxsplit=1)[0].replace("¤", symbols.currency).replace("'", "")
    minus, group, point = map(re.escape, (symbols.minus, symbols.group, symbols.decimal))
    digits = rf"((?:[0-9][0-9{group}]*+)?)(?:{point}([0-9]++))?(E-?[0-9]++)?"
    found = re.match(rf"({minus}|-)?{re.escape(prefix)}{digits}", to_text(value))
    if not found or not (found[2] or found[3]):
        return None
    whole = ("-" if found[1] else "") + (found[2].replace(symbols.group, "") or "0")
    fraction, exponent = ("", "") if to_text(form).lower() == "integer" else (found[3] or "", found[4] or "")
    if len(whole) < 19 and not (fraction or exponent or "%" in pattern):
        return int(whole)
    number = float(f"{whole}.{fraction}{exponent}") / (100 if "%" in pattern else 1)
    return int(number) if number.is_integer() and abs(number) < 2**63 else number


def number_text(value: object, form: object = None, locale: object = None) -> str | None:
    number, name = to_number(value), locale_name(locale)
    return None if number is None else format_number(number, _pattern(form, name), name)


def _with_format(convert: Callable[[object, object, object], object]) -> Callable[..., object]:
    """The method that takes a value alone, or a format, a value and perhaps a locale."""

    def method(_: BoundTool, first: object, value: object = NOT_GIVEN, locale: object = None) -> object:
        return convert(first, None, None) if value is NOT_GIVEN else convert(value, first, locale)

    return method


def _in_style(style: str) -> Callable[..., object]:
    return lambda _, value: number_text(value, style)


class NumberTool(BoundTool):
    """The `$number` tool."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "format": _with_format(number_text),
        "toNumber": _with_format(to_number),
        **{style: _in_style(style) for style in _STYLES},
    }

    def field(self, name: str) -> object:
        return {"format": "default", "locale": Locale(DEFAULT_LOCALE)}.get(name)

    def fields(self) -> Iterable[str]:
        return "format", "locale"
