"""?truncate and its kin, which cut at the end of a word where that loses little."""

import math
import re
from functools import partial

from engine.errors import TemplateError
from engine.languages.ftl.runtime.built_ins.signatures import BuiltIn, integer, string, text
from engine.languages.ftl.runtime.output_formats import FORMATS, MarkupOutput, markup
from engine.languages.ftl.runtime.printing import joined
from engine.runtime.java.strings import WHITESPACE
from engine.runtime.markup import transform
from engine.runtime.render import Render

_ELLIPSIS = markup("<span class='truncateTerminator'>[&#8230;]</span>", FORMATS["HTML"])
_TAG = re.compile("<[^<>]*>")
_DOTS = ".…"
_LEAST_KEPT = 0.75  # Of the length allowed, for a cut at the end of a word.


def _truncate(at: str, value: str, limit: int, terminator: str = "[...]", length: int | None = None) -> str:
    if len(value) <= limit:
        return value
    if limit < 0 or (length or 0) < 0:
        raise TemplateError("the length to truncate to cannot be negative")
    room = limit - (len(terminator) if length is None else length)
    kept = None
    if at != "character":
        least = math.ceil(limit * _LEAST_KEPT) - (limit - room) - 1 if at == "either" else 1
        kept = _whole_words(value, room - 1, max(least, 1))
    if kept is None and at != "word":
        kept = _characters(value, room, drops_dots=terminator[:1] in _DOTS and bool(terminator))
    if not kept:
        return terminator
    return kept + (" " if _ends_word(value, len(kept)) else "") + terminator


def _ends_word(value: str, end: int) -> bool:
    return value[end : end + 1] in WHITESPACE


def _whole_words(value: str, most: int, least: int) -> str | None:
    if most < least:
        return None
    end = max(value.rfind(space, 0, most + 1) for space in WHITESPACE) if most < len(value) else len(value)
    kept = value[: max(end, 0)].rstrip(WHITESPACE)
    return kept if len(kept) >= least else None


def _characters(value: str, room: int, drops_dots: bool) -> str:
    kept = value[: max(room, 0)].rstrip(WHITESPACE)
    if len(kept) == room and _ends_word(value, room):  # The space before the terminator needs room too.
        kept = kept[:-1].rstrip(WHITESPACE)
    if drops_dots and not _ends_word(value, len(kept)):
        kept = kept.rstrip(_DOTS).rstrip(WHITESPACE)
    return kept


def _truncate_markup(
    at: str, render: Render, value: str, limit: int, terminator: str = _ELLIPSIS, length: int | None = None
) -> str:
    """Truncates text with a terminator that is a value.

    The terminator may be markup, which counts as the text that it shows.
    """
    if type(terminator) is not MarkupOutput:
        result: str = transform(partial(_truncate, at), value, limit, terminator, length)
        return result
    if len(value) <= limit:
        return value
    import html

    shown = html.unescape(_TAG.sub("", terminator))
    kept = transform(partial(_truncate, at), value, limit, shown, length)
    return joined(render, (transform(str.removesuffix, kept, shown, pattern=1), terminator))


def _terminator(render: Render, value: object) -> str:
    return value if type(value) is MarkupOutput else string(render, value)


_CUTS = {"": "either", "_w": "word", "_c": "character"}
BUILT_INS = {
    f"truncate{letter}": BuiltIn(partial(_truncate, at), text, (integer, string, integer), 1, moves=True)
    for letter, at in _CUTS.items()
} | {
    f"truncate{letter}_m": BuiltIn(
        partial(_truncate_markup, at), text, (integer, _terminator, integer), 1, sees_render=True
    )
    for letter, at in _CUTS.items()
}
