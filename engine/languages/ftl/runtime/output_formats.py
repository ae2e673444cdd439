"""Output formats, and the markup values that belong to them."""

from collections.abc import Callable
from typing import NamedTuple

from engine.runtime.markup import Markup, escape, escape_xml, has_markup, html_of


class OutputFormat(NamedTuple):
    """An output format. A format with no `escape` is not markup."""

    name: str
    escape: Callable[[str], str] | None = None


class MarkupOutput(Markup):
    """What ?esc, ?no_esc and a capture give in a markup format. Unlike a host's Markup, it is no string."""

    output_format = OutputFormat("")


def escape_rtf(text: str) -> str:
    return text.replace("\\", "\\\\").replace("{", "\\{").replace("}", "\\}")


FORMATS = {
    each.name: each
    for each in (
        OutputFormat("HTML", escape),
        OutputFormat("XHTML", escape),
        OutputFormat("XML", escape_xml),
        OutputFormat("RTF", escape_rtf),
        *map(OutputFormat, ("undefined", "plainText", "JavaScript", "JSON", "CSS")),
    )
}
# A plain .ftl file in an engine with autoescape on. It escapes as VTL does there: a string literal is
# the author's markup, a capture is still a string, and ?html and #escape are allowed.
AUTOESCAPE = OutputFormat("HTML", html_of)


def format_named(name: str, current: OutputFormat) -> OutputFormat | None:
    """ "HTML{RTF}" escapes for RTF and then for HTML, and "{RTF}" does so inside the current format."""
    outer_name, brace, inner_name = name.removesuffix("}").partition("{")
    if not brace or not name.endswith("}"):
        return FORMATS.get(name)
    outer, inner = FORMATS.get(outer_name or current.name), FORMATS.get(inner_name)
    if not (outer and inner and (first := inner.escape) and (second := outer.escape)):
        return None
    return OutputFormat(f"{outer.name}{{{inner.name}}}", lambda text: second(first(text)))


def escaped(text: str, form: OutputFormat) -> str:
    """The text as markup of a format. What is markup already stays as it is."""
    if form.escape is None:
        return text
    return html_of(text) if has_markup(text) else form.escape(text)


def markup(text: str, form: OutputFormat) -> Markup:
    if form is AUTOESCAPE:
        return Markup(text)
    value = MarkupOutput(text)
    value.output_format = form
    return value
