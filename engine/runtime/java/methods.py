"""Finds the Java method that a template calls on a Python value, and picks its overload."""

import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from engine.runtime.java.arguments import FITS, NO_MATCH, NULLABLE, convert
from engine.runtime.java.collections import Entry, JavaIterator, Values, changed_container
from engine.runtime.java.date_methods import DATE
from engine.runtime.java.decimals import DECIMAL
from engine.runtime.java.equality import equals, hash_code
from engine.runtime.java.failures import JavaError
from engine.runtime.java.lists import COLLECTION, ITERATOR, LIST
from engine.runtime.java.maps import ENTRY, MAP
from engine.runtime.java.numbers import BOOLEAN, DOUBLE, INTEGER
from engine.runtime.java.printing import to_string
from engine.runtime.java.signatures import JavaType
from engine.runtime.java.strings import STRING

__all__ = ["NO_MATCH", "JavaError", "JavaMethod", "changed_container", "find_method", "method_names"]

_OBJECT = JavaType({"toString()": to_string, "equals(Object)": equals, "hashCode()": hash_code})

# The first match wins.
_TYPES: tuple[tuple[type, JavaType], ...] = (
    (str, STRING),
    (bool, BOOLEAN),
    (int, INTEGER),
    (float, DOUBLE),
    (Mapping, MAP),
    (Sequence, LIST),
    (AbstractSet, COLLECTION),
    (Values, COLLECTION),
    (Entry, ENTRY),
    (JavaIterator, ITERATOR),
    (date, DATE),
    (numbers.Number, DECIMAL),
)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class _Overload:
    """One signature of a method, and its function."""

    parameters: tuple[str, ...]
    checks: tuple[Callable[[Any], bool], ...]
    function: Callable[..., Any]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class JavaMethod:
    """All the overloads of one name that take one number of arguments."""

    name: str
    overloads: tuple[_Overload, ...]
    mutates: bool
    void: bool
    localized: bool

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.overloads[0].parameters

    def call(self, receiver: object, *arguments: object, locale: str = "en") -> Any:
        """Calls the overload that takes the arguments as they are, or returns NO_MATCH."""
        for overload in self.overloads:
            for fits, argument in zip(overload.checks, arguments, strict=True):
                if not fits(argument):
                    break
            else:
                if self.localized:
                    return overload.function(receiver, *arguments, locale=locale)
                return overload.function(receiver, *arguments)
        self._refuse_null(arguments)
        return NO_MATCH

    def call_converting(self, receiver: object, *arguments: object, locale: str = "en") -> Any:
        """As `call`, but failing that converts between text, numbers and booleans, as Velocity 2 does."""
        result = self.call(receiver, *arguments, locale=locale)
        if result is not NO_MATCH:
            return result
        for overload in self.overloads:
            converted = list(map(convert, overload.parameters, arguments))
            if not any(argument is NO_MATCH for argument in converted):
                return self.call(receiver, *converted, locale=locale)
        return NO_MATCH

    def _refuse_null(self, arguments: tuple[object, ...]) -> None:
        for overload in self.overloads:
            pairs = zip(overload.parameters, arguments, strict=True)
            if all(FITS[kind](value) or (value is None and kind in NULLABLE) for kind, value in pairs):
                raise JavaError(f"an argument of {self.name}() is null")


def find_method(value_type: type, name: str, argument_count: int) -> JavaMethod | None:
    """The Java method of that name; None if Java lacks it, or if the type has no Java counterpart."""
    java_type = _java_type(value_type)
    if java_type is None:
        return None
    return select_method(java_type, name, argument_count) or select_method(_OBJECT, name, argument_count)


def select_method(java_type: JavaType, name: str, argument_count: int) -> JavaMethod | None:
    for methods in (java_type.readers, java_type.writers, java_type.localized):
        overloads = []
        void = False
        for signature, function in methods.items():
            if _name_in(signature) == name and (kinds := _parameters(signature, argument_count)) is not None:
                overloads.append(_Overload(kinds, tuple(FITS[kind] for kind in kinds), function))
                void = signature.startswith("void ")
        if overloads:
            mutates, localized = methods is java_type.writers, methods is java_type.localized
            return JavaMethod(name, tuple(overloads), mutates, void, localized)
    return None


def method_names(value_type: type) -> list[str]:
    """Lists the Java methods of a type, for "did you mean"."""
    java_type = _java_type(value_type)
    if java_type is None:
        return []
    signatures = (*java_type.readers, *java_type.writers, *java_type.localized, *_OBJECT.readers)
    return sorted(set(map(_name_in, signatures)))


def _java_type(value_type: type) -> JavaType | None:
    return next((java_type for base, java_type in _TYPES if issubclass(value_type, base)), None)


@cache
def _name_in(signature: str) -> str:
    return signature.removeprefix("void ").partition("(")[0]


def _parameters(signature: str, count: int) -> tuple[str, ...] | None:
    kinds = list(_kinds_in(signature))
    if kinds and kinds[-1].endswith("..."):
        rest = kinds.pop().removesuffix("...")
        kinds += [rest] * (count - len(kinds))
    return tuple(kinds) if len(kinds) == count else None


def _kinds_in(signature: str) -> Iterator[str]:
    return filter(None, signature.partition("(")[2].removesuffix(")").split(", "))
