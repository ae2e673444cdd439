"""The jobs that run templates: a page in its layout, a template in content/, and the libraries."""

from functools import partial

from engine.host import Source, compile_source, library_warnings
from sitegen.content.suffixes import suffix_of
from sitegen.diagnostics import Diagnostic, SiteError, nearest_hint
from sitegen.model.page import LIST_KINDS, Page
from sitegen.render.context import JobContext
from sitegen.render.job import Job, Product
from sitegen.render.templates.layouts import try_layouts
from sitegen.render.templating import template_errors

_MARKUP_SUFFIXES = (".html", ".htm", ".xhtml", ".xml", ".svg", ".rss", ".atom", ".opml", ".xsl")


def page_job(context: JobContext, job: Job) -> str:
    page, templating = context.page(job), context.templating
    layout = _layout(context, page)
    extra = {}
    if page.kind in LIST_KINDS:
        extra["paginator"] = templating.views.expose(
            context.facts.read("paginator", page.id, job.detail or "1")
        )
    with template_errors():
        context.facts.read("template", layout)
        return templating.render(templating.engine().get_template(layout), page, extra)


def template_job(context: JobContext, job: Job) -> str:
    page, templating = context.page(job), context.templating
    context.facts.read("file", page.source)
    text, first_line = context.snapshot.sources.read_body(page.source)
    with template_errors():
        engine = templating.engine(escaping=suffix_of(job.key) in _MARKUP_SUFFIXES)
        return templating.render(compile_source(engine, Source(text, page.source, first_line)), page, {})


def libraries_job(context: JobContext, job: Job) -> Product:
    """Makes nothing: it reports a mistake in a library or property even if no page is rendered again."""
    library = context.snapshot.templates
    context.facts.read("setting", "velocity")
    for name in context.facts.read("libraries"):
        context.facts.read("template", name)
    with template_errors():
        has_tools = any(plugin.tools for plugin in context.snapshot.plugins)
        for name, warning in library_warnings(context.templating.engine(), has_tools):
            context.templating.warn(name, warning)
        return Product("", f"{len(library.macros)}")


def _layout(context: JobContext, page: Page) -> str:
    attempts = try_layouts(page, partial(context.facts.read, "layout"))
    layout = attempts[-1].found
    if not layout:
        message = f"there is no layout for pages of the kind '{page.kind}'"
        hint = f"add layouts/{page.kind}.vm, or `extends: default` to the theme's theme.yaml"
        raise SiteError(Diagnostic("error", message, hint=hint))
    if "layout" in page.meta and not attempts[0].found:
        wanted = attempts[0].name
        hint = nearest_hint(wanted, context.facts.read("layouts"))
        message = f"there is no layout '{wanted}'; using {layout}"
        context.diagnostics.append(
            context.at_key(page, "layout", "warning", message, hint).as_warning("missing-layout")
        )
    return layout
