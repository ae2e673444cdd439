import os
import shutil
import subprocess
import sys

import pytest

import sitegen
from sitegen.content.asciidoc import asciidoctor
from tests.sites import run_sitegen

needs_asciidoctor = pytest.mark.skipif(not shutil.which("asciidoctor"), reason="Asciidoctor is not on PATH")


@pytest.fixture
def docs(site):
    return site.settings("asciidoc: true").write({"layouts/page.vm": "$page.content"})


def places(report):
    return [(each.name, each.path, each.line) for each in report.diagnostics]


def test_asciidoc_is_copied_until_it_is_turned_on(site):
    assert places(site.attempt({"content/a.adoc": "= A"})) == [("copied-asciidoc", "content/a.adoc", 0)]
    assert site.read("a.adoc") == "= A"


def test_copied_asciidoc_fails_a_strict_build_only_if_the_site_asks_for_that(site):
    site.write({"content/a.adoc": "= A"})
    assert [each.severity for each in sitegen.build(site.root, strict=True).diagnostics] == ["warning"]
    site.settings("warnings: {copied-asciidoc: error}")
    assert not sitegen.build(site.root).ok


def test_without_asciidoctor_one_error_gives_the_install_command(docs):
    docs.write({"content/a.adoc": "A", "content/b.adoc": "B"})
    result = run_sitegen("build", cwd=docs.root, env={**os.environ, "PATH": os.path.dirname(sys.executable)})
    assert result.returncode == 1
    assert result.stderr.count("gem install asciidoctor") == 1


@needs_asciidoctor
class TestWithAsciidoctor:
    def test_a_wrong_attribute_is_reported_at_its_line(self, docs):
        error = docs.error({"content/a.adoc": "---\nx: 1\n---\n= A\n:weight: heavy\n"})
        assert (error.path, error.line, error.column) == ("content/a.adoc", 5, 10)

    def test_the_header_is_front_matter(self, docs):
        layout = "$page.title|$page.date.year|$page.tags.size()|$page.get('jbake-type')|$page.mood|$page.url"
        text = "---\nmood: calm\n---\n= Tea & `milk`\nAda\n2024-05-17\n:tags: a, b\n:jbake-type: post\n"
        text += ":mood: wild\n:url: https://example.org\n:page-slug: tea\n"
        docs.build({"layouts/page.vm": layout, "content/a.adoc": text, "content/b.ad": "= B\n:draft:"})
        assert docs.read("tea") == "Tea &amp; milk|2024|2|post|calm|/tea/"
        assert not (docs.public / "b").exists()

    def test_a_page_has_a_summary_and_a_table_of_contents(self, docs):
        layout = "$page.summary|#foreach($h in $page.toc)$h.id $h.title#end"
        text = "= A\n:toc:\n\nIt is *hot*.footnote:[Very.]\n\n== Why so\n\nSo."
        docs.build({"layouts/page.vm": layout, "content/a.adoc": text})
        assert docs.read("a") == "<p>It is <strong>hot</strong>.</p>|_why_so Why so"

    def test_links_lead_to_pages_and_a_broken_one_is_reported(self, docs):
        text = "= A\n\n<<b#x,B>> link:c.md[C]\n\nxref:gone.adoc[Gone]"
        report = docs.attempt({"content/a.adoc": text, "content/b.ad": "B", "content/c.md": "[A](a.adoc)"})
        assert '<a href="/b/#x">B</a> <a href="/c/">C</a>' in docs.read("a")
        assert 'href="/a/"' in docs.read("c")
        assert places(report) == [("broken-link", "content/a.adoc", 5)]

    def test_check_reports_a_link_at_its_line(self, docs):
        docs.write({"content/a.adoc": "= A\n\nSee link:/gone/[this]."})
        assert "content/a.adoc:3:10: error" in run_sitegen("check", cwd=docs.root).stderr

    def test_the_site_gives_attributes(self, docs):
        docs.settings('asciidoc: {attributes: {pot: 1.10, idprefix: "", sectnums: true, x: false}}')
        docs.build({"content/a.adoc": ":x: 1\n\n== Tea\n\n{pot} {x}"})
        assert '<h2 id="tea">1. Tea</h2>' in docs.read("a")
        assert "1.10 {x}" in docs.read("a")

    def test_an_included_file_is_tracked_also_while_it_is_missing(self, docs):
        report = docs.attempt({"content/a.adoc": "A\n\ninclude::../parts/b.adoc[]"})
        assert places(report) == [("missing-include", "content/a.adoc", 3)]
        docs.build({"parts/b.adoc": "include::c.txt[lines=2]", "parts/c.txt": "one\ntwo"})
        assert "<p>two</p>" in docs.read("a")
        docs.build({"parts/c.txt": "one\nthree"})
        assert "<p>three</p>" in docs.read("a")

    @pytest.mark.parametrize("target", ["../../outside.txt", "../link.txt"])
    def test_a_file_outside_the_site_is_not_included(self, docs, target):
        outside = docs.root.parent / "outside.txt"
        outside.write_text("outside")
        docs.link("link.txt", outside)
        error = docs.error({"content/a.adoc": f"A\n\ninclude::{target}[]"})
        assert (error.line, error.message.endswith(f"{target} is outside the site")) == (3, True)

    def test_messages_come_at_their_file_and_line(self, docs):
        text = "---\nx: 1\n---\n:attribute-missing: warn\n\n{gone}\n\ninclude::../b.adoc[]"
        report = docs.attempt({"content/a.adoc": text, "b.adoc": "== B\n\n==== Deep\n\nText."})
        assert sorted(places(report)) == [("asciidoc", "b.adoc", 3), ("asciidoc", "content/a.adoc", 6)]

    def test_a_listing_is_highlighted_around_its_callouts(self, docs):
        docs.build({"content/a.adoc": "[source,python]\n----\nif a < 1: # <1>\n  pass\n----\n<1> Small"})
        assert '<span class="k">if</span>' in docs.read("a")
        assert '<b class="conum">(1)</b>\n' in docs.read("a")
        docs.settings("asciidoc: {highlight: false}").build()
        assert "<span" not in docs.read("a")

    def test_a_page_that_shows_the_year_follows_the_time_of_the_build(self, docs, monkeypatch):
        for seconds, year in (("100000", "1970"), ("1000000000", "2001")):
            monkeypatch.setenv("SOURCE_DATE_EPOCH", seconds)
            docs.build({"content/a.adoc": "In {localyear}"})
            assert f"In {year}" in docs.read("a")

    def test_the_default_theme_styles_only_the_pages_in_asciidoc(self, site):
        site.build({"sitegen.yaml": "asciidoc: true", "content/a.adoc": "NOTE: A", "content/b.md": "B"})
        assert ["theme/asciidoc." in site.read(path) for path in ("a", "b", "")] == [True, False, False]

    @pytest.mark.slow
    def test_workers_do_not_share_the_asciidoctor_of_their_parent(self, docs):
        docs.build({"content/first.adoc": "First"})
        docs.build({f"content/p{number}.adoc": f"Page {number}." for number in range(60)}, jobs=2)
        assert all(f"Page {number}." in docs.read(f"p{number}") for number in range(60))

    def test_a_page_that_takes_too_long_is_an_error_and_the_next_is_converted(self, docs, monkeypatch):
        with monkeypatch.context() as patch:
            patch.setattr(asciidoctor, "MAX_SECONDS", 0.001)
            assert "passed the limit" in docs.error({"content/a.adoc": "* A\n" * 20_000}).message
        docs.build({"content/a.adoc": "Short"})
        assert "Short" in docs.read("a")

    def test_one_process_converts_every_page(self, docs, monkeypatch):
        started, start = [], subprocess.Popen
        asciidoctor._stop_server()
        monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(a) or start(*a, **k))
        docs.build({f"content/{name}.adoc": name for name in "abc"})
        assert len(started) == 1
