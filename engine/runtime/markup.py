"""Strings that remember which of their characters are markup and which are data.

A plain str is data and a Markup is HTML. A Mixed is both: it reads as its unescaped text, and keeps
a *shadow* of that text in which a stand-in takes the place of each special character of the data.
Text with no special character is the same either way, and stays a plain str.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Lone surrogates, which decoded text never holds.
_AMP, _LT, _GT, _QUOTE, _APOSTROPHE = "\udc00\udc01\udc02\udc03\udc04"
has_special = re.compile("[&<>\"']").search
_has_stand_in = re.compile(f"[{_AMP}-{_APOSTROPHE}]").search


class Markup(str):
    """Text that is already HTML, and so is never escaped."""

    __slots__ = ()


class Mixed(str):
    """Markup and data in one string."""

    shadow: str


def escape(text: str) -> str:
    # A search costs less than half of a replacement that finds nothing.
    if "&" in text:
        text = text.replace("&", "&amp;")
    if "<" in text:
        text = text.replace("<", "&lt;")
    if ">" in text:
        text = text.replace(">", "&gt;")
    if '"' in text:
        text = text.replace('"', "&quot;")
    return text.replace("'", "&#39;") if "'" in text else text


def literal(text: str) -> str:
    """A string that a template's author wrote."""
    return Markup(text) if has_special(text) else text


def plain(text: str) -> str:
    """The same characters, as data."""
    return text if type(text) is str else str.__str__(text)


def shadow_of(text: str) -> str:
    if isinstance(text, Markup):
        return text
    if type(text) is Mixed:
        return text.shadow
    return (
        text.replace("&", _AMP)
        .replace("<", _LT)
        .replace(">", _GT)
        .replace('"', _QUOTE)
        .replace("'", _APOSTROPHE)
    )


def _fill(shadow: str, amp: str, lt: str, gt: str, quote: str, apostrophe: str) -> str:
    filled = shadow.replace(_AMP, amp).replace(_LT, lt).replace(_GT, gt)
    return filled.replace(_QUOTE, quote).replace(_APOSTROPHE, apostrophe)


def from_shadow(shadow: str) -> str:
    """The string that a shadow stands for."""
    if shadow.isascii() or not _has_stand_in(shadow):
        return literal(shadow)
    text = _fill(shadow, *"&<>\"'")
    if not has_special(shadow):
        return text
    mixed = Mixed(text)
    mixed.shadow = shadow
    return mixed


def html_of(text: str) -> str:
    """A string with its data escaped."""
    if isinstance(text, Markup):
        return text
    if type(text) is Mixed:
        return _fill(text.shadow, "&amp;", "&lt;", "&gt;", "&quot;", "&#39;")
    return escape(text)


def has_markup(value: object) -> bool:
    return isinstance(value, Markup | Mixed)


def concatenate(parts: Sequence[str]) -> str:
    """The parts joined, each keeping its kind."""
    if any(map(has_markup, parts)):
        return from_shadow("".join(map(shadow_of, parts)))
    return "".join(parts)


def transform(operation: Callable[..., Any], *inputs: Any, pattern: int | None = None) -> Any:
    """`operation(*inputs)`, with markup from the inputs still markup in the resulting string or list.

    The operation runs on the text, and again on the shadows. If the two agree, the second result
    tells where each special character came from; if not, the result is data, which is always safe.
    It must be one that only moves characters, not one that decodes or makes them. `pattern` is the
    index of an input that is searched for and not copied.
    """
    result = operation(*[plain(each) if isinstance(each, str) else each for each in inputs])
    content = [each for index, each in enumerate(inputs) if index != pattern]
    if not isinstance(result, str | list | tuple) or not any(map(has_markup, _flatten(content))):
        return result
    shadows = [_shadowed(each) for each in inputs]
    for searched in _patterns(inputs, pattern):
        if pattern is not None:
            shadows[pattern] = searched
        try:
            traced = result if shadows == list(inputs) else operation(*shadows)
        except ValueError:
            continue
        if isinstance(traced, str):
            traced = from_shadow(traced)
        else:
            traced = type(traced)(from_shadow(each) if isinstance(each, str) else each for each in traced)
        if traced == result:
            return traced
    return result


def _flatten(values: Iterable[object]) -> Iterable[object]:
    for value in values:
        yield from value if isinstance(value, list | tuple) else (value,)


def _shadowed(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_shadowed_scalar(item) for item in value]
    return _shadowed_scalar(value)


def _shadowed_scalar(value: object) -> object:
    if isinstance(value, str):
        return plain(shadow_of(value))
    if value is None or isinstance(value, int | float):
        return value
    # Anything else could bring in special characters of its own through its text.
    from engine.runtime.java.printing import to_string

    return shadow_of(plain(to_string(value)))


def _patterns(inputs: Sequence[object], index: int | None) -> Iterable[object]:
    """The pattern as it would match markup, and as it would match data."""
    searched = None if index is None else inputs[index]
    if not isinstance(searched, str):
        return (searched,)
    return dict.fromkeys((plain(searched), shadow_of(plain(searched))))
