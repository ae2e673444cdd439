"""`$convert`: a value, or each of a list's, as another type. What cannot be converted gives null."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from engine.languages.vtl.runtime.values import to_text
from engine.runtime.java.numbers import to_double, to_integer
from engine.tools.dates import to_date
from engine.tools.locales import Locale, locale_name
from engine.tools.numbers import to_number
from engine.tools.tool import NOT_GIVEN, BoundTool, items_of

_Conversion = Callable[[Any], object]


def _numeric(convert: _Conversion) -> _Conversion:
    return lambda value: None if (number := to_number(value)) is None else convert(number)


_CONVERSIONS: dict[str, _Conversion] = {
    "toString": to_text,
    "toBoolean": lambda value: to_text(value).lower() == "true",
    "toInteger": _numeric(lambda number: to_integer(number, 32)),
    "toDouble": _numeric(to_double),
    "toNumber": to_number,
    "toDate": to_date,
    "toLocale": lambda value: Locale(locale_name(value)),
}


def _of_one(convert: _Conversion) -> Callable[..., object]:
    return lambda _, value: None if value is None else convert(value)


def _of_each(convert: _Conversion) -> Callable[..., object]:
    """The method for the items of a list, or the parts of a text between its commas."""

    def method(tool: BoundTool, value: object) -> list[object] | None:
        if value is None:
            return None
        if isinstance(value, str):
            tool.render.make_items(value.count(",") + 1)
            value = [part.strip() for part in to_text(value).split(",")]
        items, converted = items_of(value), []
        for item in [value] if items is None else items:
            tool.render.spend(4)
            converted.append(None if item is None else convert(item))
        return converted

    return method


def _parsing(parse: Callable[[object, object, object], object]) -> Callable[..., object]:
    """The method that takes a text, and then a format, a locale, or both."""

    def method(_: BoundTool, text: object, form: object = "default", locale: object = NOT_GIVEN) -> object:
        if locale is NOT_GIVEN:
            form, locale = ("default", form) if isinstance(form, Locale) else (form, None)
        return parse(text, form, locale)

    return method


class ConversionTool(BoundTool):
    """The `$convert` tool."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        **{name: _of_one(convert) for name, convert in _CONVERSIONS.items()},
        **{f"{name}s": _of_each(convert) for name, convert in _CONVERSIONS.items()},
        "toInts": _of_each(_CONVERSIONS["toInteger"]),
        "parseNumber": _parsing(to_number),
        "parseDate": _parsing(to_date),
    }
