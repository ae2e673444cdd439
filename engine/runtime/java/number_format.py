"""Java's DecimalFormat."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from engine.runtime.java.decimals import CONTEXT, set_scale, to_decimal
from engine.runtime.java.failures import JavaError, check_digits
from engine.runtime.java.locales import NumberSymbols, babel_locale, is_built_in, number_symbols

_AFFIX = r"(?:'[^']*'|[^'#0,.;])*+"
_NUMBER = r"(?P<whole>[#,]*+[0,]*+)(?P<point>\.(?P<fraction>0*+#*+))?(?:E(?P<exponent>0+))?"
# Java counts digit marks that stray into the suffix as part of the number; here they are an error.
_SUBPATTERN = re.compile(f"(?P<prefix>{_AFFIX}){_NUMBER}(?P<suffix>{_AFFIX})(?:;|\\Z)")
_AFFIX_TOKEN = re.compile(r"(?s)''|'(?:[^']|'')*'|¤¤|.")

_ENGLISH_PATTERNS = {"number": "#,##0.###", "integer": "#,##0", "percent": "#,##0%", "currency": "¤#,##0.00"}


@dataclass(frozen=True)
class _Format:
    """A parsed DecimalFormat pattern."""

    positive: tuple[str, str]
    negative: tuple[str, str]
    shift: int
    min_whole: int
    max_whole: int
    grouping: int
    min_fraction: int
    max_fraction: int
    always_point: bool
    exponent_digits: int


def standard_pattern(style: str, locale: str = "en") -> str:
    """Returns the language's pattern for "number", "integer", "percent" or "currency"."""
    if is_built_in(locale):
        return _ENGLISH_PATTERNS[style]
    found = babel_locale(locale)
    if style == "currency":
        from babel.numbers import get_currency_precision

        places = get_currency_precision(number_symbols(locale).currency_code)
        return str(found.currency_formats["standard"].pattern).replace(".00", f".{'0' * places}".rstrip("."))
    pattern = str((found.percent_formats if style == "percent" else found.decimal_formats)[None].pattern)
    return pattern.partition(".")[0] if style == "integer" else pattern


def format_number(value: Any, pattern: str, locale: str = "en", rounding: str = "HALF_EVEN") -> str:
    form = _parse(pattern, locale)
    symbols = number_symbols(locale)
    if value != value:
        return "NaN"
    negative = value < 0 or (isinstance(value, float) and math.copysign(1, value) < 0)
    prefix, suffix = form.negative if negative else form.positive
    if value in (math.inf, -math.inf):
        return f"{prefix}∞{suffix}"
    if isinstance(value, float) and math.isfinite(shifted := value * 10**form.shift):
        value = shifted
    else:
        value = to_decimal(value).scaleb(form.shift, CONTEXT)
    write = _scientific if form.exponent_digits else _fixed
    return prefix + write(value, form, symbols, rounding) + suffix


def _round(value: Any, places: int, rounding: str) -> Decimal:
    printed = to_decimal(value)
    if isinstance(value, float) and -int(printed.as_tuple().exponent) > places:
        # What prints as a tie, such as 1.005, is really a little to one side, and Java looks.
        printed = Decimal.from_float(value)
    return set_scale(printed, places, rounding).copy_abs()


def _fixed(value: Any, form: _Format, symbols: NumberSymbols, rounding: str) -> str:
    whole, _, fraction = f"{_round(value, form.max_fraction, rounding):f}".partition(".")
    whole = whole.lstrip("0").rjust(form.min_whole, "0")
    return _assemble(group_digits(whole, form.grouping, symbols.group), fraction, form, symbols)


def _scientific(value: Any, form: _Format, symbols: NumberSymbols, rounding: str) -> str:
    significant = max(form.max_whole + form.max_fraction, 1)
    number = _round(value, significant - 1 - to_decimal(value).adjusted(), rounding)
    if not number:
        exponent = 0
    elif form.max_whole > max(form.min_whole, 1):
        exponent = number.adjusted() // form.max_whole * form.max_whole
    else:
        exponent = number.adjusted() + 1 - form.min_whole
    whole, _, fraction = f"{number.scaleb(-exponent, CONTEXT):f}".partition(".")
    engineering = form.max_whole > max(form.min_whole, 1)
    whole = whole.lstrip("0").rjust(1 if engineering else form.min_whole, "0")
    least = max(form.min_whole + form.min_fraction - len(whole), 0)
    fraction = fraction.rstrip("0").ljust(least, "0")
    point = symbols.decimal if fraction or form.always_point else ""
    sign = symbols.minus if exponent < 0 else ""
    return f"{whole}{point}{fraction}E{sign}{abs(exponent):0{form.exponent_digits}}"


def _assemble(whole: str, fraction: str, form: _Format, symbols: NumberSymbols) -> str:
    fraction = fraction.rstrip("0").ljust(form.min_fraction, "0")
    if fraction:
        return whole + symbols.decimal + fraction
    return (whole or "0") + (symbols.decimal if form.always_point else "")


def group_digits(digits: str, size: int, separator: str) -> str:
    if not size:
        return digits
    return separator.join(digits[max(end - size, 0) : end] for end in range(len(digits), 0, -size)[::-1])


@lru_cache(maxsize=256)
def _parse(pattern: str, locale: str) -> _Format:
    check_digits(len(pattern))
    first = _SUBPATTERN.match(pattern or "#,###." + "#" * 340)
    second = first and _SUBPATTERN.fullmatch(pattern, first.end())
    if not first or not second or first["whole"].endswith(","):
        raise JavaError(f'"{pattern[:80]}" is not a number pattern such as "#,##0.00"')
    symbols = number_symbols(locale)
    positive = _affix(first["prefix"], symbols), _affix(first["suffix"], symbols)
    negative = _affix(second["prefix"], symbols), _affix(second["suffix"], symbols)
    if not second[0] or negative == positive:
        negative = symbols.minus + positive[0], positive[1]
    marks = _AFFIX_TOKEN.findall(first["prefix"]) + _AFFIX_TOKEN.findall(first["suffix"])
    whole, fraction = first["whole"], first["fraction"] or ""
    min_whole, min_fraction = whole.count("0"), fraction.count("0")
    if pattern and first["point"] and not min_whole + min_fraction:
        # Java reads "#.##" as "0.##", and ".##" as ".0#".
        min_whole, min_fraction = (1, 0) if whole else (0, min(len(fraction), 1))
    return _Format(
        positive,
        negative,
        shift=2 if "%" in marks else 3 if "‰" in marks else 0,
        min_whole=min_whole,
        max_whole=len(whole.replace(",", "")),
        grouping=len(whole.rpartition(",")[2]) if "," in whole else 0,
        min_fraction=min_fraction,
        max_fraction=len(fraction),
        always_point=bool(first["point"]) and not (whole and fraction),
        exponent_digits=len(first["exponent"] or ""),
    )


def _affix(text: str, symbols: NumberSymbols) -> str:
    meanings = {
        "''": "'",
        "¤¤": symbols.currency_code,
        "¤": symbols.currency,
        "%": symbols.percent,
        "-": symbols.minus,
    }
    return "".join(
        meanings.get(token) or (token[1:-1].replace("''", "'") if token[0] == "'" else token)
        for token in _AFFIX_TOKEN.findall(text)
    )
