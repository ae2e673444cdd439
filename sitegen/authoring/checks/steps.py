"""The steps that checking a whole site and checking one file have in common."""

from collections.abc import Iterable
from contextlib import closing
from typing import NamedTuple

from sitegen.authoring.checks.calls import check_calls
from sitegen.authoring.checks.references import check_references
from sitegen.authoring.checks.templates import Templates
from sitegen.authoring.checks.vocabulary import Vocabulary
from sitegen.authoring.examples import Examples
from sitegen.authoring.macros import Example, documented_macros
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import presented


class TemplateFindings(NamedTuple):
    """What reading the templates finds: in their names and calls, in their text, and in loading them."""

    names: list[Diagnostic]
    mistakes: list[Diagnostic]
    faults: list[Diagnostic]


def read_templates(templates: Templates, vocabulary: Vocabulary) -> TemplateFindings:
    names = [*check_references(templates, vocabulary), *check_calls(templates)]
    return TemplateFindings(names, list(templates.mistakes()), templates.diagnostics)


def follows_links(pipeline: Pipeline) -> bool:
    return pipeline.setup.settings.warnings.get("broken-link") != "ignore"


def examples_of(pipeline: Pipeline) -> list[Example]:
    try:
        return [example for macro in documented_macros(pipeline.templates) for example in macro.examples]
    except SiteError:  # TemplateFindings the libraries reports it.
        return []


def run_examples(pipeline: Pipeline, examples: Iterable[Example]) -> list[Diagnostic]:
    """Renders the macros' examples. An example is a test, so what would be a warning on a page fails it."""
    with closing(Examples(pipeline)) as runner:
        found = (each for example in examples for each in runner.render(example).diagnostics)
        return [each._replace(severity="error") for each in found]


def combined(
    pipeline: Pipeline, read: TemplateFindings, dead: list[Diagnostic], met: list[Diagnostic]
) -> tuple[Diagnostic, ...]:
    """One list, from what reading found, the dead links, and what rendering met."""
    setup = pipeline.setup
    ignored = {name for name, level in setup.settings.warnings.items() if level == "ignore"}
    certain = [each for each in (*dead, *read.names) if each.name not in ignored]
    errors = {each.place for each in certain if each.severity == "error"}
    # These know the fix, so they take the place of a plainer error.
    certain += [each._replace(severity="error") if each.place in errors else each for each in read.mistakes]
    certain += (each for each in read.faults if each.name not in ignored)
    return presented(_without_repeats(certain, met), setup.root, pipeline.options.strict, setup.settings)


def _without_repeats(certain: list[Diagnostic], met: list[Diagnostic]) -> list[Diagnostic]:
    """The diagnostics, with one for each place.

    Rendering may meet what reading has found. The one from reading is then kept, with the note of which page
    met it.
    """
    first: dict[str, Diagnostic] = {}
    for diagnostic in met:
        first.setdefault(diagnostic.place, diagnostic)
    # Of two at one place the later stands: a link is dead because of the misspelt name in it.
    found = {each.place if each.line else each: each for each in certain}
    # FreeMarker meets an unknown macro at its name, and reading finds it at the start of its tag.
    hinted = {(each.path, each.line, each.hint) for each in certain if each.hint and each.severity == "error"}
    return [
        *(each._replace(notes=each.notes or first.get(each.place, each).notes) for each in found.values()),
        *(
            each
            for each in met
            if each.place not in found and (each.path, each.line, each.hint) not in hinted
        ),
    ]
