"""Builds a site into its output folder, once or again and again as it changes."""

import os
import time
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from sitegen.config.options import Options, Progress, no_progress
from sitegen.config.settings import Settings
from sitegen.diagnostics import Diagnostic, SiteError, has_errors, with_severities
from sitegen.garbage import collection_paused
from sitegen.pipeline.cache.database import CacheDamaged, DiskFault, delete_database
from sitegen.pipeline.cache.folder import CacheDir, locked_for_build
from sitegen.pipeline.cache.identity import cache_identity
from sitegen.pipeline.cache.opening import open_cache
from sitegen.pipeline.output.folder import OutputFolder
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import Report, presented, write_error
from sitegen.render.runtime import Runtime
from sitegen.sources.discovery import mark_if_among_sources
from sitegen.sources.setup import Setup, configure
from sitegen.sources.tree import CHANGED_WHILE_BUILDING
from sitegen.sources.watchlist import Watchlist

_ATTEMPTS = 3


def build(
    site: str | os.PathLike[str] = ".",
    *,
    output: str | os.PathLike[str] | None = None,
    base_url: str | None = None,
    drafts: bool = False,
    future: bool = False,
    strict: bool = False,
    clean: bool = False,
    jobs: int | None = None,
    env: str | None = None,
) -> Report:
    """Builds a site, as `sitegen build` does. Its mistakes are in the report; they are not raised."""
    options = Options(None if output is None else Path(output), base_url, drafts, future, strict, clean, jobs)
    return Builder(Path(site), options._replace(env=env)).build()


class Builder:
    """Builds one site, and keeps its pipeline between builds. Call `build` from one thread at a time."""

    def __init__(self, site: Path, options: Options) -> None:
        self.root = os.path.realpath(site)
        self.options = options
        self.output = Path(options.output or os.path.join(self.root, "public"))
        self.watchlist = Watchlist(self.root)
        self._settings = Settings()
        self._pipeline: Pipeline | None = None
        self._must_clean = options.clean

    def build(self, changed: Collection[str] | None = None, progress: Progress | None = None) -> Report:
        """`changed` are the files that a watcher saw change; None looks at every file."""
        start = time.perf_counter()
        for attempt in range(_ATTEMPTS):
            # A file that seems to change every time may be one whose cached digest is damaged.
            self._must_clean |= attempt == _ATTEMPTS - 1
            report = self._attempt(None if attempt else changed, progress or no_progress)
            if all(diagnostic.message != CHANGED_WHILE_BUILDING for diagnostic in report.diagnostics):
                break
        shown = presented(report.diagnostics, self.root, self.options.strict, self._settings)
        return replace(report, diagnostics=shown, seconds=time.perf_counter() - start)

    def _build(
        self, pipeline: Pipeline, setup: Setup, cache_dir: CacheDir, changed: Collection[str] | None
    ) -> Report:
        """The whole of a build, once the cache is open."""
        assert setup.output is not None
        output = OutputFolder(setup.output, cache_dir)
        pipeline.scan(setup, output, changed, Runtime(cache_dir.scratch))
        output.verify(pipeline.cache)
        if pipeline.summary and output.is_as_published:
            kept, diagnostics = output.keep(pipeline.cache), (*setup.warnings, *pipeline.diagnostics())
            report = Report(kept=() if self._fails(diagnostics) else tuple(kept), diagnostics=diagnostics)
            return pipeline.summary.added_to(report)
        with output.staging():
            pipeline.make_all()
            report = Report(
                diagnostics=(*setup.warnings, *pipeline.diagnostics()), rendered=tuple(pipeline.scheduler.ran)
            )
            if self._fails(report.diagnostics):
                return report
            files = pipeline.outputs()
            with pipeline.timed("write"):
                removed = output.publish(files, pipeline.cache)
            mark_if_among_sources(setup)
        written, kept = sorted(output.staged), sorted(files.keys() - output.staged)
        return pipeline.finish().added_to(
            replace(report, written=tuple(written), kept=tuple(kept), removed=tuple(removed))
        )

    def _fails(self, diagnostics: Collection[Diagnostic]) -> bool:
        return has_errors(with_severities(diagnostics, self._settings.warnings, self.options.strict))

    def _attempt(self, changed: Collection[str] | None, progress: Progress) -> Report:
        """One build, with what stops it as its report."""
        warnings: tuple[Diagnostic, ...] = ()
        try:
            setup = configure(self.root, self.options)
            warnings, self._settings, self.output = setup.warnings, setup.settings, Path(setup.output or "")
            self.watchlist = Watchlist.of(setup, self.watchlist.extras)
            with locked_for_build(self.root, progress) as cache_dir, collection_paused():
                return self._build_with_any_cache(setup, cache_dir, changed, progress)
        except SiteError as error:
            return Report(diagnostics=(*warnings, *error.diagnostics))
        except OSError as error:
            return Report(diagnostics=(*warnings, write_error(error, self.root, str(self.output))))

    def _build_with_any_cache(
        self, setup: Setup, cache_dir: CacheDir, changed: Collection[str] | None, progress: Progress
    ) -> Report:
        """Builds; and if the cache turns out to be of no use, drops it and builds again."""
        for is_fresh in (self._must_clean, True):
            self._must_clean = False
            if is_fresh:
                delete_database(cache_dir.database)
            try:
                with self._opened(setup, cache_dir, progress) as pipeline:
                    return replace(self._build(pipeline, setup, cache_dir, changed), timings=pipeline.timings)
            except CacheDamaged:
                pass
            except DiskFault:
                if is_fresh:
                    raise
        raise SiteError(
            Diagnostic("error", "the cache was damaged while it was being built", cache_dir.folder)
        )

    @contextmanager
    def _opened(self, setup: Setup, cache_dir: CacheDir, progress: Progress) -> Iterator[Pipeline]:
        """The last build's pipeline if it still agrees with the cache.

        It is kept only if this build ends in order.
        """
        pipeline, self._pipeline = self._pipeline, None
        cache = open_cache(cache_dir.database, cache_identity(setup))
        with closing(cache):
            if pipeline and pipeline.cache.take_over(cache):
                pipeline.progress = progress
            else:
                pipeline = Pipeline(cache, self.options, progress)
            yield pipeline
            pipeline.commit()
        self._pipeline, self.watchlist = pipeline, pipeline.watchlist()
