"""Finds the outputs that a source's path or a URL stands for."""

import os
from urllib.parse import unquote, urlsplit

from sitegen.content.files.names import loose
from sitegen.diagnostics import Diagnostic, SiteError, nearest_hint
from sitegen.model.entries import CONTENT
from sitegen.model.indexing.pages import with_every_page
from sitegen.model.urls import output_of
from sitegen.model.visibility import is_in_drafts
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import presented
from sitegen.render.job import Job


def find_subject(pipeline: Pipeline, wanted: str) -> list[Job]:
    """The jobs that `wanted` names: for a source, its page and then its other outputs; for a URL, one job."""
    if source := _source(pipeline, wanted):
        ids = {source, *(page.id for page in pipeline.index.site.pages.values() if page.source == source)}
        jobs = (job for job in pipeline.index.plan.outputs.values() if job.subject in ids)
        if found := sorted(jobs, key=lambda job: job.kind != "page"):
            return found
    outputs = {loose(key): job for key, job in pipeline.index.plan.outputs.items()}
    return [outputs[key] for key in map(loose, _outputs(pipeline, wanted)) if key in outputs][:1]


def find_skipped(pipeline: Pipeline, wanted: str) -> str:
    """The page or the file that `wanted` stands for, if it is one that the build leaves out."""
    site = pipeline.index.site
    if source := _source(pipeline, wanted):
        if source in site.skipped_files or source in site.on_demand or is_in_drafts(source):
            return source
        return next((page_id for page_id in site.skipped if site.entries[page_id].source == source), "")
    outputs = set(map(loose, _outputs(pipeline, wanted)))
    pages = (page for page in with_every_page(site).pages.values() if page.id in site.skipped)
    return next((page.id for page in pages if loose(output_of(page.path)) in outputs), "")


def not_found(pipeline: Pipeline, wanted: str) -> SiteError:
    source = _source(pipeline, wanted)
    if own := [
        each for each in pipeline.index.diagnostics if each.path == source and each.severity == "error"
    ]:
        return SiteError(*presented(own, pipeline.sources.root, False))
    if source:
        return SiteError(Diagnostic("error", "no page is made from this file", source))
    if os.path.isfile(wanted):
        hint = "pages are in content/; hidden files and editors' backups are left out"
        return SiteError(Diagnostic("error", "this file is not one of the site's sources", wanted, hint=hint))
    url = pipeline.index.site.address.url
    names = (
        name for page in pipeline.index.site.pages.values() for name in (page.source, url(page.path)) if name
    )
    return SiteError(Diagnostic("error", f"there is no page '{wanted}'", hint=nearest_hint(wanted, names)))


def _source(pipeline: Pipeline, wanted: str) -> str:
    """The source that a path names, or "". It counts from the current folder, the site or content/."""
    sources = pipeline.sources
    folder, name = os.path.split(os.path.abspath(wanted))
    from_here = os.path.join(os.path.realpath(folder), name).removeprefix(sources.root + os.sep)
    paths = (os.path.normpath(path).replace(os.sep, "/") for path in (from_here, wanted, CONTENT + wanted))
    by_loose_name = {loose(path): path for path in sources.digests}
    for path in paths:
        if loose(path) in by_loose_name:
            return path if path in sources.digests else by_loose_name[loose(path)]
    return ""


def _outputs(pipeline: Pipeline, wanted: str) -> list[str]:
    """The outputs that a URL may name, with or without the host, the sub-path and the closing slash."""
    try:
        path = "/" + unquote(urlsplit(wanted).path).lstrip("/")
    except ValueError:
        return []
    base = unquote(pipeline.index.site.address.base_path)
    paths = ["/" + path[len(base) :], path] if f"{path}/".startswith(base) else [path]
    paths.append("/" + path.removeprefix(f"/{CONTENT}"))
    return [output_of(each) for path in paths for each in (path, f"{path}/")]
