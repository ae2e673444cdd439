"""The jobs that run templates: a page in its layout, a template in content/, and the libraries."""

from engine.host import Source, compile_source, library_warnings
from sitegen.content.files.names import suffix_of
from sitegen.diagnostics import Diagnostic, SiteError, nearest_hint, warning
from sitegen.model.lists.pagination import is_paged
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.queries import FrontMatter
from sitegen.render.job import Job
from sitegen.render.templates.errors import template_errors
from sitegen.render.templates.layouts import try_layouts
from sitegen.render.templating import Templating

_MARKUP_SUFFIXES = (".html", ".htm", ".xhtml", ".xml", ".svg", ".rss", ".atom", ".opml", ".xsl")


def make_page(context: JobContext, job: Job) -> str:
    """A page in its layout. The job's detail is the number of a list's page after the first."""
    page, templating = context.read(queries.front_matter, job.subject), context.shared(Templating)
    layout = _choose_layout(context, page)
    extra = {}
    if is_paged(page.kind, page.meta):
        extra["paginator"] = templating.views.expose(
            context.read(queries.paginator, page.id, job.detail or "1")
        )
    with template_errors():
        return templating.render(templating.layout(layout), page.id, extra)


def make_template(context: JobContext, job: Job) -> str:
    """A template in content/, which has no layout."""
    page, templating = context.read(queries.front_matter, job.subject), context.shared(Templating)
    text, first_line = context.read(queries.page_text, page.source)
    with template_errors():
        engine = templating.engine(escaping=suffix_of(job.key) in _MARKUP_SUFFIXES)
        return templating.render(compile_source(engine, Source(text, page.source, first_line)), page.id, {})


def check_libraries(context: JobContext, job: Job) -> None:
    """Reports the mistakes in the macro libraries and the engine's properties, whichever pages are stale."""
    templating = context.shared(Templating)
    for name in context.read(queries.macro_libraries):
        templating.read_template(name)
    has_tools = bool(context.plugins(lambda plugin: plugin.tools))
    with template_errors():
        for name, problem in library_warnings(templating.engine(), has_tools):
            templating.warn(name, problem)


def _choose_layout(context: JobContext, page: FrontMatter) -> str:
    attempts = try_layouts(
        page.kind, page.section, page.meta, lambda name: context.read(queries.layout, name)
    )
    layout = attempts[-1].found
    if not layout:
        message = f"there is no layout for pages of the kind '{page.kind}'"
        hint = f"add layouts/{page.kind}.vm, or `extends: default` to the theme's theme.yaml"
        raise SiteError(Diagnostic("error", message, hint=hint))
    if "layout" in page.meta and not attempts[0].found:
        wanted = attempts[0].name
        hint = nearest_hint(wanted, context.read(queries.layout_names))
        message = f"there is no layout '{wanted}'; using {layout}"
        path, line = context.read(queries.key_place, page.id, "layout")
        context.diagnostics.append(
            warning("missing-layout", message, path, line, 1 if line else 0, hint=hint)
        )
    return layout
