import os
import shutil
import sqlite3
import time
from contextlib import closing
from datetime import UTC, datetime
from importlib import import_module
from pathlib import PureWindowsPath
from random import Random
from types import SimpleNamespace

import pytest

import sitegen
from sitegen.pipeline import pipeline, staleness
from sitegen.pipeline.cache import identity
from sitegen.pipeline.cache.database import sqlite_uri
from sitegen.sources import discovery as discover
from sitegen.sources import signatures
from tests.sites import page, run_sitegen, tree

POSTS = {
    f"content/posts/{name}.md": page(f"Intro {name}.\n\nRest {name}.", title=name, date=f"2024-01-0{day}")
    for day, name in enumerate("abc", 1)
}


def database(site):
    return site.root / ".sitegen/build/cache.sqlite"


def edited(old, new):
    return {"content/posts/a.md": POSTS["content/posts/a.md"].replace(old, new)}


def test_a_build_with_no_change_runs_no_job_and_touches_no_file(site):
    first = site.build(POSTS)
    stamps = {file: file.stat().st_mtime_ns for file in site.public.rglob("*")}
    second = site.build()
    assert (second.rendered, second.written, second.kept) == ((), (), first.written)
    assert stamps == {file: file.stat().st_mtime_ns for file in site.public.rglob("*")}


def test_a_body_edit_renders_only_the_outputs_that_show_that_text(site):
    site.build({**POSTS, "layouts/section.vm": "#foreach($p in $paginator.pages)$p.summary#end"})
    own = {"/body/content/posts/a.md", "posts/a/index.html", "atom.xml"}
    assert set(site.build(edited("Rest", "More")).rendered) == own
    assert set(site.build(edited("Intro", "Start")).rendered) == {*own, "posts/index.html"}


def test_a_new_post_leaves_the_fields_of_distant_pages_unchecked(site, monkeypatch):
    site.build({**POSTS, "layouts/page.vm": "$page.title $!page.next.title $!page.prev.title"})
    asked, is_current = [], staleness.is_current
    monkeypatch.setattr(staleness, "is_current", lambda *given: asked.append(given[0]) or is_current(*given))
    report = site.build({"content/posts/d.md": page("", title="d", date="2024-01-04")})
    assert {key for key in report.rendered if key.count("/") == 2} == {
        "posts/c/index.html",
        "posts/d/index.html",
    }
    assert not [each for each in asked if each.startswith("page_field") and "posts/a.md" in each]


@pytest.mark.parametrize(
    ("shown", "edit", "expected"),
    [
        ("$!page.mood", {"content/posts/_index.md": page("", cascade="{mood: calm}")}, "calm"),
        ("$page.parent.title", {"content/posts/_index.md": page("", title="Notes")}, "Notes"),
        ("$page.terms.tags[0].name", {"content/old.md": page("", tags="[RUST]", date="2001-01-01")}, "RUST"),
        ("$page.title", {"content/posts/01-first.md": ""}, "a"),
    ],
)
def test_a_page_follows_what_another_file_changes_in_it(site, shown, edit, expected):
    site.build(
        {"content/posts/2-a.md": page("", tags="[rust]", date="2024-01-01"), "layouts/posts/page.vm": shown}
    )
    assert site.read("posts/2-a") != expected
    site.build(edit)
    assert site.read("posts/2-a") == expected


def test_a_layout_edit_renders_no_markdown(site):
    site.build(POSTS)
    report = site.build({"themes/bare/layouts/page.vm": "new $page.content"})
    assert set(report.rendered) == {f"posts/{name}/index.html" for name in "abc"}


def test_a_macro_edit_renders_only_the_pages_that_call_it(site):
    library = "#macro(one)1#end\n#macro(two)2#end"
    site.build({**POSTS, "macros/ui.vm": library, "layouts/home.vm": "#one()", "layouts/page.vm": "#two()"})
    assert set(site.build({"macros/ui.vm": library.replace("1", "9")}).rendered) == {
        "/libraries",
        "/typos",
        "index.html",
    }


def test_a_data_edit_renders_only_its_readers(site):
    site.build({**POSTS, "data/x.yaml": "1", "data/y.yaml": "2", "layouts/home.vm": "$site.data.x"})
    assert site.build({"data/y.yaml": "3"}).rendered == ()
    assert site.build({"data/x.yaml": "4"}).rendered == ("index.html",)


@pytest.mark.parametrize(
    ("layout", "added"),
    [
        ("$!site.data.late", {"data/late.yaml": "found"}),
        ('$!site.page("late.md").title', {"content/late.md": page(title="found")}),
        ("#late", {"macros/late.vm": "#macro(late)found#end"}),
        ("old", {"layouts/posts/page.vm": "found"}),
    ],
)
def test_a_look_up_that_found_nothing_is_repeated_when_the_thing_appears(site, layout, added):
    site.build({**POSTS, "layouts/page.vm": layout})
    site.build(added)
    assert site.read("posts/a") == "found"


def test_an_edit_that_keeps_the_size_and_the_time_is_seen(site):
    site.build(POSTS)
    file = site.root / "content/posts/a.md"
    status = file.stat()
    site.write(edited("Rest", "Best"))
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    site.build()
    assert "Best a" in site.read("posts/a")


@pytest.mark.parametrize("left_behind", [(), ("public",)])
def test_a_fresh_checkout_with_the_cache_renders_nothing(site, left_behind):
    site.build(POSTS)
    clone = site.root.with_name("clone")
    shutil.copytree(
        site.root, clone, copy_function=shutil.copyfile, ignore=shutil.ignore_patterns(*left_behind)
    )
    assert sitegen.build(clone).rendered == ()
    assert tree(clone / "public") == tree(site.public)


def test_a_future_post_appears_when_its_time_comes(site, monkeypatch):
    report = site.build({"content/soon.md": page(date="2999-01-01")})
    assert (report.future, (site.public / "soon").exists()) == (1, False)
    monkeypatch.setattr(time, "time", lambda: report.next_due)
    assert "soon/index.html" in site.build().written


@pytest.mark.parametrize(
    ("template", "noticed"),
    [
        ('$site.time.format("yyyy") $site.time.year', ["year"]),
        ('$site.time.format("EEE d MMM")', ["day", "year"]),
        ("$site.time", ["second", "day", "year"]),
        ("$site.time.plusDays(1).time", ["second", "day", "year"]),
        ("#if($page.date < $site.time)past#end", ["second", "day", "year"]),
    ],
)
def test_a_page_follows_only_as_much_of_the_clock_as_it_shows(site, monkeypatch, template, noticed):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    site.show(template, {"content/a.md": page(date="1970-01-01")})
    for step, seconds in {"second": 1, "day": 86_400, "year": 400 * 86_400}.items():
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(seconds))
        assert ("a/index.html" in site.build().rendered) == (step in noticed)


def test_another_language_reads_the_dates_again(site):
    site.settings("language: de").build({"content/a.md": page(date="5 März 2024")})
    assert site.settings("language: en").error().path == "content/a.md"


def test_the_time_follows_source_date_epoch(site, monkeypatch):
    for epoch, year in (("0", "1970"), ("1700000000", "2023")):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
        assert site.show('$site.time.format("yyyy")') == year


def test_outputs_that_were_deleted_or_changed_by_hand_are_restored(site):
    site.build(POSTS)
    before = tree(site.public)
    (site.public / "posts/a/index.html").unlink()
    changed = site.public / "posts/b/index.html"
    changed.write_bytes(changed.read_bytes().swapcase())
    assert site.build().written == ("posts/a/index.html", "posts/b/index.html")
    assert tree(site.public) == before


def test_a_clean_build_renders_everything_and_rewrites_nothing(site):
    first = site.build(POSTS)
    again = site.build(clean=True)
    assert (set(again.rendered), again.written) == (set(first.rendered), ())


def test_a_cached_page_still_gives_its_warnings(site):
    first = site.attempt({**POSTS, "layouts/home.vm": "$nope"})
    assert [each.place for each in first.diagnostics] == ["layouts/home.vm:1:1"]
    assert site.attempt().diagnostics == site.attempt(edited("Rest", "More")).diagnostics == first.diagnostics
    assert not site.attempt(strict=True).ok


@pytest.mark.slow
def test_a_menu_of_all_pages_does_not_make_the_record_quadratic(site):
    def recorded(count):
        site.build({f"content/{number % 7}/p{number}.md": "x" for number in range(count)}, clean=True)
        for number in range(10):
            site.build({f"content/{number % 7}/p{number}.md": "y"})
        with closing(sqlite3.connect(database(site))) as db:
            sizes = "SELECT total(length(added || removed)) FROM dependencies"
            return sum(
                row[0] for row in db.execute(f"{sizes} UNION ALL SELECT length(dependencies) FROM bases")
            )

    menu = "#foreach($p in $site.pages)#if($p != $page)$p.title $p.url#end#end $page.content"
    site.write({"layouts/page.vm": menu})
    assert recorded(50) * 5 > recorded(200)


def foreign_database(file):
    file.unlink()
    with closing(sqlite3.connect(file)) as db:
        db.execute("CREATE TABLE jobs (other)")


def older_format(file):
    with closing(sqlite3.connect(file)) as db:
        db.execute("PRAGMA user_version = 0")


@pytest.mark.parametrize(
    "damage",
    [
        lambda file: file.write_bytes(b"not a database"),
        lambda file: file.write_bytes(b""),
        lambda file: file.write_bytes(file.read_bytes()[:40000]),
        lambda file: file.write_bytes(file.read_bytes().replace(b"Rest b", b"Lost b")),
        lambda file: shutil.rmtree(file.parent.parent),
        foreign_database,
        older_format,
    ],
)
def test_a_useless_cache_is_dropped_and_old_outputs_are_still_removed(site, damage):
    site.build(POSTS)
    damage(database(site))
    report = site.build({"content/posts/a.md": None, "layouts/page.vm": "$page.content"})
    assert report.removed == ("posts/a/index.html",)
    assert "Rest b" in site.read("posts/b")


@pytest.mark.slow
def test_random_damage_to_the_cache_never_changes_the_output(site):
    site.build(POSTS)
    expected, random = tree(site.public), Random(1)
    for attempt in range(40):
        data = bytearray(database(site).read_bytes())
        for place in random.sample([place for place, byte in enumerate(data) if byte], 3):
            data[place] ^= 1 << random.randrange(8)
        database(site).write_bytes(data)
        site.build({"themes/bare/layouts/page.vm": f"$page.title|$page.content#*{attempt}*#"})
        assert tree(site.public) == expected


def test_another_version_of_a_library_drops_the_cache(site, monkeypatch):
    first = site.build(POSTS)
    monkeypatch.setattr(identity, "_distributions", lambda: ["pygments-0.1.dist-info"])
    assert set(site.build().rendered) == set(first.rendered)


def test_a_file_that_changes_during_the_build_is_read_again(site):
    file = str(site.root / "content/a.md")
    plugin = f"def setup(plugin):\n    plugin.add_pages(lambda: open({file!r}, 'w').write('after') and [])\n"
    site.settings("plugins: [meddle]").build({"content/a.md": "before", "plugins/meddle.py": plugin})
    assert "after" in site.read("a")


def test_a_build_with_nothing_to_do_imports_no_renderer(site):
    site.write(POSTS)
    assert run_sitegen("build", site.root).returncode == 0
    result = run_sitegen("build", site.root, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in result.stderr.splitlines()}
    heavy = {
        "engine",
        "tornado",
        "watchdog",
        "pygments",
        "markdown",
        "pyromark",
        "PIL",
        "babel",
        "multiprocessing",
    }
    assert "sitegen" in imported
    assert imported & heavy == set()


def test_a_file_written_twice_in_one_tick_of_the_clock_is_read_again(site, monkeypatch):
    real, tick = signatures.signature, time.time_ns()

    def in_one_tick(file, status, now):
        """Every file has the timestamps of the present tick, as on a disk with a coarse clock."""
        return real(
            file, SimpleNamespace(st_size=status.st_size, st_ino=1, st_mtime_ns=tick, st_ctime_ns=tick), tick
        )

    monkeypatch.setattr(discover, "signature", in_one_tick)
    if os.name == "nt":
        monkeypatch.setattr(signatures.win32, "file_times", lambda file: (tick, tick))
    site.build(POSTS)
    site.build(edited("Rest", "Best"))
    assert "Best a" in site.read("posts/a")


def test_a_bug_in_a_rebuild_is_not_hidden_by_a_clean_build(site, monkeypatch):
    def faulty(*arguments):
        raise KeyError("a bug")

    site.build(POSTS)
    monkeypatch.setattr(staleness.Staleness, "_changed_dependencies", faulty)
    with pytest.raises(KeyError, match="a bug"):
        site.attempt(edited("Rest", "More"))


def test_a_cache_on_a_network_share_gets_a_uri_with_no_host():
    share, drive = PureWindowsPath(r"\\nas\www\my site\c.db"), PureWindowsPath(r"C:\50%\c.db")
    assert (sqlite_uri(share), sqlite_uri(drive)) == (
        "file:////nas/www/my%20site/c.db",
        "file:///C:/50%25/c.db",
    )


@pytest.mark.parametrize("module", ["sitegen.model.tree.builder", "sitegen.render.views", "engine.ir"])
def test_the_cache_is_keyed_on_all_of_the_code(module, monkeypatch):
    file, real = import_module(module).__file__, identity.digest_of_file
    before = identity._own_code.__wrapped__()
    monkeypatch.setattr(identity, "digest_of_file", lambda name: "edited" if name == file else real(name))
    assert identity._own_code.__wrapped__() != before


def test_a_page_that_falls_due_during_a_build_is_published_whole_by_the_next(site, monkeypatch):
    due = datetime(2090, 1, 1, tzinfo=UTC).timestamp()
    home = "#foreach($p in $site.pages)$p.title #end"
    site.build({"content/a.md": "a", "content/f.md": page("f", date="2090-01-01"), "layouts/home.vm": home})
    times = iter([due - 1])
    monkeypatch.setattr(pipeline, "publishing_time", lambda: next(times, due + 1))
    assert "f/index.html" not in site.build({"content/a.md": "edited"}).written
    assert "f/index.html" in site.build().written
    assert site.read("index.html").split() == ["f", "a"]


def test_a_page_is_taken_back_when_the_clock_goes_back(site, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "4102444800")
    site.build({"content/f.md": page("f", date="2090-01-01")})
    monkeypatch.delenv("SOURCE_DATE_EPOCH")
    assert "f/index.html" in site.build().removed
