"""Runs a job of any kind."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from time import perf_counter

from sitegen.diagnostics import Diagnostic, SiteError, has_errors
from sitegen.render.context import JobContext, Outcome
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.tracker import NOTHING_READ, ReadAhead
from sitegen.render.job import Content, Job, JobKind, Product
from sitegen.render.outputs import bodies, feeds, files, pages, redirects, search, sitemap, stylesheets
from sitegen.render.postprocessing import postprocess
from sitegen.render.snapshot import Snapshot


def _find_typos(context: JobContext, job: Job) -> None:
    """Runs the typos job. A site with no template of its own never imports the engine's analysis."""
    from sitegen.render.typos import find_typos

    find_typos(context, job)


# The function for each kind of job. Text is postprocessed, and bytes are published as they are.
_MAKERS: dict[JobKind, Callable[[JobContext, Job], str | Content | Product | None]] = {
    "libraries": pages.check_libraries,
    "typos": _find_typos,
    "sass": stylesheets.compile_sass,
    "body": bodies.make_body,
    "search": search.make_search_index,
    "page": pages.make_page,
    "template": pages.make_template,
    "redirect": redirects.make_redirect,
    "feed": feeds.make_feed,
    "sitemap": sitemap.make_sitemap,
    "robots": sitemap.make_robots,
    "copy": files.make_copy,
    "stylesheet": stylesheets.make_stylesheet,
    "asset": files.make_asset,
    "image": files.make_image,
    "search file": search.make_search_file,
}
# A layout that runs into a limit may take seconds of processor time to do so, and would on every page.
_SLOW_FAILURE_SECONDS, _MOST_WASTED_SECONDS = 0.5, 2.0
_GAVE_UP = Diagnostic(
    "error", "the rest of the site was not rendered, because its errors take so long to reach"
)


class JobRunner:
    """Runs jobs on one snapshot, in one process.

    Each kind of job has its own context, so that a body can be made in the middle of the page that needs it.
    """

    def __init__(self, snapshot: Snapshot, profile: bool = False) -> None:
        self._snapshot = snapshot
        self._contexts: dict[JobKind, JobContext] = {}
        self._has_failed, self._wasted_seconds = False, 0.0
        self.timings: Counter[tuple[str, str]] | None = Counter() if profile else None

    def read_ahead(self, job: Job) -> ReadAhead:
        """Fetches a body's source or a page's body. `pipeline/grouping.py` says why."""
        snapshot, page = self._snapshot, self._snapshot.site.pages.get(job.subject)
        if page and job.kind == "page" and not job.detail:
            html = queries.page_content.answer(snapshot, page.id)
            return ReadAhead((queries.page_content.name, (page.id,)), html, len(html))
        if page and job.kind == "body" and page.body is None:
            with suppress(SiteError):  # The job reports it, when it reads the file for itself.
                answer = queries.page_text.answer(snapshot, page.source)
                return ReadAhead((queries.page_text.name, (page.source,)), answer, len(answer[0]))
        return NOTHING_READ

    def run(self, job: Job, read_ahead: ReadAhead = NOTHING_READ) -> Outcome:
        if self._wasted_seconds > _MOST_WASTED_SECONDS:
            return Outcome(None, (_GAVE_UP,), (), set(), {}, set(), {})
        # A job that raises leaves its context half used, so it is put back only after the job.
        context = self._contexts.pop(job.kind, None) or JobContext(self._snapshot, self.timings)
        context.tracker.read_ahead = read_ahead
        # Processor time takes a system call, so it is not asked for until a job has failed.
        clock = self._snapshot.runtime.clock if self._has_failed else perf_counter
        start = clock()
        outcome = context.finish(_make(context, job))
        self._contexts[job.kind] = context
        if has_errors(outcome.diagnostics):
            self._has_failed, seconds = True, clock() - start
            self._wasted_seconds += seconds if seconds > _SLOW_FAILURE_SECONDS else 0
        return outcome


def _make(context: JobContext, job: Job) -> Content | Product | None:
    try:
        made = _MAKERS[job.kind](context, job)
        return postprocess(context, job, made) if isinstance(made, str) else made
    except SiteError as error:
        context.diagnostics += error.diagnostics
        return None
