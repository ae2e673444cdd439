"""Calls by name: a macro of any language, a function that Python registered, or a default function."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any
from urllib.parse import urlsplit

from engine import ir
from engine.errors import TemplateError, nearest
from engine.languages.jetx.runtime import context
from engine.languages.jetx.runtime.values import Origin, clock, kind_of, now, random_source, text_of
from engine.runtime import sandbox
from engine.runtime.blocks import Block
from engine.runtime.java.arguments import FITS
from engine.runtime.java.equality import wrap
from engine.runtime.macros import CallSite
from engine.runtime.markup import concatenate, literal, plain
from engine.runtime.render import Render
from engine.runtime.units import Macro, MacroFunction

_OWN_MACROS = "jetbrick macros by name"


class JetbrickCallSite(CallSite):
    """A call of a function or a tag. The parser adds where it is written."""

    origin: Origin
    in_macro: bool

    def find(self, render: Render) -> Macro | None:
        """The macro that this site calls.

        A template's own macro comes first, whatever other files of the render define.
        """
        unit = next((each for each in render.units if each.source is self.origin.source), None)
        if (_OWN_MACROS, unit) not in render.state:
            render.state[_OWN_MACROS, unit] = {macro.name: macro for macro in unit.macros} if unit else {}
        own: dict[str, Macro] = render.state[_OWN_MACROS, unit]
        return own.get(self.name) or render.find_macro(self.name)


def find_macro(render: Render, frame: dict[str, Any], site: JetbrickCallSite) -> MacroFunction | None:
    function = render.links[site]
    if function or site.name != "super":
        return function
    if not site.in_macro:
        return _overridden_template(render, site)
    overridden = render.overridden(frame[ir.MACRO.name])
    if overridden is None:
        raise TemplateError("super() has nothing to call: this macro overrides no other")
    return site.link_macro(render, overridden)


def _overridden_template(render: Render, site: JetbrickCallSite) -> MacroFunction:
    unit = render.find_unit(site.origin.name, site.origin.level + 1)
    if unit is None:
        raise TemplateError(
            f"super() has nothing to render: {site.origin.name!r} overrides no other template"
        )
    if site.count or site.has_body:
        raise TemplateError("outside a macro, super() takes no arguments and no body")

    def run(render: Render, out: list[str], body: Block | None) -> None:
        render.run(unit, out)

    return run


def run(
    out: list[str], render: Render, frame: dict[str, Any], site: JetbrickCallSite, *arguments: object
) -> object:
    """A call that is all of a `${...}`, where a macro writes straight to the output."""
    if macro := find_macro(render, frame, site):
        return macro(render, out, None, *arguments)
    return _call_function(render, site, arguments)


def evaluate(render: Render, frame: dict[str, Any], site: JetbrickCallSite, *arguments: object) -> object:
    """A call inside an expression, where a macro's value is what it returns, or else what it writes."""
    macro = find_macro(render, frame, site)
    if macro is None:
        return _call_function(render, site, arguments)
    returned = []
    text = render.capture(
        lambda out: returned.append(macro(render, out, None, *arguments)), site.origin.escaping
    )
    return text if returned[0] is None else returned[0]


def time_to_format(render: Render, frame: dict[str, Any], site: JetbrickCallSite) -> object:
    """`now()` as the host gives it, so that the host sees how much of it is read."""
    is_replaced = find_macro(render, frame, site) or site.name in render.catalog.additions.functions
    return evaluate(render, frame, site) if is_replaced else clock(render)


def _call_function(render: Render, site: JetbrickCallSite, arguments: tuple[object, ...]) -> object:
    registered = render.catalog.additions.functions
    if site.name in registered:
        return sandbox.safe(call_checked(site, registered[site.name], (), arguments))
    if site.name not in DEFAULTS:
        raise unknown(render, site, "function", (*registered, *DEFAULTS))
    return call_checked(site, DEFAULTS[site.name], (render, site.origin), arguments)


def call_checked(
    site: JetbrickCallSite,
    function: Callable[..., object],
    leading: tuple[object, ...],
    arguments: tuple[object, ...],
) -> object:
    if site.names:
        raise TemplateError(f"{site.name}() is not a macro, so its arguments have no names")
    if not sandbox.accepts(function, len(leading) + len(arguments)):
        raise TemplateError(f"{site.name}() does not take {site.count} argument{'s' * (site.count != 1)}")
    return function(*leading, *arguments)


def unknown(render: Render, site: JetbrickCallSite, kind: str, names: Iterable[str]) -> TemplateError:
    hint = nearest(site.name, (*names, *render.macro_names()), "{}()")
    return TemplateError(f"there is no {kind} or macro {site.name}()", hint)


def _uuid(render: Render, origin: Origin) -> str:
    from uuid import UUID

    return str(UUID(int=random_source(render).getrandbits(128), version=4))


def _loop(render: Render, origin: Origin, start: Any, stop: Any, step: Any = 1) -> range:
    for bound in (start, stop, step):
        if not FITS["long"](bound):
            raise TemplateError(f"loop() needs whole numbers, not {kind_of(bound)}")
    if step == 0:
        raise TemplateError("the step of loop() cannot be 0")
    return render.make_range(range(start, stop + (1 if step > 0 else -1), step))


def _include(render: Render, origin: Origin, name: object, parameters: object = None) -> str:
    return render.capture(lambda out: context.include(render, origin, out, name, parameters), origin.escaping)


def _read(render: Render, origin: Origin, name: object, encoding: object = None) -> str:
    render.spend(20)
    if encoding is None:
        text = context.find_file(render, origin, name)[1].text
    else:
        text = context.read_as(render, origin, name, text_of(encoding))
    render.make_text(len(text))
    return literal(text) if origin.escaping else text


def _debug(render: Render, origin: Origin, pattern: object, *arguments: object) -> None:
    import logging

    logger = logging.getLogger("engine.jetbrick")
    if logger.isEnabledFor(logging.DEBUG):
        texts = map(text_of, arguments)
        logger.debug("%s", re.sub(r"\{\}", lambda _: next(texts, "{}"), plain(text_of(pattern))))


def _under(render: Render, root: str, url: object) -> str:
    path = text_of(url)
    render.make_text(len(root) + len(path))
    return concatenate([root.rstrip("/"), "/" if path and not path.startswith("/") else "", path])


DEFAULTS: Mapping[str, Callable[..., object]] = {
    "now": lambda render, origin: now(render),
    "random": lambda render, origin: wrap(random_source(render).getrandbits(32), 32),
    "uuid": _uuid,
    "loop": _loop,
    "iterator": _loop,
    "include": _include,
    "read": _read,
    "debug": _debug,
    "ctxpath": lambda render, origin, url="": _under(render, urlsplit(render.hosting.base_url).path, url),
    "webroot": lambda render, origin, url="": _under(render, render.hosting.base_url, url),
}
