"""The job that finds misspelt names in the site's own templates, where rendering would not show them.

A condition may test a key that no page has yet, and a branch may wait for a macro or a file. So a name is
reported only if it is unknown and also one slip away from a known one. `sitegen check` is stricter.
"""

import posixpath
from collections.abc import Collection, Iterator
from contextlib import suppress

from engine import TemplateError
from engine.host import Observer, Source, normalise, tools_for
from engine.host.analysis import (
    Call,
    Include,
    MethodCall,
    Outline,
    Read,
    describe_unknown_key,
    language_of,
    misspelling_of,
    outline_template,
    path_hint,
)
from sitegen.content.files.names import TEMPLATE_SUFFIXES, suffix_of
from sitegen.diagnostics import Diagnostic, SiteError, warning
from sitegen.plugins.api import tool_names
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.names import TOOLS_WITH_KEYS, kind_at
from sitegen.render.job import Job
from sitegen.render.templates.errors import diagnostic_of

_FOREIGN_SUFFIXES = (".html", ".j2", ".liquid", ".njk")
_FOREIGN_LAYOUTS = (
    "page",
    "home",
    "section",
    "taxonomy",
    "term",
    "single",
    "list",
    "default",
    "post",
    "index",
)
_MAPS_OF_THE_SITE = (("site", "params"), ("site", "data"))


def find_typos(context: JobContext, job: Job) -> None:
    files = context.read(queries.own_templates)
    texts = dict(_texts(context, [path for path in files if suffix_of(path) in TEMPLATE_SUFFIXES]))
    context.diagnostics += _unread_layouts(files, texts)
    if not context.model():  # A plugin's model has variables of its own.
        context.diagnostics += _TypoFinder(context, list(_outlines(context, texts))).typos()


def _texts(context: JobContext, paths: list[str]) -> Iterator[tuple[str, str]]:
    for path in paths:
        with suppress(SiteError):  # Loading the file has reported it.
            yield path, context.read(queries.source_text, path)


def _outlines(context: JobContext, texts: dict[str, str]) -> Iterator[Outline]:
    for path, text in texts.items():
        with suppress(TemplateError, SiteError):  # A page that uses the template reports it.
            engine, name = context.read(queries.engine, "markup"), path.removeprefix("layouts/")
            yield outline_template(engine, Source(text, path), name, language_of(path))


def _unread_layouts(files: list[str], texts: dict[str, str]) -> Iterator[Diagnostic]:
    """Files that another generator would take for layouts, and that no template names."""
    for path in files:
        stem, suffix = posixpath.splitext(path.removeprefix("layouts/"))
        is_layout = suffix in _FOREIGN_SUFFIXES and (stem in _FOREIGN_LAYOUTS or stem.startswith("_default/"))
        if is_layout and not any(posixpath.basename(path) in text for text in texts.values()):
            hint = "write it in Velocity as layouts/page.vm, home.vm or section.vm, or run sitegen import"
            yield warning("unread-layout", "this is no template, so no page gets it", path, hint=hint)


class _TypoFinder:
    """Compares the names that templates use with those that the site and the templates define."""

    def __init__(self, context: JobContext, outlines: list[Outline]) -> None:
        self._context, self._outlines = context, outlines
        scopes = [scope for outline in outlines for scope in outline.scopes]
        self._keys = {key for outline in outlines for key in outline.keys}
        self._macros = {scope.macro.name for scope in scopes if scope.macro}
        self._variables = {name for outline in outlines for name in outline.assigned}
        self._variables |= tool_names(context.plugins(lambda plugin: plugin.tools))
        self._bound = {name for scope in scopes for name in scope.binds}

    def typos(self) -> Iterator[Diagnostic]:
        for outline in self._outlines:
            for scope in outline.scopes:
                found = [
                    *((each.at, "undefined-reference", self._in_read(each, outline)) for each in scope.reads),
                    *((each.at, "unknown-key", self._in_keys(each)) for each in scope.methods),
                    *((each.at, "unknown-macro", self._in_call(each, outline)) for each in scope.calls),
                    *((each.at, "missing-include", self._in_include(each)) for each in scope.includes),
                ]
                for at, name, words in found:
                    if words:
                        yield diagnostic_of(outline.source.error(words[0], at, words[1])).as_warning(name)

    def _in_read(self, read: Read, outline: Outline) -> tuple[str, str] | None:
        path, sigil = read.place.expand(read.path), "$" * (outline.language == "vtl")
        if not path or not self._variables.isdisjoint((path[0], read.path[0])):
            return None
        for index, name in enumerate(read.path):
            owner = path[: len(path) - len(read.path) + index]
            known = () if index == 0 and name in self._bound else self._names_in(owner)
            if known and name not in known and name not in self._keys:
                start = sigil + "".join(f"{step}." for step in read.path[:index])
                hint = path_hint(path) if sigil and owner == ("site",) else None
                if hint or (meant := misspelling_of(name, known)):
                    return f"{start}{name} is never defined", hint or f"did you mean {start}{meant}?"
                break
        return None

    def _names_in(self, path: tuple[str, ...]) -> Collection[str]:
        """The names that may follow a path, or none if they are not known."""
        if not path:
            roots = ("page", "site", "paginator", *tools_for(Observer(), str))
            return {*roots, *self._context.read(queries.written_keys), *self._variables, *self._bound}
        if kind_at(path) == "page":
            return [
                *self._context.read(queries.written_keys),
                *self._context.read(queries.field_names, "page"),
            ]
        if path in _MAPS_OF_THE_SITE or path in (("site",), ("paginator",)):
            return self._context.read(queries.field_names, ".".join(path))
        return ()

    def _in_keys(self, call: MethodCall) -> tuple[str, str] | None:
        subject = call.place.expand(call.subject)
        takes_keys = call.name in TOOLS_WITH_KEYS.get(".".join(call.place.expand(call.path)), ())
        if takes_keys and kind_at(subject) == "pages" and self._variables.isdisjoint(subject[:1]):
            known = {*self._names_in(("page",)), *self._keys}
            for key in (text.partition(":")[0] for text in call.texts):
                if key not in known and (meant := misspelling_of(key, known)):
                    return describe_unknown_key(key, meant)
        return None

    def _in_call(self, call: Call, outline: Outline) -> tuple[str, str] | None:
        name = call.site.name
        if call.may_be_text or name in (*call.otherwise, *self._macros, *self._variables, *self._bound):
            return None
        known = {*self._context.read(queries.macro_names), *self._macros}
        sigil = "#" * (outline.language == "vtl")
        meant = name not in known and misspelling_of(name, known)
        return (f"there is no macro {sigil}{name}", f"did you mean {sigil}{meant}?") if meant else None

    def _in_include(self, include: Include) -> tuple[str, str] | None:
        if include.optional or len(include.names) != 1:
            return None
        try:
            name, known = normalise(include.names[0]), self._context.read(queries.template_names)
        except TemplateError:  # Rendering reports a name that leads outside.
            return None
        meant = name not in known and misspelling_of(name, known)
        return (f"there is no template {name!r}", f"did you mean {meant!r}?") if meant else None
