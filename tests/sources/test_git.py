"""`git: true`."""

import subprocess

import pytest

from sitegen.authoring.explain import explain_page
from sitegen.pipeline import Options
from tests.repositories import commit, git, needs_git
from tests.serve.running import serving
from tests.sites import Site, page

pytestmark = needs_git
LAYOUT = {"layouts/page.vm": '$!page.updated.format("yyyy-MM-dd")'}


@pytest.fixture
def site(tmp_path):
    """A site in a subfolder of its repository."""
    site = Site(tmp_path.resolve() / "repository" / "my site").settings("git: true")
    site.write({**LAYOUT, "content/a.md": "one", "content/b.md": "two"})
    site.repository = site.root.parent
    commit(site.repository, "2024-01-01")
    return site


@pytest.fixture
def logs(monkeypatch):
    calls, run = [], subprocess.run

    def noting(command, **options):
        calls.extend(word for word in command if word == "log")
        return run(command, **options)

    monkeypatch.setattr(subprocess, "run", noting)
    return calls


def test_a_build_follows_a_new_commit_with_no_file_changed(site):
    site.build({"content/a.md": "edited", "content/new.md": ""})
    assert [site.read(name) for name in ("a", "b", "new")] == ["2024-01-01", "2024-01-01", ""]
    commit(site.repository, "2024-02-02")
    report = site.build()
    assert [site.read(name) for name in ("a", "b", "new")] == ["2024-02-02", "2024-01-01", "2024-02-02"]
    assert "b/index.html" not in report.rendered
    assert "2024-02-02" in site.read("sitemap.xml")


def test_the_log_is_read_once_for_each_commit(site, logs):
    site.build()
    site.build()
    site.build({"content/a.md": page(title="Other")})
    assert logs == ["log"]


def test_front_matter_wins_and_no_page_is_updated_before_its_date(site):
    site.write(
        {
            "content/a.md": page(lastmod="2020-05-05"),
            "content/b.md": page(date="2024-06-06"),
            "content/docs/_index.md": page(cascade="{updated: 2021-07-07}"),
            "content/docs/c.md": "",
        }
    )
    commit(site.repository, "2024-02-02")
    site.build()
    assert [site.read(name) for name in ("a", "b", "docs/c")] == ["2020-05-05", "2024-06-06", "2021-07-07"]


@pytest.mark.parametrize("name", ["é ü", "e\u0301", "R100", "M", "-x [1] 'q' #"])
def test_any_name_has_its_date(site, name):
    site.write({f"content/{name}.md": page(slug="odd")})
    commit(site.repository, "2024-02-02")
    site.build()
    assert (site.read("odd"), site.read("a")) == ("2024-02-02", "2024-01-01")


def test_a_move_is_no_change(site):
    site.write({"content/a.md": None, "content/c.md": "one"})
    commit(site.repository, "2024-02-02")
    site.write({"content/c.md": None, "content/posts/d.md": "one", "content/a.md": "another"})
    commit(site.repository, "2024-03-03")
    site.build()
    assert (site.read("posts/d"), site.read("a")) == ("2024-01-01", "2024-03-03")


def test_a_merge_changes_only_what_it_resolves(site):
    git(site.repository, "checkout", "-b", "side")
    site.write({"content/a.md": "side", "content/b.md": "side"})
    commit(site.repository, "2024-02-02")
    git(site.repository, "checkout", "main")
    site.write({"content/a.md": "main"})
    commit(site.repository, "2024-03-03")
    git(site.repository, "merge", "side", check=False)
    site.write({"content/a.md": "both"})
    commit(site.repository, "2024-04-04")
    site.build()
    assert (site.read("a"), site.read("b")) == ("2024-04-04", "2024-02-02")


def test_a_shallow_clone_warns_and_gives_no_wrong_date(site, tmp_path):
    commit(site.repository, "2024-02-02")
    site.write({"content/a.md": "edited"})
    commit(site.repository, "2024-03-03")
    git(tmp_path, "clone", "--depth=2", site.repository.as_uri(), "clone")
    clone = Site(tmp_path / "clone" / "my site").settings("git: true")
    (warning,) = clone.attempt().diagnostics
    assert (warning.name, warning.path, warning.line) == ("missing-history", "sitegen.yaml", 2)
    assert (clone.read("a"), clone.read("b")) == ("2024-03-03", "")
    git(clone.root, "fetch", "--unshallow")
    clone.build()
    assert clone.read("b") == "2024-01-01"


def test_a_site_says_why_it_has_no_history(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    site = Site(tmp_path / "site").settings("git: true").write({**LAYOUT, "content/a.md": ""})
    assert "not in a git repository" in site.attempt().diagnostics[0].message
    git(site.root, "init")
    site.build()
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "git is not installed" in site.attempt().diagnostics[0].message


def test_explain_names_the_commit_as_the_origin(site):
    rows = explain_page(site.root, "content/a.md", Options()).sections["Front matter"]
    assert ("updated", "2024-01-01 12:00:00+00:00", "its last commit") in rows


@pytest.mark.slow
@pytest.mark.parametrize("is_at_the_top", [False, True])
def test_serve_follows_a_new_commit(site, is_at_the_top):
    repository = site.root if is_at_the_top else site.repository
    commit(repository, "2024-01-01")
    site.write({"content/a.md": "edited"})
    with serving(site.root) as running:
        running.shows("/a/", "2024-01-01")
        commit(repository, "2024-02-02")
        running.shows("/a/", "2024-02-02")
