"""Builds each release's sites/, and compares the results with what that release gave.

A site with a theme of its own has its bytes in outputs/. The bundled themes may change their markup, so a
site that uses one has its pages and their heading ids in headings/, and what they must say in phrases/.
"""

import re
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest
import yaml

import sitegen
from tests.sites import tree

BUILD_TIME = "1720000000"
MANIFEST = ".sitegen-manifest.json"
# A redirect page may gain a script, as long as all that it had is still there.
REDIRECT_SCRIPT = re.compile(r'<script>[^<]*</script>\n(?=<meta http-equiv="refresh")')
SHOWN_ATTRIBUTES = ("class", "alt", "content", "data-index", "href", "rel", "src", "srcset")


def each_recorded(name, pattern):
    paths = sorted(Path(__file__).parent.glob(f"release_*/{pattern}"))
    return pytest.mark.parametrize(name, paths, ids=[f"{path.parts[-3]}/{path.stem}" for path in paths])


class Page(HTMLParser):
    """A page's heading ids, and its text and chief attribute values with no markup."""

    def __init__(self, html):
        super().__init__()
        self.heading_ids = []
        self.words = []
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attrs):
        values = dict(attrs)
        if re.fullmatch("h[1-6]", tag) and "id" in values:
            self.heading_ids.append(values["id"])
        self.words += [values[name] for name in SHOWN_ATTRIBUTES if values.get(name)]

    def handle_data(self, data):
        self.words += data.split()


def words_of(file):
    text = file.read_text("utf-8")
    return " ".join(Page(text).words if file.suffix == ".html" else text.split())


def has_phrase(text, phrase):
    return re.search(".*?".join(map(re.escape, phrase.split(" … "))), text)


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Builds a copy of a release's site, which must stay free of warnings, and gives the output folder."""

    def run(release, name):
        site = shutil.copytree(release / "sites" / name, tmp_path / "site")
        monkeypatch.syspath_prepend(shutil.copytree(release / "installed", tmp_path / "installed"))
        monkeypatch.setenv("SOURCE_DATE_EPOCH", BUILD_TIME)
        report = sitegen.build(site, jobs=1)
        assert not report.diagnostics, "\n".join(map(str, report.diagnostics))
        return site / "public"

    return run


@each_recorded("outputs", "outputs/*")
def test_a_site_with_its_own_theme_gives_the_same_bytes(build, outputs):
    built, recorded = tree(build(outputs.parents[1], outputs.name)), tree(outputs)
    assert sorted(built) == sorted(recorded)
    # A later release must read this manifest, but may write another format.
    for name in sorted(recorded.keys() - {MANIFEST}):
        assert REDIRECT_SCRIPT.sub("", built[name].decode()) == recorded[name].decode(), name


@each_recorded("headings", "headings/*.yaml")
def test_a_site_with_a_bundled_theme_keeps_its_urls_heading_ids_and_content(build, headings):
    release = headings.parents[1]
    public = build(release, headings.stem)
    for name, ids in yaml.safe_load(headings.read_bytes()).items():
        found = Page((public / name).read_text("utf-8")).heading_ids
        assert [each for each in found if each in ids] == ids, name
    for pattern, phrases in yaml.safe_load((release / "phrases" / headings.name).read_bytes()).items():
        text = " ".join(map(words_of, sorted(public.glob(pattern))))
        assert [phrase for phrase in phrases if not has_phrase(text, phrase)] == [], pattern
