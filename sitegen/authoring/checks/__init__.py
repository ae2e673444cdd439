"""`sitegen check`: renders the site without keeping it, follows its links, and reads its templates."""

import os
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sitegen.authoring.checks.calls import check_calls
from sitegen.authoring.checks.links import DocumentReader, Links
from sitegen.authoring.checks.references import check_references
from sitegen.authoring.checks.templates import Templates
from sitegen.authoring.examples import Examples
from sitegen.authoring.inspecting import setup_of, with_workers
from sitegen.authoring.macros import Example, documented_macros
from sitegen.config.options import Options, Progress, no_progress
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import presented

__all__ = ["Findings", "check_site"]


class Findings(NamedTuple):
    diagnostics: tuple[Diagnostic, ...]
    pages: int = 0
    links: int = 0
    templates: int = 0
    examples: int = 0


def check_site(
    site: str | os.PathLike[str],
    options: Options,
    ignored: Collection[str] = (),
    progress: Progress | None = None,
) -> Findings:
    """`ignored` are patterns for the links that something other than this site answers."""
    root = os.path.realpath(site)
    try:
        setup = setup_of(root, options)
        documents = DocumentReader(setup.settings.reading)
        with with_workers(setup, options, documents, progress or no_progress) as pipeline:
            return _check(pipeline, documents, ignored)
    except SiteError as error:
        return Findings(presented(error.diagnostics, root, options.strict))


def _check(pipeline: Pipeline, documents: DocumentReader, ignored: Collection[str]) -> Findings:
    setup, examples = pipeline.setup, _examples(pipeline)
    templates, links = Templates(pipeline, examples), Links(pipeline, ignored)
    documents.on_document = links.add
    pipeline.make_all(until="pages")
    met = [*pipeline.diagnostics(), *setup.warnings]
    dead = [] if setup.settings.warnings.get("broken-link") == "ignore" else links.dead()
    certain = [*dead, *check_references(templates), *check_calls(templates)]
    errors = {each.place for each in certain if each.severity == "error"}
    # These know the fix, so they take the place of a plainer error.
    certain += [
        each._replace(severity="error") if each.place in errors else each for each in templates.mistakes()
    ]
    certain += templates.diagnostics
    met += _run_examples(pipeline, examples)
    pages = sum(job.kind == "page" for job in pipeline.index.plan.outputs.values())
    diagnostics = presented(_once_a_place(certain, met), setup.root, pipeline.options.strict, setup.settings)
    files = {each.source.path for each in templates.outlines.values()}
    return Findings(diagnostics, pages, links.count, len(files), len(examples))


def _examples(pipeline: Pipeline) -> list[Example]:
    try:
        return [example for macro in documented_macros(pipeline.templates) for example in macro.examples]
    except SiteError:  # Reading the libraries reports it.
        return []


def _run_examples(pipeline: Pipeline, examples: list[Example]) -> Iterator[Diagnostic]:
    """An example is a test, so what would be a warning on a page fails it."""
    runner = Examples(pipeline)
    for example in examples:
        yield from (each._replace(severity="error") for each in runner.render(example).diagnostics)


def _once_a_place(certain: list[Diagnostic], met: list[Diagnostic]) -> list[Diagnostic]:
    """What reading finds, rendering may meet too. The reading's word stands, with the page that met it."""
    first: dict[str, Diagnostic] = {}
    for diagnostic in met:
        first.setdefault(diagnostic.place, diagnostic)
    # Of two at one place the later stands: a link is dead because of the misspelt name in it.
    found = {each.place if each.line else each: each for each in certain}
    return [
        *(each._replace(notes=each.notes or first.get(each.place, each).notes) for each in found.values()),
        *(each for each in met if each.place not in found),
    ]
