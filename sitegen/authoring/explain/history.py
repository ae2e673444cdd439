"""Why an output was last rendered, and whether the next build will render it, from the build's cache."""

import os
import sqlite3
from contextlib import closing
from glob import escape, glob
from typing import NamedTuple

from sitegen.authoring.explain.dependencies import Row, page_name
from sitegen.authoring.paths import short_path
from sitegen.pipeline.cache.database import CacheDamaged, Database
from sitegen.pipeline.cache.folder import CacheDir
from sitegen.pipeline.cache.identity import cache_identity
from sitegen.pipeline.cache.records import Cause, Reason
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.dependencies import inputs, queries
from sitegen.render.dependencies.dependency import Dependency
from sitegen.render.dependencies.tracker import has_same_answer
from sitegen.render.job import Job, body_job
from sitegen.sources.setup import CACHE_FOLDER

_CAUSES = {
    Cause.NEW: "the cache had no earlier result for it",
    Cause.FAILED: "it had failed before",
    Cause.OUTPUT_MISSING: "its output had been changed or deleted",
}
_MOST_CHANGES = 5


class _CachedJob(NamedTuple):
    """What a cache has of a job and of its page's body."""

    reason: Reason
    reason_of_body: Reason | None
    dependencies: list[Dependency]
    has_failed: bool
    identity: str


def history_rows(pipeline: Pipeline, job: Job) -> list[Row]:
    root = pipeline.sources.root
    rows: list[Row] = []
    built = _cached_job(CacheDir.of_build(root).database, job)
    if built:
        rows.append(("last rebuilt", f"because {_reason(pipeline, job, built)}"))
    previews = [
        CacheDir(folder).database for folder in glob(os.path.join(escape(root), CACHE_FOLDER, "serve-*"))
    ]
    latest = max(filter(os.path.exists, previews), key=os.path.getmtime, default="")
    if latest and (served := _cached_job(latest, job)):
        rows.append(("last rebuilt by serve", f"because {_reason(pipeline, job, served)}"))
    return [*rows, ("next build", _next_build(pipeline, job, built))]


def _cached_job(file: str, job: Job) -> _CachedJob | None:
    try:
        with closing(Database.for_reading(file)) as database:
            cache = Cache(database)
            record, body = cache.jobs.get(job.key), cache.jobs.get(body_job(job.subject).key)
            if record is None or record.job != job:
                return None
            dependencies = sorted({*cache.dependencies(record), *(cache.dependencies(body) if body else ())})
            reasons = cache.reason(job), cache.reason(body.job) if body else None
            return _CachedJob(*reasons, dependencies, record.reports.has_failed, cache.meta("identity"))
    except (sqlite3.Error, CacheDamaged):  # There is none yet, or the next build will drop it.
        return None


def _reason(pipeline: Pipeline, job: Job, cached: _CachedJob) -> str:
    reason = cached.reason
    if isinstance(reason, Cause):
        return _CAUSES[reason]
    if isinstance(cached.reason_of_body, Dependency) and _is_about_body(reason, job):
        reason = cached.reason_of_body
    return f"{_subject(pipeline, reason)} changed"


def _next_build(pipeline: Pipeline, job: Job, built: _CachedJob | None) -> str:
    if built is None:
        return "will render it: no earlier build of it is in the cache"
    if built.identity != cache_identity(pipeline.setup):
        return "will render everything: sitegen, a library or a plugin has changed"
    if built.has_failed:
        return "will render it: it failed in the last build"
    changed = [each for each in built.dependencies if not has_same_answer(*each, pipeline.snapshot)]
    # The cause of a new body says more than that the body is new.
    causes = [each for each in changed if not _is_about_body(each, job)] or changed
    if subjects := list(dict.fromkeys(_subject(pipeline, each) for each in causes)):
        more = f" and {len(subjects) - _MOST_CHANGES:,} more" if subjects[_MOST_CHANGES:] else ""
        return f"will render it, because of changes to {', '.join(subjects[:_MOST_CHANGES])}{more}"
    if not os.path.isfile(os.path.join(pipeline.setup.output or "", job.key)):
        return "will write it again: nothing that it read has changed, but it is not in the output folder"
    return "will skip it: it is up to date, since nothing that it read has changed"


def _is_about_body(dependency: Dependency, job: Job) -> bool:
    query = queries.QUERIES.get(dependency.query)  # Another version's cache may have one that this one lacks.
    return query is not None and query.input(dependency.arguments) == inputs.body(job.subject)


def _subject(pipeline: Pipeline, dependency: Dependency) -> str:
    """What a dependency is on, in words. Another version's cache may have queries that this one lacks."""
    query, words, site = queries.QUERIES.get(dependency.query), dependency.arguments, pipeline.index.site
    first = words[0] if words else ""
    if query is None:
        return " ".join([dependency.query, *words])
    if query is queries.template and (paths := pipeline.templates.paths(first)):
        words = (short_path(pipeline.sources, paths[0]),)
    elif query is queries.data and (files := site.data.files(first)):
        return " or ".join(files)
    page = site.pages.get(first)
    return query.description.format(*words, page=page_name(page) if page else first)
