"""Calls of macros, functions and methods, whichever language they are written in."""

from collections.abc import Mapping, Sequence
from typing import Any

from engine.errors import TemplateError
from engine.ir import CallRules
from engine.languages.ftl.runtime.access import check_members, member
from engine.languages.ftl.runtime.blocks import TRANSFORMS
from engine.languages.ftl.runtime.operators import unless_missing
from engine.languages.ftl.runtime.printing import write_html, write_raw
from engine.languages.ftl.runtime.scopes import (
    MACRO,
    NAMESPACE,
    Frame,
    LoopVariables,
    own_variables,
    read_any,
    scopes_of,
    shared_with_other_languages,
)
from engine.languages.ftl.runtime.templates import Included, is_freemarker
from engine.languages.ftl.runtime.values import (
    MissingValue,
    Routine,
    as_hash,
    as_sequence,
    is_callable,
    is_sequence,
    kind_of,
    mismatch,
    missing,
)
from engine.runtime import sandbox
from engine.runtime.blocks import Block, Renderable
from engine.runtime.java.methods import NO_MATCH
from engine.runtime.java_objects import JavaObject, with_java_methods
from engine.runtime.macros import CallSite
from engine.runtime.members import call_method, member_names
from engine.runtime.render import Render
from engine.runtime.units import Macro, MacroFunction


class MacroCallSite(CallSite):
    """A call of a macro, `<@name .../>`.

    The macro is a value; each one that the site meets is linked once.
    """

    def link(self, render: Render, value: object) -> MacroFunction:
        if isinstance(value, Macro):
            linked: MacroFunction | None = render.state.get((self, value))
            if linked is None:
                self._check(value)
                linked = render.state[self, value] = self.link_macro(render, value)
            return linked
        self._check(value)
        if isinstance(value, Routine):
            return lambda render, out, body, *arguments: value.run(render, out, body, arguments, self.names)
        if isinstance(value, Renderable):
            return lambda render, out, *_: value.write(out)
        raise TemplateError(f"{self.name} is {kind_of(value)}, and not a macro")

    def _check(self, value: object) -> None:
        if is_function(value):
            raise TemplateError(f"{self.name} is a function, and not a macro", f"write ${{{self.name}(...)}}")


class FunctionCallSite(MacroCallSite):
    """A call of a function, `name(...)`."""

    def _check(self, value: object) -> None:
        if not is_function(value):
            raise TemplateError(f"{self.name} is {_title(value)}, and not a function")


def _title(value: object) -> str:
    return "a macro" if isinstance(value, Macro | Routine) else kind_of(value)


def _print_result(macro: Macro, site: CallSite, function: MacroFunction) -> MacroFunction:
    """Wraps a function for a call as a macro.

    A function prints nothing of its own. To another language it is a macro that prints its result.
    """
    write = write_html if macro.unit.module.escaping else write_raw

    def call(render: Render, out: list[str], body: Block | None, *arguments: object) -> None:
        if (result := function(render, [], body, *arguments)) is not None:
            write(render, out, str(result).lower() if isinstance(result, bool) else result)

    return function if isinstance(site, FunctionCallSite) else call


MACRO_RULES = CallRules(null_is_missing=True)
FUNCTION_RULES = CallRules(null_is_missing=True, wrap=_print_result)


def is_function(value: object) -> bool:
    if isinstance(value, Macro):
        return value.definition.rules is FUNCTION_RULES
    return value.is_function if isinstance(value, Routine) else is_callable(value)


class ForeignMacro(Routine):
    """A macro of another language, which sees its caller's variables as it would in that language."""

    __slots__ = ("macro", "namespace", "own")

    def __init__(self, macro: Macro, frame: Frame, loop_variables: LoopVariables) -> None:
        self.macro = macro
        self.namespace = frame[NAMESPACE]
        self.own = own_variables(frame, loop_variables)

    def run(
        self, render: Render, out: list[str], body: Any, arguments: Sequence[object], names: tuple[str, ...]
    ) -> None:
        with shared_with_other_languages(render, self.namespace, self.own):
            site = CallSite(self.macro.name, len(arguments), names, body is not None)
            site.link_macro(render, self.macro)(render, out, body, *arguments)


def is_foreign(value: object) -> bool:
    return isinstance(value, Macro) and not is_freemarker(value.unit)


def as_callee(value: Any, frame: Frame, loop_variables: LoopVariables) -> object:
    """Gives the variables of the place of the call to the callees that can see them."""
    if isinstance(value, Included):
        return type(value)(value.unit, frame, loop_variables)
    return ForeignMacro(value, frame, loop_variables) if is_foreign(value) else value


def find_callee(render: Render, frame: Frame, name: str) -> object:
    """What a bare name means when it is called: only then are the library macros in scope."""
    value = read_any(render, frame, name)
    if isinstance(value, Macro):
        # Inside a library, a macro that a later library overrides is the overriding one.
        is_library = scopes_of(render).libraries.get(value.unit) is frame[NAMESPACE] and value.name == name
        return (render.library_macro(name) or value) if is_library else value
    if is_callable(value):
        return value
    inline = render.macros.get(name)
    found = render.library_macro(name) or (inline if is_foreign(inline) else None)
    return found or (TRANSFORMS.get(name) if value is None else value)


def required_callee(render: Render, frame: Frame, name: str) -> object:
    found = find_callee(render, frame, name)
    if found is None:
        known = [key for key, value in frame[NAMESPACE].items() if is_callable(value)]
        error = MissingValue(name, name, [*known, *render.libraries])
        error.message = f"there is no macro or function {name}"
        error.advice = None
        raise error
    return found


def overridden_macro(render: Render, frame: Frame) -> Macro:
    macro: Macro = frame[MACRO]
    listed = render.library_macro(macro.name)
    while listed and listed.definition is not macro.definition:
        listed = listed.overrides
    found = listed.overrides if listed else render.overridden(macro)
    if found is None:
        raise TemplateError(f"super has nothing to call: {macro.name} overrides no other macro")
    return found


def call_function(render: Render, site: FunctionCallSite, callee: Any, *arguments: object) -> object:
    if isinstance(callee, ForeignMacro):
        return render.capture(
            lambda out: callee.run(render, out, None, arguments, ()), render.catalog.autoescape
        )
    if isinstance(callee, Block):
        return callee.call([], *arguments)
    if not callable(callee) or isinstance(callee, type):
        return site.link(render, callee)(render, [], None, *arguments)
    if not sandbox.accepts(callee, len(arguments)):
        raise TemplateError(f"{site.name}() does not take {len(arguments)} arguments")
    return sandbox.safe(callee(*arguments))


def call_member(
    render: Render, site: FunctionCallSite, owner: object, name: str, *arguments: object
) -> object:
    """`owner.name(...)`: a function in a hash or a namespace, or a method of an object."""
    check_members(owner, name)
    is_java = isinstance(owner, JavaObject)
    if is_java or not isinstance(owner, Mapping):
        result = call_method(render, owner, name, arguments)
        if result is not NO_MATCH:
            return with_java_methods(result) if is_java else result
    callee = member(owner, name)
    if callee is None:
        missing(site.name, name, member_names(owner, not isinstance(owner, Mapping)))
    if isinstance(callee, Macro) and is_foreign(callee):
        callee = ForeignMacro(callee, {NAMESPACE: {}}, ())
    return call_function(render, site, callee, *arguments)


class WithArguments(Routine):
    """What ?with_args and ?with_args_last give."""

    __slots__ = ("callee", "comes_last", "given", "is_function")

    def __init__(self, render: Render, callee: object, given: object, comes_last: bool) -> None:
        if not is_callable(callee):
            mismatch("a macro or function", callee)
        self.callee = callee
        self.given = as_sequence(render, given) if is_sequence(given) else as_hash(given)
        self.comes_last = comes_last
        self.is_function = is_function(callee)

    def run(
        self, render: Render, out: list[str], body: Any, arguments: Sequence[object], names: tuple[str, ...]
    ) -> object:
        render.make_items(len(self.given), 8 * len(self.given))
        count = len(arguments) - len(names)
        positional, named = list(arguments[:count]), dict(zip(names, arguments[count:], strict=True))
        if not isinstance(self.given, Mapping):
            positional = [*positional, *self.given] if self.comes_last else [*self.given, *positional]
        elif self.comes_last:
            named |= {name: value for name, value in self.given.items() if name not in named}
        else:
            named = {**self.given, **named}
        values, name = [*positional, *named.values()], getattr(self.callee, "name", "it")
        if self.is_function:
            return call_function(render, FunctionCallSite(name, len(values)), self.callee, *values)
        site, callee = MacroCallSite(name, len(values), tuple(named), body is not None), self.callee
        linked = site.link_macro(render, callee) if isinstance(callee, Macro) else site.link(render, callee)
        return linked(render, out, body, *values)


def fill_defaults(render: Render, frame: Frame, names: tuple[str, ...], defaults: list[Block]) -> None:
    """Gives parameters their defaults.

    A default that needs a parameter which has no value yet is tried again after the others.
    """
    waiting = {name: default for name, default in zip(names, defaults, strict=True) if frame[name] is None}
    while waiting:
        for name, default in waiting.items():
            frame[name] = unless_missing(render, default)
        left = {name: default for name, default in waiting.items() if frame[name] is None}
        if len(left) == len(waiting):
            name = next(iter(left))
            frame[name] = left.pop(name).call([])  # Unguarded, it says what is missing.
        waiting = left


def arguments_of(frame: Frame) -> object:
    """`.args`: a hash for a macro, and a sequence for a function."""
    definition = frame[MACRO].definition
    declared = {each.name: frame[each.name] for each in definition.parameters}
    extra = frame[definition.catch_all] if definition.catch_all else []
    if definition.rules is FUNCTION_RULES:
        return [*declared.values(), *extra]
    if extra and not isinstance(extra, dict):
        raise TemplateError("a macro that uses .args must be given its extra arguments by name")
    return declared | dict(extra)
