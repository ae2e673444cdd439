"""Converts a body that has macro calls, or that is a template."""

from collections.abc import Callable
from typing import NamedTuple

from engine import Engine, Template
from engine.host import Source
from engine.host.embedding import embedded_template
from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.render.markdown_macros.calls import convert_around_calls
from sitegen.render.markdown_macros.scanning import find_vtl
from sitegen.render.markdown_macros.slots import Slots
from sitegen.render.markdown_macros.templated import convert_output, hold_output_back


class MacroHost(NamedTuple):
    """What a body's macros need of its page. `is_macro` says whether a library has a macro of some name."""

    engine: Callable[[], Engine]
    is_macro: Callable[[str], bool]
    render: Callable[[Template], str]


def convert_with_macros(
    text: str, path: str, first_line: int, settings: MarkdownSettings, vtl: bool, host: MacroHost
) -> str:
    """The HTML of the body that starts on that line of the file at `path`.

    Raises TemplateError or MarkdownError.
    """
    text = text.removesuffix("\n") + "\n"
    embedded = find_vtl(text, settings, vtl, host.is_macro)
    if embedded is None:
        return convert(text, settings)
    source = Source("\n" * (first_line - 1) + text, path)
    slots = Slots(source)
    if vtl:
        template = embedded_template(
            host.engine(),
            source,
            embedded,
            lambda body: hold_output_back(body, slots, host.is_macro),
            lambda output: convert_output(output, slots, settings),
        )
    else:
        template = embedded_template(
            host.engine(), source, embedded, lambda body: convert_around_calls(body, slots, settings)
        )
    return host.render(template)
