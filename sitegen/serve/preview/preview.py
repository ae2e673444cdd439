"""A site as `serve` shows it: each output is made when it is asked for, and the rest when there is time."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from sitegen.config.options import Options, Progress, no_progress
from sitegen.config.settings import Settings
from sitegen.diagnostics import Diagnostic, SiteError, has_errors
from sitegen.garbage import collection_paused
from sitegen.model.address import Address
from sitegen.pipeline.cache.database import CacheDamaged, DiskFault
from sitegen.pipeline.cache.identity import cache_identity
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import Report, internal_error, presented, write_error
from sitegen.serve.preview.cache import PreviewCache
from sitegen.serve.preview.errors import FoundErrors, presented_errors
from sitegen.serve.preview.folder import Output
from sitegen.serve.preview.jobs import is_search_file, job_for, may_be_requested
from sitegen.sources.setup import Setup, configure
from sitegen.sources.watchlist import Watchlist


class NotKnownYet(Exception):
    """An output that only the rest of the site, or the next scan, can tell about."""


class Preview:
    """The pipeline of a site that is being served, and the last good version of each output.

    Use it from one thread. Its methods raise nothing for a site's mistakes: those are in `errors`.
    A long job calls `checkpoint` now and then, as `Runtime` describes.
    """

    def __init__(self, site: Path, options: Options) -> None:
        self.root, self.options = os.path.realpath(site), options
        self.checkpoint: Callable[[], None] = lambda: None
        self.base_path = "/"
        self.watchlist = Watchlist(self.root)
        self.report: Report | None = None  # once every job has been looked at
        self._settings = Settings()
        self._cache: PreviewCache | None = None
        self._must_clean = False
        # What keeps anything from being rendered, such as a mistake in the settings.
        self._blocking: tuple[Diagnostic, ...] = ()
        self._found: FoundErrors | None = None  # while nothing blocks
        self._steps: Iterator[None] = iter(())

    def close(self) -> None:
        cache, self._cache, self._found = self._cache, None, None
        if cache:
            cache.close()

    @property
    def pipeline(self) -> Pipeline | None:
        """The pipeline, or None while nothing can be rendered."""
        return self._cache.pipeline if self._cache and self._found else None

    @property
    def folder(self) -> Path:
        return Path(self._cache.dir.preview if self._cache else self.root)

    @property
    def has_lost_folder(self) -> bool:
        return self.pipeline is not None and not self.folder.is_dir()

    @property
    def next_due(self) -> float | None:
        return self._cache.pipeline.next_due if self._cache else None

    @property
    def errors(self) -> tuple[Diagnostic, ...]:
        """The errors that have been found since the last save."""
        if self._found:
            return self._found.all()
        return presented_errors(self._blocking, self.root, self._settings)

    @property
    def has_failed_jobs(self) -> bool:
        return bool(self.pipeline and self.pipeline.scheduler.failed)

    def outdated_sources(self) -> dict[str, str]:
        return self._found.outdated_sources() if self._found else {}

    def update(self, changed: Collection[str] | None = None, progress: Progress = no_progress) -> None:
        """Scans the sources. `changed` are the files that were seen to change; None looks at every file."""
        outdated, jobs_to_check = self.outdated_sources(), self._found.jobs_to_check() if self._found else []
        changed = None if self._blocking else changed
        self._blocking, self._found, self._steps, self.report = (), None, iter(()), None
        with self._guarded(), collection_paused():
            setup = configure(self.root, self.options)
            self._settings, self.watchlist = setup.settings, Watchlist.of(setup, self.watchlist.extras)
            pipeline = self._scan(setup, changed, progress, outdated)
            self._found, self._steps = FoundErrors(pipeline), pipeline.steps()
            self.watchlist = pipeline.watchlist()
            self.base_path = Address.of(setup.settings.base_url).base_path
            for job in filter(pipeline.index.plan.has, jobs_to_check):
                pipeline.make(job)

    def output(self, key: str) -> Output | None:
        """An output as the site now has it; or while there are errors, its last good version."""
        last = self._last_output(key)
        with self._guarded():
            pipeline = self.pipeline
            if pipeline and (job := job_for(pipeline, key)):
                record = pipeline.make(job)
                if self.outdated_sources():
                    raise NotKnownYet
                return self._last_output(key) if record.digest or record.reports.has_failed else None
            if last and is_search_file(key):  # The last index serves until the next is made.
                return last
            if pipeline and not self.report and may_be_requested(pipeline, key):
                raise NotKnownYet
        return last if self.errors else None

    def is_planned(self, key: str) -> bool:
        return self.pipeline is not None and key in self.pipeline.index.plan.outputs

    def stylesheets(self) -> list[str]:
        """The keys of the stylesheets that are known without rendering any more pages."""
        if not (pipeline := self.pipeline):
            return []
        requested = (key for key in pipeline.scheduler.requested if key.endswith(".css"))
        return [*pipeline.index.plan.stylesheets, *requested]

    def last_digest(self, key: str) -> str | None:
        return last.digest if (last := self._last_output(key)) else None

    def step(self) -> None:
        """Brings one more job up to date. After the last, there is a `report`."""
        with self._guarded():
            if self._cache and self._found:
                if next(self._steps, True):
                    self.report = self._finish(self._cache)
                return
        self.report = Report(diagnostics=presented(self._blocking, self.root, False, self._settings))

    def block(self, *errors: Diagnostic) -> None:
        """Renders nothing until the next `update`. The next step makes a report of these errors."""
        self._blocking, self._found, self.report = errors, None, None

    def _last_output(self, key: str) -> Output | None:
        return self._cache.outputs.output(key) if self._cache else None

    def _scan(
        self, setup: Setup, changed: Collection[str] | None, progress: Progress, outdated: dict[str, str]
    ) -> Pipeline:
        """Scans with the cache that there is; and if that turns out to be of no use, with a new one."""
        for is_fresh in (self._must_clean, True):
            self._must_clean = False
            try:
                cache = self._opened(cache_identity(setup), is_fresh)
                pipeline = cache.pipeline
                pipeline.progress = progress
                pipeline.scan(setup, cache.outputs, changed, cache.runtime(self.checkpoint))
                pipeline.progress = no_progress
                # A file that a job saw change, and the scan does not, has a damaged digest in the cache.
                if is_fresh or not (outdated.items() & pipeline.sources.digests.items() if outdated else ()):
                    _ = pipeline.scheduler  # It indexes the site.
                    return pipeline
            except (CacheDamaged, DiskFault):
                if is_fresh:
                    raise
        raise CacheDamaged

    def _opened(self, identity: str, is_fresh: bool) -> PreviewCache:
        if is_fresh or not (self._cache and self._cache.is_usable(identity)):
            self.close()
            self._cache = PreviewCache(self.root, self.options, identity, is_fresh)
        return self._cache

    def _finish(self, cache: PreviewCache) -> Report:
        pipeline, folder = cache.pipeline, cache.outputs
        found = [*pipeline.setup.warnings, *pipeline.diagnostics()]
        diagnostics = presented(found, self.root, False, self._settings)
        self.watchlist = pipeline.watchlist()
        if has_errors(diagnostics):
            pipeline.commit()
            return Report(diagnostics=diagnostics)
        outputs = pipeline.outputs()
        removed, written = folder.keep_only(outputs), folder.written.intersection(outputs)
        folder.written.clear()
        report = Report(tuple(sorted(written)), tuple(outputs.keys() - written), tuple(removed), diagnostics)
        return pipeline.finish().added_to(replace(report, rendered=tuple(pipeline.scheduler.ran)))

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """A failure in the block stops rendering until the next scan, and the last good pages stay up."""
        try:
            yield
        except NotKnownYet:
            raise
        except SiteError as error:
            self.block(*error.diagnostics)
        except OSError as error:
            self.block(write_error(error, self.root, str(self.folder)))
        except CacheDamaged:
            self._must_clean = True
            self.block(Diagnostic("error", "cannot write: the cache is damaged"))
        except Exception as error:  # A half-typed file that trips a bug must not end the server.
            self._must_clean = True
            self.block(internal_error(error))
