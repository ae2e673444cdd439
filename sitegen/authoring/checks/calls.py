"""Finds calls of macros that do not exist, and calls with the wrong arguments."""

from collections.abc import Iterator

from engine import TemplateError
from engine.host import nearest
from engine.host.analysis import Call, Outline, Scope, plan_arguments, signature
from sitegen.authoring.checks.templates import Definition, Templates, mistake
from sitegen.diagnostics import Diagnostic

# How each language names a macro in a message.
_SPELLINGS = {"vtl": "#{}", "ftl": "{}", "jetx": "{}()"}


class Callees:
    """Which macros a call may reach. Any template's own macro may be visible to any other."""

    def __init__(self, templates: Templates) -> None:
        self._templates = templates
        self._inline: dict[str, list[Definition]] = {}
        in_libraries = {each.scope for chain in templates.library.values() for each in chain}
        for each in templates.scopes():
            if each.scope.macro and each.scope not in in_libraries:
                self._inline.setdefault(each.scope.macro.name, []).append(each)
        properties = templates.pipeline.templates.properties
        self._inline_wins = any(
            "replace" in key and str(properties[key]).lower() == "true" for key in properties
        )

    def names(self) -> list[str]:
        return [*self._templates.library, *self._inline]

    def of(self, caller: Definition, call: Call) -> list[Definition]:
        outline, name = caller.outline, call.site.name
        if imported := self.namespace(outline, name):
            return [
                each
                for each in imported
                if each.scope.macro and each.scope.macro.name == name.partition(".")[2]
            ]
        inline, library = self._inline.get(name, []), self._templates.library.get(name, [])[-1:]
        own = [each for each in inline if each.outline is outline]
        if name == "super" and not inline and not library:
            return self._overridden(caller)
        if outline.language == "vtl" and not self._inline_wins:
            return library or own or inline
        return own or library + inline

    def namespace(self, outline: Outline, name: str) -> list[Definition]:
        """The scopes of the template that `name` starts with the import of, as in `lib.card`."""
        alias, _, below = name.partition(".")
        return [
            Definition(target, inner)
            for scope in outline.scopes
            for include in scope.includes
            if include.alias == alias and below.isidentifier()
            for target in self._templates.targets.get((outline, include.at), [])[:1]
            for inner in target.scopes
        ]

    def _overridden(self, caller: Definition) -> list[Definition]:
        if caller.scope.macro:
            chain = self._templates.library.get(caller.scope.macro.name, [])
            return chain[: chain.index(caller)][-1:] if caller in chain else chain[-1:]
        hidden = (
            self._templates.outlines.get(path) for path in self._templates.overridden(caller.outline)[:1]
        )
        return [Definition(outline, outline.scopes[0]) for outline in hidden if outline]


def check_calls(templates: Templates) -> Iterator[Diagnostic]:
    callees = Callees(templates)
    values = templates.variable_names()
    for caller in templates.scopes():
        for call in caller.scope.calls:
            try:
                if found := callees.of(caller, call):
                    if not (call.may_be_value and call.site.name in caller.scope.binds):
                        _check_any(found, call)
                elif not templates.has_unread_macro(call.site.name):
                    _check_unknown(templates, callees, caller, call, values)
            except TemplateError as error:
                name = "" if found else "unknown-macro"
                yield mistake(caller.outline, call.at, error.message, error.hint, name)


def _check_unknown(
    templates: Templates, callees: Callees, caller: Definition, call: Call, values: set[str]
) -> None:
    name, spelling = call.site.name, _SPELLINGS[caller.outline.language]
    if name == "super" and not call.may_be_text:
        if caller.scope.macro and not templates.has_unread_macro(caller.scope.macro.name):
            raise TemplateError(
                f"super has nothing to call: {caller.scope.macro.name} overrides no other macro"
            )
        overrides = templates.overridden(caller.outline) or templates.hook_variable(caller.outline)
        if not caller.scope.macro and not overrides:
            raise TemplateError("super has nothing to render: this file overrides no other template")
    if imported := callees.namespace(caller.outline, name):
        alias, _, below = name.partition(".")
        if below not in imported[0].outline.assigned and not imported[0].scope.includes:
            known = [each.scope.macro.name for each in imported if each.scope.macro]
            message = f"there is no macro {below} in {imported[0].outline.source.path}"
            raise TemplateError(message, nearest(below, known, f"{alias}.{{}}"))
    is_value = call.may_be_value and (name in values or not name.isidentifier() or templates.lacks_plugins)
    if not (name in call.otherwise or call.may_be_text or is_value):
        hint = nearest(name, [*callees.names(), *call.otherwise], spelling)
        raise TemplateError(f"there is no macro {spelling.format(name)}", hint)


def _check_any(found: list[Definition], call: Call) -> None:
    """Checks a call's arguments. Where several templates define the name, they need suit only one."""
    errors = []
    for each in found:
        try:
            return _check_arguments(each.scope, call)
        except TemplateError as error:
            errors.append(error)
    raise errors[0]


def _check_arguments(callee: Scope, call: Call) -> None:
    macro = callee.macro
    if macro is None:
        return
    if word := call.bare_word:
        raise TemplateError(f"{word} cannot be an argument of #{macro.name}", f'write "{word}" or ${word}')
    indexes, _ = plan_arguments(macro._replace(rules=macro.rules._replace(extra_is_error=True)), call.site)
    for parameter, index in zip(macro.parameters, indexes, strict=True):
        if index is None and parameter.default is None and not _is_optional(callee, parameter.name):
            message = f"the macro {macro.name} needs its argument {parameter.name}"
            raise TemplateError(message, f"it is {signature(macro)}")


def _is_optional(callee: Scope, name: str) -> bool:
    """Whether a macro treats a parameter as optional: it tests it, or prints it quietly."""
    reads = [read for read in callee.reads if read.path[0] == name]
    is_tested = any(read.use == "tested" and not read.path[1:] for read in reads)
    uses = {read.use for read in reads}
    return is_tested or ("optional" in uses and "needed" not in uses)
