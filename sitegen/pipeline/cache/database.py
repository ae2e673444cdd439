"""The cache's SQLite file: its tables, their checksums, and telling a damaged file from a failing disk."""

import marshal
import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from typing import Any, Self
from urllib.parse import quote

from xxhash import xxh3_64_intdigest

Row = tuple[Any, ...]

FORMAT = 3
_APPLICATION = int.from_bytes(b"sgen")
# Each table's first column is its key, and each gets one more for a checksum of the row.
_TABLES = {
    "meta": "name, value",
    "sources": "path, signature, digest",
    "records": "path, record, diagnostics",
    "jobs": "key, kind, subject, detail, digest, base, inputs, reports",
    "dependencies": "key, reason, added, removed",
    "structural": "key, dependencies",
    "bases": "id, dependencies",
    "product_meta": "key, meta, links",
    "product_data": "key, data",
    "outputs": "path, digest, signature",
}
_KEYS = {table: columns.partition(",")[0] for table, columns in _TABLES.items()}
_BY_KEY = {table: f"SELECT * FROM {table} WHERE {key} = ?" for table, key in _KEYS.items()}
_SCHEMA = "\n".join(
    [
        "PRAGMA page_size = 16384; BEGIN;",
        *(
            f"CREATE TABLE {name} ({columns}, checksum, PRIMARY KEY ({_KEYS[name]}));"
            for name, columns in _TABLES.items()
        ),
        f"PRAGMA application_id = {_APPLICATION}; PRAGMA user_version = {FORMAT}; COMMIT;",
    ]
)
_DEFINITIONS = "SELECT type, name, tbl_name, sql FROM sqlite_master"
_AS_LEFT = "-status"
_DISK_FAULTS = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class CacheDamaged(BaseException):
    """The cache is of no use. Not an Exception, so that no template or plugin can catch it on the way out."""


class Database:
    """Tables of rows by key.

    SQLite checks its own structure, but not what it stores, so rows have checksums.
    """

    def __init__(self, connection: sqlite3.Connection, file: str = "") -> None:
        self._connection, self._file = connection, file

    @classmethod
    def open(cls, file: str) -> Self:
        """Opens or makes the file. One that is not as `close` left it is checked from end to end."""
        if is_new := not os.path.exists(file):
            delete_database(file)
        with _faults_of(file):
            database = cls(sqlite3.connect(file), file)
            try:
                # The journal makes a killed build safe. What a power cut tears is found by checksum.
                database._connection.execute("PRAGMA synchronous = OFF")
                if is_new:
                    database._connection.executescript(_SCHEMA)
                elif _recorded_status(file) != _status(file):
                    database._check()
            except BaseException:
                database._connection.close()
                raise
        return database

    @classmethod
    def in_memory(cls) -> Self:
        connection = sqlite3.connect(":memory:", check_same_thread=False)
        connection.executescript(_SCHEMA)
        return cls(connection)

    @classmethod
    def for_worker(cls, file: str) -> Self:
        """Takes no locks, which do not survive a fork: read only tables that nothing is writing."""
        with _faults_of(file):
            return cls(sqlite3.connect(f"{sqlite_uri(Path(file))}?immutable=1", uri=True))

    @classmethod
    def for_reading(cls, file: str) -> Self:
        return cls(sqlite3.connect(f"{sqlite_uri(Path(file))}?mode=ro", uri=True))

    def get(self, table: str, key: str) -> Row | None:
        for stored in self._select(_BY_KEY[table], key):
            if _checksum(row := stored[:-1]) != stored[-1]:
                raise CacheDamaged
            return row
        return None

    def require(self, table: str, key: str) -> Row:
        if row := self.get(table, key):
            return row
        raise CacheDamaged

    def rows(self, table: str) -> list[Row]:
        stored = self._select(f"SELECT * FROM {table}")
        rows = [row[:-1] for row in stored]
        if list(map(_checksum, rows)) != [row[-1] for row in stored]:
            raise CacheDamaged
        return rows

    def unverified_rows(self, table: str) -> list[Row]:
        """For a table whose values are only compared with the disk's. Each row still ends in its checksum."""
        return self._select(f"SELECT * FROM {table}")

    def put(self, table: str, rows: Iterable[Row]) -> None:
        values = ", ".join("?" * (_TABLES[table].count(",") + 2))
        with _faults_of(self._file):
            self._connection.executemany(
                f"REPLACE INTO {table} VALUES ({values})", ((*row, _checksum(row)) for row in rows)
            )

    def delete(self, table: str, keys: Iterable[str]) -> None:
        with _faults_of(self._file):
            self._connection.executemany(f"DELETE FROM {table} WHERE {_KEYS[table]} = ?", zip(keys))

    def commit(self) -> None:
        with _faults_of(self._file):
            self._connection.commit()

    def close(self) -> None:
        """Drops what was not committed, and notes how the file was left."""
        self._connection.close()
        with suppress(OSError):
            if self._file and (status := _status(self._file)) != _recorded_status(self._file):
                with open(self._file + _AS_LEFT, "wb") as stream:
                    stream.write(status)

    def _select(self, statement: str, *values: str) -> list[Row]:
        try:
            # Outside a transaction, each statement would lock the file and look whether it has changed.
            if not self._connection.in_transaction:
                self._connection.execute("BEGIN")
            return self._connection.execute(statement, values).fetchall()
        except (sqlite3.DatabaseError, UnicodeError) as error:
            if isinstance(error, sqlite3.ProgrammingError):
                raise
            raise CacheDamaged from None

    def _check(self) -> None:
        with closing(Database.in_memory()) as new:
            for statement in ("PRAGMA application_id", "PRAGMA user_version", _DEFINITIONS):
                if self._select(statement) != new._select(statement):
                    raise CacheDamaged
        if self._select("PRAGMA integrity_check(1)") != [("ok",)]:
            raise CacheDamaged
        # The others are checked as they are read.
        for table in ("sources", "outputs"):
            self.rows(table)


def _checksum(row: Row) -> int:
    # Up to version 2, equal values are marshalled to equal bytes. SQLite's integers have 63 bits and a sign.
    return xxh3_64_intdigest(marshal.dumps(row, 2)) >> 1


@contextmanager
def _faults_of(file: str) -> Iterator[None]:
    """Turns SQLite's errors about the disk into OSError, and those about the file into CacheDamaged."""
    try:
        yield
    except UnicodeDecodeError:  # from a message that quotes a damaged schema
        raise CacheDamaged from None
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in _DISK_FAULTS:
            raise DiskFault(0, str(error), file) from None
        if code in _DAMAGE or "unsupported file format" in str(error):
            raise CacheDamaged from None
        raise


class DiskFault(OSError):
    """SQLite cannot write. It also says that of a file whose header is damaged."""


def _status(file: str) -> bytes:
    status = os.stat(file)
    return f"{FORMAT} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}".encode()


def _recorded_status(file: str) -> bytes:
    with suppress(OSError), open(file + _AS_LEFT, "rb") as stream:
        return stream.read()
    return b""


def sqlite_uri(file: PurePath) -> str:
    """SQLite refuses a host in a URI, so a network share's server goes in the path: file:////server/share."""
    path = file.as_posix()
    return f"file://{'' if path.startswith('/') else '/'}{quote(os.fsencode(path), '/:')}"


def delete_database(file: str) -> None:
    for suffix in ("", "-journal", "-wal", "-shm", _AS_LEFT):
        with suppress(FileNotFoundError):
            os.remove(file + suffix)
