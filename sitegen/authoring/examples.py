"""Renders the `@example` lines of macros, on a page that is made up for them."""

from typing import NamedTuple

from engine.host import Source, compile_source
from sitegen.authoring.macros import Example
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.page import Page
from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.context import JobContext
from sitegen.render.job import Job
from sitegen.render.templates.errors import template_errors
from sitegen.render.templating import Templating

SAMPLE_TEXT = "This page is made up, for examples to be shown on."
_NAME = "@example"
_SUFFIXES = {"vtl": ".vm", "ftl": ".ftl", "jetx": ".jetx"}


class Rendered(NamedTuple):
    """A rendered example. `requests` are the assets and images that the HTML has URLs for."""

    html: str
    diagnostics: list[Diagnostic]
    requests: tuple[Job, ...]


class Examples:
    """Renders examples on a page of their own. It joins the pipeline's site, but none of the site's lists."""

    def __init__(self, pipeline: Pipeline) -> None:
        snapshot, site = pipeline.snapshot, pipeline.index.site
        self._context = JobContext(snapshot)
        home, title = site.editions[site.settings.language].home, "An example"
        meta = {"title": title, "description": "What a macro makes.", "date": snapshot.time}
        self.page = Page(_NAME, "page", _NAME, home.language, "", meta, title, "/example/", parent=home)
        self.page.body = SAMPLE_TEXT
        self._pages = site.pages
        self._pages[_NAME] = self.page

    def close(self) -> None:
        """Takes the page out of the site again."""
        del self._pages[_NAME]

    def render(self, example: Example) -> Rendered:
        context, name, html = self._context, _NAME + _SUFFIXES[example.language], ""
        templating = context.shared(Templating)
        try:
            with template_errors():
                html = templating.render(
                    compile_source(templating.engine(), Source(example.text, name)), _NAME, {}
                )
        except SiteError as error:
            context.diagnostics += error.diagnostics
        outcome = context.finish(None)
        return Rendered(
            html, [_in_file(each, example, name) for each in outcome.diagnostics], outcome.requests
        )


def _in_file(diagnostic: Diagnostic, example: Example, name: str) -> Diagnostic:
    """The diagnostic, with its places in the example's own text turned into places in the library."""
    notes = tuple(note.partition(f", called at {name}:")[0] for note in diagnostic.notes)
    if diagnostic.path != name:
        return diagnostic._replace(notes=(*notes, f"in the example at {example.path}:{example.places[0][0]}"))
    line, column = example.places[min(max(diagnostic.line, 1), len(example.places)) - 1]
    column += max(diagnostic.column, 1) - 1
    return diagnostic._replace(path=example.path, line=line, column=column, source_line="", notes=notes)
