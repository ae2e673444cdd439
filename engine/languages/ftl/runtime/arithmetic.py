"""FreeMarker's arithmetic, which is decimal: 0.1 + 0.2 is 0.3, and a quotient has 12 places."""

from decimal import Decimal

from engine.errors import TemplateError
from engine.languages.ftl.runtime.values import Number, as_number
from engine.runtime.java import numbers
from engine.runtime.java.decimals import CONTEXT, set_scale, to_decimal
from engine.runtime.java.failures import check_digits

PLACES = 12


def decimal_of(value: object) -> Decimal:
    return to_decimal(as_number(value))


def _places(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)


def simplest(number: Decimal) -> Number:
    """A number without the zeros that no later operation needs, which other languages would print."""
    if _places(to_decimal(number)) > PLACES:
        return number if number else number.copy_abs()
    return int(number) if number == int(number) else number.normalize(CONTEXT)


def add_numbers(left: object, right: object) -> Number:
    if type(left) is int and type(right) is int:
        return _bounded(left + right)
    return simplest(CONTEXT.add(decimal_of(left), decimal_of(right)))


def subtract(left: object, right: object) -> Number:
    if type(left) is int and type(right) is int:
        return _bounded(left - right)
    return simplest(CONTEXT.subtract(decimal_of(left), decimal_of(right)))


def multiply(left: object, right: object) -> Number:
    if type(left) is int and type(right) is int:
        return _bounded(left * right)
    product = CONTEXT.multiply(decimal_of(left), decimal_of(right))
    return simplest(set_scale(product, PLACES, "HALF_UP") if _places(product) > PLACES else product)


def divide(left: object, right: object) -> Number:
    dividend, divisor = decimal_of(left), decimal_of(right)
    if not divisor:
        raise TemplateError("division by zero")
    places = max(PLACES, _places(dividend), _places(divisor))
    whole, rest = CONTEXT.divmod(dividend.scaleb(places, CONTEXT), divisor)
    if CONTEXT.multiply(rest.copy_abs(), 2) >= divisor.copy_abs():
        whole = CONTEXT.add(whole, -1 if (dividend < 0) != (divisor < 0) else 1)
    return simplest(whole.scaleb(-places, CONTEXT))


def remainder(left: object, right: object) -> int:
    """The remainder of the whole parts: 7.5 % 2 is 1."""
    dividend, divisor = int(decimal_of(left)), int(decimal_of(right))
    if not divisor:
        raise TemplateError("division by zero")
    return numbers.remainder(dividend, divisor)


def negate(value: object) -> Number:
    return multiply(-1, value)


def _bounded(number: int) -> int:
    if number.bit_length() > 64:
        check_digits(number.bit_length() * 0.30103)
    return number
