"""Turns values into text, joins text, and writes it to the output."""

from collections.abc import Sequence
from typing import Any

from engine.languages.ftl.runtime.date_formats import date_text
from engine.languages.ftl.runtime.number_formats import number_text
from engine.languages.ftl.runtime.output_formats import FORMATS, MarkupOutput, OutputFormat, escaped, markup
from engine.languages.ftl.runtime.settings import settings_of
from engine.languages.ftl.runtime.values import (
    as_number,
    is_boolean,
    is_date,
    is_hash,
    is_number,
    is_object,
    mismatch,
    truth,
)
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import Record
from engine.runtime.java.printing import to_string
from engine.runtime.markup import concatenate, with_own_html
from engine.runtime.render import CHARACTERS_PER_STEP, Render

FORMATTING_STEPS = 10


def text_of(render: Render, value: Any) -> str:
    """A value as `${...}` prints it, with markup still markup."""
    if isinstance(value, str):
        return value
    if type(value) is int and 0 <= value < 1000 and settings_of(render).number_format == "number":
        return str(value)
    if is_number(value):
        settings = settings_of(render)
        render.spend(FORMATTING_STEPS)
        return _made(render, number_text(as_number(value), settings.number_format, settings.locale))
    if is_date(value):
        render.spend(FORMATTING_STEPS)
        return _made(render, date_text(settings_of(render), value))
    if isinstance(value, Renderable):
        return value.text() or ""
    if is_boolean(value):
        if words := settings_of(render).boolean_format:
            return words[not truth(value)]
        mismatch("something to print", value, 'write ?c, or ?string("yes", "no")')
    if not is_object(value) and not (isinstance(value, Record) and is_hash(value)):
        mismatch("something to print", value, 'write ?join(", ")' if isinstance(value, list) else None)
    return _made(render, to_string(value))


def _made(render: Render, text: str) -> str:
    if len(text) >= CHARACTERS_PER_STEP:
        render.make_text(len(text))
    return text


def string_of(render: Render, value: object) -> str:
    """A value's text where FreeMarker needs a string. An engine with autoescape on takes markup for one."""
    if type(value) is MarkupOutput and not render.catalog.autoescape:
        mismatch("a string", value, "write ?markup_string")
    return text_of(render, value)


def joined(render: Render, values: Sequence[object]) -> str:
    """The texts of the values, end to end. If one is markup, the others are escaped to match."""
    if render.catalog.autoescape:
        values = [each if type(each) is str else with_own_html(each) for each in values]
    parts = [each if type(each) is str else text_of(render, each) for each in values]
    render.make_text(sum(map(len, parts)))
    form = next((each.output_format for each in parts if type(each) is MarkupOutput), None)
    if form is None:
        return concatenate(parts)
    return markup("".join(escaped(each, form) for each in parts), form)


def write_raw(render: Render, out: list[str], value: object) -> None:
    if type(value) is str:
        out.append(value)
    elif isinstance(value, Renderable):
        value.write(out)
    else:
        out.append(text_of(render, value))


def write_html(render: Render, out: list[str], value: object) -> None:
    if type(value) is str:
        out.append(render.escaped(value))
    elif isinstance(value, Renderable):
        value.write(out)
    else:
        out.append(render.escaped(text_of(render, with_own_html(value))))


def in_format(render: Render, value: object, form: OutputFormat) -> object:
    """Escapes a value for a format other than HTML, for `write_raw`."""
    if isinstance(value, Renderable):
        return value
    text = text_of(render, with_own_html(value))
    if render.capturing and form is FORMATS["XML"]:
        return render.escaped(text)
    written = _made(render, escaped(text, form))
    return render.guarded(text, written) if form is FORMATS["XML"] else written
