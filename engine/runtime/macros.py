"""Calls of macros in every language, and how their arguments reach the parameters."""

from typing import Any

from engine.errors import TemplateError, nearest
from engine.ir import MacroDefinition
from engine.runtime.blocks import Block
from engine.runtime.loops import ABSENT
from engine.runtime.render import Render
from engine.runtime.units import Macro, MacroFunction


class CallSite:
    """One place that calls a macro. `names` are those of its last arguments.

    With `deferred`, each argument is a Block that gives the value.
    """

    deferred = False
    linked: tuple[Macro, MacroFunction] | None = None  # The last link, which the next render may want.

    def __init__(self, name: str, count: int, names: tuple[str, ...] = (), has_body: bool = False) -> None:
        self.name = name
        self.count = count
        self.names = names
        self.has_body = has_body

    def find(self, render: Render) -> Macro | None:
        return render.find_macro(self.name)

    def link(self, render: Render, value: object) -> MacroFunction:
        """The function that calls a macro which is given as a value."""
        if not isinstance(value, Macro):
            raise TemplateError(f"{self.name} is not a macro")
        return self.link_macro(render, value)

    def resolve(self, render: Render) -> MacroFunction | None:
        """The function that calls the macro of this name, or None if there is no such macro."""
        macro = self.find(render)
        return self.link_macro(render, macro) if macro else None

    def link_macro(self, render: Render, macro: Macro) -> MacroFunction:
        """The function that takes this site's arguments. A simple call gets the compiled one."""
        if render.hosting.profile:
            return self._adapt(macro, render.timed("macro", macro.name, macro.function))
        linked = self.linked
        if linked is None or linked[0] is not macro:
            linked = self.linked = macro, self._adapt(macro, macro.function)
        return linked[1]

    def _adapt(self, macro: Macro, function: MacroFunction) -> MacroFunction:
        definition, rules = macro.definition, macro.definition.rules
        if rules.wrap:
            function = rules.wrap(macro, self, function)
        is_irregular = self.names or definition.catch_all or self.count != len(definition.parameters)
        if is_irregular and not rules.binds_itself:
            function = _arranging(definition, self, function)
        if self.deferred and not rules.takes_deferred:
            function = _forcing(function)
        return function

    def missing(self, render: Render, out: list[str]) -> None:
        """What the call does when there is no such macro."""
        raise TemplateError(f"there is no macro {self.name}", nearest(self.name, render.macro_names()))


def link_value(render: Render, value: object, site: CallSite) -> MacroFunction | None:
    """The function for a call of a macro that is given as a value."""
    return None if value is None else site.link(render, value)


def signature(definition: MacroDefinition) -> str:
    """The macro as a VTL caller reads it."""
    parameters = [
        f"${each.name}" if each.default is None else f"${each.name}={each.default_text or '...'}"
        for each in definition.parameters
    ]
    if definition.catch_all:
        parameters.append(f"${definition.catch_all}...")
    return f"#{definition.name}({' '.join(parameters)})"


def plan_arguments(definition: MacroDefinition, site: CallSite) -> tuple[list[int | None], Any]:
    """For each parameter the index of its argument, and the list or dict of those left over."""
    rules, name = definition.rules, definition.name
    usage = f"it is {signature(definition)}"
    parameters = [each.name for each in definition.parameters]
    positional = site.count - len(site.names)
    taken: dict[str, int] = dict(zip(parameters, range(positional), strict=False))
    extra = list(range(len(parameters), positional))
    if extra and not definition.catch_all and rules.extra_is_error:
        raise TemplateError(f"too many arguments for the macro {name}: {positional}", usage)
    named: dict[str, int] = {}
    for index, key in enumerate(site.names, positional):
        if key in taken or key in named:
            raise TemplateError(f"the argument {key} of the macro {name} is given twice", usage)
        if key not in parameters and not definition.catch_all:
            raise TemplateError(f"the macro {name} has no parameter {key}", nearest(key, parameters) or usage)
        (taken if key in parameters else named)[key] = index
    if extra and named:
        raise TemplateError(f"the extra arguments of the macro {name} must be all named or all unnamed")
    for each in definition.parameters:
        if rules.missing_is_error and each.default is None and each.name not in taken:
            raise TemplateError(f"the macro {name} needs its argument {each.name}", usage)
    return [taken.get(key) for key in parameters], named if site.names and not extra else extra


def _arranging(definition: MacroDefinition, site: CallSite, function: MacroFunction) -> MacroFunction:
    indexes, rest = plan_arguments(definition, site)
    gaps = [None if each.default is None else ABSENT for each in definition.parameters]
    plan = list(zip(indexes, gaps, strict=True))
    forced = site.deferred and definition.rules.takes_deferred

    def call(render: Render, out: list[str], body: Block | None, *given: Any) -> Any:
        arguments = [gap if index is None else given[index] for index, gap in plan]
        if definition.catch_all:
            indexes = rest.values() if isinstance(rest, dict) else rest
            values = [given[index].call(out) if forced else given[index] for index in indexes]
            arguments.append(dict(zip(rest, values, strict=True)) if isinstance(rest, dict) else values)
        return function(render, out, body, *arguments)

    return call


def _forcing(function: MacroFunction) -> MacroFunction:
    def call(render: Render, out: list[str], body: Block | None, *deferred: Block) -> Any:
        return function(render, out, body, *[each.call(out) for each in deferred])

    return call


def null_argument(macro: str, parameter: str) -> None:
    raise TemplateError(f"the argument {parameter} of the macro {macro} is null or missing")
