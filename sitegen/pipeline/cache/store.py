"""What earlier builds learnt: sources, their records, and each job's result and reads."""

import json
import os
import sqlite3
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from sitegen.diagnostics import Diagnostic
from sitegen.pipeline.cache.database import (
    CacheDamaged,
    close_database,
    open_database,
    open_for_reading,
    seal,
    unseal,
    with_checksum,
)
from sitegen.render.job import Job, Product

# A forked process must not use its parent's connection. Counting forks spares a system call on each read.
_FORKS: list[None] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _FORKS.append(None))


class State(NamedTuple):
    """A job's last result. `digest` and `signature` are its output's; `base` names its shared reads."""

    key: str
    kind: str
    subject: str
    detail: str
    digest: str
    signature: str
    base: str
    remarks: bytes | None

    @property
    def job(self) -> Job:
        return Job(*self[:4])

    def opened_remarks(self) -> tuple[list[Diagnostic], list[Job]]:
        """Its diagnostics and its requests."""
        diagnostics, requests = json.loads(unseal(self.remarks) or "[[], []]")
        return diagnostics_from(diagnostics), [Job(*fields) for fields in requests]


class Reads(NamedTuple):
    """A job read the lines of its base, with `added` and without `removed`. `reason` is why it last ran.

    `volatile` repeats the few added lines whose answers can change while the site keeps its shape.
    """

    key: str
    stage: int
    reason: str
    added: bytes | None
    removed: bytes | None
    volatile: bytes | None = None


def diagnostics_from(rows: Iterable[list[Any]]) -> list[Diagnostic]:
    diagnostics = map(Diagnostic._make, rows)
    return [diagnostic._replace(notes=tuple(diagnostic.notes)) for diagnostic in diagnostics]


def lines_of(sealed: bytes | None) -> list[str]:
    return unseal(sealed).split("\n") if sealed else []


class Cache:
    def __init__(self, file: str) -> None:
        self._file = file
        self._db = open_database(file)

    def close(self) -> None:
        close_database(self._db, self._file)

    def commit(self) -> str:
        """Returns a new stamp, by which a long-running builder sees that no other build came between."""
        stamp = os.urandom(8).hex()
        self.set_note("stamp", stamp)
        self._db.commit()
        return stamp

    def note(self, name: str) -> Any:
        row = self._db.execute("SELECT value FROM notes WHERE name = ?", [name]).fetchone()
        return json.loads(unseal(row[0]) or "null") if row else None

    def set_note(self, name: str, value: object) -> None:
        self._db.execute("REPLACE INTO notes VALUES (?, ?)", [name, seal(json.dumps(value))])

    def sources(self) -> tuple[dict[str, str], dict[str, str]]:
        """Signatures and digests, by path."""
        rows = self._db.execute("SELECT * FROM sources").fetchall()
        return {row[0]: row[1] for row in rows}, {row[0]: row[2] for row in rows}

    def save_sources(self, rows: Iterable[tuple[str, str, str]]) -> None:
        self._db.executemany("REPLACE INTO sources VALUES (?, ?, ?, ?)", map(with_checksum, rows))

    def forget_sources(self, paths: Collection[str]) -> None:
        self._delete(("sources", "records"), "path", paths)

    def record(self, path: str) -> tuple[bytes | None, bytes | None]:
        row = self._db.execute("SELECT record, diagnostics FROM records WHERE path = ?", [path]).fetchone()
        return row or (None, None)

    def records(self) -> Iterator[tuple[str, str, list[Diagnostic]]]:
        for path, record, diagnostics in self._db.execute("SELECT * FROM records"):
            yield (
                path,
                unseal(record),
                diagnostics_from(json.loads(unseal(diagnostics))) if diagnostics else [],
            )

    def save_records(self, rows: Iterable[tuple[str, bytes | None, bytes | None]]) -> None:
        self._db.executemany("REPLACE INTO records VALUES (?, ?, ?)", rows)

    def states(self) -> dict[str, State]:
        return {row[0]: State._make(row[:-1]) for row in self._db.execute("SELECT * FROM jobs")}

    def outputs(self) -> list[tuple[str, str, str]]:
        """The path, digest and signature of each output."""
        return self._db.execute("SELECT key, digest, signature FROM jobs WHERE digest != ''").fetchall()

    def save_states(self, states: Iterable[State]) -> None:
        self._db.executemany(
            "REPLACE INTO jobs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", map(with_checksum, sorted(states))
        )

    def save_signatures(self, signatures: dict[str, str]) -> None:
        states = self.states()
        self.save_states(states[key]._replace(signature=signature) for key, signature in signatures.items())

    def forget_jobs(self, keys: Collection[str]) -> None:
        self._delete(("jobs", "reads", "volatile", "products"), "key", keys)

    def added_reads(self, stage: int) -> Iterator[tuple[str, bytes | None]]:
        return self._db.execute("SELECT key, added FROM reads WHERE stage = ?", [stage])

    def volatile_reads(
        self, stage: int, mentions: Collection[str] | None
    ) -> Iterator[tuple[str, bytes | None]]:
        """With `mentions`, only those of the jobs that have one of them."""
        words = [word.encode("utf-8", "surrogatepass") for word in mentions or ()]
        tests = "1" if mentions is None else " OR ".join(["0", *["instr(lines, ?)"] * len(words)])
        return self._db.execute(
            f"SELECT key, lines FROM volatile WHERE stage = ? AND ({tests})", [stage, *words]
        )

    def reads_of(self, key: str) -> Reads:
        row = self._db.execute("SELECT * FROM reads WHERE key = ?", [key]).fetchone()
        if row is None:
            raise CacheDamaged
        return Reads(*row)

    def has_read(self, word: str) -> bool:
        query = (
            "SELECT 1 FROM bases WHERE instr(reads, ?1) UNION ALL SELECT 1 FROM reads WHERE instr(added, ?1)"
        )
        return self._db.execute(f"{query} LIMIT 1", [word.encode()]).fetchone() is not None

    def reads_with(self, word: str) -> set[str]:
        query = (
            "SELECT reads FROM bases WHERE instr(reads, ?1) "
            "UNION SELECT added FROM reads WHERE instr(added, ?1)"
        )
        rows = self._db.execute(query, [word.encode()])
        return {line for (sealed,) in rows for line in lines_of(sealed) if line.startswith(word)}

    def save_reads(self, reads: list[Reads]) -> None:
        self._db.executemany("REPLACE INTO reads VALUES (?, ?, ?, ?, ?)", [each[:5] for each in reads])
        volatile = [(each.key, each.stage, each.volatile) for each in reads]
        self._db.executemany("REPLACE INTO volatile VALUES (?, ?, ?)", volatile)

    def bases(self) -> dict[str, bytes]:
        return dict(self._db.execute("SELECT * FROM bases"))

    def save_bases(self, bases: dict[str, bytes]) -> None:
        self._db.executemany("INSERT OR IGNORE INTO bases VALUES (?, ?)", bases.items())

    def links_of(self, key: str) -> str:
        row = self._db.execute("SELECT links FROM products WHERE key = ?", [key]).fetchone()
        return unseal(row[0]) if row else ""

    def text_of(self, key: str) -> str:
        return _product_part(self._db, "text", key)

    def save_product(self, key: str, product: Product) -> None:
        parts = [seal(product.links), seal(product.details), seal(product.text)]
        self._db.execute("REPLACE INTO products VALUES (?, ?, ?, ?)", [key, *parts])

    def drop_unused(self) -> None:
        self._db.execute("DELETE FROM bases WHERE id NOT IN (SELECT base FROM jobs)")
        orphans = self._db.execute("SELECT key FROM products EXCEPT SELECT key FROM jobs")
        self._delete(["products"], "key", [key for (key,) in orphans])

    def _delete(self, tables: Iterable[str], column: str, values: Collection[str]) -> None:
        for table in tables:
            self._db.executemany(f"DELETE FROM {table} WHERE {column} = ?", [(value,) for value in values])


class StoredProducts:
    """Reads bodies in whichever process asks. It connects on first use, once all of them are stored."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._connections: dict[int, sqlite3.Connection] = {}  # by the number of forks

    def text(self, key: str) -> str:
        return _product_part(self._connection(), "text", key)

    def details(self, key: str) -> str:
        return _product_part(self._connection(), "details", key)

    def links(self) -> list[tuple[str, str]]:
        rows = _fetch(self._connection(), "SELECT key, links FROM products WHERE links IS NOT NULL")
        return [(key, unseal(links)) for key, links in rows]

    def close(self) -> None:
        if connection := self._connections.pop(len(_FORKS), None):
            connection.close()

    def _connection(self) -> sqlite3.Connection:
        process = len(_FORKS)
        if process not in self._connections:
            try:
                self._connections[process] = open_for_reading(self._file)
            except sqlite3.Error:
                raise CacheDamaged from None
        return self._connections[process]


def _product_part(db: sqlite3.Connection, column: str, key: str) -> str:
    rows = _fetch(db, f"SELECT {column} FROM products WHERE key = ?", key)
    if not rows:
        raise CacheDamaged
    return unseal(rows[0][0])


def _fetch(db: sqlite3.Connection, query: str, *values: str) -> list[Any]:
    try:
        return db.execute(query, values).fetchall()
    except sqlite3.Error:
        raise CacheDamaged from None
