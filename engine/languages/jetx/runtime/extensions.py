"""The default methods that jetbrick adds to Java's types."""

import re
from collections.abc import Callable, Collection
from datetime import date
from functools import lru_cache, reduce
from typing import Any

from engine.errors import TemplateError
from engine.languages.jetx.runtime import scripts
from engine.languages.jetx.runtime.operators import calculate
from engine.languages.jetx.runtime.output import escape_once
from engine.languages.jetx.runtime.values import (
    Caller,
    Char,
    Date,
    Origin,
    as_date,
    exact,
    is_number,
    kind_of,
    single,
    text_of,
)
from engine.runtime import sandbox
from engine.runtime.java.arguments import FITS, NO_MATCH
from engine.runtime.java.charsets import decode_url, encode_url
from engine.runtime.java.date_parsing import parse_date
from engine.runtime.java.dates import format_date, split_pattern
from engine.runtime.java.failures import JavaError
from engine.runtime.java.lists import copy
from engine.runtime.java.number_format import format_number
from engine.runtime.java.numbers import parse_double, parse_integer, to_double, to_integer
from engine.runtime.markup import Markup, escape_xml, plain
from engine.runtime.render import Render

_TRUE_WORDS = frozenset({"true", "t", "yes", "y", "on", "1"})
_ENTITIES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_DATE_PATTERNS = (
    *(day + time for day in ("yyyy-MM-dd", "yyyy/MM/dd") for time in ("", " HH:mm:ss", " HH:mm:ss.SSS")),
    *(f"{weekday}dd MMM yy {time} z" for weekday in ("EEE, ", "") for time in ("HH:mm:ss", "HH:mm")),
    "yyyy-MM-dd'T'HH:mm:ssX",
    "HH:mm:ss",
)


def _as_whole(bits: int) -> Callable[[Caller, Any], int]:
    return lambda _, value: (
        to_integer(value, bits) if is_number(value) else parse_integer(text_of(value), 10, bits)
    )


def _as_double(_: Caller, value: Any) -> float:
    return to_double(exact(value)) if is_number(value) else parse_double(text_of(value))


def _as_char(_: Caller, value: object) -> Char:
    if not (text := text_of(value)):
        raise TemplateError("an empty string has no character")
    return Char(text[0])


def _as_date(caller: Caller, text: str, pattern: object = None) -> Date | None:
    """Text as a date. Null where the text is not wholly a real date."""
    for each in _DATE_PATTERNS if pattern is None else (text_of(pattern),):
        split_pattern(each)  # A fault in the pattern is an error, not a null.
        try:
            return as_date(caller.render, parse_date(text, each, caller.render.hosting.timezone, strict=True))
        except JavaError:
            continue
    return None


def _format_number(caller: Caller, value: Any, pattern: object = "#,##0.00") -> str:
    return format_number(exact(value), text_of(pattern), caller.render.hosting.locale)


def _format_date(caller: Caller, value: date) -> str:
    return format_date(value, scripts.DATE_PATTERN)


def _camel_case(caller: Caller, text: str) -> str:
    caller.render.spend(len(text))
    first, *rest = re.split("[-_.]", plain(text).lower())
    return first + "".join(map(_capitalized, rest))


def _capitalized(word: str) -> str:
    return word[:1].upper() + word[1:]


def _underline_name(caller: Caller, text: str) -> str:
    """A camel-case name with underscores between its words.

    A word starts at a capital, unless that is inside a run of capitals.
    """
    caller.render.spend(2 * len(text))
    shape = "".join("A" if letter.isupper() else "a" for letter in text)
    starts = [found.start() for found in re.finditer("(?<=a)A|(?<=A)A(?=a)", shape)]
    return "_".join(text[start:end] for start, end in zip([0, *starts], [*starts, None], strict=True)).lower()


def _numbers(values: Collection[Any]) -> list[Any]:
    numbers = copy(values)
    for number in {type(each): each for each in numbers}.values():
        if not is_number(number):
            raise TemplateError(f"the list must hold only numbers, not {kind_of(number)}")
    return numbers


def _sum(caller: Caller, values: Collection[Any]) -> Any:
    numbers = _numbers(values)
    if set(map(type, numbers)) <= {int}:
        return sum(numbers)
    return reduce(lambda total, number: calculate(caller.render, (("+", None),), total, number), numbers, 0)


def _average(caller: Caller, values: Collection[Any]) -> Any:
    return calculate(caller.render, (("/", None),), _sum(caller, values), len(values)) if values else 0


_Methods = dict[str, Callable[..., object]]

_FOR_NULL_TOO: _Methods = {
    "asString": lambda _, value: text_of(value),
    "asDefault": lambda _, value, default: default if value is None else value,
    "asJSON": lambda caller, value: scripts.to_json(caller.render, value, caller.escaping),
}
_FOR_ANY: _Methods = {
    "asBoolean": lambda _, value: text_of(value).lower() in _TRUE_WORDS,
    "asChar": _as_char,
    "asByte": _as_whole(8),
    "asShort": _as_whole(16),
    "asInt": _as_whole(32),
    "asLong": _as_whole(64),
    "asFloat": lambda caller, value: single(_as_double(caller, value)),
    "asDouble": _as_double,
}
_FOR_STRINGS: _Methods = {
    "asDate": _as_date,
    "escapeJava": lambda _, text: scripts.backslashed(text),
    "escapeJavaScript": lambda caller, text: (
        scripts.for_script(text) if caller.escaping else scripts.backslashed(text)
    ),
    "unescapeJava": lambda _, text: scripts.unbackslashed(text),
    "unescapeJavaScript": lambda _, text: scripts.unbackslashed(text),
    "escapeXml": lambda caller, text: Markup(escape_once(text)) if caller.escaping else escape_xml(text),
    "unescapeXml": lambda _, text: re.sub("&(lt|gt|amp|quot|apos);", lambda m: _ENTITIES[m[1]], plain(text)),
    "escapeUrl": lambda _, text, charset="utf-8": encode_url(plain(text), text_of(charset)),
    "unescapeUrl": lambda _, text, charset="utf-8": decode_url(plain(text), text_of(charset)),
    "toUnderlineName": _underline_name,
    "toCamelCase": _camel_case,
    "toCapitalizeCamelCase": lambda caller, text: _capitalized(_camel_case(caller, text)),
}
_FOR_COLLECTIONS: _Methods = {
    "asList": lambda _, values: copy(values),
    "sum": _sum,
    "avg": _average,
    "max": lambda _, values: max(_numbers(values), default=0),
    "min": lambda _, values: min(_numbers(values), default=0),
}
_TABLES: tuple[tuple[Callable[[Any], bool], _Methods], ...] = (
    (FITS["Object"], _FOR_NULL_TOO | _FOR_ANY),
    (FITS["String"], _FOR_STRINGS),
    (FITS["Number"], {"format": _format_number}),
    (FITS["Date"], {"format": _format_date}),
    (FITS["Collection"], _FOR_COLLECTIONS),
)
NAMES = frozenset(name for _, table in _TABLES for name in table) | {"repeat"}


@lru_cache(maxsize=256)
def _candidates(name: str, count: int) -> list[tuple[Callable[[Any], bool], Callable[..., object]]]:
    found = [(fits, table[name]) for fits, table in _TABLES if name in table]
    return [(fits, method) for fits, method in found if sandbox.accepts(method, count + 2)]


def call(render: Render, origin: Origin, receiver: Any, name: str, arguments: tuple[object, ...]) -> object:
    """Calls a default method. The result, or NO_MATCH. Most of these methods turn null into null."""
    if receiver is None and name not in _FOR_NULL_TOO:
        return None if name in NAMES else NO_MATCH
    for fits, method in _candidates(name, len(arguments)):
        if fits(receiver):
            if isinstance(receiver, str | Collection) and name not in ("asDefault", "asString"):
                render.spend(len(receiver) // 4)  # First, as one call on a huge value could take minutes.
            result = method(Caller(render, origin.escaping), receiver, *arguments)
            if isinstance(result, str) and result is not receiver:
                render.make_text(len(result))
            return result
    return NO_MATCH
