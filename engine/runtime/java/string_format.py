"""Java's String.format."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from engine.runtime.java.arguments import FITS
from engine.runtime.java.dates import format_date, from_epoch_millis
from engine.runtime.java.decimals import CONTEXT, set_scale, to_decimal
from engine.runtime.java.equality import epoch_millis, hash_code
from engine.runtime.java.failures import JavaError, check_digits, check_length
from engine.runtime.java.locales import number_symbols
from engine.runtime.java.number_format import group_digits
from engine.runtime.java.numbers import unsigned
from engine.runtime.java.printing import to_string
from engine.runtime.java.utf16 import length, substring

_SPECIFIER = re.compile(
    r"%(?:(?P<index>[0-9]{1,9})\$)?(?P<flags>[-#+ 0,(<]*+)"
    r"(?P<width>[0-9]{1,10})?(?:\.(?P<precision>[0-9]{1,10}))?"
    r"(?P<conversion>[tT][a-zA-Z]|[a-zA-Z%])?"
)

_DATE_PATTERNS = {
    "H": "HH",
    "I": "hh",
    "k": "H",
    "l": "h",
    "M": "mm",
    "S": "ss",
    "L": "SSS",
    "N": "SSSSSSSSS",
    "p": "a",
    "z": "Z",
    "Z": "z",
    "B": "MMMM",
    "b": "MMM",
    "h": "MMM",
    "A": "EEEE",
    "a": "EEE",
    "Y": "yyyy",
    "y": "yy",
    "j": "DDD",
    "m": "MM",
    "d": "dd",
    "e": "d",
    "R": "HH:mm",
    "T": "HH:mm:ss",
    "r": "hh:mm:ss a",
    "D": "MM/dd/yy",
    "F": "yyyy-MM-dd",
    "c": "EEE MMM dd HH:mm:ss z yyyy",
}


@dataclass(frozen=True)
class _Specifier:
    """One format specifier, such as `%5.2f`."""

    text: str
    flags: str
    width: int
    precision: int | None
    conversion: str
    locale: str

    def refuse(self, value: object) -> JavaError:
        return JavaError(f"{self.text} cannot format the value {to_string(value)[:40]}")


def format_string(pattern: str, arguments: Sequence[object], locale: str = "en") -> str:
    parts = []
    start = size = following = 0
    index = -1
    for match in _SPECIFIER.finditer(pattern):
        spec = _read(match, locale)
        if spec.conversion in ("%", "n"):
            text = "%" if spec.conversion == "%" else "\n"
        else:
            if match["index"]:
                index = int(match["index"]) - 1
            elif "<" not in spec.flags:
                index, following = following, following + 1
            if not 0 <= index < len(arguments):
                raise JavaError(f"there is no argument for {spec.text}")
            text = _convert(arguments[index], spec)
        padding = " " * (spec.width - length(text))
        parts += [pattern[start : match.start()], text + padding if "-" in spec.flags else padding + text]
        start = match.end()
        size += len(parts[-1]) + 1
        check_length(size)
    return "".join(parts) + pattern[start:]


def _read(match: re.Match[str], locale: str) -> _Specifier:
    precision = None if match["precision"] is None else int(match["precision"])
    flags, width, conversion = match["flags"], int(match["width"] or 0), match["conversion"] or "?"
    allowed = "-" if conversion in "%n" else _CONVERSIONS.get(conversion[0].lower(), (None, None))[1]
    if (
        allowed is None
        or conversion in ("D", "F", "O", "t", "T")
        or not set(flags) <= {*allowed, "<"}
        or (not width and ("-" in flags or "0" in flags))
        or {"-", "0"} <= set(flags)
        or (precision is not None and conversion.lower() not in "sbhefg")
    ):
        raise JavaError(f'"{match[0][:40]}" is not a valid format specifier; write %% for a percent sign')
    check_length(width)
    return _Specifier(match[0], flags, width, precision, conversion, locale)


def _convert(value: object, spec: _Specifier) -> str:
    letter = spec.conversion[0]
    convert = _text if value is None and letter not in "bB" else _CONVERSIONS[letter.lower()][0]
    text = convert(value, spec)
    return text.upper() if letter.isupper() else text


def _text(value: object, spec: _Specifier) -> str:
    text = to_string(value)
    return text if spec.precision is None else substring(text, 0, min(spec.precision, length(text)))


def _character(value: Any, spec: _Specifier) -> str:
    if isinstance(value, str) and len(value) == 1:
        return value
    if FITS["int"](value) and 0 <= value <= 0x10FFFF and not 0xD800 <= value <= 0xDFFF:
        return chr(value)
    raise spec.refuse(value)


def _signed(digits: str, negative: bool, spec: _Specifier, fill: str = "0") -> str:
    if negative:
        before, after = ("(", ")") if "(" in spec.flags else ("-", "")
    else:
        before, after = next((sign for sign in "+ " if sign in spec.flags), ""), ""
    if "0" in spec.flags and fill:
        digits = digits.rjust(spec.width - len(before + after), fill)
    return before + digits + after


def _localize(number: str, spec: _Specifier) -> str:
    symbols = number_symbols(spec.locale)
    whole, point, fraction = number.partition(".")
    whole = group_digits(whole, 3 if "," in spec.flags else 0, symbols.group)
    return whole + (symbols.decimal if point or "#" in spec.flags else "") + fraction


def _whole(value: Any, spec: _Specifier) -> str:
    if not FITS["long"](value):
        raise spec.refuse(value)
    letter = spec.conversion.lower()
    if letter == "d":
        return _signed(_localize(to_string(abs(value)), spec), value < 0, spec)
    prefix = ("0x" if letter == "x" else "0") if "#" in spec.flags else ""
    return prefix + format(unsigned(value), letter).zfill(
        spec.width - len(prefix) if "0" in spec.flags else 0
    )


def _fractional(value: Any, spec: _Specifier) -> str:
    if not FITS["Number"](value) or isinstance(value, int):
        raise JavaError(f"{spec.refuse(value)}: it takes a number with a decimal point")
    if value != value:
        return "NaN"
    negative = math.copysign(1, value) < 0
    if value in (math.inf, -math.inf):
        return _signed("Infinity", negative, spec, fill="")
    number, letter = to_decimal(value).copy_abs(), spec.conversion.lower()
    places = 6 if spec.precision is None else spec.precision
    check_digits(places)
    if letter == "g":
        places = max(places, 1) - 1
    if letter != "f":
        rounded = set_scale(number, places - number.adjusted(), "HALF_UP")
        exponent = rounded.adjusted() if number else 0
        if letter == "e" or not -4 <= exponent <= places:
            mantissa = set_scale(rounded.scaleb(-exponent, CONTEXT), places, "HALF_UP")
            return _signed(f"{_localize(f'{mantissa:f}', spec)}e{exponent:+03}", negative, spec)
        places -= exponent
    return _signed(_localize(f"{set_scale(number, places, 'HALF_UP'):f}", spec), negative, spec)


def _moment(value: Any, spec: _Specifier) -> str:
    moment = from_epoch_millis(value) if FITS["long"](value) else value
    if not isinstance(moment, date):
        raise spec.refuse(value)
    letter = spec.conversion[1]
    numbers = {"s": epoch_millis(moment) // 1000, "Q": epoch_millis(moment), "C": moment.year // 100}
    if letter in numbers:
        return str(numbers[letter])
    if letter not in _DATE_PATTERNS:
        raise spec.refuse(value)
    text = format_date(moment, _DATE_PATTERNS[letter], spec.locale)
    return text.lower() if letter == "p" else text


# Each conversion, with the flags that it allows.
_CONVERSIONS: dict[str, tuple[Callable[[Any, _Specifier], str], str]] = {
    "s": (_text, "-"),
    "b": (lambda value, spec: _text(value is not None and value is not False, spec), "-"),
    "h": (lambda value, spec: _text(f"{unsigned(hash_code(value)):x}", spec), "-"),
    "c": (_character, "-"),
    "d": (_whole, "-+ 0,("),
    "x": (_whole, "-#0"),
    "o": (_whole, "-#0"),
    "e": (_fractional, "-#+ 0("),
    "f": (_fractional, "-#+ 0,("),
    "g": (_fractional, "-+ 0,("),
    "t": (_moment, "-"),
}
