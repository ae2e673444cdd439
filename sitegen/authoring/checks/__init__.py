"""`sitegen check`: renders the site without keeping it, follows its links, and reads its templates."""

import os
from collections.abc import Collection
from typing import NamedTuple

from sitegen.authoring.checks.links import DocumentReader, LinkChecker
from sitegen.authoring.checks.steps import combined, examples_of, follows_links, read_templates, run_examples
from sitegen.authoring.checks.targets import Targets
from sitegen.authoring.checks.templates import Templates
from sitegen.authoring.checks.vocabulary import Vocabulary
from sitegen.authoring.inspecting import setup_of, with_workers
from sitegen.config.options import Options, Progress, no_progress
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import presented

__all__ = ["Findings", "check_site"]


class Findings(NamedTuple):
    """What a check found, and how many things of each kind it looked at."""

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
    """Checks a site or a theme.

    `ignored` are patterns for the links that something other than this site answers.
    """
    root = os.path.realpath(site)
    try:
        setup = setup_of(root, options)
        documents = DocumentReader(setup.settings.reading)
        with with_workers(setup, options, documents, progress or no_progress) as pipeline:
            return _check(pipeline, documents, ignored)
    except SiteError as error:
        return Findings(presented(error.diagnostics, root, options.strict))


def _check(pipeline: Pipeline, documents: DocumentReader, ignored: Collection[str]) -> Findings:
    site, examples = pipeline.index.site, examples_of(pipeline)
    entries = (each for each in site.entries.values() if each.is_template or each.id in site.pages)
    templates, links = (
        Templates(pipeline, examples, entries),
        LinkChecker(pipeline, Targets(pipeline, ignored)),
    )
    documents.on_document = links.add
    pipeline.make_all(until="pages")
    met = [*pipeline.diagnostics(), *pipeline.setup.warnings]
    dead = links.dead() if follows_links(pipeline) else []
    read = read_templates(templates, Vocabulary(pipeline))
    met += run_examples(pipeline, examples)
    pages = sum(job.kind == "page" for job in pipeline.index.plan.outputs.values())
    files = {each.source.path for each in templates.outlines.values()}
    return Findings(combined(pipeline, read, dead, met), pages, links.count, len(files), len(examples))
