"""The job that renders a page's body, for the jobs that show it."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from typing import NamedTuple

from sitegen.content import markdown
from sitegen.content.encodings.decoding import place_of
from sitegen.content.html.body import Body
from sitegen.content.markdown import MarkdownError, MarkdownSettings, Problem
from sitegen.content.markdown.masking import escape_foreign_tags
from sitegen.content.markdown.problems import html_problems, markdown_problems
from sitegen.content.suffixes import HTML_SUFFIXES, suffix_of
from sitegen.diagnostics import Diagnostic, SiteError, line_of, warning
from sitegen.model.links import Link, is_internal
from sitegen.render.body_meta import pack_body_meta
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.queries import FrontMatter
from sitegen.render.job import Job, Product
from sitegen.render.markdown_macros import Host, may_call_macros, render_with_macros
from sitegen.render.templates.errors import template_errors
from sitegen.render.templating import Templating

_NO_BODY = Body("", "", "", [], 0, False)
# A macro may show another page's body, whose own macros may do the same, and so on.
_DEEPEST_BODY = 8


def make_body(context: JobContext, job: Job) -> Product:
    body, linked = context.shared(_BodyRenderer).render_job(job.subject)
    return Product(body.html.encode(), pack_body_meta(body), tuple(sorted(linked)))


class _Text(NamedTuple):
    """A body's source text. `first_line` is where it starts in the page's file, or 0 if it is in none."""

    page: FrontMatter
    text: str
    first_line: int

    @property
    def path(self) -> str:
        return self.page.source or self.page.id

    def line_in_file(self, line: int) -> int:
        return self.first_line + line - 1 if self.first_line and line else 0

    def warning(self, problem: Problem) -> Diagnostic:
        name, message, offset, hint = problem
        if offset is None or not self.first_line:
            return warning(name, message, self.path, hint=hint)
        line, column = place_of(self.text, offset)
        return warning(
            name, message, self.path, self.line_in_file(line), column, line_of(self.text, line), hint
        )


class _PageLinks:
    """Resolves the links of one body, and keeps the ids of the pages that they lead to."""

    def __init__(self, context: JobContext, source: _Text) -> None:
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
            context.requests.append(Job(link.on_demand, "copy", link.file))
        if link.problem:
            line, column = markdown.locate(source.text, target)
            place = (source.line_in_file(line), column) if source.first_line else (0, 0)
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
        """A body that is still being rendered, such as the caller's own, is given with its macros as text."""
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
            source = _Text(page, *self._context.read(queries.page_text, page.source))
        else:
            source = _Text(page, page.body, 0)
        links = _PageLinks(self._context, source)
        try:
            return self._convert(source, links, with_macros), links.pages
        except MarkdownError as error:
            raise SiteError(
                Diagnostic("error", str(error), source.path, source.line_in_file(error.line))
            ) from None

    def _convert(self, source: _Text, links: _PageLinks, with_macros: bool) -> Body:
        context, page, text = self._context, source.page, source.text
        suffix = suffix_of(page.source) if page.body is None else ".md"
        for plugin in context.plugins(lambda plugin: suffix in plugin.formats):
            with context.running(plugin):
                html = str(plugin.formats[suffix](text))
            return markdown.finish_html(html, links)
        if suffix in HTML_SUFFIXES:
            context.diagnostics += map(source.warning, html_problems(text))
            return markdown.finish_html(escape_foreign_tags(text), links)
        settings: MarkdownSettings = context.read(queries.setting, "markdown")
        if "flavor" in page.meta:
            settings = replace(settings, flavor=page.meta["flavor"])
        with _tracking_extensions(context, source, settings):
            body = self._convert_markdown(source, settings, links, with_macros)
        context.diagnostics += map(source.warning, markdown_problems(text, settings.flavor, body.html))
        return body

    def _convert_markdown(
        self, source: _Text, settings: MarkdownSettings, links: _PageLinks, with_macros: bool
    ) -> Body:
        """If a macro fails, the body is still made without macros, so that other mistakes are found too."""
        context, templating, page = self._context, self._templating, source.page
        vtl = bool(page.meta.get("vtl"))
        if with_macros and (vtl or may_call_macros(source.text)):
            host = Host(
                templating.engine,
                lambda name: bool(context.read(queries.macro, name)),
                lambda template: templating.render(template, page.id, {}),
            )
            try:
                with template_errors():
                    return render_with_macros(
                        source.text, source.path, source.first_line, settings, links, vtl, host
                    )
            except SiteError as error:
                context.diagnostics += error.diagnostics
        return markdown.render_markdown(source.text, settings, links)


@contextmanager
def _tracking_extensions(context: JobContext, source: _Text, settings: MarkdownSettings) -> Iterator[None]:
    """Makes the job depend on each file that a Markdown extension reads or misses in the block."""
    if not settings.extensions:
        yield
        return
    # This imports Python-Markdown, which most sites never need.
    from sitegen.content.markdown import extension_files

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
