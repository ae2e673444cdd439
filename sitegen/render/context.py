"""What one process needs to run jobs: the facts, and the lists that the current job fills."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sitegen.content.html.body import Body
from sitegen.diagnostics import Diagnostic, Severity
from sitegen.model.page import Page
from sitegen.render.dependencies.queries import DependencyTracker
from sitegen.render.job import Job
from sitegen.render.snapshot import Snapshot

if TYPE_CHECKING:
    from sitegen.render.templating import Templating


class JobContext:
    """One for each stage of a build. `timings` counts microseconds, when the build is profiled."""

    def __init__(self, snapshot: Snapshot, profile: bool = False) -> None:
        self.snapshot = snapshot
        self.facts = DependencyTracker(snapshot)
        self.diagnostics: list[Diagnostic] = []
        self.requests: list[Job] = []
        self.timings: Counter[tuple[str, str]] | None = Counter() if profile else None
        self.live_body: Callable[[Page], Body] | None = None
        self.wasted_seconds = 0.0
        self.bodies: dict[Page, Body | None] = {}

    @cached_property
    def templating(self) -> "Templating":
        from sitegen.render.templating import Templating

        return Templating(self.facts, self.diagnostics, self.requests, self.timings, self.live_body)

    def page(self, job: Job) -> Page:
        return self.snapshot.site.pages[job.subject]

    def at_key(self, page: Page, key: str, severity: Severity, message: str, hint: str = "") -> Diagnostic:
        """A diagnostic at a front-matter key, in the page or in the cascade that set it."""
        entries = self.snapshot.site.entries
        owner: Page | None = page
        while owner:
            entry = entries.get(owner.id)
            meta: dict[str, Any] = entry.record.meta if entry else {}
            if entry and key in (meta if owner is page else meta.get("cascade", ())):
                self.facts.read("file", entry.source)
                return entry.diagnostic(severity, key if owner is page else "cascade", message, hint)
            owner = owner.parent
        return Diagnostic(severity, message, page.source, hint=hint)

    def clear(self) -> None:
        self.facts.reads.clear()
        self.diagnostics.clear()
        self.requests.clear()
        self.bodies.clear()
        if "templating" in self.__dict__:
            self.templating.views.reset()
