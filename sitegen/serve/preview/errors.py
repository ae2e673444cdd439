"""The errors that a preview has come upon since the last save."""

from collections.abc import Iterable

from sitegen.config.settings import Settings
from sitegen.diagnostics import Diagnostic, has_errors, with_severities
from sitegen.pipeline.cache.records import JobRecord
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import gathered, presented
from sitegen.render.job import Job
from sitegen.sources.tree import CHANGED_WHILE_BUILDING

# After a save, one job is run again for each of this many errors, to see at once whether it mended them.
_MOST_CHECKED = 20


class FoundErrors:
    """The errors of one revision's sources and of the jobs that have run. Each job is looked at once."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._scheduler, self._setup = pipeline, pipeline.scheduler, pipeline.setup
        self._digests = pipeline.sources.digests
        self._examined = 0
        self._with_errors: list[JobRecord] = []
        self._outdated: dict[str, str] = {}
        self._errors: tuple[Diagnostic, ...] | None = None

    def all(self) -> tuple[Diagnostic, ...]:
        """The errors so far. It is the same tuple until another job has an error."""
        self._examine()
        if self._errors is None:
            of_jobs = gathered(self._scheduler.diagnostics_of(self._with_errors))
            found = (*self._setup.warnings, *self._pipeline.diagnostics_of_sources(), *of_jobs)
            lasting = (each for each in found if each.message != CHANGED_WHILE_BUILDING)
            self._errors = presented_errors(lasting, self._setup.root, self._setup.settings)
        return self._errors

    def jobs_to_check(self) -> list[Job]:
        """A job for each of the errors that were found last."""
        self._examine()
        by_error = {
            record.reports.diagnostics[-1].identity: record.job for record in reversed(self._with_errors)
        }
        return list(by_error.values())[:_MOST_CHECKED]

    def outdated_sources(self) -> dict[str, str]:
        """The sources that a job found to have changed since the scan, with the digests that the scan saw."""
        self._examine()
        return self._outdated

    def _examine(self) -> None:
        reporting = self._scheduler.reporting
        for record in reporting[self._examined :]:
            diagnostics = record.reports.diagnostics
            changed = (each.path for each in diagnostics if each.message == CHANGED_WHILE_BUILDING)
            self._outdated.update((path, self._digests[path]) for path in changed)
            if has_errors(with_severities(diagnostics, self._setup.settings.warnings, strict=False)):
                self._with_errors.append(record)
                self._errors = None
        self._examined = len(reporting)


def presented_errors(
    diagnostics: Iterable[Diagnostic], root: str, settings: Settings
) -> tuple[Diagnostic, ...]:
    """The diagnostics that are errors, or that the settings make errors of."""
    judged = with_severities(list(diagnostics), settings.warnings, strict=False)
    return presented((each for each in judged if each.severity == "error"), root, False, settings)
