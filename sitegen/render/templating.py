"""Runs templates for a page: its context, and what the engine reports while it renders."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from engine import Engine, Template, TemplateError
from engine.host import Hosting, Observer, render_isolated, tools_for
from sitegen.content.html.body import Body
from sitegen.diagnostics import Diagnostic, Severity, SiteError
from sitegen.model.collation import natural_key
from sitegen.model.page import Page
from sitegen.render.dependencies.queries import DependencyTracker
from sitegen.render.job import Job
from sitegen.render.views import Views

_ENGINE_SETTINGS = ("velocity", "autoescape", "timezone", "base_url", "encoding")
_RESERVED = ("page", "site", "paginator")


class Templating(Observer):
    def __init__(
        self,
        facts: DependencyTracker,
        diagnostics: list[Diagnostic],
        requests: list[Job],
        timings: Counter[tuple[str, str]] | None,
        live_body: Callable[[Page], Body] | None,
    ) -> None:
        self.facts = facts
        self.views = Views(facts, requests, live_body)
        self._diagnostics = diagnostics
        self._timings = timings
        self._tools = tools_for(self, natural_key)

    def engine(self, escaping: bool = True) -> Engine:
        for name in _ENGINE_SETTINGS:
            self.facts.read("setting", name)
        snapshot = self.facts.snapshot
        return snapshot.templates.engine(escaping and snapshot.sources.settings.autoescape)

    def render(self, template: Template, page: Page, extra: dict[str, Any]) -> str:
        settings = self.facts.snapshot.sources.settings
        hosting = Hosting(
            self,
            page.language,
            settings.zone,
            settings.base_url,
            self.facts.now,
            self._timings is not None,
            page.id,
        )
        outer, self.views.current = self.views.current, page
        try:
            return render_isolated(template, self._context(page, extra), hosting)
        finally:
            self.views.current = outer

    def _context(self, page: Page, extra: dict[str, Any]) -> dict[str, Any]:
        views = self.views
        self.facts.read("front matter", page.id)
        context = {key: views.expose(value) for key, value in page.meta.items() if key not in _RESERVED}
        context.update(self._tools, title=page.title, page=views.page(page), site=views.site(page.language))
        for plugin in self.facts.snapshot.plugins:
            if plugin.tools:
                self.facts.read("plugin", plugin.name)
                context.update(plugin.tools)
        context.update(extra)
        return context

    def read_template(self, name: str) -> None:
        self.facts.read("template", name)

    def read_macro(self, name: str) -> None:
        self.facts.read("macro", name)

    def warn(self, name: str, warning: TemplateError) -> None:
        self._diagnostics.append(diagnostic_of(warning).as_warning(name))

    def timed(self, kind: str, name: str, seconds: float) -> None:
        if self._timings is not None:
            self._timings[kind, name] += round(seconds * 1e6)


def diagnostic_of(error: TemplateError, severity: Severity = "error") -> Diagnostic:
    place = (error.template or "", error.line, error.column, error.source_line or "")
    return Diagnostic(severity, error.message, *place, error.hint or "", tuple(error.chain))


@contextmanager
def template_errors() -> Iterator[None]:
    """Gives the engine's errors as the site's. One from the site's own code keeps its own place."""
    try:
        yield
    except TemplateError as error:
        if isinstance(error.__cause__, SiteError):
            raise error.__cause__ from None
        raise SiteError(diagnostic_of(error)) from error
