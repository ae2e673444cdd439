"""The methods of Boolean, Integer, Long, BigInteger and Double, and Java's number parsing."""

import math
import re
import struct
import sys
from collections.abc import Callable
from typing import Any

from engine.runtime.java.equality import compare, wrap
from engine.runtime.java.failures import JavaError, check_digits
from engine.runtime.java.printing import to_string
from engine.runtime.java.signatures import JavaType, Methods

_DOUBLE = r"[+-]?(?:NaN|Infinity|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?[dDfF]?)"
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def is_decimal(value: object) -> bool:
    # No value can be a Decimal before something has paid for importing the module.
    return "decimal" in sys.modules and isinstance(value, sys.modules["decimal"].Decimal)


def parse_integer(text: str, radix: int = 10, bits: int = 64) -> int:
    digits = text[1:] if text.startswith(("+", "-")) else text
    if not (2 <= radix <= 36 and digits and set(digits.lower()) <= set(_DIGITS[:radix])):
        raise JavaError(f'"{text[:40]}" is not a whole number')
    check_digits(len(digits))
    value = int(text, radix)
    if value != wrap(value, bits):
        raise JavaError(f"{text[:40]} does not fit in {bits} bits")
    return value


def _decode(text: str) -> int:
    """A whole number in decimal, in hexadecimal after 0x or #, or in octal after 0."""
    sign, prefix, digits = re.split(r"\A([+-]?)(0[xX]|#|0(?=.)|)", text)[1:]
    return parse_integer(sign + digits, {"": 10, "0": 8}.get(prefix, 16))


def parse_double(text: str) -> float:
    if not re.fullmatch(_DOUBLE, text.strip()):
        raise JavaError(f'"{text[:40]}" is not a number')
    return float(text.strip().rstrip("dDfF"))


def to_integer(value: Any, bits: int) -> int:
    """Casts as Java does: a double saturates at 32 or 64 bits, and a whole number overflows."""
    if isinstance(value, float):
        limit = 1 << (max(bits, 32) - 1)
        value = 0 if math.isnan(value) else max(-limit, min(limit - 1, value))
    elif is_decimal(value):
        if not value.is_finite():
            return to_integer(float(value), bits)
        check_digits(value.adjusted())
    return wrap(int(value), bits)


def to_double(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def to_float(value: Any) -> float:
    """Returns the double that prints as the nearest 32-bit float does."""
    try:
        packed = struct.pack("<f", to_double(value))
    except OverflowError:
        return math.inf if value > 0 else -math.inf
    exact: float = struct.unpack("<f", packed)[0]
    for digits in range(1, 10):
        shortest = float(f"{exact:.{digits}g}")
        if abs(shortest) < 3.4028236e38 and struct.pack("<f", shortest) == packed:
            return shortest
    return exact


def in_radix(value: int, radix: int) -> str:
    radix = radix if 2 <= radix <= 36 else 10
    digits, rest = [], abs(value)
    while rest:
        rest, digit = divmod(rest, radix)
        digits.append(_DIGITS[digit])
    return "-" * (value < 0) + ("".join(reversed(digits)) or "0")


def unsigned(value: int) -> int:
    """Returns the bits of a negative int or long."""
    return value if value >= 0 else value % 2 ** (32 if value >= -(2**31) else 64)


def divide(dividend: int, divisor: int) -> int:
    if divisor == 0:
        raise JavaError("division by zero")
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def remainder(dividend: int, divisor: int) -> int:
    return dividend - divide(dividend, divisor) * divisor


def _to_string_with(value: int, argument: int) -> str:
    """A number's `toString` with an argument.

    To a BigInteger the argument is a radix, and to an Integer or a Long the number to print.
    """
    return in_radix(value, argument) if value != wrap(value, 64) else to_string(argument)


def _modulo(value: int, modulus: int) -> int:
    if modulus <= 0:
        raise JavaError("the modulus must be positive")
    return value % modulus


def _multiply(left: int, right: int) -> int:
    check_digits((left.bit_length() + right.bit_length()) * math.log10(2))
    return left * right


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise JavaError("the exponent is negative")
    check_digits(math.log10(abs(base) or 1) * exponent)
    return int(base**exponent)


def static(methods: Methods) -> Methods:
    """Wraps a static method as one of an instance.

    Java lets a static method be called on any value of its class, which it ignores.
    """

    def ignoring_receiver(function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda _, *arguments: function(*arguments)

    return {signature: ignoring_receiver(function) for signature, function in methods.items()}


NUMBER: Methods = {
    "intValue()": lambda value: to_integer(value, 32),
    "longValue()": lambda value: to_integer(value, 64),
    "shortValue()": lambda value: to_integer(value, 16),
    "byteValue()": lambda value: to_integer(value, 8),
    "doubleValue()": to_double,
    "floatValue()": to_float,
    "compareTo(Number)": compare,
}

INTEGER_STATICS: Methods = {
    "parseInt(String)": lambda text: parse_integer(text, bits=32),
    "parseInt(String, int)": lambda text, radix: parse_integer(text, radix, 32),
    "parseLong(String)": parse_integer,
    "parseLong(String, int)": parse_integer,
    "decode(String)": _decode,
    "valueOf(long)": int,
    "valueOf(String)": parse_integer,
    "valueOf(String, int)": parse_integer,
    "toString(long)": to_string,
    "toString(long, int)": in_radix,
    "toHexString(long)": lambda value: f"{unsigned(value):x}",
    "toOctalString(long)": lambda value: f"{unsigned(value):o}",
    "toBinaryString(long)": lambda value: f"{unsigned(value):b}",
    "bitCount(long)": lambda value: unsigned(value).bit_count(),
    "signum(long)": lambda value: compare(value, 0),
    "compare(long, long)": compare,
    "max(long, long)": max,
    "min(long, long)": min,
    "sum(long, long)": lambda left, right: left + right,
}

DOUBLE_STATICS: Methods = {
    "parseDouble(String)": parse_double,
    "parseFloat(String)": lambda text: to_float(parse_double(text)),
    "valueOf(double)": to_double,
    "valueOf(String)": parse_double,
    "toString(double)": lambda value: to_string(to_double(value)),
    "isNaN(double)": lambda value: math.isnan(to_double(value)),
    "isInfinite(double)": lambda value: math.isinf(to_double(value)),
    "isFinite(double)": lambda value: math.isfinite(to_double(value)),
    "compare(double, double)": compare,
    "max(double, double)": lambda left, right: to_double(max(left, right)),
    "min(double, double)": lambda left, right: to_double(min(left, right)),
    "sum(double, double)": lambda left, right: to_double(left) + to_double(right),
}

BOOLEAN_STATICS: Methods = {
    "parseBoolean(String)": lambda text: text.lower() == "true",
    "valueOf(boolean)": bool,
    "valueOf(String)": lambda text: text.lower() == "true",
    "toString(boolean)": to_string,
    "compare(boolean, boolean)": compare,
    "logicalAnd(boolean, boolean)": lambda left, right: left and right,
    "logicalOr(boolean, boolean)": lambda left, right: left or right,
    "logicalXor(boolean, boolean)": lambda left, right: left != right,
}

# One Python type stands for Integer, Long and BigInteger, so it has the methods of all three.
_BIG_INTEGER: Methods = {
    "add(long)": lambda left, right: left + right,
    "subtract(long)": lambda left, right: left - right,
    "multiply(long)": _multiply,
    "divide(long)": divide,
    "remainder(long)": remainder,
    "pow(int)": _power,
    "negate()": lambda value: -value,
    "abs()": abs,
    "signum()": lambda value: compare(value, 0),
    "max(long)": max,
    "min(long)": min,
    "mod(long)": _modulo,
    "gcd(long)": math.gcd,
}

BOOLEAN = JavaType({"booleanValue()": bool, "compareTo(boolean)": compare, **static(BOOLEAN_STATICS)})
INTEGER = JavaType({**NUMBER, **_BIG_INTEGER, **static(INTEGER_STATICS), "toString(long)": _to_string_with})
DOUBLE = JavaType({**NUMBER, "isNaN()": math.isnan, "isInfinite()": math.isinf, **static(DOUBLE_STATICS)})
