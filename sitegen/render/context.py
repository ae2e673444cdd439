"""What a running job can read, and what it has reported so far."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from sitegen.diagnostics import Diagnostic
from sitegen.model.address import Address
from sitegen.plugins.api import Additions
from sitegen.plugins.loading import blame
from sitegen.plugins.models import Model
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.clock import WatchedTime
from sitegen.render.dependencies.dependency import EncodedDependency
from sitegen.render.dependencies.inputs import Input
from sitegen.render.dependencies.tracker import DependencyTracker
from sitegen.render.job import Content, Job, Product
from sitegen.render.snapshot import Snapshot

Shared = TypeVar("Shared")


class Outcome(NamedTuple):
    """What running a job gave. `requests` are the jobs of the assets and images that it gave URLs for.

    `made` is None if an error stopped the job, or if it turned out to have no output.
    """

    made: Content | Product | None
    diagnostics: tuple[Diagnostic, ...]
    requests: tuple[Job, ...]
    dependencies: set[EncodedDependency]
    inputs: Mapping[EncodedDependency, Input]  # has the input of each of its dependencies
    structural: set[EncodedDependency]  # has those whose input is the structure
    polled: dict[Input, str]  # as `DependencyTracker.polled` gives them


class JobContext:
    """A job's view of the site, through `read`, and its diagnostics and requests.

    The jobs of one kind use one context in turn, and so share the answers that it has worked out.
    `timings` has the microseconds spent in each template and macro, if the build is profiled.
    """

    def __init__(self, snapshot: Snapshot, timings: Counter[tuple[str, str]] | None = None) -> None:
        self._snapshot = snapshot
        self.tracker = DependencyTracker(snapshot)
        self.read = self.tracker.read
        self.root = snapshot.sources.root
        self.runtime = snapshot.runtime
        self.diagnostics: list[Diagnostic] = []
        self.requests: list[Job] = []
        self.timings = timings
        self.cleanups: list[Callable[[], object]] = []  # called when the job ends
        self._shared: dict[object, Any] = {}

    def shared(self, make: Callable[["JobContext"], Shared]) -> Shared:
        """An object for every job in this context. `make` must not `read`: only one job would record it."""
        if make not in self._shared:
            self._shared[make] = make(self)
        found: Shared = self._shared[make]
        return found

    def field(self, page_id: str, name: str) -> Any:
        return self.read(queries.page_field, page_id, name)

    def address(self) -> Address:
        return Address.of(self.read(queries.setting, "base_url"))

    def now(self) -> datetime:
        """The time of the build. The job depends on as much of it as it looks at."""
        return WatchedTime.of(self._snapshot.time, lambda precision: self.read(queries.time, precision))

    def plugins(self, is_wanted: Callable[[Additions], object]) -> list[Additions]:
        return [self.read(queries.plugin, each.name) for each in self._snapshot.plugins if is_wanted(each)]

    def model(self) -> Model | None:
        """The plugin's model, if the site has one.

        The lack of one is not recorded: a model changes the front matter of each page that it arranges.
        """
        return self.read(queries.model) if self._snapshot.site.model else None

    def blaming(self, plugin: Additions) -> AbstractContextManager[None]:
        """Reports an exception in the block as that plugin's."""
        return blame(self.root, plugin.name)

    def finish(self, made: Content | Product | None) -> Outcome:
        """Ends the running job, and makes the context ready for the next."""
        diagnostics, requests = tuple(dict.fromkeys(self.diagnostics)), tuple(sorted(set(self.requests)))
        tracker = self.tracker
        outcome = Outcome(
            made,
            diagnostics,
            requests,
            tracker.dependencies.copy(),
            tracker.inputs,
            tracker.structural,
            tracker.polled(),
        )
        tracker.dependencies.clear()
        self.diagnostics.clear()
        self.requests.clear()
        while self.cleanups:
            self.cleanups.pop()()
        return outcome
