"""Draws a Mermaid diagram as SVG that follows the page's colour scheme."""

import json
import re

from sitegen.content.markdown.errors import MarkdownError
from sitegen.patterns import lazy_pattern

# Mermaid's own colours for slices cannot be told apart in the dark, and its tasks lack contrast.
_SLICES = ("#8fb8f2", "#f7b267", "#8fd19e", "#f29a9a", "#c5a8ee", "#7fd4d9", "#e6d465", "#f2a6d4")
_COLOURS = {
    **{f"pie{number}": colour for number, colour in enumerate(_SLICES, 1)},
    "pieOpacity": "1",
    "taskBkgColor": "#a9c6f5",
    "critBkgColor": "#f7b0b0",
    "taskTextColor": "#000",
}
_MERMAID = {"theme": "default", "look": "classic", "themeVariables": _COLOURS}
# Labels are measured without their font, so one may need more room. The theme's rules for prose stay out.
_LABEL_RULES = (
    "#{0} foreignObject{{overflow:visible}}"
    "#{0} foreignObject :is(p,span,div){{margin:0;line-height:1.5;font-family:inherit;"
    "letter-spacing:normal;overflow-wrap:normal;hyphens:manual}}"
)
_STYLE_OR_TAG = lazy_pattern(r"<style>[^<]*+|<[a-zA-Z][^<>]*+>")
_COLOUR = lazy_pattern(
    r"""(?<![\w-])((?:fill|stroke|background|(?:background-|stop-)?color)(?::\s*+|="))"""
    r"(#[0-9a-fA-F]{3,8}|(?:rgb|hsl)a?\([^()]*+\)"
    r"|(?!none|transparent|current[cC]olor|inherit|initial|unset|revert|context)[a-zA-Z]++)(?![\w(-])"
)
# The same hue, with white as nearly black and black as nearly white.
_DARK = "oklch(from {} calc(1.02 - 0.78 * l * l) c h)"
_SUPPORTS = "(color:light-dark(red,oklch(from red l c h)))"
_WIDTH = lazy_pattern(r"max-width: ?([\d.]++)px;?")
# A diagram shrinks to this share of its width, and then scrolls, so that its text can be read.
_SMALLEST_SCALE = 0.7


def draw_diagram(source: str, svg_id: str) -> str:
    """The figure. A MarkdownError's line counts within the diagram."""
    try:
        import merman
    except ImportError:
        hint = "install it with: pip install 'sitegen-vtl[diagrams]'"
        raise MarkdownError("drawing a diagram needs the package merman", hint=hint) from None
    options = json.dumps({"svg": {"diagram_id": svg_id}, "site_config": _MERMAID})
    try:
        svg: str = merman.Merman().render_svg(source, options)
    except merman.MermanError.Binding as error:
        span = error.diagnostic and error.diagnostic.span
        line = source.rstrip().encode()[: span.start].count(b"\n") + 1 if span else 0
        cause = re.sub(r"\ADiagram parse error \([^()]*+\): ", "", error.message)
        raise MarkdownError(f"the diagram cannot be drawn: {cause[:1].lower()}{cause[1:]}", line) from None
    svg = _WIDTH.sub(_with_least_width, _in_both_schemes(_with_own_ids(svg.strip(), svg_id), svg_id), 1)
    return f'<figure class="diagram" tabindex="0">{svg}</figure>'


def _with_least_width(width: re.Match[str]) -> str:
    return f"max-width:{width[1]}px;min-width:{float(width[1]) * _SMALLEST_SCALE:.0f}px;"


def _with_own_ids(svg: str, svg_id: str) -> str:
    """Drops the ids that a second diagram would repeat, and that nothing refers to."""
    shared = re.compile(rf' id="(?!{svg_id})([^"]*+)"')
    return _STYLE_OR_TAG.sub(
        lambda tag: shared.sub(lambda found: found[0] if f"#{found[1]}" in svg else "", tag[0]), svg
    )


def _in_both_schemes(svg: str, svg_id: str) -> str:
    """Each colour, the author's own too, as a variable with a dark counterpart.

    A browser or feed reader that cannot work those out keeps the light colours.
    """
    variables: dict[str, str] = {}

    def as_variable(found: re.Match[str]) -> str:
        return f"{found[1]}var({variables.setdefault(found[2], f'--c{len(variables)}')},{found[2]})"

    svg = _STYLE_OR_TAG.sub(lambda markup: _COLOUR.sub(as_variable, markup[0]), svg)
    pairs = "".join(f"{name}:light-dark({light},{_DARK.format(light)});" for light, name in variables.items())
    rules = _LABEL_RULES.format(svg_id) + (
        f":where(#{svg_id}){{background:#fff;background:light-dark(#fff,transparent)}}"
        f"@supports {_SUPPORTS}{{#{svg_id}{{{pairs}}}}}"
    )
    return f"{svg.removesuffix('</svg>')}<style>{rules}</style></svg>"
