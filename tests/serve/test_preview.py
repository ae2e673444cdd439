"""What a preview renders, and when."""

import gzip
from contextlib import closing

import pytest

from sitegen.model.tree.builder import TreeBuilder
from sitegen.render.job_runner import JobRunner
from sitegen.serve.preview.preview import NotKnownYet, Preview
from tests.serve.running import PREVIEW, finish, write
from tests.sites import page

PAGES = {f"content/{name}.md": f"about {name}" for name in "abc"}
SEARCH = {"sitegen.yaml": "theme: bare\nsearch: true\n"}


@pytest.fixture
def ran(monkeypatch):
    keys, run = [], JobRunner.run
    monkeypatch.setattr(JobRunner, "run", lambda runner, job: keys.append(job.key) or run(runner, job))
    return keys


@pytest.fixture
def preview(site):
    with closing(Preview(write(site, PAGES), PREVIEW)) as opened:
        opened.update()
        yield opened


def save(preview, site, files):
    write(site, files)
    preview.update([str(site / name) for name in files])


def text(preview, key):
    return preview.output(key).file.read_text(encoding="utf-8")


def indexed_text(preview):
    keys = [key for key in (*finish(preview).written, *preview.report.kept) if "/fragment/" in key]
    return b" ".join(gzip.decompress(preview.output(key).file.read_bytes()) for key in keys)


def test_the_first_request_runs_only_its_page_and_that_pages_body(preview, ran):
    assert "about b" in text(preview, "b/index.html")
    assert ran == ["b/index.html", "/body/content/b.md"]


def test_after_a_layout_edit_only_the_page_that_is_asked_for_is_rendered(preview, site, ran):
    finish(preview)
    ran.clear()
    save(preview, site, {"layouts/page.vm": "new $page.content"})
    assert (ran, text(preview, "c/index.html")[:3], ran) == (["c/index.html"], "new", ["c/index.html"])


def test_only_an_edited_or_new_page_is_placed_again(preview, site, monkeypatch):
    placed, place = [], TreeBuilder._place
    monkeypatch.setattr(TreeBuilder, "_place", lambda *given: placed.append(given[1].id) or place(*given))
    save(preview, site, {"content/b.md": page("moved", slug="bee"), "content/d.md": "about d"})
    assert placed == ["content/b.md", "content/d.md"]
    assert "moved" in text(preview, "bee/index.html")


def test_a_page_is_placed_again_when_its_cascade_or_its_neighbours_change(preview, site):
    save(preview, site, {"layouts/page.vm": "$page.title", "content/x/_index.md": "", "content/x/2-a.md": ""})
    assert text(preview, "x/2-a/index.html") == "2-a"
    save(preview, site, {"content/x/01-b.md": ""})
    assert text(preview, "x/2-a/index.html") == "a"
    save(preview, site, {"content/x/_index.md": "---\ncascade: {title: Handed down}\n---\n"})
    assert text(preview, "x/2-a/index.html") == "Handed down"


def test_an_unusable_url_is_reported_again_after_an_edit_to_another_page(preview, site):
    save(preview, site, {"content/a.md": page("a", url="../out")})
    save(preview, site, {"content/b.md": page("b", title="B")})
    assert [error.path for error in preview.errors] == ["content/a.md"]


def test_an_asset_is_served_before_any_page_has_asked_for_it(preview):
    assert "color" in text(preview, "site.preview.css")
    assert preview.output("missing.preview.css") is None


def test_a_second_server_starts_from_the_first_ones_work(site, ran):
    for _ in range(2):
        ran.clear()
        with closing(Preview(site, PREVIEW)) as preview:
            preview.update()
            finish(preview)
    assert ran == []


def test_an_error_on_another_page_is_found_later_and_seen_to_be_mended_at_once(preview, site):
    save(preview, site, {"content/c.md": page("#if(", vtl="true")})
    text(preview, "a/index.html")
    assert preview.errors == ()
    assert [each.path for each in finish(preview).diagnostics] == ["content/c.md"]
    save(preview, site, {"content/a.md": "other words"})
    assert [each.path for each in preview.errors] == ["content/c.md"]
    save(preview, site, {"content/c.md": "mended"})
    assert preview.errors == ()


@pytest.mark.parametrize(
    "broken",
    [
        {"layouts/page.vm": "#if("},
        {"content/a.md": "---\nx: [\n---"},
        {"content/a.md": page("#if(", vtl="true")},
    ],
)
def test_a_page_with_an_error_keeps_its_last_good_version(preview, site, broken):
    good = text(preview, "a/index.html")
    save(preview, site, broken)
    assert (text(preview, "a/index.html"), len(preview.errors)) == (good, 1)


def test_a_file_that_changed_after_the_scan_is_waited_for_and_is_no_error(preview, site):
    write(site, {"content/a.md": "other words"})
    with pytest.raises(NotKnownYet):
        preview.output("a/index.html")
    assert (list(preview.outdated_sources()), preview.errors) == (["content/a.md"], ())
    preview.update([str(site / "content/a.md")])
    assert "other words" in text(preview, "a/index.html")


@pytest.mark.slow
def test_the_time_of_the_bodies_that_a_page_waits_for_is_not_charged_to_it(preview, site):
    plugin = """import time
def slow(text):
    end = time.thread_time() + 0.3
    while time.thread_time() < end:
        pass
    return text
def setup(plugin):
    plugin.add_format(".log", slow)
"""
    layout = "#foreach($p in $site.pages)$p.content#end#foreach($i in [1..30000])$!x#end"
    settings = "theme: bare\nplugins: [slow]\nvelocity: {runtime.max_seconds: 1}"
    logs = {f"content/log{number}.log": "x" for number in range(4)}
    save(
        preview,
        site,
        {"sitegen.yaml": settings, "plugins/slow.py": plugin, "layouts/home.vm": layout, **logs},
    )
    assert (preview.output("index.html") is not None, preview.errors) == (True, ())


def test_the_search_index_follows_edits_and_deletions_even_after_a_cancelled_run(preview, site):
    def cancel():
        raise KeyboardInterrupt

    save(preview, site, {**SEARCH, "content/a.md": "oak", "content/b.md": "elm"})
    with pytest.raises(NotKnownYet):
        preview.output("pagefind/pagefind.js")
    assert b"oak" in indexed_text(preview)
    preview.checkpoint = cancel
    save(preview, site, {"content/a.md": "yew"})
    with pytest.raises(KeyboardInterrupt):
        finish(preview)
    assert preview.output("pagefind/pagefind.js")
    preview.checkpoint = lambda: None
    (site / "content/b.md").unlink()
    preview.update()
    assert [word in indexed_text(preview) for word in (b"oak", b"elm", b"yew")] == [False, False, True]


def test_the_search_index_follows_a_change_of_letter_case(preview, site):
    for url in ("/Oak/", "/oak/"):
        save(preview, site, {**SEARCH, "content/a.md": page("text", url=url)})
        assert f'"url":"{url}"'.encode() in indexed_text(preview)
