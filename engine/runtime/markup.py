"""Strings that remember which of their characters are markup and which are data.

A plain str is data and a Markup is HTML. A Mixed is both: it reads as its unescaped text, and keeps
a *shadow* of that text in which a stand-in takes the place of each special character of the data.
Text with no special character is the same either way, and stays a plain str.

The colon of a scheme that can run a script, as in `javascript:`, is a special character too. It has no
escape: script_urls.py settles what becomes of it, once it is known where in the page it stands.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any

from engine.runtime.java.printing import to_string

# Lone surrogates, which decoded text never holds.
_AMP, _LT, _GT, _QUOTE, _APOSTROPHE, COLON = "\udc00\udc01\udc02\udc03\udc04\udc05"
has_special = re.compile("[&<>\"']").search
_has_stand_in = re.compile(f"[{_AMP}-{COLON}]").search


def spelt(*words: str) -> str:
    """A pattern for any of the words, with the control characters that a URL may have inside its scheme."""
    return "|".join("".join(rf"{letter}[\x00-\x1f]*+" for letter in word) for word in words)


_SCHEME = re.compile(f"(?i)(?:{spelt('javascript', 'vbscript', 'data')}):")
# A printed value may end a scheme that the one before it began.
SCHEME_OR_ITS_END = re.compile(rf"{_SCHEME.pattern}|\A(?:[\x00-\x1f]*+[abcijprstv]){{0,9}}[\x00-\x1f]*+:")
may_end_scheme = re.compile(r":(?<![^tTaA\x00-\x1f]:)").search  # Far quicker than either.


class Markup(str):
    """Text that is already HTML, and so is never escaped."""

    __slots__ = ()


class Literal(Markup):
    """Markup that a template's author wrote, and not a tool that was given data."""

    __slots__ = ()


class Mixed(str):
    """Markup and data in one string."""

    shadow: str


def with_own_html(value: Any) -> Any:
    """The markup of a value that has an `__html__` method, as MarkupSafe's do. Any other value as it is."""
    method = getattr(type(value), "__html__", None)
    return value if method is None else Markup(plain(method(value)))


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


def escape_xml(text: str) -> str:
    return escape(plain(text)).replace("&#39;", "&apos;")


def literal(text: str) -> str:
    """A string that a template's author wrote."""
    return Literal(text) if has_special(text) or names_script(text) else text


def names_script(text: str) -> bool:
    return ":" in text and bool(may_end_scheme(text) and _SCHEME.search(text))


def may_be_data(text: str) -> bool:
    """Whether a string may hold data.

    True also of markup with no tags, which is what an escaping tool makes of data.
    """
    return not isinstance(text, Markup) or not (type(text) is Literal or "<" in text)


def mark_colons(text: str, mark: str, scheme: re.Pattern[str] = _SCHEME) -> str:
    return scheme.sub(lambda found: found[0][:-1] + mark, text)


def with_own_scheme(text: str) -> str:
    """A literal of a language whose literals are data, with its scheme known to be the author's."""
    if has_markup(text):
        return text
    mixed = Mixed(text)
    mixed.shadow = shadow_of(text).replace(COLON, ":")
    return mixed


def plain(text: str) -> str:
    """The same characters, as data."""
    return text if type(text) is str else str.__str__(text)


def shadow_of(text: str) -> str:
    if type(text) is Mixed:
        return text.shadow
    if type(text) is not str:
        text = with_own_html(text)
    if isinstance(text, Markup):
        return mark_colons(text, COLON) if may_be_data(text) and names_script(text) else text
    if names_script(text):
        text = mark_colons(text, COLON)
    return (
        text.replace("&", _AMP)
        .replace("<", _LT)
        .replace(">", _GT)
        .replace('"', _QUOTE)
        .replace("'", _APOSTROPHE)
    )


def _fill(shadow: str, amp: str, lt: str, gt: str, quote: str, apostrophe: str, colon: str) -> str:
    filled = shadow.replace(_AMP, amp).replace(_LT, lt).replace(_GT, gt)
    return filled.replace(_QUOTE, quote).replace(_APOSTROPHE, apostrophe).replace(COLON, colon)


def from_shadow(shadow: str) -> str:
    """The string that a shadow stands for."""
    if shadow.isascii() or not _has_stand_in(shadow):
        return literal(shadow)
    text = _fill(shadow, *"&<>\"':")
    if not (has_special(shadow) or names_script(shadow)):
        return text
    mixed = Mixed(text)
    mixed.shadow = shadow
    return mixed


def html_of(text: str, colon: str = ":") -> str:
    """A string with its data escaped."""
    if type(text) is str:
        return escape(text)
    if type(text) is Mixed:
        return _fill(text.shadow, "&amp;", "&lt;", "&gt;", "&quot;", "&#39;", colon)
    text = text if isinstance(text, Markup) else with_own_html(text)
    return text if isinstance(text, Markup) else escape(text)


def has_markup(value: object) -> bool:
    if type(value) is str or not isinstance(value, str):
        return False
    return isinstance(value, Markup | Mixed) or hasattr(type(value), "__html__")


def concatenate(parts: Sequence[str]) -> str:
    """The parts joined, each keeping its kind."""
    if not any(map(has_markup, parts)):
        return "".join(parts)
    shadow = "".join(map(shadow_of, parts))
    if names_script(shadow):  # The scheme is the author's, or else is spread over several values.
        runs = [list(run) if is_markup else ["".join(run)] for is_markup, run in groupby(parts, has_markup)]
        shadow = "".join(shadow_of(part) for run in runs for part in run)
    return from_shadow(shadow)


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
    for shadows in _attempts(inputs, pattern):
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


def _attempts(inputs: Sequence[object], pattern: int | None) -> Iterable[list[object]]:
    """The shadows to try. A pattern that looks for a colon finds that of a scheme only in the last ones."""
    marked = [_shadowed(each) for each in inputs]
    unmarked = [each.replace(COLON, ":") if isinstance(each, str) else each for each in marked]
    for shadows in [marked] if marked == unmarked else [marked, unmarked]:
        for searched in _patterns(inputs, pattern):
            if pattern is not None:
                shadows[pattern] = searched
            yield shadows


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
    return shadow_of(plain(to_string(value)))


def _patterns(inputs: Sequence[object], index: int | None) -> Iterable[object]:
    """The pattern as it would match markup, and as it would match data."""
    searched = None if index is None else inputs[index]
    if not isinstance(searched, str):
        return (searched,)
    return dict.fromkeys((plain(searched), shadow_of(plain(searched))))
