"""Renders the `@example` lines of macros, on a page that is made up for them."""

from typing import NamedTuple

from engine.host import Source, compile_source
from sitegen.authoring.macros import Example
from sitegen.authoring.trial import Trial
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.page import Page
from sitegen.render.job import Job
from sitegen.render.templating import template_errors

SAMPLE_TEXT = "This page is made up, for examples to be shown on."
_NAME = "@example"
_SUFFIXES = {"vtl": ".vm", "ftl": ".ftl", "jetx": ".jetx"}


class Rendered(NamedTuple):
    """`requests` are the assets and images that the HTML has URLs for."""

    html: str
    diagnostics: list[Diagnostic]
    requests: list[Job]


class Examples:
    """Its `page` joins the trial's site but none of its lists, so make it once the real pages are done."""

    def __init__(self, trial: Trial) -> None:
        self._desk, site = trial.context, trial.site
        home = site.editions[site.settings.language].home
        title = "An example"
        meta = {"title": title, "description": "What a macro makes.", "date": trial.snapshot.time}
        self.page = Page(_NAME, "page", _NAME, home.language, "", meta, title, "/example/", parent=home)
        self.page.body = SAMPLE_TEXT
        site.pages[_NAME] = self.page

    def render(self, example: Example) -> Rendered:
        context, name, html = self._desk, _NAME + _SUFFIXES[example.language], ""
        try:
            with template_errors():
                template = compile_source(context.templating.engine(), Source(example.text, name))
                html = context.templating.render(template, self.page, {})
        except SiteError as error:
            context.diagnostics += error.diagnostics
        rendered = Rendered(
            html, [_in_file(each, example, name) for each in context.diagnostics], list(context.requests)
        )
        context.clear()
        return rendered


def _in_file(diagnostic: Diagnostic, example: Example, name: str) -> Diagnostic:
    """With its places in the example's own text turned into places in the library."""
    notes = tuple(note.partition(f", called at {name}:")[0] for note in diagnostic.notes)
    if diagnostic.path != name:
        return diagnostic._replace(notes=(*notes, f"in the example at {example.path}:{example.places[0][0]}"))
    line, column = example.places[min(max(diagnostic.line, 1), len(example.places)) - 1]
    column += max(diagnostic.column, 1) - 1
    return diagnostic._replace(path=example.path, line=line, column=column, source_line="", notes=notes)
