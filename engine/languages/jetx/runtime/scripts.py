"""Values as Java, JavaScript and JSON source."""

import math
import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from engine.errors import TemplateError
from engine.languages.jetx.runtime.values import is_number, text_of
from engine.runtime import sandbox
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import Record
from engine.runtime.java.collections import Entry, in_order
from engine.runtime.java.dates import format_date
from engine.runtime.java.failures import check_length, check_nesting
from engine.runtime.loops import ABSENT
from engine.runtime.markup import Markup, plain
from engine.runtime.render import Render

DATE_PATTERN = "yyyy-MM-dd HH:mm:ss"

_LETTERS = {"b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r"}
_BACKSLASHES = {ord(each): f"\\{letter}" for letter, each in _LETTERS.items()}
_BACKSLASHES |= {ord(each): f"\\{each}" for each in "\\\"'"}
_CODES = {ord(each): f"\\u{ord(each):04x}" for each in (*"&<>\"'\u2028\u2029", *map(chr, range(32)))}
_FOR_SCRIPT = _CODES | {code: text for code, text in _BACKSLASHES.items() if chr(code) not in "\"'"}


def backslashed(text: str) -> str:
    return plain(text).translate(_BACKSLASHES)


def for_script(text: str) -> str:
    """Text escaped for a script.

    With no character of HTML left in it, the text is right both in a script and in an attribute.
    """
    return plain(text).translate(_FOR_SCRIPT)


def unbackslashed(text: str) -> str:
    return re.sub(r"(?s)\\(.)", lambda found: _LETTERS.get(found[1], found[1]), plain(text))


def to_json(render: Render, value: object, escaping: bool) -> str:
    writer = _JsonWriter(render, escaping)
    writer.value(value, in_record=False)
    return Markup("".join(writer.parts)) if escaping else "".join(writer.parts)


class _JsonWriter:
    """A writer of values as JSON."""

    def __init__(self, render: Render, escaping: bool) -> None:
        self.parts: list[str] = []
        self._render = render
        self._escape = for_script if escaping else backslashed
        self._size = 0
        self._open: set[int] = set()

    def value(self, value: Any, *, in_record: bool) -> None:
        if value is None or isinstance(value, bool) or is_number(value):
            self._write(text_of(value) if value == value and value not in (math.inf, -math.inf) else "null")
        elif isinstance(value, str | Renderable):
            self._string(text_of(value))
        elif isinstance(value, date):
            self._string(format_date(value, DATE_PATTERN))
        elif id(value) in self._open:
            raise TemplateError("asJSON() cannot write a value that holds itself")
        else:
            self._open.add(id(value))
            check_nesting(len(self._open))
            self._compound(value, in_record)
            self._open.remove(id(value))

    def _compound(self, value: Any, in_record: bool) -> None:
        if isinstance(value, Mapping):
            self._object(value.items(), in_record)
        elif isinstance(value, Entry):
            self._object((("key", value.key), ("value", value.value)), in_record)
        elif isinstance(value, Iterable):
            self._write("[")
            for position, item in enumerate(in_order(value)):
                self._write("," if position else "")
                self.value(item, in_record=in_record)
            self._write("]")
        elif isinstance(value, Record) and not in_record:
            # Records lead to each other, so one inside another is written as its text.
            self._object(((name, value.field(name)) for name in value.fields()), in_record=True)
        elif not isinstance(value, Record) and (fields := _public_fields(value)):
            self._object(fields, in_record)
        else:
            self._string(text_of(value))

    def _object(self, entries: Iterable[tuple[object, object]], in_record: bool) -> None:
        self._write("{")
        for position, (key, item) in enumerate(entries):
            self._write("," if position else "")
            self._string(text_of(key))
            self._write(":")
            self.value(item, in_record=in_record)
        self._write("}")

    def _string(self, text: str) -> None:
        self._write(f'"{self._escape(text)}"')

    def _write(self, text: str) -> None:
        self._render.spend(2)
        self._size += len(text)
        check_length(self._size)
        self.parts.append(text)


def _public_fields(value: object) -> list[tuple[str, object]]:
    fields = ((name, sandbox.attribute(value, name)) for name in sandbox.public_names(value))
    return [(name, found) for name, found in fields if found is not ABSENT and not callable(found)]
