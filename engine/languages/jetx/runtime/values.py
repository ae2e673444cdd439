"""jetbrick's values: the Java types that Python lacks, and their text, truth and equality."""

import math
import struct
from collections.abc import Iterator
from collections.abc import Set as AbstractSet
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from engine.errors import Source
from engine.languages.vtl.runtime import values as velocity
from engine.languages.vtl.runtime.values import is_number, is_true
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import UNHOSTED
from engine.runtime.java import equality
from engine.runtime.java.collections import Array, Values
from engine.runtime.java.dates import format_date
from engine.runtime.java.numbers import to_double, to_float
from engine.runtime.markup import concatenate
from engine.runtime.render import Render

if TYPE_CHECKING:
    from random import Random

__all__ = ["is_number", "is_true"]

_RANDOM = "jetbrick random numbers"
_KINDS = ((AbstractSet, "a set"), (Iterator, "an iterator"), (Values, "a collection"), (range, "a loop()"))


class Origin(NamedTuple):
    """The template in which a call is written."""

    source: Source
    name: str
    level: int
    escaping: bool


class Caller(NamedTuple):
    """What a default method or a constructor may need to know of the place that calls it."""

    render: Render
    escaping: bool


class Char(str):
    """A character, which is a number in arithmetic."""

    __slots__ = ()


class Single(float):
    """A 32-bit float. Its value is the double that prints as it does."""

    __slots__ = ()


class Date(datetime):
    """A java.util.Date, which prints and counts its years and months in its own way."""

    __slots__ = ()

    def __str__(self) -> str:
        return format_date(self, "EEE MMM dd HH:mm:ss z yyyy")


def single(value: object) -> Single:
    return Single(to_float(exact(value)))


def exact(value: Any) -> Any:
    """The number that a Char or a Single counts as. Any other value stays as it is."""
    if type(value) is Single and math.isfinite(value):
        return struct.unpack("f", struct.pack("f", value))[0]
    return ord(value) if type(value) is Char and value else value


def as_date(render: Render, value: date) -> Date:
    """A date as a java.util.Date. A time with no zone is in the site's."""
    moment = value if isinstance(value, datetime) else datetime(value.year, value.month, value.day)
    return Date.combine(moment, moment.time(), moment.tzinfo or render.hosting.timezone)


def clock(render: Render) -> datetime:
    hosting = render.hosting
    return hosting.now() if hosting.now else datetime.now(hosting.timezone)


def now(render: Render) -> Date:
    return as_date(render, clock(render))


def random_source(render: Render) -> "Random":
    """The source of a render's random numbers.

    A site's output must be the same on every build, so there the numbers follow from the page.
    """
    from random import Random

    if _RANDOM not in render.state:
        seed = render.hosting.seed + render.units[0].source.text
        render.state[_RANDOM] = Random(None if render.hosting is UNHOSTED else seed)
    generator: Random = render.state[_RANDOM]
    return generator


def kind_of(value: object) -> str:
    """What to call a value in a message."""
    return next((name for kind, name in _KINDS if isinstance(value, kind)), None) or velocity.kind_of(value)


def text_of(value: object) -> str:
    """Java's `String.valueOf`, with markup still markup."""
    text = velocity.text_of(value)
    return "null" if text is None else text


def spelled(value: object) -> str:
    """A value's text, where an array of characters is the text that they spell."""
    if isinstance(value, Array) and all(isinstance(each, str) and len(each) == 1 for each in value):
        return concatenate(value)
    return text_of(value)


def are_equal(left: Any, right: Any) -> bool:
    """Whether two values are equal: numbers of any two types by value, and all else by `equals`."""
    if is_number(exact(left)) and is_number(exact(right)):
        return bool(order(left, right) == 0)
    if isinstance(left, date) and isinstance(right, date):
        return equality.compare(left, right) == 0
    if isinstance(left, Renderable) and isinstance(right, str):
        return left.text() == right
    return equality.equals(left, right)


def order(left: Any, right: Any) -> float:
    """Compares two values. Negative, zero or positive; NaN if either is. Null comes before everything."""
    if left is None or right is None:
        return (right is None) - (left is None)
    if is_number(first := exact(left)) and is_number(second := exact(right)):
        if isinstance(first, float) or isinstance(second, float):
            first, second = to_double(first), to_double(second)
        return equality.compare(first, second) if first == first and second == second else math.nan
    return equality.compare(left, right)
