"""The one table of Java classes that `new`, casts, `instanceof` and `@Class.member` can name."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any

from engine.errors import TemplateError, nearest
from engine.languages.jetx.runtime import constructors as new
from engine.languages.jetx.runtime import objects, statics
from engine.languages.jetx.runtime.containers import Deque, Stack, TreeMap
from engine.languages.jetx.runtime.values import (
    Caller,
    Char,
    Origin,
    Single,
    as_date,
    exact,
    is_number,
    kind_of,
    single,
)
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import Record
from engine.runtime.java.arguments import FITS, NO_MATCH
from engine.runtime.java.collections import Array, Entry
from engine.runtime.java.decimals import to_decimal
from engine.runtime.java.methods import JavaMethod, select_method
from engine.runtime.java.numbers import is_decimal, static, to_double, to_integer
from engine.runtime.java.signatures import JavaType, Methods
from engine.runtime.render import Render


@dataclass(frozen=True)
class JavaClass:
    """A class that templates can name."""

    package: str
    holds: Callable[[Any], bool]
    constructors: Methods = field(default_factory=dict)
    statics: Methods = field(default_factory=dict)


def _is(*kinds: Any) -> Callable[[object], bool]:
    """The test of whether a value is of a type. To Java a string is no collection."""
    return lambda value: isinstance(value, kinds) and (str in kinds or not isinstance(value, str))


def _is_comparable(value: object) -> bool:
    return isinstance(value, str | bool | date) or is_number(value)


def _is_long(value: object) -> bool:
    return FITS["long"](value) and not FITS["int"](value)


def _is_iterable(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | Mapping | Iterator)


_NOTHING = _is()
_CLASSES = {
    "Object": JavaClass("java.lang", FITS["Object"], new.OBJECT),
    "Comparable": JavaClass("java.lang", _is_comparable),
    "Iterable": JavaClass("java.lang", _is_iterable),
    "Math": JavaClass("java.lang", _NOTHING, statics=statics.MATH),
    "String": JavaClass("java.lang", _is(str), new.STRING, statics.STRING),
    "CharSequence": JavaClass("java.lang", _is(str, Renderable)),
    "StringBuilder": JavaClass("java.lang", _is(objects.StringBuilder), new.STRING_BUILDER),
    "StringBuffer": JavaClass("java.lang", _is(objects.StringBuilder), new.STRING_BUILDER),
    "Character": JavaClass("java.lang", lambda value: type(value) is Char, statics=statics.CHARACTER),
    "Boolean": JavaClass("java.lang", FITS["boolean"], new.BOOLEAN, statics.BOOLEAN),
    "Number": JavaClass("java.lang", is_number),
    "Byte": JavaClass("java.lang", _NOTHING, new.whole(8), statics.WHOLE),
    "Short": JavaClass("java.lang", _NOTHING, new.whole(16), statics.WHOLE),
    "Integer": JavaClass("java.lang", FITS["int"], new.whole(32), statics.WHOLE),
    "Long": JavaClass("java.lang", _is_long, new.whole(64), statics.LONG),
    "Float": JavaClass("java.lang", _is(Single), new.FLOAT, statics.FLOAT),
    "Double": JavaClass("java.lang", lambda value: type(value) is float, new.DOUBLE, statics.DOUBLE),
    "BigInteger": JavaClass("java.math", _NOTHING, new.BIG_INTEGER, static({"valueOf(long)": int})),
    "BigDecimal": JavaClass(
        "java.math", is_decimal, new.BIG_DECIMAL, static({"valueOf(Number)": to_decimal})
    ),
    "RoundingMode": JavaClass("java.math", _is(str)),
    "Date": JavaClass("java.util", _is(date), new.DATE),
    "SimpleDateFormat": JavaClass("java.text", _is(objects.SimpleDateFormat), new.DATE_FORMAT),
    "DecimalFormat": JavaClass("java.text", _is(objects.DecimalFormat), new.NUMBER_FORMAT),
    "Collection": JavaClass("java.util", FITS["Collection"]),
    "Iterator": JavaClass("java.util", _is(Iterator, range)),
    "List": JavaClass("java.util", _is(Sequence)),
    "ArrayList": JavaClass("java.util", _is(Sequence), new.LIST),
    "LinkedList": JavaClass("java.util", _is(Sequence), new.DEQUE),
    "ArrayDeque": JavaClass("java.util", _is(Deque), new.DEQUE),
    "Deque": JavaClass("java.util", _is(Deque)),
    "Queue": JavaClass("java.util", _is(Deque)),
    "Vector": JavaClass("java.util", _is(Sequence), new.LIST),
    "Stack": JavaClass("java.util", _is(Stack), static({"new()": Stack})),
    "Set": JavaClass("java.util", _is(AbstractSet)),
    "HashSet": JavaClass("java.util", _is(AbstractSet), new.HASH_SET),
    "LinkedHashSet": JavaClass("java.util", _is(AbstractSet), new.LINKED_SET),
    "TreeSet": JavaClass("java.util", _is(AbstractSet), new.TREE_SET),
    "Map": JavaClass("java.util", _is(Mapping)),
    "SortedMap": JavaClass("java.util", _is(TreeMap)),
    "Map.Entry": JavaClass("java.util", _is(Entry)),
    "HashMap": JavaClass("java.util", _is(Mapping), new.HASH_MAP),
    "LinkedHashMap": JavaClass("java.util", _is(Mapping), new.LINKED_MAP),
    "TreeMap": JavaClass("java.util", _is(TreeMap), new.TREE_MAP),
    "Collections": JavaClass("java.util", _NOTHING, statics=statics.COLLECTIONS),
    "Arrays": JavaClass("java.util", _NOTHING, statics=statics.ARRAYS),
}
_BOXES = {name.lower(): name for name in ("Boolean", "Byte", "Short", "Long", "Float", "Double")}
_BOXES |= {"int": "Integer", "char": "Character"}
_SIMPLE_NAMES = {
    **_BOXES,
    **{name: name for name in _CLASSES},
    **{f"{entry.package}.{name}": name for name, entry in _CLASSES.items()},
}
_WHOLE_BITS = {"byte": 8, "short": 16, "int": 32, "long": 64}
_NUMBER_TYPES = {_BOXES[name]: name for name in (*_WHOLE_BITS, "float", "double")}


def _simple_name(name: str) -> str | None:
    return _SIMPLE_NAMES.get(name.partition("[")[0])


def is_safe(name: str) -> bool:
    return _simple_name(name) is not None


def unavailable(name: str) -> TemplateError:
    hint = nearest(name, _CLASSES) or "there is no JVM: register a function in its place"
    return TemplateError(f"the class {name.partition('[')[0]} is not available", hint)


def number_type(name: str | None) -> str | None:
    """The primitive type of a number, from its own name or that of its class."""
    return _NUMBER_TYPES.get(_SIMPLE_NAMES.get(name or "", ""))


def is_instance(value: object, name: str) -> bool:
    if name.endswith("[]"):
        return isinstance(value, Array)
    return value is not None and _CLASSES[_SIMPLE_NAMES[name]].holds(value)


def convert_number(value: Any, primitive: str) -> object:
    """A number as that type. Anything else stays as it is."""
    number = exact(value)
    if not is_number(number):
        return value
    if primitive in _WHOLE_BITS:
        return to_integer(number, _WHOLE_BITS[primitive])
    return single(number) if primitive == "float" else to_double(number)


def cast(render: Render, value: Any, name: str, variable: str = "") -> object:
    """The value as that type. Python's data is less exact than Java's, so near types are converted."""
    if value is None:
        return None
    if name.endswith("[]"):
        result: object = value if isinstance(value, list | tuple) else NO_MATCH
    elif primitive := number_type(name):
        loses_fraction = name != primitive and primitive in _WHOLE_BITS and not isinstance(value, int)
        result = (
            convert_number(value, primitive) if is_number(exact(value)) and not loses_fraction else NO_MATCH
        )
    else:
        result = _cast_object(render, value, _SIMPLE_NAMES[name])
    if result is NO_MATCH:
        if variable:
            raise TemplateError(f"{variable} is declared as {name}, but its value is {kind_of(value)}")
        raise TemplateError(f"cannot cast {kind_of(value)} to {name}")
    return result


def _cast_object(render: Render, value: Any, name: str) -> object:
    if name == "Date" and isinstance(value, date):
        return as_date(render, value)
    if name == "Character" and FITS["long"](value):
        code = value % 0x10000
        return Char("?" if 0xD800 <= code <= 0xDFFF else chr(code))
    if name == "Character" and isinstance(value, str) and len(value) == 1:
        return Char(value)
    if name == "String" and isinstance(value, Renderable):
        return value.text()
    if name == "BigDecimal" and is_number(value):
        return to_decimal(value)
    fits = (name == "Map" and isinstance(value, Record)) or (name == "BigInteger" and FITS["long"](value))
    return value if fits or _CLASSES[name].holds(value) else NO_MATCH


@lru_cache(maxsize=1024)
def _constructor(class_name: str, count: int) -> JavaMethod | None:
    return select_method(JavaType(_CLASSES[_SIMPLE_NAMES[class_name]].constructors), "new", count)


@lru_cache(maxsize=1024)
def _static_method(class_name: str, name: str, count: int) -> JavaMethod | None:
    return select_method(JavaType(_CLASSES[_SIMPLE_NAMES[class_name]].statics), name, count)


def _call(render: Render, receiver: object, method: JavaMethod | None, *arguments: object) -> object:
    render.spend(8)
    result = method.call(receiver, *arguments) if method else NO_MATCH
    if isinstance(result, str):
        render.make_text(len(result))
    elif isinstance(result, Collection):
        render.make_items(len(result), 32 + len(result))
    return result


def construct(render: Render, origin: Origin, name: str, *arguments: object) -> object:
    method = None if name.endswith("[]") else _constructor(name, len(arguments))
    result = _call(render, Caller(render, origin.escaping), method, *arguments)
    if result is NO_MATCH:
        raise TemplateError(f"there is no constructor {name}({', '.join(map(kind_of, arguments))})")
    return result


def new_array(render: Render, name: str, *sizes: Any) -> Array:
    if not all(FITS["int"](size) and size >= 0 for size in sizes):
        raise TemplateError("the size of an array must be a whole number, 0 or more")
    for depth in range(len(sizes)):
        count = math.prod(sizes[: depth + 1])
        render.make_items(count, count if depth == len(sizes) - 1 else 32 * count)
    zero = False if name == "boolean" else cast(render, 0, name) if name in _BOXES else None
    return _array_of(zero, sizes)


def _array_of(zero: object, sizes: tuple[int, ...]) -> Array:
    return (
        Array(_array_of(zero, sizes[1:]) for _ in range(sizes[0])) if sizes[1:] else Array([zero] * sizes[0])
    )


def call_static(render: Render, class_name: str, name: str, *arguments: object) -> object:
    result = _call(render, render, _static_method(class_name, name, len(arguments)), *arguments)
    if result is NO_MATCH:
        known = [signature.partition("(")[0] for signature in _CLASSES[_SIMPLE_NAMES[class_name]].statics]
        kinds = ", ".join(map(kind_of, arguments))
        raise TemplateError(
            f"{class_name} has no static method {name}({kinds})", nearest(name, known, "{}()")
        )
    return result


def static_field(class_name: str, name: str) -> object:
    fields = statics.FIELDS.get(_SIMPLE_NAMES[class_name], {})
    if name not in fields:
        raise TemplateError(f"{class_name} has no static field {name}", nearest(name, fields))
    return fields[name]
