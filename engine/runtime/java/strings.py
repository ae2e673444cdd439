"""The methods of String. Positions count UTF-16 units, as Java's do."""

import re
from collections.abc import Collection
from typing import Any

from engine.runtime.java import regex
from engine.runtime.java.characters import CHARACTER_STATICS
from engine.runtime.java.charsets import checked_charset
from engine.runtime.java.collections import Array
from engine.runtime.java.failures import JavaError, check_items, check_length
from engine.runtime.java.lists import check_index
from engine.runtime.java.numbers import static
from engine.runtime.java.printing import to_string
from engine.runtime.java.signatures import JavaType, Methods
from engine.runtime.java.utf16 import code_units, length, substring, to_offset, to_position

_SHORT_NEEDLE = 30  # Python searches forwards in linear time, but backwards in quadratic.
_CONTROLS_AND_SPACE = "".join(map(chr, range(33)))
WHITESPACE = (
    "\t\n\v\f\r\x1c\x1d\x1e\x1f \u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a"
    "\u2028\u2029\u205f\u3000"
)


def char_at(text: str, index: int) -> str:
    return substring(text, check_index(index, length(text)), index + 1)


def _code_point_at(text: str, index: int) -> int:
    character = char_at(text, index)
    return ord(character) if character else code_units(text)[index]


def _needle(wanted: str | int) -> str | None:
    if isinstance(wanted, str):
        return wanted
    return chr(wanted) if 0 <= wanted <= 0x10FFFF else None


def index_of(text: str, wanted: str | int, start: int = 0) -> int:
    needle = _needle(wanted)
    return (
        -1 if needle is None else to_position(text, text.find(needle, min(to_offset(text, start), len(text))))
    )


def last_index_of(text: str, wanted: str | int, start: int | None = None) -> int:
    needle = _needle(wanted)
    if needle is None or (start is not None and start < 0):
        return -1
    end = len(text) if start is None else to_offset(text, start) + len(needle)
    if len(needle) <= _SHORT_NEEDLE:
        return to_position(text, text.rfind(needle, 0, end))
    from_end = text[:end][::-1].find(needle[::-1])
    return -1 if from_end < 0 else to_position(text, min(end, len(text)) - from_end - len(needle))


def _starts_with(text: str, prefix: str, start: int) -> bool:
    return 0 <= start <= length(text) and text.startswith(prefix, to_offset(text, start))


def _fold_case(text: str) -> str:
    """Text with its case folded. Java ignores case one character at a time, so ß is not ss."""
    if text.isascii():
        return text.lower()
    return "".join((upper if len(upper := letter.upper()) == 1 else letter).lower()[0] for letter in text)


def _compare(left: str, right: str) -> int:
    shorter = min(len(left), len(right)) + 1
    for mine, theirs in zip(code_units(left[:shorter]), code_units(right[:shorter]), strict=False):
        if mine != theirs:
            return mine - theirs
    return length(left) - length(right)


def _equals_ignoring_case(text: str, other: str) -> bool:
    return len(text) == len(other) and _fold_case(text) == _fold_case(other)


def _region_matches(
    text: str, ignore_case: bool, start: int, other: str, other_start: int, size: int
) -> bool:
    if min(start, other_start) < 0 or start + size > length(text) or other_start + size > length(other):
        return False
    if size <= 0:
        return True
    mine, theirs = substring(text, start, start + size), substring(other, other_start, other_start + size)
    return _equals_ignoring_case(mine, theirs) if ignore_case else mine == theirs


def concat(left: str, right: str) -> str:
    check_length(len(left) + len(right))
    return left + right


def repeat(text: str, count: int) -> str:
    if count < 0:
        raise JavaError(f"cannot repeat {count} times")
    check_length(len(text) * count)
    return text * count


def replace(text: str, old: str, new: str) -> str:
    if len(new) > len(old):
        check_length(len(text) + text.count(old) * (len(new) - len(old)))
    return text.replace(old, new)


def join(separator: str, items: Collection[Any]) -> str:
    check_items(len(items))
    parts, size = [], 0
    for item in items:
        parts.append(to_string(item))
        size += len(parts[-1]) + len(separator)
        check_length(size)
    return separator.join(parts)


def trim(text: str) -> str:
    return text.strip(_CONTROLS_AND_SPACE)


def _lines(text: str) -> list[str]:
    check_items(text.count("\n") + text.count("\r"))
    lines = re.split(r"\r\n|[\r\n]", text)
    return lines if lines[-1] else lines[:-1]


def _indent(text: str, spaces: int) -> str:
    lines = _lines(text)
    if spaces >= 0:
        check_length(len(text) + len(lines) * spaces)
        return "".join(f"{' ' * spaces}{line}\n" for line in lines)
    return "".join(f"{line[:-spaces].lstrip(WHITESPACE)}{line[-spaces:]}\n" for line in lines)


def _strip_indent(text: str) -> str:
    """String.stripIndent. The last line counts towards the common indentation even when it is blank."""
    lines = _lines(text + "\r\n")
    counted = [line for line in lines[:-1] if line.strip(WHITESPACE)] + lines[-1:]
    margin = min(len(line) - len(line.lstrip(WHITESPACE)) for line in counted)
    return "\n".join(line[margin:].rstrip(WHITESPACE) for line in lines)


def _characters(text: str) -> Array:
    check_items(len(text))
    return Array(text)


def _bytes(text: str, charset: str = "utf-8") -> Array:
    check_items(len(text))
    return Array(memoryview(text.encode(checked_charset(charset), "replace")).cast("b"))


def _format(pattern: str, *arguments: object, locale: str = "en") -> str:
    if len(arguments) == 1 and isinstance(arguments[0], Array):
        arguments = tuple(arguments[0])
    from engine.runtime.java.string_format import format_string

    return format_string(pattern, arguments, locale)


STRING_STATICS: Methods = {
    "valueOf(Object)": to_string,
    "format(String, Object...)": _format,
    "join(CharSequence, Collection)": join,
    "join(CharSequence, CharSequence...)": lambda separator, *items: join(separator, items),
}

STRING = JavaType(
    {
        "length()": length,
        "isEmpty()": lambda text: not text,
        "isBlank()": lambda text: not text.strip(WHITESPACE),
        "toString()": lambda text: text,
        "intern()": lambda text: text,
        "charAt(int)": char_at,
        "codePointAt(int)": _code_point_at,
        "codePointCount(int, int)": lambda text, start, end: len(substring(text, start, end)),
        "substring(int)": substring,
        "substring(int, int)": substring,
        "subSequence(int, int)": substring,
        "indexOf(String)": index_of,
        "indexOf(int)": index_of,
        "indexOf(String, int)": index_of,
        "indexOf(int, int)": index_of,
        "lastIndexOf(String)": last_index_of,
        "lastIndexOf(int)": last_index_of,
        "lastIndexOf(String, int)": last_index_of,
        "lastIndexOf(int, int)": last_index_of,
        "contains(CharSequence)": str.__contains__,
        "startsWith(String)": str.startswith,
        "startsWith(String, int)": _starts_with,
        "endsWith(String)": str.endswith,
        "contentEquals(CharSequence)": str.__eq__,
        "equalsIgnoreCase(String)": _equals_ignoring_case,
        "equalsIgnoreCase(null)": lambda text, _: False,
        "compareTo(String)": _compare,
        "compareToIgnoreCase(String)": lambda left, right: _compare(_fold_case(left), _fold_case(right)),
        "regionMatches(int, String, int, int)": lambda text, *region: _region_matches(text, False, *region),
        "regionMatches(boolean, int, String, int, int)": _region_matches,
        "toUpperCase()": str.upper,
        "toLowerCase()": str.lower,
        "trim()": trim,
        "strip()": lambda text: text.strip(WHITESPACE),
        "stripLeading()": lambda text: text.lstrip(WHITESPACE),
        "stripTrailing()": lambda text: text.rstrip(WHITESPACE),
        "concat(String)": concat,
        "repeat(int)": repeat,
        "indent(int)": _indent,
        "stripIndent()": _strip_indent,
        "lines()": _lines,
        "replace(CharSequence, CharSequence)": replace,
        "replaceAll(String, String)": regex.replace_all,
        "replaceFirst(String, String)": regex.replace_first,
        "matches(String)": regex.matches,
        "split(String)": regex.split,
        "split(String, int)": regex.split,
        "toCharArray()": _characters,
        "getBytes()": _bytes,
        "getBytes(String)": _bytes,
        "formatted(Object...)": _format,
        **static(STRING_STATICS),
        # What charAt() gives is a Character in Java.
        "charValue()": lambda text: text,
        **static(CHARACTER_STATICS),
    }
)
