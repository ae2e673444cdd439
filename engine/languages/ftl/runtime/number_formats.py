"""Numbers as text: the named formats, DecimalFormat patterns and their options, and ?c."""

import math
import re
from functools import lru_cache

from engine.errors import TemplateError
from engine.languages.ftl.runtime.values import Number
from engine.runtime.java.locales import is_built_in, number_symbols
from engine.runtime.java.number_format import format_number, standard_pattern

_COMPUTER = "0." + "#" * 16
_OPTION = re.compile(r"""\s*(\w+)\s*=\s*(?:'((?:[^']|'')*+)'|"((?:[^"]|"")*+)"|([\w$]+))[\s,]*""")
_SYMBOLS = {"decimalSeparator": "decimal", "groupingSeparator": "group", "minusSign": "minus"}
_ROUNDING = {
    "up": "UP",
    "down": "DOWN",
    "ceiling": "CEILING",
    "floor": "FLOOR",
    "halfUp": "HALF_UP",
    "halfDown": "HALF_DOWN",
    "halfEven": "HALF_EVEN",
    "unnecessary": "UNNECESSARY",
}


def number_text(value: Number, form: str, locale: str) -> str:
    if form == "number" and type(value) is int and value.bit_length() < 64 and is_built_in(locale):
        return f"{value:,}"
    if form == "computer":
        return computer_text(value)
    if form in ("number", "percent", "currency"):
        return format_number(value, standard_pattern(form, locale), locale)
    if form[:1] == "@" and form[1:2].isalpha():
        raise TemplateError(f"custom formats such as {form[:40]} are not supported")
    if ";;" in form or form.count(";") > 1:
        return _with_options(value, form, locale)
    return format_number(value, form, locale)


def computer_text(value: Number) -> str:
    if type(value) is int and value.bit_length() < 64:
        return str(value)
    if value in (math.inf, -math.inf):
        return "INF" if value > 0 else "-INF"
    return format_number(value, _COMPUTER)


def _with_options(value: Number, form: str, locale: str) -> str:
    """A pattern such as "0.00;; roundingMode=halfUp groupingSeparator=' '"."""
    positive, negative, rest = form.split(";", 2)
    options = dict(_options(rest))
    rounding = _ROUNDING.get(options.pop("roundingMode", "halfEven"))
    if rounding is None:
        raise TemplateError(f"roundingMode must be one of {', '.join(_ROUNDING)}")
    if unknown := sorted(options.keys() - _SYMBOLS.keys()):
        raise TemplateError(f"the number format option {unknown[0]} is not supported")
    symbols = number_symbols(locale)
    text = format_number(value, f"{positive};{negative}".removesuffix(";"), locale, rounding)
    changes = {getattr(symbols, _SYMBOLS[name]): symbol for name, symbol in options.items()}
    # Only next to a digit: the same characters elsewhere are the pattern's own text.
    return re.sub(r"\D(?=\d)", lambda found: changes.get(found[0], found[0]), text)


@lru_cache(maxsize=64)
def _options(text: str) -> tuple[tuple[str, str], ...]:
    options, position = [], 0
    while text[position:].strip():
        option = _OPTION.match(text, position)
        if option is None or len(text) > 1000:
            raise TemplateError(f"cannot read the number format options {text[:60]!r}")
        options.append((option[1], option[4] or (option[2] or "").replace("''", "'") or option[3] or ""))
        position = option.end()
    return tuple(options)
