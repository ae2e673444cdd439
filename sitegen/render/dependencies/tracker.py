"""Answers queries, and records each one as a dependency of the running job."""

from collections.abc import Sequence
from typing import Any, NamedTuple, ParamSpec, TypeVar

from engine import TemplateError
from sitegen.diagnostics import SiteError
from sitegen.render.dependencies.dependency import EncodedDependency, encode_dependency, split_dependency
from sitegen.render.dependencies.inputs import STRUCTURE, Input, is_polled
from sitegen.render.dependencies.queries import QUERIES, Query
from sitegen.render.snapshot import Snapshot
from sitegen.sources.hashing import fingerprint

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

# How a query says that it has no answer: no such page, a missing asset, a library that does not parse.
_NO_ANSWER = (LookupError, ValueError, SiteError, TemplateError)
_FAILED = "failed"


class ReadAhead(NamedTuple):
    """The answer to a query that a job is almost sure to make, fetched before the job runs."""

    query: tuple[str, tuple[str, ...]] | None = None  # its name and arguments
    answer: Any = None
    size: int = 0


NOTHING_READ = ReadAhead()


class DependencyTracker:
    """Answers and records a job's queries. The jobs of one context use it one after another."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._answers: dict[tuple[str, tuple[Any, ...]], tuple[EncodedDependency, Any]] = {}
        self.inputs: dict[EncodedDependency, Input] = {}  # of every dependency that has been recorded
        self.structural: set[EncodedDependency] = set()  # those of them whose input is the structure
        self._polled: dict[EncodedDependency, str] = {}  # the fingerprint of each whose input is polled
        self.dependencies: set[EncodedDependency] = set()  # of the running job
        self.read_ahead = NOTHING_READ  # for the running job

    def read(
        self, query: Query[Arguments, Answer], *arguments: Arguments.args, **keywords: Arguments.kwargs
    ) -> Answer:
        """The query's answer.

        It is kept for later jobs. If the query has a `version`, that is kept instead, and the answer is
        worked out each time.
        """
        key = query.name, arguments
        known = self._answers.get(key)
        if known is None:
            known = self._answers[key] = self.read_version(query, *arguments)
        self.dependencies.add(known[0])
        answer: Answer = known[1]
        if query.version:
            ahead = self.read_ahead
            answer = (
                ahead.answer if key == ahead.query else query.answer(self._snapshot, *arguments, **keywords)
            )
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

    def polled(self) -> dict[Input, str]:
        """The running job's polled inputs, each with a fingerprint of what the job saw."""
        return {self.inputs[each]: self._polled[each] for each in self._polled.keys() & self.dependencies}

    def _record(self, query: Query[..., Any], arguments: tuple[str, ...], answer: str) -> EncodedDependency:
        dependency = encode_dependency(query.name, arguments, answer)
        self.dependencies.add(dependency)
        input_ = self.inputs[dependency] = query.input(arguments)
        if input_ == STRUCTURE:
            self.structural.add(dependency)
        elif is_polled(input_):
            self._polled[dependency] = answer
        return dependency


def is_current(dependency: EncodedDependency, snapshot: Snapshot) -> bool:
    """Whether the query would get the same answer now. If it gets none, the job has to find out why."""
    name, recorded, *arguments = split_dependency(dependency)
    return has_same_answer(name, arguments, recorded, snapshot)


def has_same_answer(name: str, arguments: Sequence[str], recorded: str, snapshot: Snapshot) -> bool:
    """As `is_current`, for the parts of a decoded dependency."""
    query = QUERIES[name]
    try:
        version = (query.version or query.answer)(snapshot, *arguments)
    except _NO_ANSWER:
        return False
    return fingerprint(version) == recorded


def input_of(dependency: EncodedDependency) -> Input:
    """What has to change, if the setup does not, for the answer to change."""
    name, _, *arguments = split_dependency(dependency)
    return QUERIES[name].input(arguments)
