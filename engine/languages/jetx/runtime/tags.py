"""#tag: a macro of any language called with a body, a tag that Python registered, or a default tag."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from time import monotonic
from typing import Any, NamedTuple

from engine.errors import TemplateError
from engine.languages.jetx.runtime import context, functions, output
from engine.languages.jetx.runtime.values import Origin, is_number, kind_of, text_of
from engine.runtime.blocks import Block
from engine.runtime.markup import Markup, html_of, plain
from engine.runtime.render import Render

_CACHE_ENTRIES = 1000
_CACHE_CHARACTERS = 50_000_000


class _Call(NamedTuple):
    """One call of a tag."""

    render: Render
    origin: Origin
    out: list[str]
    body: Block

    def write(self, value: object) -> None:
        (output.write_escaped if self.origin.escaping else output.write)(self.render, self.out, value)


def run(
    out: list[str],
    render: Render,
    frame: dict[str, Any],
    site: functions.JetbrickCallSite,
    body: Block,
    *arguments: object,
) -> None:
    registered = render.catalog.additions.tags
    tag = _Call(render, site.origin, out, body)
    # Macros come last: a theme's of the same name must not change what a template's own tags mean.
    if site.name in registered:
        _run_registered(tag, site, registered[site.name], arguments)
    elif site.name in DEFAULTS:
        functions.call_checked(site, DEFAULTS[site.name], (tag,), arguments)
    elif macro := functions.find_macro(render, frame, site):
        macro(render, out, body, *arguments)
    else:
        raise functions.unknown(render, site, "tag", (*registered, *DEFAULTS))


def _run_registered(
    tag: _Call,
    site: functions.JetbrickCallSite,
    function: Callable[..., object],
    arguments: tuple[object, ...],
) -> None:
    def body() -> str:
        return Markup(html_of(tag.body.text())) if tag.origin.escaping else tag.body.text()

    result = functions.call_checked(site, function, (body,), arguments)
    tag.write(result)


def layout_body(render: Render) -> str | None:
    """What bodyContent is in a macro that has no body: a layout's text, but never another call's body."""
    body = render.variables.get("bodyContent")
    return body if isinstance(body, str) else None


def _layout(tag: _Call, name: object, parameters: object = None) -> None:
    render = tag.render
    body = tag.body.text()
    render.variables["bodyContent"] = body
    unit = context.find_template(render, tag.origin, name)
    with context.child_context(render, parameters) if parameters else nullcontext():
        render.run(unit, tag.out)


def _block(tag: _Call, name: object) -> None:
    text = tag.body.text()
    tag.render.variables[context.variable_name(name)] = text


def _default_block(tag: _Call, name: object) -> None:
    value = tag.render.variables.get(context.variable_name(name))
    tag.write(tag.body if value is None else value)


def _cached(tag: _Call, name: object, seconds: Any, *, across_renders: bool) -> None:
    if not is_number(seconds):
        raise TemplateError(f"the timeout must be a number of seconds, not {kind_of(seconds)}")
    render, key = tag.render, plain(text_of(name))
    # A page of a site depends neither on the pages before it nor on the clock.
    is_shared = across_renders and render.journal is None
    home = render.catalog.state if is_shared else render.state
    cache: dict[str, tuple[str, float]] = home.setdefault(("jetbrick cache", across_renders), {})
    entry = cache.get(key)
    if entry is None or (is_shared and seconds and monotonic() - entry[1] > seconds):
        entry = tag.body.text(), monotonic()
        render.spend(len(cache) // 8)
        cache.pop(key, None)
        cache[key] = entry
        _keep_newest(cache)
    tag.write(entry[0])


def _keep_newest(cache: dict[str, tuple[str, float]]) -> None:
    """Trims a cache to its newest entries.

    Works on a copy, since another thread may be adding to the cache.
    """
    characters = 0
    for count, (key, (text, _)) in enumerate(reversed(cache.copy().items()), 1):
        characters += len(key) + len(text)
        if count > _CACHE_ENTRIES or characters > _CACHE_CHARACTERS:
            cache.pop(key, None)


DEFAULTS: Mapping[str, Callable[..., None]] = {
    "layout": _layout,
    "block": _block,
    "default_block": _default_block,
    "application_cache": lambda tag, name, seconds: _cached(tag, name, seconds, across_renders=True),
    "session_cache": lambda tag, name, seconds: _cached(tag, name, seconds, across_renders=False),
}
