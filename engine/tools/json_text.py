"""`$esc.json`: any value as JSON that is safe inside a script element."""

import json
import math
from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any

from engine.languages.vtl.runtime.values import to_text
from engine.runtime.hosting import Record
from engine.runtime.java.failures import check_items, check_length, check_nesting
from engine.tools.tool import items_of

_UNSAFE_IN_HTML = {ord(each): f"\\u{ord(each):04x}" for each in "<>&'\u2028\u2029"}
_LINK_FIELDS = ("title", "name", "url")


def to_json(value: object) -> str:
    writer = _Writer()
    writer.value(value, in_record=False)
    return "".join(writer.parts)


class _Writer:
    """A writer of values as JSON."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self._size = 0
        self._open: set[int] = set()

    def value(self, value: Any, *, in_record: bool) -> None:
        if value is None or isinstance(value, bool | str):
            self._write(json.dumps(value, ensure_ascii=False).translate(_UNSAFE_IN_HTML))
        elif isinstance(value, Number):
            number: Any = value
            self._write(str(value) if number == number and abs(number) != math.inf else "null")
        elif in_record and isinstance(value, Record) and value.field("url") is not None:
            # Pages lead to each other, so following them would write the whole site.
            self._object(_present(value, _LINK_FIELDS), in_record)
        elif id(value) in self._open:
            self._write("null")
        else:
            self._open.add(id(value))
            check_nesting(len(self._open))
            self._compound(value, in_record)
            self._open.remove(id(value))

    def _compound(self, value: object, in_record: bool) -> None:
        if isinstance(value, Record) and (names := list(value.fields())):
            self._object(_present(value, names), in_record=True)
        elif isinstance(value, Mapping):
            self._object(value.items(), in_record)
        elif (items := items_of(value)) is not None:
            self._write("[")
            for index, item in enumerate(items):
                self._write("," if index else "")
                self.value(item, in_record=in_record)
            self._write("]")
        else:
            self.value(to_text(value), in_record=in_record)

    def _object(self, entries: Iterable[tuple[object, object]], in_record: bool) -> None:
        self._write("{")
        for index, (key, item) in enumerate(entries):
            self._write("," if index else "")
            self.value(to_text(key), in_record=in_record)
            self._write(":")
            self.value(item, in_record=in_record)
        self._write("}")

    def _write(self, text: str) -> None:
        self._size += len(text)
        check_length(self._size)
        check_items(len(self.parts))
        self.parts.append(text)


def _present(record: Record, names: Iterable[str]) -> list[tuple[str, object]]:
    return [(name, value) for name in names if (value := record.field(name)) is not None]
