"""Runs templates for a page: its variables, and what the engine reports while it renders."""

from collections.abc import Callable
from typing import Any

from engine import Engine, Template, TemplateError
from engine.host import Hosting, Observer, render_isolated, tools_for
from sitegen.content.dates.zones import find_zone
from sitegen.content.html.body import Body
from sitegen.model.collation import natural_key
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.queries import FrontMatter
from sitegen.render.dependencies.script_values import source_of
from sitegen.render.model_reader import ModelReader
from sitegen.render.templates.errors import diagnostic_of, template_errors
from sitegen.render.views import Views

_RESERVED = ("page", "site", "paginator")


class Templating(Observer):
    """Renders templates in a job, and records the templates and macros that the engine says it reads."""

    def __init__(self, context: JobContext, body_for_macro: Callable[[str], Body] | None = None) -> None:
        self._context = context
        self.views = Views(context, body_for_macro, self._render_alerts)
        self._tools = tools_for(self, natural_key)

    def engine(self, escaping: bool = True) -> Engine:
        return self._context.read(queries.engine, "markup" if escaping else "none")

    def layout(self, name: str) -> Template:
        self.read_template(name)
        return self.engine().get_template(name)

    def render(self, template: Template, page_id: str, extra: dict[str, Any]) -> str:
        """The template's output for a page. `extra` are more variables."""
        context, page = self._context, self._context.read(queries.front_matter, page_id)
        hosting = Hosting(
            self,
            locale=page.language,
            timezone=find_zone(context.read(queries.setting, "timezone")),
            base_url=context.read(queries.setting, "base_url"),
            now=context.now,
            profile=context.timings is not None,
            seed=page_id,
            clock=context.runtime.clock,
        )
        outer, self.views.current_page_id = self.views.current_page_id, page_id
        try:
            return render_isolated(template, self._variables(page) | extra, hosting)
        finally:
            self.views.current_page_id = outer

    def render_layout(self, name: str, page_id: str, extra: dict[str, Any]) -> str:
        with template_errors():
            return self.render(self.layout(name), page_id, extra)

    def _render_alerts(self, html: str) -> str:
        """The HTML with its alerts rendered by the bundled theme's hook.

        Bodies are made without that hook, so it runs only when a layout asks for it.
        """
        from sitegen.content.markdown.elements import replace_alerts
        from sitegen.render.page_hooks import PageHooks

        templates = {"alert": self._context.read(queries.bundled_hook, "alert")}
        hooks = PageHooks(self.views, self.render_layout, self.views.current_page_id, templates)
        return replace_alerts(html, hooks.element)

    def _variables(self, page: FrontMatter) -> dict[str, Any]:
        views = self.views
        if (model := self._context.model()) and page.kind != "file":
            variables = model.variables(page.id, ModelReader(self._context))
        else:
            variables = {key: views.expose(value) for key, value in page.meta.items() if key not in _RESERVED}
            variables.update(
                self._tools, title=page.title, page=views.page(page.id), site=views.site(page.language)
            )
        for plugin in self._context.plugins(lambda plugin: plugin.tools):
            variables.update(plugin.tools)
        return variables

    def read_template(self, name: str) -> None:
        self._context.read(queries.template, name)

    def read_macro(self, name: str) -> None:
        self._context.read(queries.macro, name)
        self._context.plugins(lambda plugin: name in plugin.macros)

    def warn(self, name: str, warning: TemplateError) -> None:
        self._context.diagnostics.append(diagnostic_of(warning).as_warning(name))

    def source_of(self, url: str) -> str:
        return source_of(url, self._context.read(queries.script_values), self.views.current_page_id)

    def timed(self, kind: str, name: str, seconds: float) -> None:
        if self._context.timings is not None:
            self._context.timings[kind, name] += round(seconds * 1e6)
