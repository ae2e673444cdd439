"""Renders a page's body, for the jobs that show it."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from sitegen.content import markdown
from sitegen.content.encodings.decoding import place_of
from sitegen.content.html.body import Body
from sitegen.content.markdown import MarkdownError, MarkdownSettings, Problem
from sitegen.content.suffixes import HTML_SUFFIXES, suffix_of
from sitegen.diagnostics import Diagnostic, SiteError, line_of, warning
from sitegen.model.links import Link, is_internal
from sitegen.model.page import Page
from sitegen.render.body_meta import pack_body_meta
from sitegen.render.context import JobContext
from sitegen.render.job import Job, Product
from sitegen.render.markdown_macros import Host, may_call_macros, render_with_macros

_NO_BODY = Body("", "", "", [], 0, False)
# A macro may show another page's body, whose own macros may do the same, and so on.
_DEEPEST_BODY = 8


class PageLinks:
    """Resolves the links of one body, and keeps the pages that they lead to."""

    def __init__(self, context: JobContext, page: Page, text: str, first_line: int) -> None:
        self._desk, self._page, self._text, self._first_line = context, page, text, first_line
        self.pages: set[str] = set()

    def link(self, target: str) -> str:
        return self._resolve(target).url if is_internal(target) else target

    def image(self, target: str) -> tuple[str, dict[str, str]]:
        link = self._resolve(target) if is_internal(target) else Link(target)
        if not link.file:
            return link.url, {}
        size = self._desk.facts.read("image size", link.file)
        sides = {"width": str(size[0]), "height": str(size[1])} if size else {}
        return link.url, {**sides, "loading": "lazy"}

    def _resolve(self, target: str) -> Link:
        link: Link = self._desk.facts.read("link", self._page.id, target)
        if link.page and link.page != self._page.id:
            self.pages.add(link.page)
        if link.on_demand:
            self._desk.requests.append(Job(link.on_demand, "copy", link.file))
        if link.problem:
            line, column = markdown.locate(self._text, target)
            place = (self._first_line + line - 1, column) if self._first_line else (0, 0)
            path = self._page.source or self._page.id
            self._desk.diagnostics.append(warning("broken-link", link.problem, path, *place))
        return link


def body_job(context: JobContext, job: Job) -> Product:
    page = context.page(job)
    context.live_body = context.live_body or partial(_body_for_macro, context)
    context.bodies[page] = None
    body, linked = render_body(context, page)
    return Product(body.html, pack_body_meta(body), json.dumps(sorted(linked)) if linked else "")


def render_body(context: JobContext, page: Page, with_macros: bool = True) -> tuple[Body, set[str]]:
    facts = context.facts
    facts.read("front matter", page.id)
    if page.body is None:
        facts.read("file", page.source)
        text, first_line = context.snapshot.sources.read_body(page.source)
    else:
        text, first_line = page.body, 0
    links = PageLinks(context, page, text, first_line)
    try:
        return _convert(context, page, text, first_line, links, with_macros), links.pages
    except MarkdownError as error:
        line = first_line + error.line - 1 if first_line and error.line else 0
        raise SiteError(Diagnostic("error", str(error), page.source or page.id, line)) from None


def _convert(
    context: JobContext, page: Page, text: str, first_line: int, links: PageLinks, with_macros: bool
) -> Body:
    from sitegen.content.markdown.masking import escape_foreign_tags
    from sitegen.content.markdown.problems import html_problems, markdown_problems

    suffix = suffix_of(page.source) if page.body is None else ".md"
    for plugin in context.snapshot.plugins:
        if suffix in plugin.formats:
            from sitegen.plugins.loading import blame

            context.facts.read("plugin", plugin.name)
            with blame(context.snapshot.sources.root, plugin.name):
                html = str(plugin.formats[suffix](text))
            return markdown.finish_html(html, links)
    if suffix in HTML_SUFFIXES:
        _report(context, page, text, first_line, html_problems(text))
        return markdown.finish_html(escape_foreign_tags(text), links)
    settings: MarkdownSettings = context.facts.read("setting", "markdown")
    if "flavor" in page.meta:
        settings = replace(settings, flavor=page.meta["flavor"])
    convert = partial(_convert_markdown, context, page, text, first_line, settings, links, with_macros)
    body, problems = (
        _with_extensions(context, text, settings, convert) if settings.extensions else (convert(), [])
    )
    _report(context, page, text, first_line, problems + markdown_problems(text, settings.flavor, body.html))
    return body


def _with_extensions(
    context: JobContext, text: str, settings: MarkdownSettings, convert: Callable[[], Body]
) -> tuple[Body, list[Problem]]:
    """Converts, and makes the job depend on each file that an extension has read or missed."""
    from sitegen.content.markdown.extension_files import (
        may_read_files,
        missing_files,
        path_in_site,
        recording_paths,
    )

    if not may_read_files(settings):
        return convert(), []
    root = context.snapshot.sources.root
    paths: set[str] = set()
    try:
        with recording_paths(root, paths):
            body = convert()
    finally:
        for path in paths:
            context.facts.read("external file", path_in_site(root, path))
    return body, list(missing_files(text, settings, paths))


def _report(context: JobContext, page: Page, text: str, first_line: int, problems: list[Problem]) -> None:
    path = page.source or page.id
    for name, message, offset, hint in problems:
        if offset is None or not first_line:
            context.diagnostics.append(warning(name, message, path, hint=hint))
        else:
            line, column = place_of(text, offset)
            shown = line_of(text, line)
            context.diagnostics.append(
                warning(name, message, path, first_line + line - 1, column, shown, hint)
            )


def _convert_markdown(
    context: JobContext,
    page: Page,
    text: str,
    first_line: int,
    settings: MarkdownSettings,
    links: PageLinks,
    with_macros: bool,
) -> Body:
    vtl = bool(page.meta.get("vtl"))
    if not with_macros or not (vtl or may_call_macros(text)):
        return markdown.render_markdown(text, settings, links)
    from sitegen.render.templating import template_errors

    host = Host(
        context.templating.engine,
        lambda name: bool(context.facts.read("macro", name)),
        lambda template: context.templating.render(template, page, {}),
    )
    with template_errors():
        return render_with_macros(text, page.source or page.id, first_line, settings, links, vtl, host)


def _body_for_macro(context: JobContext, page: Page) -> Body:
    """A body that is still being rendered, such as the caller's own, is given with its macros as text."""
    if not page.has_body:
        context.facts.read("front matter", page.id)
        return _NO_BODY
    if known := context.bodies.get(page):
        return known
    is_open = page in context.bodies or sum(body is None for body in context.bodies.values()) >= _DEEPEST_BODY
    context.bodies[page] = None
    body = context.bodies[page] = render_body(context, page, with_macros=not is_open)[0]
    return body
