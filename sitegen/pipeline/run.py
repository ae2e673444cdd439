"""What the steps of one build share, and what a long-running builder keeps from one build to the next."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from sitegen.config.options import Options, Progress
from sitegen.diagnostics import Diagnostic, with_severities
from sitegen.pipeline.cache.folder import CacheDir
from sitegen.pipeline.cache.store import Cache, State, diagnostics_from
from sitegen.pipeline.loading import Sources
from sitegen.sources.discovery import Listing
from sitegen.sources.setup import Setup

if TYPE_CHECKING:
    from sitegen.pipeline.index import Index
    from sitegen.render.templates.environment import TemplateEnvironment


class Summary(NamedTuple):
    """The last build's end. The cache has one only while every job in it agrees with its sources."""

    setup: str
    diagnostics: list[Diagnostic]
    drafts: int
    future: int
    expired: int
    next_due: float | None
    clock: dict[str, str]  # the time that jobs saw, at each precision that one of them read
    external: dict[str, object]  # the version of each file outside the sources that one of them read

    @classmethod
    def stored_in(cls, cache: Cache) -> "Summary | None":
        stored = cache.note("summary")
        return cls(stored[0], diagnostics_from(stored[1]), *stored[2:]) if stored else None


@dataclass
class Memory:
    """Copies of what the cache holds, and things worked out from it; good while its stamp is `stamp`."""

    stamp: str | None = None
    setup: str = ""
    found: Listing | None = None
    sources: Sources | None = None
    states: dict[str, State] | None = None
    index: "Index | None" = None
    templates: "TemplateEnvironment | None" = None
    external: tuple[str, ...] = ()
    searchable: dict[str, str] = field(default_factory=dict)


@dataclass
class Run:
    setup: Setup
    options: Options
    workspace: CacheDir
    cache: Cache
    memory: Memory
    progress: Progress
    diagnostics: list[Diagnostic]
    timings: dict[tuple[str, str], float] = field(default_factory=dict)

    @property
    def output(self) -> str:
        return self.setup.output or self.workspace.preview

    def is_failing(self, others: list[Diagnostic]) -> bool:
        every = with_severities(
            [*self.diagnostics, *others], self.setup.settings.warnings, self.options.strict
        )
        return any(diagnostic.severity == "error" for diagnostic in every)

    def commit(self) -> None:
        self.memory.stamp = self.cache.commit()

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.timings["stage", name] = time.perf_counter() - start
