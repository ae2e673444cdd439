"""The job that renders a page's body, for the jobs that show it."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace

from sitegen.content import markdown
from sitegen.content.files.names import ASCIIDOC_SUFFIXES, HTML_SUFFIXES, suffix_of
from sitegen.content.html.body import Body
from sitegen.content.markdown import MarkdownError, MarkdownSettings
from sitegen.content.markdown.masking import escape_foreign_tags
from sitegen.content.markdown.problems import html_problems, markdown_problems
from sitegen.content.markdown.settings import SettingsWithHooks
from sitegen.diagnostics import Diagnostic, SiteError, warning
from sitegen.model.links import Link, is_internal
from sitegen.render.body.text import BodyText
from sitegen.render.body_meta import pack_body_meta
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job, Product
from sitegen.render.markdown_macros import may_call_macros
from sitegen.render.model_reader import ModelReader
from sitegen.render.on_demand import request_copy
from sitegen.render.templates.errors import template_errors
from sitegen.render.templating import Templating

_NO_BODY = Body("", "", "", [], False)
# A macro may show another page's body, whose own macros may do the same, and so on.
_DEEPEST_BODY = 8


def make_body(context: JobContext, job: Job) -> Product:
    body, linked = context.shared(_BodyRenderer).render_job(job.subject)
    return Product(body.html.encode(), pack_body_meta(body), tuple(sorted(linked)))


class _PageLinks:
    """Resolves the links of one body, and keeps the ids of the pages that they lead to."""

    def __init__(self, context: JobContext, source: BodyText) -> None:
        self._context, self._source = context, source
        self.pages: set[str] = set()

    def link(self, target: str) -> str:
        return self._resolve(target).url if is_internal(target) else target

    def image(self, target: str) -> tuple[str, dict[str, str]]:
        link = self._resolve(target) if is_internal(target) else Link(target)
        if not link.file:
            return link.url, {}
        size = self._context.read(queries.image_size, link.file)
        sides = {"width": str(size[0]), "height": str(size[1])} if size else {}
        return link.url, {**sides, "loading": "lazy"}

    def _resolve(self, target: str) -> Link:
        context, source = self._context, self._source
        link = context.read(queries.link, source.page.id, target)
        if link.page and link.page != source.page.id:
            self.pages.add(link.page)
        if link.on_demand:
            request_copy(context, link.on_demand, link.file)
        if link.problem:
            line, column = source.locate(target)
            place = source.place(line, column)[:2]
            context.diagnostics.append(warning("broken-link", link.problem, source.path, *place))
        return link


class _BodyRenderer:
    """Renders a job's body, and any others that its macros show."""

    def __init__(self, context: JobContext) -> None:
        self._context = context
        self._templating = Templating(context, self._body_for_macro)
        self._shown: dict[str, Body | None] = {}  # by page; None while it is being rendered

    def render_job(self, page_id: str) -> tuple[Body, set[str]]:
        """The body, and the ids of the pages that it links to."""
        self._shown = {page_id: None}
        return self._render(page_id, with_macros=True)

    def _body_for_macro(self, page_id: str) -> Body:
        """The body of a page that a macro shows.

        A body that is still being rendered, such as the caller's own, gets no macros or hooks.
        """
        if not self._context.read(queries.front_matter, page_id).has_body:
            return _NO_BODY
        if known := self._shown.get(page_id):
            return known
        depth = sum(body is None for body in self._shown.values())
        with_macros = page_id not in self._shown and depth < _DEEPEST_BODY
        self._shown[page_id] = None
        body = self._shown[page_id] = self._render(page_id, with_macros)[0]
        return body

    def _render(self, page_id: str, with_macros: bool) -> tuple[Body, set[str]]:
        page = self._context.read(queries.front_matter, page_id)
        if page.body is None:
            source = BodyText(page, *self._context.read(queries.page_text, page.source))
        else:
            source = BodyText(page, page.body, 0)
        links = _PageLinks(self._context, source)
        try:
            body = self._convert(source, links, with_macros)
            return self._with_written_summary(body, source, with_macros), links.pages
        except MarkdownError as error:
            raise SiteError(
                Diagnostic("error", str(error), source.path, source.line_in_file(error.line))
            ) from None

    def _convert(self, source: BodyText, links: _PageLinks, with_macros: bool) -> Body:
        context, page, text = self._context, source.page, source.text
        suffix = suffix_of(page.source) if page.body is None else ".md"
        for plugin in context.plugins(lambda plugin: suffix in plugin.formats):
            with context.blaming(plugin):
                html = str(plugin.formats[suffix](text))
            return markdown.finish_html(html, links)
        if suffix in ASCIIDOC_SUFFIXES:
            from sitegen.render.body.asciidoc import convert_asciidoc

            html = convert_asciidoc(context, source, context.read(queries.setting, "asciidoc"))
            return self._for_model(markdown.finish_html(html, links), html, source)
        if suffix in HTML_SUFFIXES:
            context.diagnostics += map(source.warning, html_problems(text))
            return self._for_model(markdown.finish_html(escape_foreign_tags(text), links), text, source)
        settings, hooks = self._with_hooks(self._settings(source), with_macros)
        with _tracking_extensions(context, source, settings):
            html = self._convert_markdown(source, settings, with_macros)
        body = self._finish(html, source, settings, links, hooks)
        problems = markdown_problems(text, settings.flavor, body.html, bool(settings.math))
        context.diagnostics += map(source.warning, problems)
        return body

    def _for_model(self, body: Body, converted: str, source: BodyText) -> Body:
        """The body as a plugin's model wants it, if the site has a model.

        A plugin's model gets the HTML as it was converted, with its links and headings untouched.
        """
        if model := self._context.model():
            return body._replace(html=model.body(converted, source.page.id, ModelReader(self._context)))
        return body

    def _settings(self, source: BodyText) -> MarkdownSettings:
        settings: MarkdownSettings = self._context.read(queries.setting, "markdown")
        return (
            replace(settings, flavor=source.page.meta["flavor"]) if "flavor" in source.page.meta else settings
        )

    def _with_hooks(
        self, settings: MarkdownSettings, with_macros: bool
    ) -> tuple[MarkdownSettings, dict[str, list[str]]]:
        hooks = self._context.read(queries.markdown_hooks) if with_macros else {}
        return SettingsWithHooks(**vars(settings), hooks=tuple(hooks)) if hooks else settings, hooks

    def _finish(
        self,
        html: str,
        source: BodyText,
        settings: MarkdownSettings,
        links: _PageLinks,
        hooks: dict[str, list[str]],
    ) -> Body:
        if not settings.may_defer_fences:
            return self._for_model(markdown.finish_html(html, links, settings.heading_ids), html, source)
        from sitegen.render.body.completion import Completion

        return Completion(self._context, self._templating, source, settings, hooks).body(html, links)

    def _with_written_summary(self, body: Body, source: BodyText, with_macros: bool) -> Body:
        """The body with the front matter's `summary` as its own, if the site reads that as Markdown."""
        context, page = self._context, source.page
        if not page.meta.get("summary") or not (settings := self._settings(source)).summaries:
            return body
        path, line = context.read(queries.key_place, page.id, "summary")
        summary = BodyText(page, str(page.meta["summary"]), line if path == page.source else 0, is_value=True)
        settings, hooks = self._with_hooks(settings, with_macros)
        with _tracking_extensions(context, summary, settings):
            html = markdown.convert(summary.text, settings)
        rendered = self._finish(f"{html}<!--more-->", summary, settings, _PageLinks(context, summary), hooks)
        return body._replace(summary=rendered.summary)

    def _convert_markdown(self, source: BodyText, settings: MarkdownSettings, with_macros: bool) -> str:
        """The HTML of a Markdown body.

        If a macro fails, the body is still made without macros, so that other mistakes are found too.
        """
        context, templating, page = self._context, self._templating, source.page
        vtl = bool(page.meta.get("vtl"))
        if with_macros and (vtl or may_call_macros(source.text)):
            from sitegen.render.markdown_macros.converting import MacroHost, convert_with_macros

            host = MacroHost(
                templating.engine,
                lambda name: bool(context.read(queries.macro, name)),
                lambda template: templating.render(template, page.id, {}),
            )
            try:
                with template_errors():
                    return convert_with_macros(
                        source.text, source.path, source.first_line, settings, vtl, host
                    )
            except SiteError as error:
                context.diagnostics += error.diagnostics
        return markdown.convert(source.text, settings)


@contextmanager
def _tracking_extensions(context: JobContext, source: BodyText, settings: MarkdownSettings) -> Iterator[None]:
    """Makes the job depend on each file that a Markdown extension reads or misses in the block."""
    if not settings.extensions:
        yield
        return
    # This imports Python-Markdown, which most sites never need.
    from sitegen.content.markdown.python_markdown import extension_files

    paths: set[str] = set()
    may_read = extension_files.may_read_files(settings)
    try:
        with extension_files.recording_paths(context.root, paths) if may_read else nullcontext():
            yield
    finally:
        for path in paths:
            context.read(queries.external_file, extension_files.path_in_site(context.root, path))
    if may_read:
        context.diagnostics += map(
            source.warning, extension_files.missing_files(source.text, settings, paths)
        )
