"""The cache: what earlier builds learnt about the sources, the jobs and the outputs."""

import json
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from sitegen.diagnostics import Diagnostic
from sitegen.pipeline.cache.database import Database
from sitegen.pipeline.cache.records import (
    JobRecord,
    Reason,
    StoredDependencies,
    decode_reason,
    diagnostics_from,
    encode,
    lines_of,
)
from sitegen.render.dependencies.dependency import Dependency, EncodedDependency, decode_dependency
from sitegen.render.dependencies.inputs import STRUCTURE
from sitegen.render.job import Job, Product, body_job


class ParsedSource(NamedTuple):
    """A source's record, and the diagnostics from parsing it, both encoded. Either may be ""."""

    record: str = ""
    diagnostics: str = ""


class PublishedFile(NamedTuple):
    """An output as a build left it."""

    digest: str
    signature: str


class JobResult(NamedTuple):
    """All that is stored of a job that has just run. `new_base` is given by the job that made the base."""

    record: JobRecord
    dependencies: StoredDependencies
    structural: str
    new_base: str | None
    product: Product | None


class StoredJobs:
    """Reads what jobs made for other jobs, and what they depended on. Workers use it too."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def dependencies(self, job: Job) -> StoredDependencies:
        return StoredDependencies(*self._database.require("dependencies", job.key)[1:])

    def structural(self, job: Job) -> list[EncodedDependency]:
        """The job's own dependencies on the whole structure, for a job that lists that among its inputs."""
        return lines_of(self._database.require("structural", job.key)[1])

    def base(self, name: str) -> list[EncodedDependency]:
        return lines_of(self._database.require("bases", name)[1]) if name else []

    def data(self, job: Job) -> bytes:
        data: bytes = self._database.require("product_data", job.key)[1]
        return data

    def meta(self, job: Job) -> str:
        meta: str = self._database.require("product_meta", job.key)[1]
        return meta

    def links(self) -> Iterator[tuple[str, tuple[str, ...]]]:
        prefix = body_job("").key
        rows = self._database.rows("product_meta")
        return ((key.removeprefix(prefix), tuple(json.loads(links))) for key, _, links in rows if links)


class Cache:
    """The cache's tables as typed values. `file` is None for a cache in memory, which workers cannot read."""

    def __init__(self, database: Database, file: str | None = None) -> None:
        self._database, self.file = database, file
        self._stamp = self.meta("stamp")
        self._parsed: dict[str, ParsedSource] = {}  # the whole table of records, once it has been read

    @property
    def stored(self) -> StoredJobs:
        return StoredJobs(self._database)

    def close(self) -> None:
        self._database.close()

    def take_over(self, reopened: "Cache") -> bool:
        """Goes on with a new connection, unless another build has committed since this object last did."""
        is_unchanged = self._stamp is not None and reopened._stamp == self._stamp
        if is_unchanged:
            self._database, self.file = reopened._database, reopened.file
        return is_unchanged

    def commit(self) -> None:
        self._stamp = os.urandom(8).hex()
        self.set_meta("stamp", self._stamp)
        self._database.commit()

    def meta(self, name: str) -> Any:
        row = self._database.get("meta", name)
        return json.loads(row[1]) if row else None

    def set_meta(self, name: str, value: object) -> None:
        self._database.put("meta", [(name, encode(value))])

    # Sources

    def sources(self) -> tuple[dict[str, str], dict[str, str]]:
        """The signature and the digest of each source, by its path."""
        rows = self._database.unverified_rows("sources")
        return {row[0]: row[1] for row in rows}, {row[0]: row[2] for row in rows}

    def save_sources(self, rows: Iterable[tuple[str, str, str]]) -> None:
        self._database.put("sources", rows)

    def forget_sources(self, paths: Collection[str]) -> None:
        self._database.delete("sources", paths)
        self._database.delete("records", paths)
        for path in paths if self._parsed else ():
            self._parsed.pop(path, None)

    def parsed(self, path: str) -> ParsedSource:
        row = self._database.get("records", path)
        return ParsedSource(*row[1:]) if row else ParsedSource()

    def all_parsed(self) -> tuple[dict[str, str], list[Diagnostic]]:
        """The record of each source that has one, and the diagnostics of all."""
        self._parsed = self._parsed or {
            row[0]: ParsedSource(*row[1:]) for row in self._database.rows("records")
        }
        records, found = {}, list[Diagnostic]()
        for path, (record, diagnostics) in self._parsed.items():
            if record:
                records[path] = record
            if diagnostics:
                found += diagnostics_from(json.loads(diagnostics))
        return records, found

    def save_parsed(self, parsed: Mapping[str, ParsedSource]) -> None:
        self._database.put("records", ((path, *each) for path, each in parsed.items()))
        if self._parsed:
            self._parsed.update(parsed)

    # Jobs

    @cached_property
    def jobs(self) -> dict[str, JobRecord]:
        return {row[0]: JobRecord.from_row(row) for row in self._database.rows("jobs")}

    @cached_property
    def bases(self) -> dict[str, str]:
        """The encoded sets of dependencies that jobs share, by name."""
        return {row[0]: row[1] for row in self._database.rows("bases")}

    def dependencies(self, record: JobRecord) -> list[Dependency]:
        """All of a job's dependencies, in order."""
        _, added, removed = self.stored.dependencies(record.job)
        structural = self.stored.structural(record.job) if STRUCTURE in record.inputs else []
        own = {*self.stored.base(record.base), *structural, *lines_of(added)}
        return sorted(map(decode_dependency, own.difference(lines_of(removed))))

    def reason(self, job: Job) -> Reason:
        """Why the job last ran."""
        return decode_reason(self.stored.dependencies(job).reason)

    def links(self, job: Job) -> tuple[str, ...]:
        row = self._database.get("product_meta", job.key)
        return tuple(json.loads(row[2])) if row and row[2] else ()

    def save_results(self, results: Collection[JobResult]) -> None:
        put = self._database.put
        self.jobs.update((each.record.job.key, each.record) for each in results)
        put("jobs", (each.record.as_row() for each in results))
        put("dependencies", ((each.record.job.key, *each.dependencies) for each in results))
        put("structural", ((each.record.job.key, each.structural) for each in results if each.structural))
        if bases := {each.record.base: each.new_base for each in results if each.new_base}:
            self.bases.update(bases)
            put("bases", bases.items())
        if products := {each.record.job.key: each.product for each in results if each.product is not None}:
            put("product_data", ((key, product.data) for key, product in products.items()))
            put(
                "product_meta",
                ((key, meta, encode(links) if links else "") for key, (_, meta, links) in products.items()),
            )

    def keep_only(self, keys: Collection[str]) -> None:
        """Forgets every other job, and the bases that only those used."""
        gone = [key for key in self.jobs if key not in keys]
        for table in ("jobs", "dependencies", "structural", "product_meta", "product_data"):
            self._database.delete(table, gone)
        for key in gone:
            del self.jobs[key]
        unused = self.bases.keys() - {record.base for record in self.jobs.values()}
        self._database.delete("bases", unused)
        for name in unused:
            del self.bases[name]

    # Outputs

    def outputs(self) -> dict[str, PublishedFile]:
        return {row[0]: PublishedFile(row[1], row[2]) for row in self._database.unverified_rows("outputs")}

    def save_outputs(self, files: Mapping[str, PublishedFile], gone: Iterable[str] = ()) -> None:
        self._database.put("outputs", ((path, *file) for path, file in files.items()))
        self._database.delete("outputs", gone)
