"""What is kept of a job that has run, and its form in the cache."""

import json
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache
from typing import Any, NamedTuple, cast

from sitegen.diagnostics import Diagnostic, has_errors
from sitegen.pipeline.cache.database import Row
from sitegen.render.dependencies.dependency import (
    Dependency,
    EncodedDependency,
    decode_dependency,
    encode_dependency,
)
from sitegen.render.dependencies.inputs import Input
from sitegen.render.job import Job

encode = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode


class Cause(Enum):
    """Why a job has to run, other than a changed dependency."""

    NEW = "new"
    FAILED = "failed"
    OUTPUT_MISSING = "output missing"


Reason = Dependency | Cause


class Reports(NamedTuple):
    """What a job said, and the jobs that it requested. Most pages of a site have the same."""

    diagnostics: tuple[Diagnostic, ...] = ()
    requests: tuple[Job, ...] = ()
    has_failed: bool = False

    @classmethod
    @lru_cache(maxsize=64)
    def of(cls, diagnostics: tuple[Diagnostic, ...], requests: tuple[Job, ...]) -> "Reports":
        return cls(diagnostics, requests, has_errors(diagnostics))


class JobRecord(NamedTuple):
    """A job's last result. `digest` is that of what it made, or "" if it made nothing.

    `base` names the dependencies that it shares with other jobs.
    `encoded_inputs` has the inputs of its other dependencies, and those of any that are polled.
    """

    job: Job
    digest: str
    base: str
    encoded_inputs: str
    reports: Reports

    @property
    def inputs(self) -> list[Input]:
        return cast("list[Input]", self.encoded_inputs.split("\0"))

    def as_row(self) -> Row:
        return (*self.job, self.digest, self.base, self.encoded_inputs, _encode_reports(self.reports))

    @classmethod
    def from_row(cls, row: Row) -> "JobRecord":
        key, kind, subject, detail, digest, base, inputs, reports = row
        return cls(Job(key, kind, subject, detail), digest, base, inputs, _decode_reports(reports))


class StoredDependencies(NamedTuple):
    """A job's dependencies, encoded: those of its base, with `added` and without `removed`.

    Those that it adds on the whole structure are stored apart.
    """

    reason: str
    added: str
    removed: str


@lru_cache(maxsize=64)
def _encode_reports(reports: Reports) -> str:
    return encode([reports.diagnostics, reports.requests])


@lru_cache(maxsize=64)
def _decode_reports(text: str) -> Reports:
    diagnostics, requests = json.loads(text)
    return Reports.of(tuple(diagnostics_from(diagnostics)), tuple(map(Job._make, requests)))


def diagnostics_from(rows: Iterable[list[Any]]) -> list[Diagnostic]:
    diagnostics = map(Diagnostic._make, rows)
    return [diagnostic._replace(notes=tuple(diagnostic.notes)) for diagnostic in diagnostics]


def encode_inputs(inputs: Iterable[Input]) -> str:
    return "\0".join(inputs)


def joined(dependencies: Iterable[EncodedDependency]) -> str:
    return "\n".join(dependencies)


def lines_of(text: str) -> list[EncodedDependency]:
    return cast("list[EncodedDependency]", text.split("\n")) if text else []


def encode_reason(reason: Reason) -> str:
    return reason.value if isinstance(reason, Cause) else encode_dependency(*reason)


def decode_reason(text: str) -> Reason:
    causes = {cause.value: cause for cause in Cause}
    return causes.get(text) or decode_dependency(text)
