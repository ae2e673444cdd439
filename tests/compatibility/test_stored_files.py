"""Builds over the output folder and the cache that each release left, in its stored/.

After that release built the site, `changed.md` was edited, `gone.md` and `gone.txt` were deleted, and the
user put `CNAME` and `gone/notes.txt` in the output. cache/ is its .sitegen/, with the database as SQL.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import sitegen
from tests.sites import tree

USERS_FILES = ("CNAME", "gone/notes.txt")


@pytest.fixture(
    params=sorted(Path(__file__).parent.glob("release_*/stored")), ids=lambda path: path.parent.name
)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def make_database(file, sql):
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(sql)


def assert_a_build_updates_only_its_own_files(site):
    before = tree(site / "public")
    report = sitegen.build(site)
    assert not report.diagnostics, "\n".join(map(str, report.diagnostics))
    assert sorted(report.removed) == ["gone.txt", "gone/index.html"]
    assert "changed/index.html" in report.written
    assert "same/index.html" in report.kept

    after = tree(site / "public")
    assert before.keys() - after.keys() == set(report.removed)
    assert (before["changed/index.html"], after["changed/index.html"]) == (b"Before\n", b"After\n")
    for name in ("same/index.html", *USERS_FILES):
        assert after[name] == before[name]


def test_the_manifest_alone_tells_our_files_from_the_users(stored):
    assert_a_build_updates_only_its_own_files(stored / "site")


def test_a_file_that_the_manifest_lacks_is_never_overwritten(stored):
    site = stored / "site"
    before = tree(site / "public")
    (site / "static/CNAME").write_text("other.example.org\n")
    assert not sitegen.build(site).ok
    assert tree(site / "public") == before


@pytest.mark.parametrize("database", ["the release's", "another program's", "damaged"])
def test_an_old_cache_does_no_harm(stored, database):
    cache = (stored / "cache").rename(stored / "site/.sitegen")
    file = cache / "build/cache.sqlite"
    if database == "the release's":
        make_database(file, (stored / "cache.sql").read_text("utf-8"))
    elif database == "another program's":
        make_database(file, "CREATE TABLE jobs (title TEXT)")
    else:
        file.write_bytes(b"not a database" * 100)
    assert_a_build_updates_only_its_own_files(stored / "site")
