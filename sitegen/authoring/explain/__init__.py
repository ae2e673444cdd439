"""`sitegen explain`: how one page comes to be what it is."""

import os
from typing import NamedTuple

from sitegen.authoring.explain.dependencies import Row, dependency_sections
from sitegen.authoring.explain.finding import find_skipped, find_subject, not_found
from sitegen.authoring.explain.front_matter import front_matter_rows
from sitegen.authoring.explain.history import history_rows
from sitegen.authoring.explain.withholding import left_out_rows, skipped_rows
from sitegen.authoring.inspecting import in_memory
from sitegen.authoring.paths import short_path
from sitegen.config.options import Options
from sitegen.diagnostics import Diagnostic
from sitegen.model.page import Page
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import presented
from sitegen.render.job import Job, body_job
from sitegen.render.templates.layouts import try_layouts

__all__ = ["Explanation", "Row", "explain_page"]

_KINDS = {
    "copy": "a file that is copied as it is",
    "feed": "a feed",
    "image": "an image that is copied without its location data",
    "redirect": "a redirect, from one of the page's aliases or from the settings",
    "robots": "generated",
    "sitemap": "generated",
    "stylesheet": "compiled from Sass",
    "template": "a template that is rendered with no layout",
}


class Explanation(NamedTuple):
    """What `explain` says of a page or a file.

    `sections` are tables, by heading. `diagnostics` are those that rendering the page gives.
    """

    subject: str
    sections: dict[str, list[Row]]
    diagnostics: tuple[Diagnostic, ...]


def explain_page(site: str | os.PathLike[str], wanted: str, options: Options) -> Explanation:
    """Explains the page or file that `wanted` names, by path or URL. Raises SiteError if there is none."""
    pipeline = built = in_memory(site, options)
    jobs = find_subject(pipeline, wanted)
    skipped = "" if jobs else find_skipped(built, wanted)
    if not jobs and (skipped or built.index.site.skipped):
        pipeline = in_memory(site, options._replace(drafts=True, future=True))
        jobs = find_subject(pipeline, wanted)
    if skipped and not jobs:
        return Explanation(skipped, {"Build": skipped_rows(built.index.site, skipped)}, ())
    if not jobs:
        raise not_found(pipeline, wanted)
    job, page = jobs[0], pipeline.index.site.pages.get(jobs[0].subject)
    jobs_run = [job, *([body_job(page.id)] if page and page.has_body else [])]
    records = [pipeline.make(each) for each in jobs_run]
    dependencies = sorted({each for record in records for each in pipeline.cache.dependencies(record)})
    sections = {
        "Page" if page else "File": _summary(pipeline, jobs, page),
        "Build": history_rows(pipeline, job)
        if pipeline is built
        else skipped_rows(built.index.site, job.subject),
        "Layout": _layouts(pipeline, page) if page and job.kind == "page" else [],
        "Front matter": front_matter_rows(pipeline.index.site, page) if page else [],
        **dependency_sections(pipeline, dependencies, page),
    }
    found = [each for record in records for each in record.reports.diagnostics]
    subject = (page.source if page else short_path(pipeline.sources, job.subject)) or _url(pipeline, job)
    found += [each for each in pipeline.index.diagnostics if each.path == subject]
    shown = {heading: rows for heading, rows in sections.items() if rows}
    return Explanation(subject, shown, presented(found, pipeline.sources.root, False))


def _url(pipeline: Pipeline, job: Job) -> str:
    return pipeline.index.site.address.url("/" + job.key.removesuffix("index.html"))


def _summary(pipeline: Pipeline, jobs: list[Job], page: Page | None) -> list[Row]:
    job = jobs[0]
    kind = page.kind if page and job.kind == "page" else _KINDS.get(job.kind, job.kind)
    if job.kind == "page" and job.detail:
        kind += f", page {job.detail} of its list"
    rows: list[Row] = [("URL", _url(pipeline, job)), ("output", job.key), ("kind", kind)]
    if page and page.section:
        rows.append(("section", page.section))
    if page and len(pipeline.index.site.editions) > 1:
        rows.append(("language", page.language))
    if page:
        rows += left_out_rows(page)
    return rows + [("also makes", _url(pipeline, other)) for other in jobs[1:]]


def _layouts(pipeline: Pipeline, page: Page) -> list[Row]:
    environment = pipeline.templates
    rows: list[Row] = []
    for name, why, found in try_layouts(page.kind, page.section, page.meta, environment.find_layout):
        file = short_path(pipeline.sources, environment.paths(found)[0]) if found else ""
        rows.append((name, f"chosen: {file}" if found else "not found", f"tried for {why}"))
    return rows
