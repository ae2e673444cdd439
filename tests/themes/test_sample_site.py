import json
import re
import shutil

import feedparser
import pytest

from tests.themes.sites import PROJECT, build_silently

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    pytest.importorskip("sass_embedded", reason="Dart Sass has no wheel for this machine")
    site = tmp_path_factory.mktemp("sample") / "site"
    shutil.copytree(PROJECT / "sample_site", site, ignore=shutil.ignore_patterns("public", ".sitegen"))
    return build_silently(site)


def html(sample, path):
    return (sample / path / "index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("study", "word"), [("epicycloids", "cusps"), ("hypocycloids", "cusps"), ("roses", "petals")]
)
def test_a_layout_in_each_language_calls_the_one_macro(sample, study, word):
    page = html(sample, f"studies/{study}")
    captions = re.findall(r"<figcaption>([^<]*)", page)
    assert captions == [f"{count} {word}" for count in (3, 4, 5, 6, 7, 8, 10, 12)]
    assert page.count("<h1") == 1


def test_each_record_has_a_page_that_the_plugin_draws(sample):
    assert len(json.loads((sample / "curves/curves.json").read_text("utf-8"))) == 8
    # An astroid is six times as long as the radius of its ring.
    assert "<dd>24.00" in html(sample, "curves/astroid")


def test_a_post_with_vtl_computes_its_table(sample):
    assert "409.6 mm" in html(sample, "posts/dragon")


def test_the_three_feeds_hold_the_same_posts(sample):
    titles = [item["title"] for item in json.loads((sample / "feed.json").read_text("utf-8"))["items"]]
    assert titles[0] == "How a sunflower packs its seeds"
    for name in ("atom.xml", "rss.xml"):
        assert [entry.title for entry in feedparser.parse(str(sample / name)).entries] == titles


def test_a_section_a_term_and_a_language_have_feeds_of_their_own(sample):
    for folder, count in {"posts": 6, "tags/spirals": 2, "de": 1}.items():
        assert len(feedparser.parse(str(sample / folder / "atom.xml")).entries) == count


def test_the_colophon_names_files_that_exist():
    site = PROJECT / "sample_site"
    paths = re.findall(r"`(\S*[/.]\S*)`", (site / "content/colophon.md").read_text("utf-8"))
    assert paths
    assert [path for path in paths if not (site / path).exists()] == []


def test_the_notes_have_math_a_listing_from_a_file_a_gallery_and_related_pages(sample):
    assert "<msqrt>" in html(sample, "posts/sunflower")
    assert "<figcaption>hilbert.py" in html(sample, "posts/hilbert")
    assert html(sample, "posts/times-table").count("<figcaption>Times") == 6
    assert "Related pages" in html(sample, "posts/dragon")


def test_the_diagram_is_drawn_only_in_the_environment_that_needs_the_extra(sample, tmp_path):
    pytest.importorskip("merman")
    assert "flowchart TD" in html(sample, "colophon")
    drawn = build_silently(sample.parent, env="diagrams", output=tmp_path / "drawn")
    assert "From a record to a drawing</title>" in html(drawn, "colophon")


def test_a_page_names_its_source_only_in_development(sample, tmp_path):
    line = "<code>content/start.md</code>"
    assert line not in html(sample, "start")
    assert line in html(build_silently(sample.parent, env="development", output=tmp_path / "draft"), "start")
