"""Macros that a program writes as Python functions."""

import inspect
import re
from collections.abc import Callable
from typing import Any

from engine import ir
from engine.errors import Source, TemplateError, nearest
from engine.languages.vtl.runtime.values import text_of
from engine.runtime import sandbox
from engine.runtime.blocks import Block, Renderable
from engine.runtime.macros import CallSite
from engine.runtime.markup import Markup, with_own_html
from engine.runtime.render import Render
from engine.runtime.units import Macro, MacroFunction

_BODY = "body"
_CALL_STEPS = 10


class PythonUnit:
    """The Unit of one function. Its source is an empty text at the function's file and line."""

    def __init__(self, name: str, function: Callable[..., object], options: ir.Options) -> None:
        if not re.fullmatch(r"[^\W\d][\w-]*", name):
            raise TemplateError(f"no template can call a macro named {name!r}", "use letters, digits and _")
        try:
            declared = inspect.signature(function)
        except ValueError:
            message = f"the macro {name} is {function!r}, whose parameters are not known"
            raise TemplateError(message, "wrap it in a function of your own") from None
        code = getattr(inspect.unwrap(function), "__code__", None)
        self.name = options.name
        self.options = options
        self.source = Source("", code.co_filename, code.co_firstlineno) if code else Source("", self.name)
        self._function = function
        self._declared = declared
        self._signature = declared.replace(
            parameters=[each for each in declared.parameters.values() if each.name != _BODY]
        )
        definition = self._definition(name)
        self.module = ir.Module((), ir.Label(), options.autoescape, (definition,))
        self.macros: tuple[Macro, ...] = (Macro(definition, self),)

    @property
    def function(self) -> Callable[..., Any]:
        return lambda render, out, frame: None

    def compile_macro(self, macro: Macro) -> MacroFunction:
        """The macro's function, which gets its arguments as `_bind` has arranged them."""

        def call(render: Render, out: list[str], body: Block | None, arguments: dict[str, Any]) -> None:
            render.spend(_CALL_STEPS)
            if _BODY in self._declared.parameters:
                arguments[_BODY] = _body_function(render, body) if body else self._absent_body(macro)
            elif body:
                raise TemplateError(f"the macro {macro.name} takes no body")
            bound = self._declared.bind_partial()
            bound.arguments.update(arguments)
            bound.apply_defaults()
            _write(render, out, sandbox.safe(self._function(*bound.args, **bound.kwargs)))

        return call

    def _absent_body(self, macro: Macro) -> object:
        default = self._declared.parameters[_BODY].default
        if default is inspect.Parameter.empty:
            raise TemplateError(f"the macro {macro.name} needs a body")
        return default

    def _definition(self, name: str) -> ir.MacroDefinition:
        parameters, catch_all = [], None
        for each in self._signature.parameters.values():
            if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
                catch_all = each.name
            else:
                default = None if each.default is each.empty else ir.Const(None)
                parameters.append(ir.Parameter(each.name, default))
        rules = ir.CallRules(wrap=self._bind, binds_itself=True)
        return ir.MacroDefinition(name, tuple(parameters), (), ir.Label(), rules, 0, catch_all)

    def _bind(self, macro: Macro, site: CallSite, function: MacroFunction) -> MacroFunction:
        """Wraps the macro's function for one call site, whose arguments are bound by Python's rules."""
        count = site.count - len(site.names)
        known = self._signature.parameters
        takes_any_name = any(each.kind is each.VAR_KEYWORD for each in known.values())
        usage = f"its parameters are {', '.join(known)}" if known else "it has no parameters"
        for name in site.names:
            if name == _BODY or (name not in known and not takes_any_name):
                hint = nearest(name, known) or usage
                raise TemplateError(f"the macro {macro.name} has no parameter {name}", hint)

        def call(render: Render, out: list[str], body: Block | None, *given: object) -> None:
            values = [each.text() if isinstance(each, Renderable) else each for each in given]
            try:
                bound = self._signature.bind(
                    *values[:count], **dict(zip(site.names, values[count:], strict=True))
                )
            except TypeError as error:
                raise TemplateError(f"wrong arguments for the macro {macro.name}: {error}", usage) from None
            function(render, out, body, bound.arguments)

        return call


def _body_function(render: Render, block: Block) -> Callable[..., str]:
    def body(*loop_values: object) -> str:
        text = render.capture(lambda out: block.call(out, *loop_values), False)
        return Markup(text) if render.catalog.autoescape else text

    return body


def _write(render: Render, out: list[str], result: object) -> None:
    escaping = render.catalog.autoescape
    if text := text_of(with_own_html(result) if escaping else result):
        render.make_text(len(text))
        out.append(render.escaped(text) if escaping else text)
