"""The methods of BigDecimal."""

import decimal
from collections.abc import Callable
from decimal import Context, Decimal
from typing import Any

from engine.runtime.java.equality import compare
from engine.runtime.java.failures import MAX_DIGITS, JavaError, check_digits
from engine.runtime.java.numbers import NUMBER, to_double
from engine.runtime.java.printing import to_string
from engine.runtime.java.signatures import JavaType

# The thread's own context belongs to the application, so no operation here relies on it.
CONTEXT = Context(prec=2 * MAX_DIGITS + 10, traps=[decimal.InvalidOperation, decimal.DivisionByZero])

# In the order of BigDecimal's ROUND_ constants.
ROUNDING_MODES = ("UP", "DOWN", "CEILING", "FLOOR", "HALF_UP", "HALF_DOWN", "HALF_EVEN", "UNNECESSARY")


def to_decimal(value: Any) -> Decimal:
    """A number as a Decimal. A double is taken as it prints, not as its binary expansion."""
    try:
        if not isinstance(value, (Decimal, int, str)):
            value = to_string(to_double(value))
        number = Decimal(value, CONTEXT)
    except decimal.InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise JavaError(f'"{to_string(value)[:40]}" is not a finite number')
    check_digits(max(number.adjusted(), abs(_scale(number))))
    return number


def set_scale(value: Any, scale: int, mode: str | int = "UNNECESSARY") -> Decimal:
    check_digits(abs(scale))
    name = ROUNDING_MODES[mode] if isinstance(mode, int) and 0 <= mode < len(ROUNDING_MODES) else mode
    if name not in ROUNDING_MODES:
        raise JavaError(f"{mode} is not a rounding mode: use one of {', '.join(ROUNDING_MODES)}")
    number = to_decimal(value)
    rounding = decimal.ROUND_DOWN if name == "UNNECESSARY" else f"ROUND_{name}"
    rounded = number.quantize(Decimal((0, (1,), -scale)), rounding, CONTEXT)
    if name == "UNNECESSARY" and rounded != number:
        raise JavaError(f"{number} needs a rounding mode to fit {scale} decimal places")
    return rounded if rounded else rounded.copy_abs()


def _scale(value: Decimal) -> int:
    return -int(value.as_tuple().exponent)


def _operation(operate: Callable[[Decimal, Decimal], Decimal]) -> Callable[[Any, Any], Decimal]:
    def method(left: Any, right: Any) -> Decimal:
        try:
            return to_decimal(operate(to_decimal(left), to_decimal(right)))
        except ArithmeticError:
            raise JavaError("division by zero") from None

    return method


def _divide_exactly(left: Decimal, right: Decimal) -> Decimal:
    quotient = CONTEXT.divide(left, right)
    if len(quotient.as_tuple().digits) > MAX_DIGITS:
        raise JavaError("the quotient has no exact decimal form: give divide() a scale and a rounding mode")
    return quotient


def _divide(left: Any, right: Any, scale: int, mode: str | int) -> Decimal:
    if not right:
        raise JavaError("division by zero")
    check_digits(abs(scale))
    dividend, divisor = to_decimal(left), to_decimal(right)
    digits = max(dividend.adjusted() - divisor.adjusted() + scale, 0) + 3
    # ROUND_05UP leaves a mark of the dropped digits, so that rounding again is exact.
    return set_scale(Context(digits, decimal.ROUND_05UP).divide(dividend, divisor), scale, mode)


def _power(value: Any, exponent: int) -> Decimal:
    base = to_decimal(value)
    if exponent < 0:
        raise JavaError("the exponent is negative")
    check_digits((len(base.as_tuple().digits) + abs(_scale(base))) * exponent)
    return CONTEXT.power(base, exponent) if exponent else Decimal(1)


def _move_point(value: Any, places: int) -> Decimal:
    check_digits(abs(places))
    moved = to_decimal(value).scaleb(places, CONTEXT)
    return set_scale(moved, max(_scale(moved), 0))


DECIMAL = JavaType(
    {
        **NUMBER,
        "add(BigDecimal)": _operation(CONTEXT.add),
        "subtract(BigDecimal)": _operation(CONTEXT.subtract),
        "multiply(BigDecimal)": _operation(CONTEXT.multiply),
        "remainder(BigDecimal)": _operation(CONTEXT.remainder),
        "divide(BigDecimal)": _operation(_divide_exactly),
        "divide(BigDecimal, Object)": lambda a, b, mode: _divide(a, b, _scale(to_decimal(a)), mode),
        "divide(BigDecimal, int, Object)": _divide,
        "max(BigDecimal)": max,
        "min(BigDecimal)": min,
        "pow(int)": _power,
        "abs()": lambda value: to_decimal(value).copy_abs(),
        "negate()": lambda value: CONTEXT.minus(to_decimal(value)),
        "signum()": lambda value: compare(value, 0),
        "scale()": lambda value: _scale(to_decimal(value)),
        "precision()": lambda value: len(to_decimal(value).as_tuple().digits),
        "setScale(int)": set_scale,
        "setScale(int, Object)": set_scale,
        "movePointLeft(int)": lambda value, places: _move_point(value, -places),
        "movePointRight(int)": _move_point,
        "stripTrailingZeros()": lambda value: to_decimal(value).normalize(CONTEXT),
        "toPlainString()": lambda value: f"{to_decimal(value):f}",
        "toBigInteger()": lambda value: int(to_decimal(value)),
    }
)
