"""Velocity's macro calls: bodies, arguments passed by name, and calls of macros that do not exist."""

from collections.abc import Iterator
from typing import Any

from engine.errors import Source, TemplateError, nearest
from engine.ir import BODY
from engine.languages.vtl.runtime.hints import directive_hint
from engine.languages.vtl.runtime.local_scope import find_local_macro
from engine.languages.vtl.runtime.references import ARGUMENT_TEXT
from engine.languages.vtl.runtime.scopes import put_back, remember
from engine.runtime.blocks import Block, Renderable
from engine.runtime.loops import ABSENT, LoopState, restore
from engine.runtime.macros import CallSite, plan_arguments
from engine.runtime.render import Render
from engine.runtime.units import Macro, MacroFunction

LOCALS_KEY = "@locals"  # In a frame: what each variable held before #local took it.


class VelocityCallSite(CallSite):
    """A call of a macro, `#name(...)`. If there is no such macro, `written` is printed."""

    source: Source
    at: int
    written: str
    has_parentheses: bool
    argument_texts: tuple[str, ...] = ()
    bare_word: str | None = None
    is_quiet = False  # Whether it is meant as text, or is among the mistakes that are reported anyway.

    def find(self, render: Render) -> Macro | None:
        if render.properties["velocimacro.inline.local_scope"]:
            macro = find_local_macro(render, self.name, self.source)
        else:
            macro = render.find_macro(self.name)
        if macro and self.bare_word:
            hint = f'write "{self.bare_word}" or ${self.bare_word}'
            raise TemplateError(f"{self.bare_word} cannot be an argument of #{self.name}", hint)
        return macro

    def missing(self, render: Render, out: list[str]) -> None:
        if self.has_parentheses:
            # Velocity is strict only about a call whose last token closes it, and in 2 a line end is a token.
            ending = self.written.rstrip() if self.deferred else self.written
            strict = render.properties["runtime.strict_mode.enable"] and ending.endswith((")", "#end"))
            if strict or (not self.is_quiet and render.should_warn(self)):
                hint = directive_hint(self.name) or nearest(self.name, render.macro_names(), "#{}")
                if strict:
                    raise TemplateError(f"there is no macro #{self.name}", hint)
                message = f"there is no macro #{self.name}, so the call is printed as written"
                render.warn("unknown-macro", self.source.error(message, self.at, hint))
        out.append(self.written)


def is_macro(render: Render, name: str) -> bool:
    return render.find_macro(name) is not None


def is_library_macro(render: Render, name: str) -> bool:
    return render.library_macro(name) is not None


def overridden(render: Render, macro: Macro) -> Macro:
    found = render.overridden(macro)
    if found is None:
        raise TemplateError(f"#super() has nothing to call: {macro} overrides no other macro")
    return found


class MacroBody(Renderable):
    """$bodyContent: the body that a VTL macro was called with, and the caller's variables that it hides."""

    __slots__ = ("block", "hidden", "is_vtl", "name", "variables")

    def __init__(self, block: Block, name: str, hidden: dict[str, object], is_vtl: bool) -> None:
        self.block = block
        self.name = name
        self.hidden = hidden
        self.is_vtl = is_vtl
        self.variables = block.render.variables

    def write(self, out: list[str]) -> bool:
        if self.is_vtl:  # In Velocity a body sees the macro's parameters.
            self._run(out, {self.name: self.hidden[self.name]}, ())
        else:
            self.call(out)
        return True

    def text(self) -> str:
        return self.block.render.capture(self.write, self.block.escaping)

    def call(self, out: list[str], *arguments: object) -> None:
        """Runs it among the caller's variables, with the macro's parameters, loops and locals hidden."""
        render = self.block.render
        hidden: dict[str, object] = {}
        loop = render.variables.get("foreach")
        while isinstance(loop, LoopState) and loop is not self.hidden["foreach"] and hasattr(loop, "name"):
            hidden[loop.name], loop = loop.hidden, loop.previous
        inner, render.variables = render.variables, self.variables
        try:
            self._run(out, hidden | self.hidden, arguments)
        finally:
            render.variables = inner

    def _run(self, out: list[str], outer: dict[str, object], arguments: tuple[object, ...]) -> None:
        render = self.block.render
        inner = remember(render, *outer)
        put_back(render, outer)
        try:
            self.block.call(out, *arguments)
        finally:
            self.hidden.update(remember(render, *(outer.keys() & self.hidden.keys())))
            put_back(render, inner)


def nested(out: list[str], body: MacroBody | None, *arguments: object) -> None:
    if body is not None:
        body.call(out, *arguments)


def set_local(render: Render, frame: dict[str, Any], name: str, value: object) -> None:
    earlier = render.variables.get(name, ABSENT)
    frame.setdefault(LOCALS_KEY, {}).setdefault(name, earlier)
    if isinstance(body := frame.get(BODY.name), MacroBody):
        body.hidden.setdefault(name, earlier)
    render.variables[name] = value


def wrap(macro: Macro, site: CallSite, function: MacroFunction) -> MacroFunction:
    """Adds what a call of a VTL macro needs beyond its parameters, which for most calls is nothing."""
    options = macro.unit.options
    if options.properties["velocimacro.arguments.strict"]:
        _check_count(macro, site)
    if site.has_body:
        inner = _by_name(macro, site, function) if options.legacy else function
        function = _with_body(macro, site, inner)
    elif options.legacy:
        function = _by_name(macro, site, function)
    if options.properties["velocimacro.enable_bc_mode"] and not options.legacy:
        function = _with_argument_texts(macro, site, function)
    return function


def _check_count(macro: Macro, site: CallSite) -> None:
    definition = macro.definition
    rules = definition.rules._replace(extra_is_error=True, missing_is_error=True)
    plan_arguments(definition._replace(rules=rules), site)


def _parameter_names(macro: Macro) -> list[str]:
    definition = macro.definition
    names = [each.name for each in definition.parameters]
    return [*names, definition.catch_all] if definition.catch_all else names


def _with_body(macro: Macro, site: CallSite, function: MacroFunction) -> MacroFunction:
    name = macro.unit.options.properties["velocimacro.body_reference"]
    parameters = [] if macro.unit.options.legacy else _parameter_names(macro)

    def call(render: Render, out: list[str], block: Block, *arguments: object) -> Any:
        variables = render.variables
        earlier = variables.get(name, ABSENT)
        body = MacroBody(
            block, name, remember(render, name, "foreach", *parameters), isinstance(site, VelocityCallSite)
        )
        variables[name] = body
        try:
            return function(render, out, body, *arguments)
        finally:
            if variables.get(name) is body:
                restore(variables, name, earlier)

    return call


def _argument_texts(macro: Macro, site: CallSite) -> dict[str, str]:
    texts = site.argument_texts if isinstance(site, VelocityCallSite) else ()
    indexes = plan_arguments(macro.definition, site)[0]
    return {
        ARGUMENT_TEXT + parameter.name: texts[index]
        for parameter, index in zip(macro.definition.parameters, indexes, strict=True)
        if index is not None and texts
    }


def _with_argument_texts(macro: Macro, site: CallSite, function: MacroFunction) -> MacroFunction:
    texts = _argument_texts(macro, site)
    indexes = plan_arguments(macro.definition, site)[0]
    parameters = macro.definition.parameters
    left_out = {
        place: each.name
        for place, each in enumerate(parameters)
        if indexes[place] is None and not each.default
    }

    def call(render: Render, out: list[str], body: Block | None, *arguments: object) -> Any:
        earlier = remember(render, *texts)
        render.variables.update(texts)
        values = [
            render.variables.get(left_out[place]) if place in left_out else value
            for place, value in enumerate(arguments)
        ]
        try:
            return function(render, out, body, *values)
        finally:
            put_back(render, earlier)

    return call


class ByName:
    """The variables inside a Velocity 1.7 macro: each use of a parameter evaluates its argument afresh."""

    def __init__(self, render: Render, own: dict[str, Any], arguments: dict[str, Block]) -> None:
        self.render = render
        self.outer = render.variables
        self.own = own
        self.arguments = arguments
        self.shares = not render.properties["velocimacro.context.localscope"]

    def get(self, name: str, default: object = None) -> Any:
        value = self.own.get(name)
        if value is None and name in self.arguments:
            inner, self.render.variables = self.render.variables, self.outer
            try:
                value = self.arguments[name].call([])
            finally:
                self.render.variables = inner
        elif value is None:
            value = self.outer.get(name)
        return default if value is None else value

    def __getitem__(self, name: str) -> Any:
        return self.get(name)

    def __setitem__(self, name: str, value: object) -> None:
        self.own[name] = value
        if self.shares:
            self.outer[name] = value

    def pop(self, name: str, default: object = None) -> None:
        self.own.pop(name, None)
        self.arguments.pop(name, None)
        if self.shares:
            self.outer.pop(name, None)

    def __contains__(self, name: str) -> bool:
        return name in self.own or name in self.arguments or name in self.outer

    def __iter__(self) -> Iterator[str]:
        return iter({*self.own, *self.arguments, *self.outer})

    def keys(self) -> list[str]:
        return sorted(self)


def _by_name(macro: Macro, site: CallSite, function: MacroFunction) -> MacroFunction:
    names = _parameter_names(macro)
    texts = _argument_texts(macro, site)
    indexes = [*plan_arguments(macro.definition, site)[0], 0]

    def call(render: Render, out: list[str], body: Block | None, *arguments: Any) -> Any:
        own: dict[str, Any] = dict(texts)
        deferred: dict[str, Block] = {}
        for name, index, argument in zip(names, indexes, arguments, strict=False):
            if index is not None:
                (deferred if site.deferred and type(argument) is Block else own)[name] = argument
        inner: Any = ByName(render, own, deferred)
        render.variables = inner
        try:
            return function(render, out, body, *arguments)
        finally:
            render.variables = inner.outer

    return call
