"""Opens the cache's SQLite file, and tells a damaged one from a failing disk."""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path, PurePath
from urllib.parse import quote
from zlib import crc32

from sitegen.pipeline.output import renaming

FORMAT = 1
_APPLICATION = int.from_bytes(b"sgen")
_SCHEMA = f"""
PRAGMA page_size = 16384;
BEGIN;
CREATE TABLE notes (name TEXT PRIMARY KEY, value BLOB) WITHOUT ROWID;
CREATE TABLE sources (path TEXT PRIMARY KEY, signature TEXT, digest TEXT, checksum) WITHOUT ROWID;
CREATE TABLE records (path TEXT PRIMARY KEY, record BLOB, diagnostics BLOB);
CREATE TABLE jobs (
    key TEXT PRIMARY KEY, kind TEXT, subject TEXT, detail TEXT,
    digest TEXT, signature TEXT, base TEXT, remarks BLOB, checksum
) WITHOUT ROWID;
CREATE TABLE reads (key TEXT PRIMARY KEY, stage INTEGER, reason TEXT, added BLOB, removed BLOB);
CREATE INDEX reads_by_stage ON reads (stage);
CREATE TABLE volatile (key TEXT PRIMARY KEY, stage INTEGER, lines BLOB) WITHOUT ROWID;
CREATE TABLE bases (id TEXT PRIMARY KEY, reads BLOB);
CREATE TABLE products (key TEXT PRIMARY KEY, links BLOB, details BLOB, text BLOB);
CREATE INDEX products_with_links ON products (key, links) WHERE links IS NOT NULL;
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_TABLES_WITH_CHECKSUMS = ("sources", "jobs")
_DEFINITIONS = "SELECT type, name, tbl_name, sql FROM sqlite_master"
_AS_LEFT = "-status"
_DISK_FAULTS = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)


class CacheDamaged(BaseException):
    """Not an Exception, so that no template or plugin can catch it on the way out."""


def open_database(file: str) -> sqlite3.Connection:
    if not os.path.exists(file):
        delete_database(file)
    is_new = not os.path.exists(file)
    connection = sqlite3.connect(file)
    try:
        # The journal makes a killed build safe. What a power cut tears is found by checksum and dropped.
        connection.execute("PRAGMA synchronous = OFF")
        if is_new:
            connection.executescript(_SCHEMA)
        found = [
            connection.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
        ]
        if found != [_APPLICATION, FORMAT]:
            raise CacheDamaged
        is_as_left = is_new or _recorded_status(file) == _status(file)
        if not is_as_left and not _is_sound(connection):
            raise CacheDamaged
    except BaseException as error:
        connection.close()
        if isinstance(error, UnicodeError | sqlite3.Error) and not is_disk_fault(error):
            raise CacheDamaged from None
        raise
    return connection


def _is_sound(connection: sqlite3.Connection) -> bool:
    if connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
        return False
    if connection.execute(_DEFINITIONS).fetchall() != _expected_definitions():
        return False
    rows = (row for table in _TABLES_WITH_CHECKSUMS for row in connection.execute(f"SELECT * FROM {table}"))
    return all(with_checksum(row[:-1]) == row for row in rows)


def _expected_definitions() -> list[object]:
    with closing(sqlite3.connect(":memory:")) as connection:
        return connection.executescript(_SCHEMA).execute(_DEFINITIONS).fetchall()


def with_checksum(row: tuple[object, ...]) -> tuple[object, ...]:
    return (*row, crc32(ascii((*row,)).encode()))


def close_database(connection: sqlite3.Connection, file: str) -> None:
    """Notes how the file was left. Checking all of it is slow, and is for one that was touched since."""
    connection.close()
    with suppress(OSError):
        if (status := _status(file)) != _recorded_status(file):
            with open(file + _AS_LEFT, "wb") as stream:
                stream.write(status)


def _status(file: str) -> bytes:
    status = os.stat(file)
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}".encode()


def _recorded_status(file: str) -> bytes:
    with suppress(OSError), open(file + _AS_LEFT, "rb") as stream:
        return stream.read()
    return b""


def open_for_reading(file: str) -> sqlite3.Connection:
    """Takes no locks, which do not survive a fork: use it only while nothing writes."""
    return sqlite3.connect(f"{sqlite_uri(Path(file))}?immutable=1", uri=True)


def sqlite_uri(file: PurePath) -> str:
    """SQLite refuses a host in a URI, so a network share's server goes in the path: file:////server/share."""
    path = file.as_posix()
    return f"file://{'' if path.startswith('/') else '/'}{quote(os.fsencode(path), '/:')}"


def delete_database(file: str) -> None:
    for suffix in ("", "-journal", "-wal", "-shm", _AS_LEFT):
        with suppress(FileNotFoundError):
            renaming.remove(file + suffix)


def is_disk_fault(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DISK_FAULTS


def seal(text: str) -> bytes | None:
    """Text with a checksum, since SQLite checks its own structure but not what it stores."""
    if not text:
        return None
    data = text.encode("utf-8", "surrogatepass")
    return crc32(data).to_bytes(4) + data


def unseal(sealed: object) -> str:
    if sealed is None:
        return ""
    if not isinstance(sealed, bytes) or crc32(data := sealed[4:]) != int.from_bytes(sealed[:4]):
        raise CacheDamaged
    return data.decode("utf-8", "surrogatepass")
