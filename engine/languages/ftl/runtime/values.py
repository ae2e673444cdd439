"""FreeMarker's kinds of value, and which Python values belong to each."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any, NoReturn

from engine.errors import TemplateError, nearest
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import Record
from engine.runtime.java.collections import in_order
from engine.runtime.render import Render
from engine.runtime.units import Macro

Number = int | float | Decimal
# What a parameter of #ftl or #include may say in place of a boolean.
BOOLEAN_WORDS = dict.fromkeys(("true", "yes", "t", "y"), True) | dict.fromkeys(
    ("false", "no", "f", "n"), False
)


class MissingValue(TemplateError):
    """The one error that `(...)!` and `(...)??` absorb. Most are never read, so the hint is made late."""

    def __init__(self, written: str, name: str = "", known: Iterable[object] = ()) -> None:
        super().__init__(f"{written} is null or missing")
        del self.hint
        guarded = written if written.isidentifier() else f"({written})"
        self.advice: str | None = f'give it a default with {guarded}!"...", or test it with <#if {guarded}??>'
        self._name = name
        self._known = list(islice(known, 500))

    def __getattr__(self, attribute: str) -> str | None:
        if attribute != "hint":
            raise AttributeError(attribute)
        return (None if self._name in self._known else nearest(self._name, self._known)) or self.advice


class Nothing(str):
    """What `missing!` gives: an empty string, sequence and hash at once."""

    __slots__ = ()


NOTHING = Nothing()
FALSE_NOTHING = Nothing()  # What `missing?if_exists` gives, which is false as well.


class Matches(list[str]):
    """What ?matches gives: the matching parts, and as a boolean whether the whole string matches."""

    __slots__ = ("groups", "whole")
    groups: list[str | None]
    whole: bool


class DateOnly(datetime):
    """What ?date makes of an instant. It keeps its time of day, but shows it only to a pattern."""

    __slots__ = ()


class TimeOnly(datetime):
    """What ?time makes of an instant."""

    __slots__ = ()


class Routine(Record):
    """Something to call that is not a macro as it was defined."""

    __slots__ = ()
    is_function = False

    def run(
        self, render: Render, out: list[str], body: Any, arguments: Sequence[object], names: tuple[str, ...]
    ) -> object:
        """Calls it. `names` are those of the last arguments."""
        raise NotImplementedError


def is_number(value: object) -> bool:
    kind = type(value)
    return kind is int or (kind is not str and kind is not bool and isinstance(value, Decimal | Real))


def is_boolean(value: object) -> bool:
    return isinstance(value, bool | Matches) or value is FALSE_NOTHING


def is_date(value: object) -> bool:
    return isinstance(value, date | time)


def is_sequence(value: object) -> bool:
    if type(value) is list or type(value) is Nothing:
        return True
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | type)


def is_callable(value: object) -> bool:
    return isinstance(value, Macro | Routine) or (callable(value) and not isinstance(value, type))


def is_hash(value: object) -> bool:
    if isinstance(value, Record):
        return not isinstance(value, Macro | Routine | Renderable)
    return isinstance(value, Mapping | Nothing)


def is_object(value: object) -> bool:
    """A Python value of none of FreeMarker's kinds. It has properties and methods, and prints as its text."""
    return not any(test(value) for _, test in _KINDS)


def date_kind(value: object) -> str:
    if isinstance(value, time | TimeOnly):
        return "time"
    return "datetime" if isinstance(value, datetime) and not isinstance(value, DateOnly) else "date"


_KINDS = (
    ("null", lambda value: value is None),
    ("markup", lambda value: hasattr(type(value), "output_format") and isinstance(value, str)),
    ("a string", lambda value: isinstance(value, str | Renderable)),
    ("a boolean", is_boolean),
    ("a number", is_number),
    ("a date", is_date),
    ("a hash", is_hash),
    ("a sequence", is_sequence),
    ("a macro or function", is_callable),
)


def kind_of(value: object) -> str:
    """What to call a value in a message."""
    return next((name for name, test in _KINDS if test(value)), f"a {type(value).__name__}")


def mismatch(wanted: str, value: object, hint: str | None = None) -> NoReturn:
    raise TemplateError(f"expected {wanted}, but this is {kind_of(value)}", hint)


def missing(written: str, name: str = "", known: Iterable[object] = ()) -> NoReturn:
    """The error for a missing value.

    `name` is the last part of what was written, and `known` the names that it could have been.
    """
    raise MissingValue(written, name, known)


def unsupported(built_in: str) -> NoReturn:
    raise TemplateError(f"the built-in ?{built_in} is not supported", "there are no Java objects here")


def truth(value: object) -> bool:
    if value is True or value is False:
        return value
    if isinstance(value, Matches):
        return value.whole
    if value is not FALSE_NOTHING:
        mismatch("a boolean", value, "test for a value with ?? or ?has_content")
    return False


def as_number(value: Any) -> Number:
    if type(value) in (int, Decimal, float):
        return value  # type: ignore[no-any-return]
    if not is_number(value):
        mismatch("a number", value, "convert it with ?number" if isinstance(value, str) else None)
    return int(value) if isinstance(value, int) else float(value)


def as_integer(value: object) -> int:
    number = as_number(value)
    if not -(1 << 63) < number < 1 << 63:
        raise TemplateError("this number is too large to be a position or a count")
    return int(number)


def as_iterable(value: Any) -> Iterable[Any]:
    if type(value) is list:
        return value
    if not is_sequence(value):
        hint = "use ?keys or ?values, or <#list ... as key, value>" if is_hash(value) else None
        mismatch("a sequence", value, hint)
    return in_order(value)


def as_sequence(render: Render, value: object) -> Sequence[Any]:
    items = as_iterable(value)
    if isinstance(items, Sequence):
        return items
    listed = list(islice(items, render.properties["runtime.max_collection_size"] + 1))
    render.make_items(len(listed), 8 * len(listed))
    return listed


def as_hash(value: object) -> Mapping[Any, Any]:
    if isinstance(value, Mapping):
        return value
    if not is_hash(value):
        mismatch("a hash", value)
    return {name: value.field(name) for name in value.fields()} if isinstance(value, Record) else {}


def has_content(value: object) -> bool:
    if type(value) is str or type(value) is list:
        return bool(value)
    if isinstance(value, Renderable):
        return bool(value.text())
    if isinstance(value, Matches):
        return bool(value)
    if value is None or isinstance(value, Macro):
        return False
    return len(value) > 0 if hasattr(value, "__len__") and not isinstance(value, type) else True
