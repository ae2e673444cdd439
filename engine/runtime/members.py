"""Reads and writes the properties of any value, and calls its methods, for every language."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, MutableMapping
from datetime import date
from functools import lru_cache, partial
from typing import Any

from engine.errors import TemplateError
from engine.runtime import sandbox
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import Record
from engine.runtime.java.date_patterns import pattern_mistake, text_mistake
from engine.runtime.java.failures import JavaError
from engine.runtime.java.methods import NO_MATCH, JavaMethod, changed_container, find_method, method_names
from engine.runtime.java.printing import to_string
from engine.runtime.loops import ABSENT
from engine.runtime.markup import has_markup, transform
from engine.runtime.render import Render
from engine.runtime.tracebacks import current_location

Reader = Callable[[Any, str], Any]
Caller = Callable[[Render, Any, tuple[Any, ...]], Any]
METHOD_STEPS = 8
# The String methods that only move characters about, each with the input that it searches for, if any.
_KEEP_MARKUP: dict[str, int | None] = {
    **dict.fromkeys(("replace", "replaceAll", "replaceFirst", "split"), 1),
    **dict.fromkeys(("charAt", "substring", "subSequence", "toUpperCase", "toLowerCase", "toCharArray")),
    **dict.fromkeys(("trim", "strip", "stripLeading", "stripTrailing", "indent", "lines", "intern")),
    **dict.fromkeys(("concat", "repeat", "join", "valueOf", "toString", "format", "formatted")),
}
_MAKES_CHARACTERS = re.compile(r"%[^a-zA-Z%]*[cCtT]")
# Methods that change nothing and make nothing large.
_QUICK = frozenset({"size", "length", "isEmpty", "get", "containsKey", "getOrDefault", "keySet"})
java_method: Callable[[type, str, int], JavaMethod | None] = lru_cache(maxsize=4096)(find_method)


class Readers(dict[type, Reader]):
    """For each type, the function that reads `value.name`, or gives None. A Member node holds one.

    `other` reads whatever is neither a plain dict nor a Record. With `attributes_first`, it is one that
    looks for a Python attribute before anything but a Java getter, and so need not be asked for one.
    """

    def __init__(self, other: Reader, attributes_first: bool = False) -> None:
        super().__init__({dict: dict.get, type(None): lambda value, name: None})
        self.other = other
        self.attributes_first = attributes_first
        self.holders: defaultdict[str, set[type]] = defaultdict(set)  # By name, for Member.holders.

    def __missing__(self, kind: type) -> Reader:
        reader: Reader = self.other
        if issubclass(kind, Record):
            reader = kind.field
        elif self.attributes_first and not issubclass(kind, Mapping):
            reader = self._attribute_reader(kind)
        self[kind] = reader
        return reader

    def _attribute_reader(self, kind: type) -> Reader:
        """Reads an attribute that holds data at once, and leaves the rest of the search to `other`."""
        attributes: set[str] = set()

        def read(value: object, name: str) -> Any:
            if name not in attributes:
                if not sandbox.is_reachable(kind, name) or _java_getter(kind, name):
                    return self.other(value, name)
                attributes.add(name)
                if sandbox.is_stored(kind, name):
                    self.holders[name].add(kind)
            found = getattr(value, name, ABSENT)
            is_data = found is not ABSENT and not isinstance(found, sandbox.NOT_DATA)
            return found if is_data else self.other(value, name)

        return read


def find_property(value: Any, name: str) -> Any:
    """A field, a map's entry, a Java getter's result or a Python attribute. ABSENT if there is none."""
    if isinstance(value, Record):
        found = value.field(name)
        return ABSENT if found is None and name not in value.fields() else found
    kind: type = type(value)
    if isinstance(value, Mapping):
        found = value.get(name, ABSENT)
        if found is not ABSENT:
            return found
    elif getter := _java_getter(kind, name):
        return getter.call(value)
    return ABSENT if kind in sandbox.BUILT_IN else sandbox.python_property(value, name)


def read_property(value: object, name: str) -> Any:
    found = find_property(value, name)
    return None if found is ABSENT else found


@lru_cache(maxsize=4096)
def _java_getter(kind: type, name: str) -> JavaMethod | None:
    rest = name[:1].upper() + name[1:]
    if rest == "Bytes":  # It can be large, and only a call of a method counts towards the limits.
        return None
    return java_method(kind, f"get{rest}", 0) or java_method(kind, f"is{rest}", 0)


def set_property(render: Render, owner: object, name: str, value: object) -> bool:
    """Sets a property. False if the owner has no such property to set."""
    if isinstance(owner, Record):
        owner.assign(name, value)
        return True
    if isinstance(owner, MutableMapping):
        return call_method(render, owner, "put", (name, value)) is not NO_MATCH
    if call_method(render, owner, f"set{name[:1].upper()}{name[1:]}", (value,)) is not NO_MATCH:
        return True
    return sandbox.set_python_property(owner, name, value)


def call_method(
    render: Render, receiver: Any, name: str, arguments: tuple[Any, ...], converting: bool = False
) -> Any:
    """The method's result, "" if it is void, or NO_MATCH if there is no method for these arguments.

    With `converting`, text, numbers and booleans stand in for each other, as in Velocity 2.
    """
    return method_callers(name, len(arguments), converting)[type(receiver)](render, receiver, arguments)


class Callers(dict[type, Caller]):
    """For each type of receiver, the function that calls its method of one name and number of arguments."""

    def __init__(self, name: str, count: int, converting: bool) -> None:
        self.name = name
        self.count = count
        self.converting = converting

    def __missing__(self, kind: type) -> Caller:
        if issubclass(kind, Record):
            caller: Caller = partial(_call_record, self.name)
        elif method := java_method(kind, self.name, self.count):
            caller = _java_caller(kind, method, self.converting)
        else:
            caller = partial(_call_python, self.name)
        self[kind] = caller
        return caller


method_callers = lru_cache(maxsize=4096)(Callers)


def _java_caller(kind: type, method: JavaMethod, converting: bool) -> Caller:
    name, first = method.name, method.overloads[0]
    choosing: Callable[..., Any] = method.call_converting if converting else method.call
    takes_anything = all(each == "Object" for each in first.parameters)
    takes_text = first.parameters == ("String",)
    function = first.function if takes_anything else choosing
    is_text = issubclass(kind, str)
    if name == "format" and issubclass(kind, date):
        return partial(_format_date, first.function, choosing)
    if name in _QUICK:
        return lambda render, receiver, arguments: function(receiver, *arguments)

    def call(render: Render, receiver: Any, arguments: tuple[Any, ...]) -> Any:
        if method.mutates:
            return _call_changing(render, method, function, receiver, arguments)
        if is_text and name in _KEEP_MARKUP and _moves_markup(name, receiver, arguments):
            bound = partial(function, locale=render.hosting.locale) if method.localized else function
            result = transform(bound, receiver, *arguments, pattern=_KEEP_MARKUP[name])
        else:
            is_plain = takes_anything or (takes_text and type(arguments[0]) is str)
            chosen = first.function if is_plain else choosing
            if method.localized:
                result = chosen(receiver, *arguments, locale=render.hosting.locale)
            else:
                result = chosen(receiver, *arguments)
        render.spend(METHOD_STEPS)
        if isinstance(result, str):
            render.make_text(len(result))
        elif isinstance(result, list):
            render.make_items(len(result), 8 * len(result))
        return result

    return partial(_format_text, call) if is_text and name == "format" else call


def _format_text(format_: Caller, render: Render, value: str, arguments: tuple[Any, ...]) -> Any:
    """Calls String.format, and warns if the text was taken for a date."""
    if len(arguments) == 1 and isinstance(arguments[0], str) and (mistake := text_mistake(arguments[0], 0)):
        render.warn_here(mistake.name, TemplateError(mistake.message, mistake.hint))
    return format_(render, value, arguments)


def _format_date(
    of_text: Callable[..., Any],
    of_anything: Callable[..., Any],
    render: Render,
    value: date,
    arguments: tuple[Any, ...],
) -> Any:
    """Formats a date.

    Warns of another language's pattern, which may well come from the settings, or explains its failure.
    """
    pattern = arguments[0]
    format_ = of_text if type(pattern) is str else of_anything
    mistake = pattern_mistake(pattern, 0) if isinstance(pattern, str) else None
    location = current_location() if mistake else None
    is_new = location and render.should_warn((location.source, location.offset))
    try:
        result = format_(value, pattern, locale=render.hosting.locale)
    except JavaError as error:
        raise TemplateError(str(error), mistake and mistake.hint) from error
    if mistake and location and is_new:
        render.warn(mistake.name, mistake._replace(at=location.offset).error(location.source))
    render.spend(METHOD_STEPS)
    if isinstance(result, str):
        render.make_text(len(result))
    return result


def _moves_markup(name: str, receiver: str, arguments: tuple[Any, ...]) -> bool:
    inputs = (receiver, *arguments)
    if name in ("format", "formatted"):
        return not any(isinstance(each, str) and _MAKES_CHARACTERS.search(each) for each in inputs)
    return name == "join" or any(map(has_markup, inputs))


def _call_changing(
    render: Render, method: JavaMethod, call: Callable[..., Any], receiver: Any, arguments: tuple[Any, ...]
) -> Any:
    container: Any = changed_container(receiver)
    render.will_change(container)
    before = len(container or ())
    result = call(receiver, *arguments)
    size = len(container or ())
    render.make_items(size, METHOD_STEPS * 8 + max(size - before, 0))
    return "" if method.void and result is not NO_MATCH else result


def _call_record(name: str, render: Render, record: Record, arguments: tuple[Any, ...]) -> Any:
    if method := record.methods.get(name):
        if not sandbox.accepts(method, len(arguments) + 1):
            count = len(arguments)
            raise TemplateError(f"{name}() does not take {count} argument{'s' * (count != 1)}")
        result = method(record, *arguments)
        if isinstance(result, str):
            render.make_text(len(result))
        elif isinstance(result, list):
            render.make_items(len(result))
        else:
            render.spend(METHOD_STEPS)
        return result
    if name == "get" and len(arguments) == 1:
        return record.field(to_string(arguments[0]))
    if name == "equals" and len(arguments) == 1:
        return record is arguments[0]
    if arguments:
        return NO_MATCH
    if name == "toString":
        return record.text() if isinstance(record, Renderable) else str(record)
    field = sandbox.bean_property(name)
    return NO_MATCH if field is None else record.field(field)


def _call_python(name: str, render: Render, receiver: object, arguments: tuple[Any, ...]) -> Any:
    if type(receiver) in sandbox.BUILT_IN:
        return NO_MATCH
    if method := sandbox.python_method(receiver, name, len(arguments)):
        render.spend(METHOD_STEPS)
        return sandbox.safe(method(*arguments))
    if name == "equals" and len(arguments) == 1:
        return bool(receiver == arguments[0])
    if arguments:
        return NO_MATCH
    if name == "toString":
        return to_string(receiver)
    field = sandbox.bean_property(name)
    found = sandbox.attribute(receiver, field) if field else ABSENT
    return NO_MATCH if found is ABSENT or callable(found) else found


def member_names(value: object, methods: bool) -> Iterable[object]:
    """The properties or the methods of a value, for "did you mean"."""
    if isinstance(value, Record):
        return value.methods if methods else value.fields()
    if isinstance(value, Mapping) and not methods:
        return value
    java = method_names(type(value))
    return [*(java if methods else map(sandbox.bean_property, java)), *sandbox.public_names(value)]
