"""How `${...}` and `$!{...}` print. Null prints as nothing."""

import re

from engine.languages.jetx.runtime.values import text_of
from engine.runtime.blocks import Renderable
from engine.runtime.markup import Literal, escape_xml, html_of, plain, with_own_html
from engine.runtime.render import Render

_UNESCAPED = re.compile(r"""[<>"']|&(?!#[0-9]+;|#[xX][0-9a-fA-F]+;|\w+;)""")


def escape_once(text: str) -> str:
    """Text escaped for HTML.

    Markup in which nothing is left to escape has been escaped already, and stays as it is.
    """
    html = html_of(text)
    return escape_xml(text) if _UNESCAPED.search(html) else html.replace("&#39;", "&apos;")


def _text(render: Render, value: object) -> str:
    if value is None:
        return ""
    text = text_of(value)
    if text is not value:
        render.make_text(len(text))
    return text


def write(render: Render, out: list[str], value: object) -> None:
    if isinstance(value, Renderable):
        value.write(out)
    else:
        out.append(_text(render, value))


def write_escaped(render: Render, out: list[str], value: object) -> None:
    if isinstance(value, Renderable):
        value.write(out)
    else:
        out.append(render.escaped(_text(render, with_own_html(value))))


def write_as_xml(render: Render, out: list[str], value: object) -> None:
    out.append(escape_xml(_text(render, value)))
    render.make_text(len(out[-1]))


def write_escaped_once(render: Render, out: list[str], value: object) -> None:
    text = _text(render, value)
    out.append(render.guarded(text if type(text) is Literal else plain(text), escape_once(text)))
    render.make_text(len(out[-1]))
