"""Builds a site once, or again and again as it changes."""

import errno
import gc
import os
import sqlite3
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from sitegen.config.options import Options, Progress
from sitegen.config.settings import Settings
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.address import Address
from sitegen.pipeline.cache.database import CacheDamaged, delete_database, is_disk_fault
from sitegen.pipeline.cache.folder import CacheDir, Claim, build_workspace, claim_preview, turn_at
from sitegen.pipeline.cache.identity import cache_identity
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.pipeline import build_site
from sitegen.pipeline.report import Report, presented
from sitegen.pipeline.run import Memory, Run
from sitegen.sources.setup import Setup, configure
from sitegen.sources.tree import CHANGED_WHILE_BUILDING
from sitegen.sources.watchlist import Watchlist

if TYPE_CHECKING:
    from sitegen.render.outputs.search import PreviewIndex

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
) -> Report:
    """Builds a site, as `sitegen build` does. Its mistakes are in the report; they are not raised."""
    options = Options(None if output is None else Path(output), base_url, drafts, future, strict, clean, jobs)
    with Builder(Path(site), options) as builder:
        return builder.build()


class Builder:
    """Keeps what it learnt in memory between builds. Call `build` from one thread at a time."""

    def __init__(self, site: Path, options: Options, workspace: CacheDir | None = None) -> None:
        self.root = os.path.realpath(site)
        self.options = options
        self.output = Path(options.output or os.path.join(self.root, "public"))
        self.base_path = "/"
        self._claim = Claim(workspace) if workspace else None
        self._memory = Memory()
        self._settings: Settings | None = None
        self._watchlist = Watchlist(self.root)
        self._must_clean = options.clean
        self._cleanup = ExitStack()

    def __enter__(self) -> "Builder":
        return self

    def __exit__(self, *_: object) -> None:
        if self._claim:
            self._claim.release()
        self._cleanup.close()

    def build(self, changed: Collection[str] | None = None, progress: Progress | None = None) -> Report:
        """`changed` are the files that a watcher saw change; None looks at every file."""
        start = time.perf_counter()
        for attempt in range(_ATTEMPTS):
            diagnostics: list[Diagnostic] = []
            # A file that seems to change every time may be one whose cached digest is damaged.
            self._must_clean |= attempt == _ATTEMPTS - 1
            report = self._attempt(None if attempt else changed, progress, diagnostics)
            if all(diagnostic.message != CHANGED_WHILE_BUILDING for diagnostic in diagnostics):
                break
        shown = presented(diagnostics, self.root, self.options.strict, self._settings)
        return replace(report, diagnostics=shown, seconds=time.perf_counter() - start)

    def watched(self) -> list[Path]:
        return self._watchlist.folders()

    def is_source(self, path: str) -> bool:
        return self._watchlist.is_source(path)

    def index_search(self, cancelled: Callable[[], bool]) -> None:
        """Gives a preview its search index, if a page changed. It may overlap a build."""
        if pages := self._memory.searchable:
            self._preview_index.renew(str(self.output), pages, cancelled)

    @cached_property
    def _preview_index(self) -> "PreviewIndex":
        from sitegen.render.outputs.search import PreviewIndex

        return PreviewIndex()

    def _attempt(
        self, changed: Collection[str] | None, progress: Progress | None, diagnostics: list[Diagnostic]
    ) -> Report:
        # What is kept is trusted again only once this build has ended in order.
        memory, self._memory = self._memory, Memory()
        try:
            setup = configure(self.root, self.options, diagnostics.append)
            self._settings = setup.settings
            self._watchlist = self._watchlist.following(setup, memory.found, memory.external)
            with self._workspace(progress) as workspace, _collection_paused():
                self.output = Path(setup.output or workspace.preview)
                self.base_path = Address.of(setup.settings.base_url).base_path
                run, report = self._run(
                    setup, workspace, memory, changed, progress or _no_progress, diagnostics
                )
        except SiteError as error:
            diagnostics += error.diagnostics
        except OSError as error:
            diagnostics.append(
                Diagnostic("error", f"cannot write: {error.strerror}", self._shown(error.filename))
            )
        else:
            self._memory, self._watchlist = (
                run.memory,
                self._watchlist.following(setup, run.memory.found, run.memory.external),
            )
            diagnostics[:] = run.diagnostics
            return replace(report, timings=run.timings)
        return Report()

    def _run(
        self,
        setup: Setup,
        workspace: CacheDir,
        memory: Memory,
        changed: Collection[str] | None,
        progress: Progress,
        diagnostics: list[Diagnostic],
    ) -> tuple[Run, Report]:
        """Builds; and if the cache turns out to be of no use, drops it and builds again."""
        identity = cache_identity(setup)
        for is_fresh in (self._must_clean, True):
            self._must_clean = False
            if is_fresh:
                delete_database(workspace.database)
            try:
                with closing(Cache(workspace.database)) as cache:
                    if cache.note("identity") not in (identity, None):
                        raise CacheDamaged
                    stamp = cache.note("stamp")
                    if stamp is None:
                        cache.set_note("identity", identity)
                    memory = memory if stamp and stamp == memory.stamp else Memory(stamp)
                    run = Run(setup, self.options, workspace, cache, memory, progress, [*diagnostics])
                    return run, build_site(run, changed)
            except CacheDamaged:
                pass
            except sqlite3.Error as error:
                if not is_disk_fault(error):
                    raise
                if is_fresh:
                    raise OSError(0, str(error), workspace.database) from None
        raise SiteError(
            Diagnostic(
                "error", "the cache was damaged while it was being built", self._shown(workspace.folder)
            )
        )

    @contextmanager
    def _workspace(self, progress: Progress | None) -> Iterator[CacheDir]:
        is_preview = bool(self.options.preview_origin)
        try:
            if is_preview and not (self._claim and self._claim.take()):
                self._claim = claim_preview(self.root)
            self._claim = self._claim or Claim(build_workspace(self.root))
            self._claim.take()
        except OSError as error:
            if not isinstance(error, PermissionError) and error.errno != errno.EROFS:
                raise
            # A site that cannot be written to still builds, with no lasting cache.
            from tempfile import TemporaryDirectory

            self._claim = Claim(
                CacheDir(os.path.join(self._cleanup.enter_context(TemporaryDirectory()), "build"))
            )
            self._claim.take()
        if is_preview:
            yield self._claim.workspace
        else:
            with turn_at(self._claim, progress) as workspace:
                yield workspace

    def _shown(self, file: object) -> str:
        return (
            os.fsdecode(file).removeprefix(self.root + os.sep)
            if isinstance(file, str | bytes)
            else str(self.output)
        )


def _no_progress(step: str, done: int, total: int) -> None:
    pass


@contextmanager
def _collection_paused() -> Iterator[None]:
    """A build makes many objects that all stay alive, so looking for garbage among them is mostly waste."""
    thresholds = gc.get_threshold()
    gc.set_threshold(700_000, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
