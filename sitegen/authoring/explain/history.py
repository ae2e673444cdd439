"""Why an output was last rendered, and whether the next build will render it, from the build's cache."""

import os
import sqlite3
from contextlib import closing
from glob import escape, glob
from pathlib import Path
from typing import NamedTuple

from sitegen.authoring.explain.reading import Row, page_name
from sitegen.authoring.paths import short_path
from sitegen.authoring.trial import Trial
from sitegen.pipeline.cache.database import CacheDamaged
from sitegen.pipeline.cache.folder import CacheDir, build_workspace
from sitegen.pipeline.cache.identity import cache_identity
from sitegen.pipeline.cache.store import Cache, lines_of
from sitegen.pipeline.scheduler import SPOILT
from sitegen.pipeline.staleness import NEW
from sitegen.render.dependencies.dependency import parse_read
from sitegen.render.dependencies.fields import BODY_FIELDS
from sitegen.render.dependencies.queries import DependencyTracker
from sitegen.render.job import Job, body_key
from sitegen.sources.setup import CACHE_FOLDER

_REASONS = {NEW: "the cache had no earlier result for it", SPOILT: "its output had been changed or deleted"}
# What changed, for each kind of read. {page} is the page that the first word names.
_CHANGES = {
    "file": "{0}",
    "setting": "the setting {0}",
    "front matter": "the front matter of {page}",
    "page": "the field {1} of {page}",
    "page keys": "the front matter of {page}",
    "site": "$site.{1}",
    "data": "the data {0}",
    "data names": "the list of data files",
    "paginator": "the list of pages on it",
    "look-up": "the page at {1}",
    "url": "the URL of {1}",
    "link": "the target of the link to {1}",
    "feed": "the list of pages in the feed",
    "sitemap": "the list of pages",
    "time": "the time",
    "layout": "the file for the layout {0}",
    "layouts": "the list of layouts",
    "template": "the template {0}",
    "macro": "the macro #{0}",
    "static": "static/{0}",
    "stylesheet": "the stylesheet {0}",
    "asset": "the asset {0}",
    "image": "the image {1}",
    "sass parts": "which Sass files are parts of others",
    "preformatted": "the white-space rules of {0}",
    "image size": "the size of {0}",
    "plugin": "what the plugin {0} reads",
}
_MOST_CHANGES = 5


class _Past(NamedTuple):
    """`reasons` has the job's own, and then its body's."""

    reasons: list[str]
    reads: list[str]
    identity: str


class _ReadOnlyCache(Cache):
    def __init__(self, file: str) -> None:
        self._db = sqlite3.connect(f"{Path(file).as_uri()}?mode=ro", uri=True)

    def close(self) -> None:
        self._db.close()


def history_rows(trial: Trial, job: Job) -> list[Row]:
    root = trial.sources.root
    rows: list[Row] = []
    built = _past(build_workspace(root).database, job)
    if built:
        rows.append(("last rebuilt", f"because {_reason(trial, job, built.reasons)}"))
    previews = [
        CacheDir(folder).database for folder in glob(os.path.join(escape(root), CACHE_FOLDER, "serve-*"))
    ]
    latest = max(filter(os.path.exists, previews), key=os.path.getmtime, default="")
    if latest and (served := _past(latest, job)):
        rows.append(("last rebuilt by serve", f"because {_reason(trial, job, served.reasons)}"))
    return [*rows, ("next build", _forecast(trial, job, built))]


def _past(database: str, job: Job) -> _Past | None:
    try:
        with closing(_ReadOnlyCache(database)) as cache:
            states, bases = cache.states(), cache.bases()
            if job.key not in states or states[job.key].job != job:
                return None
            reasons, lines = [], set[str]()
            for key in filter(states.__contains__, (job.key, body_key(job.subject))):
                reads = cache.reads_of(key)
                reasons.append(reads.reason)
                own = {*lines_of(bases.get(states[key].base)), *lines_of(reads.added)}
                lines |= own.difference(lines_of(reads.removed))
            return _Past(reasons, sorted(lines), cache.note("identity"))
    except (sqlite3.Error, CacheDamaged, TypeError):  # None yet, or one that the next build will drop.
        return None


def _reason(trial: Trial, job: Job, reasons: list[str]) -> str:
    own, *of_body = reasons
    if own in _REASONS:
        return _REASONS[own]
    if of_body and of_body[0] not in _REASONS and _is_about_body(own, job):
        return f"{_subject(trial, of_body[0])} changed"
    return f"{_subject(trial, own)} changed"


def _forecast(trial: Trial, job: Job, built: _Past | None) -> str:
    if built is None:
        return "will render it: no earlier build of it is in the cache"
    if built.identity != cache_identity(trial.setup):
        return "will render everything: sitegen, a library or a plugin has changed"
    facts = DependencyTracker(trial.context.snapshot)
    changed = [line for line in built.reads if not facts.holds(line)]
    # The cause of a new body says more than that the body is new.
    causes = [line for line in changed if not _is_about_body(line, job)] or changed
    if subjects := list(dict.fromkeys(_subject(trial, line) for line in causes)):
        more = f" and {len(subjects) - _MOST_CHANGES:,} more" if subjects[_MOST_CHANGES:] else ""
        return f"will render it, because of changes to {', '.join(subjects[:_MOST_CHANGES])}{more}"
    if not os.path.isfile(os.path.join(trial.setup.output, job.key)):
        return "will write it again: nothing that it read has changed, but it is not in the output folder"
    return "will skip it: it is up to date, since nothing that it read has changed"


def _is_about_body(line: str, job: Job) -> bool:
    question = parse_read(line)[0]
    return question[:2] == ("page", job.subject) and question[2] in BODY_FIELDS


def _subject(trial: Trial, line: str) -> str:
    kind, *words = parse_read(line)[0]
    first = words[0] if words else ""
    page, library = trial.site.pages.get(first), trial.snapshot.templates
    if kind == "template" and (paths := library.paths(first)):
        words = [short_path(trial.sources, paths[0])]
    elif kind == "data" and (files := trial.site.data.files(first)):
        return " or ".join(files)
    wording = _CHANGES.get(kind)
    return (
        wording.format(*words, page=page_name(page) if page else first)
        if wording
        else " ".join([kind, *words])
    )
