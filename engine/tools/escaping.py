"""`$esc`: escapes text for HTML, XML, scripts, URLs and other languages."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar

from engine.languages.vtl.runtime.values import to_html, to_text
from engine.runtime.java.charsets import decode_url, encode_url
from engine.runtime.java.utf16 import code_units
from engine.runtime.markup import Markup
from engine.tools.json_text import to_json
from engine.tools.tool import Tool

_CHARACTERS = {
    name: character
    for character, names in {
        "$": ("dollar", "d"),
        "#": ("hash", "h"),
        "\\": ("backslash", "b"),
        Markup('"'): ("quote", "q"),
        Markup("'"): ("singleQuote", "s"),
        "\n": ("newline", "n"),
        "!": ("exclamation", "e"),
    }.items()
    for name in names
}
_SHORT_ESCAPES = {"\b": "\\b", "\t": "\\t", "\n": "\\n", "\f": "\\f", "\r": "\\r"}
_UNESCAPED = r'[<>"]|&(?!#[0-9]+;|#[xX][0-9a-fA-F]+;|\w+;)'
_UNESCAPED_IN_XML = r'[<>"]|&(?!#[0-9]+;|#x[0-9a-fA-F]+;|(?:amp|lt|gt|quot|apos);)'
_NOT_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_BEYOND_ASCII = "\x00-\x1f\x80-\U0010ffff"


def _escaped_once(value: object, unescaped: str) -> str:
    """Text escaped for HTML.

    Markup in which nothing is left to escape has been escaped already, and stays as it is.
    """
    html = to_html(value)
    return to_html(to_text(value)) if re.search(unescaped, html) else html


def _html(value: object) -> Markup:
    return Markup(_escaped_once(value, _UNESCAPED).replace("'", "&#39;"))


def _xml(value: object) -> Markup:
    text = _escaped_once(value, _UNESCAPED_IN_XML).replace("'", "&apos;").replace("&#39;", "&apos;")
    return Markup(re.sub(_NOT_XML, "", text))


def _backslashed(text: str, quoted: str, coded: str, digits: str = "04X") -> str:
    """Puts a backslash before each of `quoted`, and writes those in the class `coded` by number."""
    table = {ord(each): f"\\{each}" for each in quoted}
    for each in set(re.findall(f"[{coded}]", text)):
        code = "".join(f"\\u{unit:{digits}}" for unit in code_units(each))
        table[ord(each)] = _SHORT_ESCAPES.get(each, code)
    return text.translate(table)


def _like(value: object, text: str) -> str:
    """A result of the same kind as the text that it came from.

    What a template's author wrote stays markup, and data stays data.
    """
    return Markup(text) if isinstance(value, Markup) else text


def _javascript(value: object) -> str:
    # With no character of HTML left in it, data is right both in a script element and in an attribute.
    coded = _BEYOND_ASCII if isinstance(value, Markup) else _BEYOND_ASCII + "&<>\"'"
    return Markup(_backslashed(to_text(value), "\\/\"'", coded))


def _java(value: object) -> str:
    return _like(value, _backslashed(to_text(value), '\\"', _BEYOND_ASCII))


def _property_value(value: object, quoted: str = "\\=:#!") -> str:
    text = _backslashed(to_text(value), quoted, _BEYOND_ASCII + "\x7f", "04x")
    return _like(value, f"\\{text}" if text.startswith(" ") else text)


def _velocity(value: object) -> str:
    return _like(value, to_text(value).translate({ord("$"): "${esc.d}", ord("#"): "${esc.h}"}))


def _unicode(value: object) -> str:
    code = re.fullmatch(r"(?:\\u)?([0-9a-fA-F]{1,6})", to_text(value))
    point = int(code[1], 16) if code else -1
    if not 0 <= point <= 0x10FFFF or 0xD800 <= point <= 0xDFFF:
        raise ValueError(f'"{to_text(value)[:20]}" is not the code of a character, such as "20AC"')
    return chr(point)


_ESCAPES: dict[str, Callable[[object], str]] = {
    "html": _html,
    "xml": _xml,
    "raw": lambda value: Markup(to_text(value)),
    "javascript": _javascript,
    "java": _java,
    "url": lambda value: encode_url(to_text(value)),
    "unurl": lambda value: decode_url(to_text(value)),
    "sql": lambda value: _like(value, to_text(value).replace("'", "''")),
    "propertyKey": lambda value: _property_value(value, "\\=:#! "),
    "propertyValue": _property_value,
    "velocity": _velocity,
    "unicode": _unicode,
}


def _method(escape: Callable[[object], str]) -> Callable[..., object]:
    return lambda _, value: None if value is None else escape(value)


class EscapeTool(Tool):
    """The `$esc` tool."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        **{name: _method(escape) for name, escape in _ESCAPES.items()},
        "json": lambda _, value: Markup(to_json(value)),
    }

    def field(self, name: str) -> object:
        return _CHARACTERS.get(name)

    def fields(self) -> Iterable[str]:
        return _CHARACTERS
