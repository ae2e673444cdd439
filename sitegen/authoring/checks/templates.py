"""Reads every template of a site and of its themes, whether or not a page uses it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from engine import TemplateError
from engine.host import Source, nearest, normalise
from engine.host.analysis import Include, Outline, Scope, language_of, outline_embedded, outline_template
from sitegen.authoring.macros import Example
from sitegen.content.files.names import MARKDOWN_SUFFIXES, TEMPLATE_SUFFIXES, suffix_of
from sitegen.content.markdown import MarkdownError
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.entries import Entry
from sitegen.pipeline.pipeline import Pipeline
from sitegen.plugins.api import tool_names
from sitegen.plugins.models import BUNDLED_PLUGINS
from sitegen.render.markdown_macros import may_call_macros
from sitegen.render.markdown_macros.scanning import find_vtl
from sitegen.render.templates.errors import diagnostic_of
from sitegen.render.templates.hooks import hook_of, variable_of

_CALL_IN_PROSE = re.compile(r"""(?<![\w/])#\{?(@?)(\w+)\}?\(\s*(["'\[]|\w+\s*=)?""")
_VALUE_OR_END = re.compile(r"[)\d${]|true\b|false\b")


class Definition(NamedTuple):
    """A macro or the top level of a template, with the template that it is in."""

    outline: Outline
    scope: Scope


def mistake(outline: Outline, at: int, message: str, hint: str | None = None, name: str = "") -> Diagnostic:
    """An error. `name` is that of the warning which a build gives for it."""
    # An example's text is only part of its line, so the line is left to be read from the file.
    return diagnostic_of(outline.source.error(message, at, hint))._replace(source_line="", name=name)


class Templates:
    """The outlines of a site's templates.

    `outlines` is by path, and has the examples too. `library` has the global macros, each after those that it
    overrides. `unreadable` holds the words of the files that do not parse, any of which they may define. Of
    content/, only `pages` are read. An outline in `earlier` is used again if its text is the same.
    """

    def __init__(
        self,
        pipeline: Pipeline,
        examples: Iterable[Example],
        pages: Iterable[Entry],
        earlier: Mapping[str, Outline] | None = None,
    ) -> None:
        self.pipeline = pipeline
        self._earlier = earlier or {}
        self.outlines: dict[str, Outline] = {}
        self.names: dict[Outline, str] = {}
        self.targets: dict[tuple[Outline, int], list[Outline]] = {}
        self.library: dict[str, list[Definition]] = {}
        self.unreadable: set[str] = set()
        self.diagnostics: list[Diagnostic] = []
        self._sources, self._paths = pipeline.sources, pipeline.templates.paths
        self._engine = pipeline.templates.engine(pipeline.sources.settings.autoescape)
        self._tried: set[str] = set()
        self._unfollowed: list[Outline] = []
        self._read_libraries()
        for name in self._sources.overlay("layouts"):
            if suffix_of(name) in TEMPLATE_SUFFIXES:
                self._read_name(name, language_of(name))
        for entry in {entry.source: entry for entry in pages if entry.source}.values():
            self._read_page(entry)
        for example in examples:
            self._read_example(example)
        while self._unfollowed:
            self._follow_includes(self._unfollowed.pop())

    def scopes(self) -> Iterator[Definition]:
        return (Definition(outline, scope) for outline in self.outlines.values() for scope in outline.scopes)

    def macro_names(self) -> set[str]:
        """The names of the macros that any template defines."""
        return {each.scope.macro.name for each in self.scopes() if each.scope.macro}

    def variable_names(self) -> set[str]:
        """The names of the variables that any template sets or binds, and of the plugins' tools."""
        own = {name for each in self.scopes() for name in (*each.scope.binds, *each.outline.assigned)}
        return own | tool_names(self.pipeline.snapshot.plugins)

    @property
    def lacks_plugins(self) -> bool:
        """Whether the site has a plugin that is not loaded, from which any variable may come."""
        wanted = set(self._sources.settings.plugins).difference(BUNDLED_PLUGINS)
        return len(self.pipeline.setup.plugins) < len(wanted)

    def has_unread_macro(self, name: str) -> bool:
        """Whether a macro that has no outline may have the name: a plugin's, or one in a broken file."""
        return name in self.unreadable or name in self.pipeline.templates.plugin_macros

    def mistakes(self) -> Iterator[Diagnostic]:
        """The warnings that a build gives of a template's text, whether or not a page uses it."""
        macros = {*self.macro_names(), *self.unreadable, *self.pipeline.templates.plugin_macros}
        variables = {*self.variable_names(), "page", "site"}
        tools = tool_names(self.pipeline.snapshot.plugins)
        for outline in self.outlines.values():
            for each in outline.mistakes:
                has_objects = (bool(tools) or self.lacks_plugins) and each.receiver not in ("page", "site")
                may_be_tool = self.lacks_plugins and each.variable
                if each.applies(macros, variables, has_objects) and not may_be_tool:
                    yield mistake(outline, each.at, each.message, each.hint).as_warning(each.name)

    def hook_variable(self, outline: Outline) -> str:
        """The variable that a hook's template is given, or "" for any other template."""
        return variable_of(hook_of(self.names[outline]))

    def overridden(self, outline: Outline) -> list[str]:
        """The files that a layout hides."""
        paths = self._paths(self.names[outline])
        return paths[paths.index(outline.source.path) + 1 :] if outline.source.path in paths else []

    def _read_libraries(self) -> None:
        for name in self.pipeline.templates.macro_libraries:
            for outline in self._read_name(name, language_of(name))[:1]:
                for scope in outline.scopes:
                    if scope.macro:
                        self.library.setdefault(scope.macro.name, []).append(Definition(outline, scope))

    def _read_name(self, name: str, language: str) -> list[Outline]:
        """The template of that name, and then those that it overrides."""
        for path in self._paths(name):
            if path not in self._tried:
                self._tried.add(path)
                try:
                    self._read(Source(self._sources.read_text(path), path), name, language)
                except SiteError as error:
                    self.diagnostics += error.diagnostics
        return [self.outlines[path] for path in self._paths(name) if path in self.outlines]

    def _read(self, source: Source, name: str, language: str) -> None:
        outline = self._earlier.get(source.path)
        try:
            if outline is None or (outline.source, outline.language) != (source, language):
                outline = outline_template(self._engine, source, name, language)
            self._keep(outline, name)
        except TemplateError as error:
            self._give_up(source, error)

    def _keep(self, outline: Outline, name: str) -> None:
        self.outlines[outline.source.path] = outline
        self.names[outline] = name
        self._unfollowed.append(outline)
        self.diagnostics += map(diagnostic_of, outline.faults)

    def _give_up(self, source: Source, error: TemplateError) -> None:
        self.diagnostics.append(diagnostic_of(error))
        self.unreadable.update(re.findall(r"\w+", source.text))

    def _read_example(self, example: Example) -> None:
        """Reads an example, with each line where it stands in the library.

        Rendering reports a syntax error.
        """
        lines = zip(example.places, example.text.split("\n"), strict=True)
        text = "\n".join(" " * (column - 1) + line for (_, column), line in lines)
        source, name = Source(text, example.path, example.places[0][0]), f"{example.path}:{example.places[0]}"
        with suppress(TemplateError):
            outline = self.outlines[name] = outline_template(self._engine, source, "", example.language)
            self.names[outline] = name

    def _read_page(self, entry: Entry) -> None:
        path = entry.source
        if not entry.is_template and suffix_of(path) not in MARKDOWN_SUFFIXES:
            return
        try:
            text, first_line = self._sources.read_body(path)
            if entry.is_template:
                self._read(Source(text, path, first_line), path, language_of(path))
            else:
                self._read_markdown(entry, text.removesuffix("\n") + "\n", first_line)
        except (SiteError, MarkdownError):  # Rendering the page reports it.
            return

    def _read_markdown(self, entry: Entry, text: str, first_line: int) -> None:
        page, settings = self.pipeline.index.site.pages.get(entry.id), self._sources.settings.markdown
        meta: dict[str, Any] = page.meta if page else entry.record.meta
        is_vtl = bool(meta.get("vtl"))
        if not is_vtl and not may_call_macros(text):
            return
        settings = replace(settings, flavor=meta.get("flavor", settings.flavor))
        source = Source("\n" * (first_line - 1) + text, entry.source)
        if not is_vtl and (anything := find_vtl(text, settings, False, lambda name: True)):
            self.diagnostics += self._unexpanded(source, [at + first_line - 1 for at in anything.starts])
        if embedded := find_vtl(text, settings, is_vtl, self.library.__contains__):
            try:
                self._keep(outline_embedded(self._engine, source, embedded), entry.source)
            except TemplateError as error:
                self._give_up(source, error)

    def _unexpanded(self, source: Source, starts: list[int]) -> Iterator[Diagnostic]:
        """Reports the misspelt calls in a page, which stay text.

        Prose such as "Array#map(f)" is passed over.
        """
        for found in filter(None, (_CALL_IN_PROSE.match(source.text, at) for at in starts)):
            has_body, name, first_argument = found.groups()
            if name in self.library or self.has_unread_macro(name):
                continue
            hint = nearest(name, self.library, f"#{has_body}{{}}")
            if has_body or first_argument or (hint and _VALUE_OR_END.match(source.text, found.end())):
                message = f"there is no macro #{name}, so the call stays as text"
                hint = hint or f"write \\#{has_body}{name} if text is meant"
                yield diagnostic_of(source.error(message, found.start(), hint))._replace(name="unknown-macro")

    def _follow_includes(self, outline: Outline) -> None:
        for include in (include for scope in outline.scopes for include in scope.includes if include.names):
            try:
                self.targets.setdefault((outline, include.at), []).extend(self._follow(outline, include))
            except TemplateError as error:
                self.diagnostics.append(
                    mistake(outline, include.at, error.message, error.hint, "missing-include")
                )

    def _follow(self, outline: Outline, include: Include) -> list[Outline]:
        for name in map(normalise, include.names):
            if self._paths(name):
                return self._read_name(name, language_of(name, outline.language)) if include.parsed else []
        if include.optional:
            return []
        name = normalise(include.names[0])
        raise TemplateError(
            f"there is no template {name!r}", nearest(name, self._sources.overlay("layouts"), "{!r}")
        )
