"""Answers queries, and records each one as a dependency of the running job."""

from typing import Any, ParamSpec, TypeVar

from engine import TemplateError
from sitegen.diagnostics import SiteError
from sitegen.render.dependencies.dependency import EncodedDependency, encode_dependency, fields_of
from sitegen.render.dependencies.inputs import STRUCTURE, Input
from sitegen.render.dependencies.queries import QUERIES, Query
from sitegen.render.snapshot import Snapshot
from sitegen.sources.hashing import fingerprint

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

# How a query says that it has no answer: no such page, a missing asset, a library that does not parse.
_NO_ANSWER = (LookupError, ValueError, SiteError, TemplateError)
_FAILED = "failed"


class DependencyTracker:
    """The only way for a job to read the site. The jobs of one snapshot share it, one after another."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._answers: dict[tuple[str, tuple[Any, ...]], tuple[EncodedDependency, Any]] = {}
        # Of each dependency that changes with more than the structure: its input, and its fingerprint.
        self._inputs: dict[EncodedDependency, tuple[Input, str]] = {}
        self.dependencies: set[EncodedDependency] = set()  # of the running job

    def read(
        self, query: Query[Arguments, Answer], *arguments: Arguments.args, **keywords: Arguments.kwargs
    ) -> Answer:
        """The query's answer, which is kept for later jobs. If the query has a `version`, only that is."""
        known = self._answers.get((query.name, arguments))
        if known is None:
            known = self._answers[query.name, arguments] = self.read_version(query, *arguments)
        self.dependencies.add(known[0])
        answer: Answer = query.answer(self._snapshot, *arguments, **keywords) if query.version else known[1]
        return answer

    def read_version(self, query: Query[..., Any], *arguments: Any) -> tuple[EncodedDependency, Any]:
        """The recorded dependency and what it fingerprints, for a caller that keeps both for later jobs."""
        try:
            version = (query.version or query.answer)(self._snapshot, *arguments)
        except _NO_ANSWER:
            # A template may catch the failure and go on.
            self._record(query, arguments, _FAILED)
            raise
        return self._record(query, arguments, fingerprint(version)), version

    def inputs(self) -> dict[Input, str]:
        """The running job's inputs, but for the structure, each with a fingerprint of what the job saw."""
        return dict(map(self._inputs.__getitem__, self._inputs.keys() & self.dependencies))

    def _record(self, query: Query[..., Any], arguments: tuple[str, ...], answer: str) -> EncodedDependency:
        dependency = encode_dependency(query.name, arguments, answer)
        self.dependencies.add(dependency)
        if (input_ := query.input(arguments)) is not STRUCTURE:
            self._inputs[dependency] = input_, answer
        return dependency


def is_current(dependency: EncodedDependency, snapshot: Snapshot) -> bool:
    """Whether the query would get the same answer now. If it gets none, the job has to find out why."""
    name, recorded, *arguments = fields_of(dependency)
    query = QUERIES[name]
    try:
        version = (query.version or query.answer)(snapshot, *arguments)
    except _NO_ANSWER:
        return False
    return fingerprint(version) == recorded


def input_of(dependency: EncodedDependency) -> Input:
    """What has to change, if the site's structure does not, for the answer to change."""
    name, _, *arguments = fields_of(dependency)
    return QUERIES[name].input(arguments)
