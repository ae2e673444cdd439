"""A site as `serve` shows it: each output is made when it is asked for, and the rest when there is time."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path

from sitegen.config.options import Options, Progress, no_progress
from sitegen.config.settings import Settings
from sitegen.diagnostics import Diagnostic, SiteError, has_errors, with_severities
from sitegen.garbage import collection_paused
from sitegen.model.address import Address
from sitegen.pipeline.cache.database import CacheDamaged, DiskFault, delete_database
from sitegen.pipeline.cache.folder import CacheDir, locked_for_preview
from sitegen.pipeline.cache.identity import cache_identity
from sitegen.pipeline.cache.opening import open_cache
from sitegen.pipeline.cache.records import JobRecord
from sitegen.pipeline.output import renaming
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import Report, gathered, internal_error, presented, write_error
from sitegen.render.assets.urls import asset_of, is_processed_image, without_fingerprint
from sitegen.render.dependencies.fields import SEARCH_FOLDER
from sitegen.render.job import Job, body_job
from sitegen.render.runtime import Runtime
from sitegen.serve.preview_folder import Output, PreviewFolder
from sitegen.sources.setup import Setup, configure
from sitegen.sources.tree import CHANGED_WHILE_BUILDING
from sitegen.sources.watchlist import Watchlist

# After a save, one job is run again for each of this many errors, to see at once whether it mended them.
_MOST_ERRORS_CHECKED = 20


class NotKnownYet(Exception):
    """An output that only the rest of the site, or the next scan, can tell about."""


class Preview:
    """Use it from one thread. Its methods raise nothing for a site's mistakes: those are in `errors`.

    A long job calls `checkpoint` now and then, as `Runtime` describes.
    """

    def __init__(self, site: Path, options: Options) -> None:
        self.root, self.options = os.path.realpath(site), options
        self.checkpoint: Callable[[], None] = lambda: None
        self.base_path = "/"
        self.watchlist = Watchlist(self.root)
        self._settings = Settings()
        self._resources = ExitStack()
        self._open: _OpenPreview | None = None
        self._must_clean = False
        # What keeps anything from being rendered, such as a mistake in the settings.
        self._blocking: tuple[Diagnostic, ...] = ()
        self._steps: Iterator[None] | None = None
        self._erring: list[JobRecord] = []
        self._examined = 0
        self._errors: tuple[Diagnostic, ...] | None = None
        self.report: Report | None = None  # once every job has been looked at

    def close(self) -> None:
        self._open = None
        self._resources.close()

    @property
    def folder(self) -> Path:
        return Path(self._open.cache_dir.preview if self._open else self.root)

    @property
    def next_due(self) -> float | None:
        return self._open.pipeline.next_due if self._open else None

    def update(self, changed: Collection[str] | None = None, progress: Progress = no_progress) -> None:
        """Takes in a save. `changed` are the files that a watcher saw change; None looks at every file."""
        outdated, jobs_with_errors = self.outdated_sources(), self._jobs_with_errors()
        changed = None if self._blocking else changed
        self._blocking, self._erring, self._examined, self._errors = (), [], 0, None
        self._steps = self.report = None
        with self._guarded(), collection_paused():
            setup = configure(self.root, self.options)
            self._settings, self.watchlist = setup.settings, Watchlist.of(setup, self.watchlist.extras)
            pipeline = self._scan(setup, changed, progress, outdated)
            self._steps, self.watchlist = pipeline.steps(), pipeline.watchlist()
            self.base_path = Address.of(setup.settings.base_url).base_path
            for job in filter(pipeline.index.plan.has, jobs_with_errors):
                pipeline.make(job)

    def output(self, key: str) -> Output | None:
        """An output as the site now has it; or while there are errors, its last good version."""
        with self._guarded():
            if self._open and not self._blocking and (job := self._job_for(self._open.pipeline, key)):
                record = self._open.pipeline.make(job)
                if self.outdated_sources():
                    raise NotKnownYet
                if not (record.digest or record.reports.has_failed):
                    return None
            elif not (self.errors or key.startswith(f"{SEARCH_FOLDER}/")):
                return None
        return self._open.folder.output(key) if self._open else None

    def is_planned(self, key: str) -> bool:
        return self._open is not None and not self._blocking and key in self._open.pipeline.index.plan.outputs

    def stylesheets(self) -> list[str]:
        """The keys of the stylesheets that are known without rendering any more pages."""
        if not self._open or self._blocking:
            return []
        pipeline = self._open.pipeline
        return [
            *pipeline.index.plan.stylesheets,
            *(key for key in pipeline.scheduler.requested if key.endswith(".css")),
        ]

    def last_digest(self, key: str) -> str | None:
        known = self._open.folder.output(key) if self._open else None
        return known.digest if known else None

    def step(self) -> None:
        """Brings one more job up to date. After the last, there is a `report`."""
        with self._guarded():
            if self._open and self._steps and not self._blocking:
                if next(self._steps, True):
                    self.report = self._finish(self._open)
                return
        self.report = Report(diagnostics=self._presented(self._blocking))

    @property
    def errors(self) -> tuple[Diagnostic, ...]:
        """Those that have been found since the last save."""
        if self._blocking or not self._open:
            return self._presented(self._blocking, only_errors=True)
        pipeline = self._open.pipeline
        if self._find_erring(pipeline) or self._errors is None:
            of_jobs = gathered(pipeline.scheduler.diagnostics_of(self._erring))
            found = (*pipeline.setup.warnings, *pipeline.diagnostics_of_sources(), *of_jobs)
            lasting = (each for each in found if each.message != CHANGED_WHILE_BUILDING)
            self._errors = self._presented(list(lasting), only_errors=True)
        return self._errors

    @property
    def has_failed_jobs(self) -> bool:
        return bool(self._open and not self._blocking and self._open.pipeline.scheduler.failed)

    def outdated_sources(self) -> dict[str, str]:
        """The sources that a job found to have changed since the scan, with the digests that the scan saw."""
        if not self._open or self._blocking:
            return {}
        pipeline = self._open.pipeline
        self._find_erring(pipeline)
        return {path: pipeline.sources.digests[path] for path in self._outdated}

    def _find_erring(self, pipeline: Pipeline) -> bool:
        """Looks at the jobs that have reported since the last call. True if any of them has an error."""
        reporting, before = pipeline.scheduler.reporting, len(self._erring)
        if not self._examined:
            self._outdated: set[str] = set()
        for record in reporting[self._examined :]:
            diagnostics = record.reports.diagnostics
            self._outdated.update(each.path for each in diagnostics if each.message == CHANGED_WHILE_BUILDING)
            if has_errors(with_severities(diagnostics, self._settings.warnings, strict=False)):
                self._erring.append(record)
                self._errors = None
        self._examined = len(reporting)
        return len(self._erring) > before

    def _jobs_with_errors(self) -> list[Job]:
        by_error = {record.reports.diagnostics[-1].identity: record.job for record in reversed(self._erring)}
        return list(by_error.values())[:_MOST_ERRORS_CHECKED]

    def _scan(
        self, setup: Setup, changed: Collection[str] | None, progress: Progress, outdated: dict[str, str]
    ) -> Pipeline:
        """Scans with the cache that there is; and if that turns out to be of no use, with a new one."""
        for is_fresh in (self._must_clean, True):
            self._must_clean = False
            try:
                opened = self._opened(setup, is_fresh)
                pipeline, runtime = (
                    opened.pipeline,
                    Runtime(opened.cache_dir.scratch, checkpoint=self.checkpoint, is_background=True),
                )
                pipeline.progress = progress
                pipeline.scan(setup, opened.folder, changed, runtime)
                pipeline.progress = no_progress
                # A file that a job saw change, and the scan does not, has a damaged digest in the cache.
                if is_fresh or not (outdated.items() & pipeline.sources.digests.items() if outdated else ()):
                    _ = pipeline.scheduler  # It indexes the site.
                    return pipeline
            except (CacheDamaged, DiskFault):
                if is_fresh:
                    raise
        raise CacheDamaged

    def _opened(self, setup: Setup, is_fresh: bool) -> "_OpenPreview":
        identity = cache_identity(setup)
        if is_fresh or not (self._open and self._open.is_usable(identity)):
            self.close()
            cache_dir = self._resources.enter_context(locked_for_preview(self.root))
            if is_fresh:
                delete_database(cache_dir.database)
            cache = self._resources.enter_context(closing(open_cache(cache_dir.database, identity)))
            self._open = _OpenPreview(cache_dir, Pipeline(cache, self.options), identity)
        assert self._open
        return self._open

    def _job_for(self, pipeline: Pipeline, key: str) -> Job | None:
        """Raises NotKnownYet for an output that a page which has not been looked at may request."""
        if job := pipeline.index.plan.outputs.get(key) or pipeline.scheduler.requested.get(key):
            return job
        if (name := without_fingerprint(key)) != key:
            try:
                return next((job for job in asset_of(pipeline.snapshot, name).jobs if job.key == key), None)
            except ValueError:  # There is no such asset.
                pass
        site = pipeline.index.site
        is_search = site.settings.search and key.startswith(f"{SEARCH_FOLDER}/") and not self.last_digest(key)
        is_used_file = any(site.files[source] == f"/{key}" for source in site.on_demand)
        if not self.report and (is_search or is_used_file or is_processed_image(key)):
            raise NotKnownYet
        return None

    def _finish(self, opened: "_OpenPreview") -> Report:
        pipeline, folder = opened.pipeline, opened.folder
        diagnostics = self._presented([*pipeline.setup.warnings, *pipeline.diagnostics()])
        self._errors, self.watchlist = None, pipeline.watchlist()
        if has_errors(diagnostics):
            pipeline.commit()
            return Report(diagnostics=diagnostics)
        outputs = pipeline.outputs()
        removed, written = folder.keep_only(outputs), folder.written.intersection(outputs)
        folder.written.clear()
        report = Report(tuple(sorted(written)), tuple(outputs.keys() - written), tuple(removed), diagnostics)
        return pipeline.finish().added_to(replace(report, rendered=tuple(pipeline.scheduler.ran)))

    def _presented(
        self, diagnostics: Collection[Diagnostic], only_errors: bool = False
    ) -> tuple[Diagnostic, ...]:
        judged = with_severities(diagnostics, self._settings.warnings, strict=False)
        wanted = (each for each in judged if each.severity == "error" or not only_errors)
        return presented(wanted, self.root, False, self._settings)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """A failure in the block stops rendering until the next scan, and the last good pages stay up."""
        try:
            yield
        except NotKnownYet:
            raise
        except SiteError as error:
            self._blocking = error.diagnostics
        except OSError as error:
            self._blocking = (write_error(error, self.root, str(self.folder)),)
        except CacheDamaged:
            self._blocking, self._must_clean = (
                (Diagnostic("error", "cannot write: the cache is damaged"),),
                True,
            )
        except Exception as error:  # A half-typed file that trips a bug must not end the server.
            self._blocking, self._must_clean = (internal_error(error),), True


class _OpenPreview:
    """A locked cache folder, with the pipeline and the outputs that are kept in it."""

    def __init__(self, cache_dir: CacheDir, pipeline: Pipeline, identity: str) -> None:
        self.cache_dir, self.pipeline, self._identity = cache_dir, pipeline, identity
        self.folder = PreviewFolder(
            cache_dir.preview, lambda path: pipeline.sources.file(path), self._is_sound
        )
        renaming.remove_tree(cache_dir.scratch)
        os.mkdir(cache_dir.scratch)
        self._database = os.stat(cache_dir.database)

    def is_usable(self, identity: str) -> bool:
        """False also if the folder was deleted."""
        try:
            is_there = os.path.samestat(os.stat(self.cache_dir.database), self._database)
        except OSError:
            return False
        return is_there and identity == self._identity and os.path.isdir(self.cache_dir.preview)

    def _is_sound(self, job: Job) -> bool:
        """A page whose body has failed is made without the body's macros, and is no good page."""
        body = self.pipeline.scheduler.current.get(body_job(job.subject).key)
        return not (body and body.reports.has_failed and self.folder.output(job.key))
