"""`sitegen check`: renders the site in memory, follows its links, and reads its templates."""

import os
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sitegen.authoring.checks.calls import check_calls
from sitegen.authoring.checks.links import Links
from sitegen.authoring.checks.references import check_references
from sitegen.authoring.checks.templates import Templates
from sitegen.authoring.examples import Examples
from sitegen.authoring.macros import Example, documented_macros
from sitegen.authoring.trial import Trial
from sitegen.config.options import Options, Progress
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.report import gathered, presented

__all__ = ["Findings", "check_site"]

# The other kinds of job make nothing that can hold a mistake of the author's.
_RENDERED = ("page", "template", "copy")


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
        trial = Trial(root, options)
        examples = _examples(trial)
        templates = Templates(trial, examples)
    except SiteError as error:
        return Findings(presented(error.diagnostics, root, options.strict))
    links = Links(trial, ignored)
    met = gathered(_render(trial, links, progress))
    certain = [*links.dead(), *check_references(templates), *check_calls(templates)]
    errors = {each.place for each in certain if each.severity == "error"}
    # These know the fix, so they take the place of a plainer error.
    certain += [
        each._replace(severity="error") if each.place in errors else each for each in templates.mistakes()
    ]
    certain += templates.diagnostics
    met += [*_run_examples(trial, examples), *trial.diagnostics]
    pages = sum(job.kind == "page" for job in trial.plan.outputs.values())
    diagnostics = presented(_once_a_place(certain, met), root, options.strict, trial.setup.settings)
    files = {each.source.path for each in templates.outlines.values()}
    return Findings(diagnostics, pages, links.count, len(files), len(examples))


def _render(trial: Trial, links: Links, progress: Progress | None) -> Iterator[tuple[str, Diagnostic]]:
    """Runs the jobs, and gives each diagnostic with the page that met it."""
    jobs = [
        *trial.plan.bodies.values(),
        *(job for job in trial.plan.outputs.values() if job.kind in _RENDERED),
    ]
    for done, job in enumerate(jobs, 1):
        outcome = trial.body(job.subject) if job.kind == "body" else trial.run(job)
        links.add(job, outcome)
        page = trial.site.pages.get(job.subject)
        yield from ((page.source or page.path if page else "", each) for each in outcome.diagnostics)
        if progress:
            progress("checking", done, len(jobs))


def _examples(trial: Trial) -> list[Example]:
    try:
        return [
            example for macro in documented_macros(trial.snapshot.templates) for example in macro.examples
        ]
    except SiteError:  # Reading the libraries reports it.
        return []


def _run_examples(trial: Trial, examples: list[Example]) -> Iterator[Diagnostic]:
    """An example is a test, so what would be a warning on a page fails it."""
    runner = Examples(trial)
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
