"""Finds references that nothing defines, in every branch of every template."""

from collections.abc import Iterator
from difflib import get_close_matches

from engine.host import nearest
from engine.host.analysis import MethodCall, Read, Scope, path_hint
from sitegen.authoring.checks.calls import Callees
from sitegen.authoring.checks.methods import check_method, check_property
from sitegen.authoring.checks.templates import Definition, Templates, mistake
from sitegen.authoring.checks.vocabulary import UnknownName, Vocabulary
from sitegen.diagnostics import Diagnostic
from sitegen.render.templates.hooks import HOOK_FIELDS

Path = tuple[str, ...]
# A value that is only handed on may well be optional, so it takes a name this close to call it a typo.
_TYPO = 0.8
_HOW_TO_ALLOW = {
    "vtl": "define it, test it with #if(${0}) if it is optional, or write \\${0} if text is meant",
    "ftl": "define it, or test it with <#if ({0})??> if it is optional",
    "jetx": "define it, or test it with #if({0}) if it is optional",
}


class Visibility:
    """What each scope inherits from those that include or call it, since variables are shared."""

    def __init__(self, templates: Templates) -> None:
        scopes = [each.scope for each in templates.scopes()]
        self.bound: dict[Scope, set[str]] = {scope: set() for scope in scopes}
        for outline in filter(templates.hook_variable, templates.outlines.values()):
            self.bound[outline.scopes[0]].add(templates.hook_variable(outline))
        self.tested = {scope: {path for read in scope.reads for path in _tested_by(read)} for scope in scopes}
        self.bound_below = {scope: set(scope.binds) for scope in scopes}
        edges = list(_edges(templates))
        size = -1
        while size < (size := self._size()):
            for caller, bound, callee in edges:
                self.bound[callee] |= bound | self.bound[caller]
                self.tested[callee] |= self.tested[caller]
                self.bound_below[caller] |= self.bound_below[callee]

    def _size(self) -> int:
        return sum(
            len(self.bound[each]) + len(self.tested[each]) + len(self.bound_below[each])
            for each in self.bound
        )

    def variables(self, scope: Scope, read: Read) -> set[str]:
        return {
            *read.place.bound,
            *self.bound[scope],
            *(self.bound_below[scope] if read.place.deferred else ()),
        }


def _tested_by(read: Read) -> Iterator[Path]:
    """The paths that a read tests. To test `$a.b` is to test `$a` too."""
    for path in (read.path, read.place.expand(read.path)) if read.use == "tested" else ():
        first = len(path) - len(read.path) + read.untested + 1
        yield from (path[:length] for length in range(max(first, 1), len(path) + 1))


def _edges(templates: Templates) -> Iterator[tuple[Scope, set[str], Scope]]:
    """Each scope that may run another, with the variables that it has bound there."""
    callees = Callees(templates)
    for caller in templates.scopes():
        outline, scope = caller
        for call in scope.calls:
            yield from ((scope, set(call.place.bound), each.scope) for each in callees.of(caller, call))
        for include in scope.includes:
            anywhere = list(templates.outlines.values()) if include.parsed and not include.names else []
            for target in templates.targets.get((outline, include.at), anywhere):
                yield scope, set(include.place.bound), target.scopes[0]


def callers_of(templates: Templates, path: str) -> set[str]:
    """A file, and the files whose own statements may lead to running some of it."""
    paths = {each.scope: each.outline.source.path for each in templates.scopes()}
    reached = {scope for scope in paths if paths[scope] == path}
    edges = list(_edges(templates))
    while callers := {caller for caller, _, callee in edges if callee in reached} - reached:
        reached |= callers
    return {path, *(paths[scope] for scope in reached if not scope.macro)}


def check_references(templates: Templates, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    outlines = templates.outlines.values()
    assigned = {name for outline in outlines for name in outline.assigned}
    macros = {*templates.macro_names(), *templates.pipeline.templates.plugin_macros}
    vocabulary.allow({key for each in outlines for key in each.keys} | templates.unreadable)
    visibility = Visibility(templates)
    is_ignored = templates.pipeline.setup.settings.warnings.get("undefined-reference") == "ignore"
    for each in templates.scopes():
        # To FreeMarker a macro is a value too.
        everywhere = assigned | macros if each.outline.language == "ftl" else assigned
        for read in each.scope.reads:
            if is_ignored or read.use not in ("needed", "passed"):
                continue
            variables, root = visibility.variables(each.scope, read), read.path[0]
            if root == templates.hook_variable(each.outline) and root not in (*read.place.bound, *assigned):
                unknown = _unknown_field_of_hook(read.path)
            elif root in variables or root in everywhere or root in vocabulary.variables:
                is_known = root not in assigned and (root in read.place.bound or root not in variables)
                unknown = vocabulary.unknown(read.place.expand(read.path)) if is_known else None
            elif root not in templates.unreadable and not templates.lacks_plugins:
                unknown = UnknownName(
                    read.path[:1], len(read.path) - 1, [*variables, *everywhere, *vocabulary.variables]
                )
            else:
                unknown = None
            if (
                unknown
                and unknown.left < len(read.path)
                and (found := _report(each, read, unknown, visibility, vocabulary))
            ):
                yield found
        for call in each.scope.methods:
            if _origin_is_known(each.scope, call, assigned, visibility):
                yield from check_method(each.outline, call, vocabulary, assigned)
        for read in each.scope.reads:
            if _origin_is_known(each.scope, read, assigned, visibility):
                yield from check_property(each.outline, read, vocabulary)


def _unknown_field_of_hook(path: Path) -> UnknownName | None:
    fields = list(HOOK_FIELDS[path[0]])
    return UnknownName(path[:2], len(path) - 2, fields, True) if path[1:] and path[1] not in fields else None


def _origin_is_known(
    scope: Scope, use: Read | MethodCall, assigned: set[str], visibility: Visibility
) -> bool:
    """Whether a path starts at one of the site's own variables, or at a loop over one."""
    root = use.path[0]
    is_own = root in use.place.bound or root not in visibility.bound[scope]
    return is_own and assigned.isdisjoint((root, *use.place.expand(use.path)[:1]))


def _report(
    where: Definition, read: Read, unknown: UnknownName, visibility: Visibility, vocabulary: Vocabulary
) -> Diagnostic | None:
    written = read.path[: len(read.path) - unknown.left]
    *owner, name = written
    if not {written, unknown.path}.isdisjoint(visibility.tested[where.scope]) or (
        unknown.path[1:] and not owner
    ):
        return None
    if (
        read.use == "passed"
        and not unknown.is_closed
        and not get_close_matches(name, unknown.names, 1, _TYPO)
    ):
        return None
    language = where.outline.language
    start = "$" * (language == "vtl") + "".join(f"{step}." for step in owner)
    hint = f"did you mean {start}page.{name}?" if not owner and vocabulary.is_page_field(name) else None
    if language == "vtl" and len(written) == 2:
        hint = path_hint(read.path)
    hint = (
        hint
        or nearest(name, unknown.names, start + "{}")
        or _HOW_TO_ALLOW[language].format(".".join(read.path))
    )
    return mistake(where.outline, read.at, f"{start}{name} is never defined", hint, "undefined-reference")
