"""The Java objects that a template can make and that have no counterpart in Python."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, ClassVar, Self

from engine.errors import TemplateError
from engine.languages.jetx.runtime.values import as_date, exact, is_number, kind_of, spelled, text_of
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import Record
from engine.runtime.java.arguments import FITS
from engine.runtime.java.date_parsing import parse_date
from engine.runtime.java.dates import format_date, from_epoch_millis
from engine.runtime.java.number_format import format_number
from engine.runtime.java.utf16 import length, substring
from engine.runtime.markup import concatenate, plain, transform
from engine.runtime.render import Render


class PlainObject(Record):
    """What `new Object()` makes."""

    __slots__ = ()

    def __str__(self) -> str:
        return "java.lang.Object"


class ReverseOrder(Record):
    """The comparator of `Collections.reverseOrder()`."""

    __slots__ = ()

    def __str__(self) -> str:
        return "java.util.Collections$ReverseComparator"


class StringBuilder(Renderable):
    """Java's StringBuilder. Its other methods are those of the string that it holds."""

    __slots__ = ("_escaping", "_parts", "_render", "_size")

    def __init__(self, render: Render, escaping: bool, text: str) -> None:
        self._render = render
        self._escaping = escaping
        self._parts = [text]
        self._size = length(text)

    def text(self) -> str:
        if len(self._parts) > 1:
            self._render.make_text(self._size)
            self._parts = [concatenate(self._parts)]
        return self._parts[0]

    def write(self, out: list[str]) -> bool:
        out.append(self._render.escaped(self.text()) if self._escaping else self.text())
        return True

    def __bool__(self) -> bool:
        return self._size > 0

    def append(self, value: object) -> Self:
        text = spelled(value)
        self._render.make_text(len(text))
        self._parts.append(text)
        self._size += length(text)
        return self

    def replace(self, start: Any, end: Any, value: object) -> Self:
        if not FITS["int"](start) or not FITS["int"](end):
            raise TemplateError(f"a position must be a whole number, not {kind_of(start)} or {kind_of(end)}")
        text = self.text()
        end = min(end, self._size)
        substring(text, start, end)  # Refuses a range that is out of bounds.
        return self._hold(
            transform(substring, text, 0, start), text_of(value), transform(substring, text, end)
        )

    def replace_character(self, position: Any, value: object) -> Self:
        if not FITS["int"](position) or not 0 <= position < self._size:
            raise TemplateError(f"index {text_of(position)} is out of bounds for length {self._size}")
        return self.replace(position, position + 1, value)

    def set_character(self, position: Any, value: object) -> None:
        self.replace_character(position, value)

    def set_length(self, size: Any) -> None:
        self.replace(size, self._size, "")

    def _hold(self, *parts: str) -> Self:
        self._parts, self._size = ["", *parts], sum(map(length, parts))
        return self

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "length": lambda self: self._size,
        "isEmpty": lambda self: not self,
        "append": append,
        "insert": lambda self, position, value: self.replace(position, position, value),
        "replace": replace,
        "delete": lambda self, start, end: self.replace(start, end, ""),
        "deleteCharAt": lambda self, position: self.replace_character(position, ""),
        "setCharAt": set_character,
        "setLength": set_length,
        "reverse": lambda self: self._hold(transform(lambda text: text[::-1], self.text())),
    }


class _Format(Record):
    """A formatter that holds a pattern."""

    __slots__ = ("pattern", "render")

    def __init__(self, render: Render, pattern: str) -> None:
        self.render = render
        self.pattern = plain(pattern)

    def __str__(self) -> str:
        return self.pattern


class SimpleDateFormat(_Format):
    """Java's SimpleDateFormat."""

    __slots__ = ()

    def format(self, value: Any) -> str:
        hosting = self.render.hosting
        moment = from_epoch_millis(value, hosting.timezone) if FITS["long"](value) else value
        if not isinstance(moment, date):
            raise TemplateError(f"format() needs a date, not {kind_of(value)}")
        return format_date(moment, self.pattern, hosting.locale)

    def parse(self, text: object) -> date:
        hosting = self.render.hosting
        return as_date(self.render, parse_date(text_of(text), self.pattern, hosting.timezone, hosting.locale))

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {"format": format, "parse": parse}


class DecimalFormat(_Format):
    """Java's DecimalFormat."""

    __slots__ = ()

    def format(self, value: object) -> str:
        if not is_number(value):
            raise TemplateError(f"format() needs a number, not {kind_of(value)}")
        return format_number(exact(value), self.pattern, self.render.hosting.locale)

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {"format": format}
