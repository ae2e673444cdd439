"""Finds methods and properties that their values lack, and keys for a tool that no item has."""

from collections.abc import Iterator
from datetime import date

from engine.host.analysis import (
    EACH,
    FOREIGN_PROPERTIES,
    MethodCall,
    Outline,
    Read,
    Tool,
    close_key,
    describe_missing,
    describe_unknown_key,
    is_of_another_type,
    member,
    member_names,
)
from sitegen.authoring.checks.templates import mistake
from sitegen.authoring.checks.vocabulary import Vocabulary
from sitegen.diagnostics import Diagnostic
from sitegen.render.dependencies.names import TOOLS_WITH_KEYS

_JAVA_VALUES = (str, list, dict, int, float, date)


def check_method(
    outline: Outline, call: MethodCall, vocabulary: Vocabulary, assigned: set[str]
) -> Iterator[Diagnostic]:
    """Checks a method call. `assigned` are the variables that templates set, which may hold anything."""
    path = call.place.expand(call.path)
    values = vocabulary.samples(path)
    if not values:
        return
    if call.name in TOOLS_WITH_KEYS.get(".".join(path), ()):
        subject = call.place.expand(call.subject)
        if subject and assigned.isdisjoint((call.subject[0], subject[0])):
            yield from _unknown_keys(outline, call, (*subject, EACH), vocabulary)
    elif all(_lacks(value, call) for value in values):
        message, hint = describe_missing(
            values[0], call.name, (None,) * call.arity, "$" + ".".join(call.path)
        )
        yield mistake(outline, call.at, message, hint).as_warning("unknown-method")


def check_property(outline: Outline, read: Read, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    """Reports a property such as `length`, which only other languages give to text and lists."""
    *owner, name = read.path
    if outline.language != "vtl" or name not in FOREIGN_PROPERTIES:
        return
    values = vocabulary.samples(read.place.expand(tuple(owner)))
    if values and all(isinstance(each, str | list) and member(each, name) is None for each in values):
        at = max(outline.source.text.find(f".{name}", read.at) + 1, read.at)
        message, hint = describe_missing(values[0], name, None, "$" + ".".join(owner))
        yield mistake(outline, at, message, hint).as_warning("unknown-method")


def _lacks(value: object, call: MethodCall) -> bool:
    if isinstance(value, Tool):
        return call.name not in value.methods and not call.name.startswith(("get", "toString"))
    # A condition may call a method to learn the kind of a value, which on another site is another.
    kind: type = type(value)
    is_type_test = call.use == "tested" and is_of_another_type(kind, call.name)
    return isinstance(value, _JAVA_VALUES) and call.name not in member_names(value, True) and not is_type_test


def _unknown_keys(
    outline: Outline, call: MethodCall, item: tuple[str, ...], vocabulary: Vocabulary
) -> Iterator[Diagnostic]:
    for key in (text.partition(":")[0] for text in call.texts):
        steps = key.split(".")
        unknown = vocabulary.unknown((*item, *steps))
        if (
            unknown
            and len(unknown.path) > len(item)
            and (meant := close_key(unknown.path[-1], frozenset(unknown.names), call.name != "sort"))
        ):
            steps[len(unknown.path) - len(item) - 1] = meant
            yield mistake(outline, call.at, *describe_unknown_key(key, ".".join(steps))).as_warning(
                "unknown-key"
            )
