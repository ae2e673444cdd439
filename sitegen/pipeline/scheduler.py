"""Runs the stale jobs of each stage, and keeps account of what the site's output now is."""

import os
from collections import Counter
from collections.abc import Iterator

from sitegen.config.options import Progress
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline.cache.store import Cache, Reads, State
from sitegen.pipeline.plan import Jobs, Plan
from sitegen.pipeline.runner import JobRunner, Result, Task
from sitegen.pipeline.staleness import NEW, Staleness
from sitegen.pipeline.workers import Pool
from sitegen.render.assets.urls import is_left_out
from sitegen.render.dependencies.clock import PRECISIONS
from sitegen.render.dependencies.dependency import fingerprint, mention, parse_read
from sitegen.render.dependencies.fields import SEARCH_FOLDER
from sitegen.render.dependencies.queries import DependencyTracker
from sitegen.render.job import Product
from sitegen.sources.tree import digest_of, external_version

PREPARATIONS, BODIES, OUTPUTS, REQUESTS = range(4)
SPOILT = "spoilt"
_CLOCK = mention("time").encode()
EXTERNAL = mention("external file")
_STAGE_NAMES = ("preparing", "Markdown", "pages", "assets")
# A job's work, in ordinary pages.
_EFFORTS = {"image": 100.0, "copy": 0.2}


class Rendering:
    """`states` starts as the cache has it and follows the jobs. Outputs reach the cache once published."""

    def __init__(
        self,
        workshop: JobRunner,
        pool: Pool[Task, Result],
        cache: Cache,
        states: dict[str, State],
        suspects: set[str] | None,
        spoilt: set[str],
        progress: Progress,
    ) -> None:
        self._workshop, self._pool, self._cache = workshop, pool, cache
        self._suspects, self._spoilt, self._progress = suspects, spoilt, progress
        self._bases = dict(workshop.bases)
        self._unsaved: list[Result] = []
        self.time = int(workshop.snapshot.time.timestamp())
        self.states = states
        self.planned: Jobs = {}
        self.ran: list[str] = []
        self.staged: set[str] = set()
        self.failures: list[State] = []
        self.timings: Counter[tuple[str, str]] = Counter()

    def prepare(self, plan: Plan) -> None:
        """In this process, so that every worker starts with the compiled stylesheets."""
        tasks = self._tasks(PREPARATIONS, plan.preparations)
        self._store_products(iter([self._workshop(tasks)] if tasks else []))
        sass = (job for job in plan.preparations.values() if job.kind == "sass")
        self._workshop.snapshot.stylesheets.update((job.detail, self._cache.text_of(job.key)) for job in sass)
        if self._suspects is not None and any(task.job.kind == "sass" for task in tasks):
            # A file outside the sources may be all that changed.
            self._suspects.update(map(mention, ("stylesheet", "asset", "preformatted")))

    def render_bodies(self, plan: Plan) -> None:
        tasks = self._tasks(BODIES, plan.bodies)
        self._store_products(self._run(BODIES, tasks))
        if self._suspects is not None:
            self._suspects.update(mention(task.job.subject) for task in tasks)

    def render_outputs(self, plan: Plan) -> None:
        snapshot = self._workshop.snapshot
        self._render(
            OUTPUTS, {key: job for key, job in plan.outputs.items() if not is_left_out(snapshot, job)}
        )

    def render_requests(self, plan: Plan) -> None:
        """The assets and images that bodies and pages gave URLs for."""
        distinct = {
            state.remarks: state
            for key, state in self.states.items()
            if state.remarks and key in self.planned
        }
        requests = sorted({job for state in distinct.values() for job in state.opened_remarks()[1]})
        self._render(REQUESTS, {job.key: job for job in requests if job.key not in plan.outputs})

    def searchable(self) -> dict[str, str]:
        """The digest of each output that a search may lead to."""
        return {key: self.states[key].digest for key in self._workshop.snapshot.site.searchable}

    def index_search(self, output: str, scratch: str) -> None:
        from sitegen.render.outputs.search import search_bundle

        pages, staging = self.searchable(), self._workshop.staging
        recipe = fingerprint(sorted(pages.items()))
        bundle = [
            state for state in self.states.values() if state.kind == "search" and state.subject == recipe
        ]
        if pages and not (bundle and all(self._is_present(state.key) for state in bundle)):
            self._progress("search index", 0, 0)
            files = {
                key: os.path.join(staging.folder if key in self.staged else output, key) for key in pages
            }
            made = search_bundle(files, scratch)
            bundle = [
                self._add_to_bundle(f"{SEARCH_FOLDER}/{name}", recipe, data) for name, data in made.items()
            ]
        self.planned.update((state.key, state.job) for state in bundle)

    def _add_to_bundle(self, key: str, recipe: str, data: bytes) -> State:
        if key in self.planned:
            message = f"{self.planned[key].subject} and the search index would both be written to {key}"
            raise SiteError(Diagnostic("error", message, self.planned[key].subject))
        state = State(key, "search", recipe, "", digest_of(data), "", "", None)
        is_staged = key in self.staged and self.states[key].digest == state.digest
        result = Result(
            state,
            Reads(key, REQUESTS, NEW, None, None),
            None,
            None,
            is_staged or self._workshop.staging.put(key, data),
        )
        self._record(result)
        self._unsaved.append(result)
        return state

    def precisions_read(self, recheck: bool) -> list[str]:
        """How closely the stored jobs read the clock. Without `recheck`, closer than they may still do."""
        precisions: list[str] = self._cache.note("clock") or []
        if recheck and precisions:
            precisions = [name for name in precisions if self._cache.has_read(mention("time", name))]
            self._cache.set_note("clock", precisions)
        return precisions

    def external_files(self) -> dict[str, object]:
        """The version of each file outside the sources that a stored job read."""
        lines = self._cache.reads_with(EXTERNAL) if self._cache.note("external") else ()
        root = self._workshop.snapshot.sources.root
        answers = [(question[1], answer) for question, answer in map(parse_read, lines)]
        versions = {path: external_version(root, path) for path, _ in answers}
        # One that changed after it was read gets no version, so the next build looks at its readers.
        current = {path for path, answer in answers if answer == fingerprint(versions[path])}
        return {path: version if path in current else "" for path, version in versions.items()}

    def diagnostics(self) -> Iterator[tuple[str, Diagnostic]]:
        """Those of every job, cached or not, each with the page that it was for."""
        pages = self._workshop.snapshot.site.pages
        opened: dict[bytes, list[Diagnostic]] = {}
        for state in [*self.states.values(), *self.failures]:
            if state.remarks and state.key in self.planned:
                if state.remarks not in opened:
                    opened[state.remarks] = state.opened_remarks()[0]
                for diagnostic in opened[state.remarks]:
                    page = pages.get(state.subject)
                    yield (page.source or page.path if page else ""), diagnostic

    def save(self, signatures: dict[str, str]) -> None:
        """Stores the outputs' jobs, and forgets those that the site no longer has."""
        gone = self.states.keys() - self.planned.keys()
        for key in gone:
            self._workshop.staging.drop_spare(key)
            del self.states[key]
        self._cache.forget_jobs(gone)
        for key in signatures.keys() - gone:
            self.states[key] = self.states[key]._replace(signature=signatures[key])
        self._save(self._unsaved)
        self._cache.save_states(
            self.states[key]
            for key in signatures.keys() - gone - {result.state.key for result in self._unsaved}
        )
        if self._suspects is None or len(self._bases) > len(self._workshop.bases):
            self._cache.drop_unused()

    def _render(self, stage: int, jobs: Jobs) -> None:
        for batch in self._run(stage, self._tasks(stage, jobs)):
            for result in batch:
                self._record(result)
            self._unsaved += batch

    def _tasks(self, stage: int, jobs: Jobs) -> list[Task]:
        self.planned.update(jobs)
        staleness = Staleness(
            self._cache, DependencyTracker(self._workshop.snapshot), self._bases, self._suspects
        )
        # An edit to a Sass file that was left out may give it an output.
        are_known = self._suspects is not None and stage != REQUESTS and jobs.keys() <= self.states.keys()
        reasons = staleness.reasons(stage, jobs, self.states, are_known)
        for key in self._spoilt.intersection(jobs).difference(reasons):
            if not self._is_present(key):
                reasons[key] = SPOILT
        stale = (job for key, job in jobs.items() if key in reasons) if reasons else ()
        return [
            Task(stage, job, reasons[job.key], self.states[job.key].base if job.key in self.states else "")
            for job in stale
        ]

    def _is_present(self, key: str) -> bool:
        """Whether the output is as it should be, or can be made so without running its job."""
        if key in self._spoilt and self._workshop.staging.restore(key, self.states[key].digest):
            self.staged.add(key)
        return key not in self._spoilt or key in self.staged

    def _run(self, stage: int, tasks: list[Task]) -> Iterator[list[Result]]:
        done = 0
        for batch in self._pool.map(tasks, sum(_EFFORTS.get(task.job.kind, 1) for task in tasks)):
            yield batch
            done += len(batch)
            self._progress(_STAGE_NAMES[stage], done, len(tasks))

    def _store_products(self, batches: Iterator[list[Result]]) -> None:
        """A failed job leaves an empty product, so that later stages still report their own errors."""
        for batch in batches:
            self._cache.forget_jobs([result.state.key for result in batch if result.reads is None])
            for result in batch:
                key, product = result.state.key, result.product or Product("")
                if self._suspects is not None and product.links != self._cache.links_of(key):
                    self._suspects.add(mention("backlinks"))
                self._cache.save_product(key, product)
                self._record(result)
            self._save([result for result in batch if result.reads])

    def _record(self, result: Result) -> None:
        state = result.state
        self.ran.append(state.key)
        if result.reads is None:
            self.states.pop(state.key, None)
            self.failures.append(state)
        else:
            self.states[state.key] = state
        if result.is_staged:
            self.staged.add(state.key)
        if result.base_reads:
            self._bases[state.base] = result.base_reads
        if result.timings:
            self.timings.update(result.timings)

    def _save(self, results: list[Result]) -> None:
        self._cache.save_bases(
            {result.state.base: result.base_reads for result in results if result.base_reads}
        )
        self._cache.save_states(self.states[result.state.key] for result in results)
        self._cache.save_reads([result.reads for result in results if result.reads])
        records = [
            part for result in results for part in (result.base_reads, result.reads and result.reads.added)
        ]
        if any(record and EXTERNAL.encode() in record for record in records):
            self._cache.set_note("external", True)
        if timed := [record for record in records if record and _CLOCK in record]:
            read = {
                name for name in PRECISIONS if any(mention("time", name).encode() in each for each in timed)
            }
            self._cache.set_note("clock", sorted(read.union(self.precisions_read(False))))
