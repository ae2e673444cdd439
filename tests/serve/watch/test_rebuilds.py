import errno
import gc
import shutil
import sys
import threading
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from watchdog.events import EventsLostEvent, FileModifiedEvent
from watchdog.observers import Observer

from sitegen.pipeline import Builder, Options
from sitegen.pipeline.pipeline import Pipeline
from sitegen.serve.watch.changes import ChangeQueue
from sitegen.serve.watch.file_events import _FILE_WAITS, FileWatcher
from sitegen.serve.watch.rebuilds import Rebuilds
from tests.serve.running import FILES, LAYOUT, eventually, serving, watching, write
from tests.sites import symlink

pytestmark = pytest.mark.slow


@pytest.fixture
def hints(monkeypatch):
    """The `changed` argument of each build."""
    seen, build = [], Builder.build

    def recording(builder, changed=None, **options):
        seen.append(changed)
        return build(builder, changed, **options)

    monkeypatch.setattr(Builder, "build", recording)
    return seen


def test_watch_writes_the_output_and_passes_on_what_changed(site, hints):
    with watching(site) as running:
        running.save("content/a.md", "other words")
        eventually(lambda: len(running.reports) == 2)
    assert "other words" in (site / "public/a/index.html").read_text()
    assert {str(site / "content/a.md")} in hints


def test_editors_files_and_the_builds_own_cause_no_rebuild(site, hints):
    junk = ["content/.a.md.swp", "content/a.md~", "content/4913", "content/.DS_Store", "content/#a.md#"]
    with watching(site) as running:
        write(site, dict.fromkeys([*junk, ".git/objects/ab/cd", "public/CNAME", ".sitegen/x"], "junk"))
        (site / "content/a.md").read_text()
        running.save("content/a.md", "other words")
        eventually(lambda: len(running.reports) == 2)
        time.sleep(0.3)
    assert len(running.reports) == 2
    assert set().union(*filter(None, hints)) == {str(site / "content/a.md")}


def test_settings_that_are_replaced_twice_are_read_twice(site):
    with serving(site) as running:
        for title in ("Two", "Three"):
            running.save("sitegen.yaml.tmp", f"title: {title}\ntheme: bare\n")
            (site / "sitegen.yaml.tmp").replace(site / "sitegen.yaml")
            running.shows("/", title)


def truncate_then_write(file, text):
    file.write_text("")
    time.sleep(0.03)
    file.write_text(text)


def write_in_halves(file, text):
    with file.open("w") as stream:
        stream.write(text[:3])
        stream.flush()
        time.sleep(0.03)
        stream.write(text[3:])


def rename_away_then_create(file, text):
    file.rename(f"{file}~")
    time.sleep(0.03)
    file.write_text(text)


@pytest.mark.skipif(sys.platform != "linux", reason="only inotify says that a file is still open")
@pytest.mark.parametrize("save", [truncate_then_write, write_in_halves, rename_away_then_create])
def test_a_save_in_two_steps_is_one_rebuild(site, save, monkeypatch):
    monkeypatch.setattr("sitegen.serve.watch.changes.UNSETTLED", 2)
    monkeypatch.setitem(_FILE_WAITS, FileModifiedEvent, 2)
    with serving(site) as running:
        save(site / "layouts/page.vm", "#if(true)new layout#end")
        running.shows("/a/", "new layout")
        eventually(lambda: len(running.reports) > 1)
    assert [report.ok for report in running.reports] == [True, True]


def test_an_error_that_is_mended_before_its_build_ends_is_never_shown(site, monkeypatch):
    build = Builder.build

    def overtaken(builder, *arguments, **options):
        report = build(builder, *arguments, **options)
        if not report.ok:
            write(site, {"layouts/page.vm": "mended"})
        return report

    monkeypatch.setattr(Builder, "build", overtaken)
    monkeypatch.setattr("sitegen.serve.watch.rebuilds._ERROR_GRACE", 10)
    with watching(site) as running:
        running.save("layouts/page.vm", "#if(")
        eventually(lambda: (site / "public/a/index.html").read_text() == "mended")
    assert all(report.ok for report in running.reports)


def test_a_bug_in_the_builder_is_shown_and_survived(site, monkeypatch):
    with serving(site) as running:
        with monkeypatch.context() as patch:
            patch.setattr(Pipeline, "scan", lambda *arguments: 1 / 0)
            running.save("content/a.md", "second words")
            running.shows("/a/", "sitegen itself failed: ZeroDivisionError")
        running.save("content/b.md", "another page")
        running.shows("/a/", "second words")


def test_a_changed_macro_library_takes_effect(site):
    with serving(write(site, {"layouts/page.vm": "#greet()"})) as running:
        for word in ("hello", "goodbye"):
            running.save("macros/words.vm", f"#macro(greet){word}#end")
            running.shows("/a/", word)


def test_a_checkout_of_a_thousand_files_takes_a_few_builds(site, monkeypatch):
    scans, scan = [], Pipeline.scan
    monkeypatch.setattr(Pipeline, "scan", lambda *arguments: scans.append(scan(*arguments)))
    with serving(write(site, {"static/many/0.txt": "old"})) as running:
        write(site, {f"static/many/{number}.txt": "new" for number in range(1000)})
        eventually(lambda: sum(len(report.written) for report in running.reports[1:]) >= 1000)
        assert {running.get(f"/many/{number}.txt").text for number in range(0, 1000, 111)} == {"new"}
    assert 0 < len(scans) < 50


@pytest.mark.parametrize("folder", ["content", ".sitegen", "."])
@pytest.mark.parametrize("noticed", [True, False])
def test_a_folder_may_be_deleted_and_made_again(site, folder, noticed):
    with serving(site) as running:
        shutil.rmtree(site / folder, ignore_errors=True)
        if noticed:
            eventually(lambda: len(running.reports) > 1 or running.warnings)
        write(site, FILES | {"content/a.md": "second words"})
        running.shows("/a/", "second words")
        running.save("content/a.md", "third words")
        running.shows("/a/", "third words")
        running.shows("/site.css", "color")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not move a folder that is in use")
def test_a_site_that_is_moved_away_is_waited_for_and_not_made_again(site):
    with serving(site) as running:
        site.rename(site.with_name("old"))
        eventually(lambda: running.warnings)
        assert not site.exists()
        write(site.with_name("new"), FILES | {"content/a.md": "second words"}).rename(site)
        running.shows("/a/", "second words")


def test_a_renamed_folder_is_still_watched(site):
    with serving(write(site, {"content/old/deep/b.md": "first"})) as running:
        (site / "content/old").rename(site / "content/new")
        running.shows("/new/deep/b/", "first")
        running.save("content/new/deep/b.md", "second")
        running.shows("/new/deep/b/", "second")
        eventually(lambda: running.get("/old/deep/b/").status == 404)


def test_a_theme_that_is_linked_in_from_elsewhere_is_watched(site):
    theme = (site / "themes/bare").rename(site.parent / "bare")
    symlink(theme, site / "themes/bare")
    with serving(site) as running:
        for text in ("linked home", "linked again"):
            write(theme, {"layouts/home.vm": text})
            running.shows("/", text)


def test_broken_settings_leave_the_last_site_up_and_lose_no_edit(site):
    with serving(site) as running:
        running.save("sitegen.yaml", "title: [\n")
        running.shows("/a/", "sitegen.yaml:")
        assert "first words" in running.get("/a/").text
        count = len(running.reports)
        running.save("content/a.md", "second words")
        eventually(lambda: len(running.reports) > count)
        running.save("sitegen.yaml", FILES["sitegen.yaml"])
        running.shows("/a/", "second words")
        eventually(lambda: "sitegen.yaml:" not in running.get("/a/").text)


def test_a_published_build_is_not_served_in_place_of_a_failed_preview(site):
    with serving(write(site, {"public/index.html": "published", "sitegen.yaml": "title: ["})) as running:
        response = running.get("/")
    assert response.status == 503
    assert "published" not in response.text


def test_a_save_during_the_first_build_is_not_missed(site):
    builder = Builder(site, Options())
    first = builder.build()
    write(site, {"content/a.md": "other words"})
    with closing(Rebuilds(builder, pytest.fail).reports(first)) as reports:
        assert next(reports) is first
        assert "a/index.html" in next(reports).written


def test_a_post_appears_when_it_falls_due(site):
    due = datetime.now(UTC) + timedelta(seconds=1)
    with watching(write(site, {"content/b.md": f"---\ndate: {due.isoformat()}\n---\nsoon"})):
        eventually((site / "public/b/index.html").exists)
        assert datetime.now(UTC) > due - timedelta(seconds=1)


def test_a_build_and_a_second_server_work_beside_the_first(site):
    with serving(site) as first:
        with serving(site) as second:
            first.save("layouts/page.vm", "$page.permalink " + LAYOUT)
            assert Builder(site, Options()).build().ok
            first.shows("/a/", first.url("/a/"))
            second.shows("/a/", second.url("/a/"))
        assert "livereload" not in (site / "public/a/index.html").read_text()
        first.save("content/a.md", "second words")
        first.shows("/a/", "second words")
        assert first.get("/site.css").status == 200


@pytest.mark.skipif(sys.platform != "linux", reason="the limit is inotify's")
def test_polling_takes_over_when_the_watches_run_out(site, monkeypatch):
    class Exhausted(Observer):
        def schedule(self, *arguments, **options):
            raise OSError(errno.ENOSPC, "inotify watch limit reached")

    with serving(site) as running:
        monkeypatch.setattr("sitegen.serve.watch.file_events.Observer", Exhausted)
        for text in ("second words", "third words!"):
            running.save("content/new/b.md", text)
            running.shows("/new/b/", text)
    [warning] = running.warnings
    assert "fs.inotify.max_user_watches" in warning
    assert "polling" in warning


def test_lost_events_lead_to_a_full_scan(site):
    changes = ChangeQueue()
    watcher = FileWatcher(changes, lambda path: False, pytest.fail)
    watcher.follow([site])
    watcher.dispatch(EventsLostEvent(str(site)))
    watcher.close()
    assert not changes.take(0).complete


def test_rebuilds_leave_nothing_behind(site):
    def rebuild(times):
        for _ in range(times):
            stamp = time.monotonic_ns()
            write(site, {"content/a.md": f"words {stamp}", "layouts/page.vm": f"{stamp} {LAYOUT}"})
            next(reports)
        gc.collect()
        return len(gc.get_objects()), threading.active_count()

    builder = Builder(site, Options())
    reports = Rebuilds(builder, pytest.fail).reports(builder.build())
    next(reports)
    (objects, threads), (objects_later, threads_later) = rebuild(10), rebuild(30)
    reports.close()
    assert objects_later - objects < 200
    assert threads_later <= threads
