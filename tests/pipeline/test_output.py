import builtins
import errno
import json
import os
import shutil

import pytest

from sitegen.pipeline.output import publishing as output
from sitegen.pipeline.output import renaming
from sitegen.sources.ignoring import MANIFEST
from tests.sites import page, tree


def test_only_what_a_build_wrote_is_removed(site):
    site.build({"content/old/a.md": "", "content/gone/b.md": ""})
    site.write({"public/CNAME": "x", "public/.git/HEAD": "x", "public/old/mine.txt": "x"})
    report = site.build({"content/old/a.md": None, "content/gone/b.md": None})
    assert report.removed == ("gone/b/index.html", "gone/index.html", "old/a/index.html", "old/index.html")
    assert {"CNAME", ".git/HEAD", "old/mine.txt"} <= tree(site.public).keys()
    assert not (site.public / "gone").exists()


def test_a_manifest_of_format_one_is_honoured(site):
    site.write(
        {f"public/{MANIFEST}": '{"format": 1, "files": ["old/index.html"]}', "public/old/index.html": ""}
    )
    assert site.build().removed == ("old/index.html",)
    assert json.loads(site.read(MANIFEST)) == {"format": 1, "files": site.outputs()}


def test_a_manifest_from_a_later_version_is_refused(site):
    assert "later version" in site.error({f"public/{MANIFEST}": '{"format": 2}'}).message


@pytest.mark.parametrize("entry", ["../sitegen.yaml", "link/sitegen.yaml", "{root}/sitegen.yaml"])
def test_a_manifest_cannot_remove_files_outside_the_output(site, entry):
    site.link("public/link", site.root)
    site.build({f"public/{MANIFEST}": json.dumps({"format": 1, "files": [entry.format(root=site.root)]})})
    assert (site.root / "sitegen.yaml").exists()


@pytest.mark.parametrize("manifest", [None, "{", "[]", '{"format": 1, "files": [1]}'])
def test_the_cache_stands_in_for_a_lost_manifest(site, manifest):
    site.build({"content/a.md": "", "content/b.md": "one"})
    report = site.build({f"public/{MANIFEST}": manifest, "content/a.md": None, "content/b.md": "two"})
    assert report.removed == ("a/index.html",)
    assert "two" in site.read("b")


@pytest.mark.parametrize("mine", ["a/index.html", "a", "a/index.html/notes.txt"])
def test_a_file_that_no_build_wrote_is_never_overwritten(site, mine):
    error = site.error({"content/a.md": "", f"public/{mine}": "mine"})
    assert error.path == str(site.public / mine)
    assert tree(site.public) == {mine: b"mine"}


def test_nothing_is_written_through_a_link_in_the_output(site, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    site.link("public/a", tmp_path / "elsewhere")
    assert "in the way" in site.error({"content/a.md": ""}).message
    assert tree(tmp_path / "elsewhere") == {}


def test_a_file_and_a_folder_can_change_places(site):
    site.build({"static/a": "file"})
    site.build({"static/a": None, "content/a.md": "page"})
    assert "page" in site.read("a")
    site.build({"content/a.md": None, "static/a": "file"})
    assert site.read("a") == "file"


def test_a_failed_build_leaves_the_last_output_and_reports_every_broken_page(site):
    site.build({"content/a.md": "one", "content/b.md": ""})
    before = tree(site.public)
    broken = {
        "content/b.md": page(date="2024-02-30"),
        "content/c.md": "---\nx: 1",
        "layouts/home.vm": "a\n #if(",
    }
    report = site.attempt({"content/a.md": "two", **broken})
    assert [(each.path, each.line) for each in report.diagnostics] == [
        ("content/b.md", 2),
        ("content/c.md", 1),
        ("layouts/home.vm", 2),
    ]
    assert (report.ok, tree(site.public)) == (False, before)


def test_a_mistake_in_a_layout_is_reported_once_with_its_pages(site):
    error = site.error(
        {"layouts/page.vm": '#parse("nope.vm")', **{f"content/{name}.md": "" for name in "abc"}}
    )
    assert error.notes[-1] == "while rendering content/a.md and 2 more pages"


@pytest.mark.parametrize(
    "output", [".", "..", "content", "content/posts", "themes", ".sitegen/x", "sitegen.yaml"]
)
def test_an_output_folder_that_holds_sources_is_refused_before_anything_is_written(site, output):
    before = tree(site.write({"content/posts/a.md": ""}).root)
    assert "cannot build into" in site.error(output=site.root / output).message
    assert tree(site.root) == before


def test_an_output_folder_among_the_sources_is_never_read(site):
    nested = site.root / "static/out"
    first = site.build(output=nested)
    assert site.build(output=nested).kept == first.written
    assert site.build().written == first.written


def test_the_output_may_be_on_another_file_system(site, monkeypatch):
    def replace(source, target):
        if ".sitegen" + os.sep in source:
            raise OSError(errno.EXDEV, "Invalid cross-device link")
        real(source, target)

    real = os.replace
    site.build({"content/posts/a.md": "text"})
    expected = tree(site.public)
    shutil.rmtree(site.public)
    monkeypatch.setattr(os, "replace", replace)
    site.build()
    assert tree(site.public) == expected


def test_a_folder_that_is_no_site_is_left_alone(tmp_path):
    import sitegen

    assert "not a site" in sitegen.build(tmp_path).diagnostics[0].message
    assert list(tmp_path.iterdir()) == []


def test_an_earlier_output_that_is_kept_in_static_is_published(site):
    site.build({"content/a.md": "old"})
    shutil.copytree(site.public, site.root / "static/v1")
    site.build({"content/a.md": "new"})
    assert ("old" in site.read("v1/a"), (site.public / "v1" / MANIFEST).exists()) == (True, False)


def test_two_output_folders_share_no_file(site, tmp_path):
    site.write({"content/a.md": "text", "static/b.txt": "b"})
    for name in ("one", "two", "one", "three"):
        site.build(output=tmp_path / name)
    inodes = [file.stat().st_ino for name in ("one", "two", "three") for file in (tmp_path / name).rglob("*")]
    assert len(inodes) == len(set(inodes))
    assert tree(tmp_path / "one") == tree(tmp_path / "two") == tree(tmp_path / "three")


@pytest.fixture
def output_ignores_case(site, monkeypatch):
    """Makes the output folder find a file under any letter case, as on macOS and Windows."""
    top, listdir = str(site.public) + os.sep, os.listdir

    def stored(path):
        if not isinstance(path, str) or not path.startswith(top):
            return path
        folder, name = os.path.split(path)
        folder = stored(folder)
        try:
            names = listdir(folder)
        except OSError:
            names = []
        return os.path.join(folder, next((each for each in names if each.lower() == name.lower()), name))

    def finding(function):
        return lambda path, *rest, **options: function(stored(path), *rest, **options)

    def replace(source, target):
        source, (folder, name) = stored(source), os.path.split(target)
        os.rename(source, os.path.join(stored(folder), name) if stored(target) == source else stored(target))

    if os.name == "posix":
        for name in ("stat", "lstat", "remove", "rmdir", "mkdir"):
            monkeypatch.setattr(os, name, finding(getattr(os, name)))
        monkeypatch.setattr(builtins, "open", finding(builtins.open))
        monkeypatch.setattr(os, "replace", replace)


@pytest.mark.parametrize("text", ["same", "changed"])
@pytest.mark.parametrize("new", ["Img/logo.txt", "img/Logo.txt", "img/logo.txt"])
def test_a_change_of_letter_case_reaches_a_disk_that_ignores_it(site, output_ignores_case, new, text):
    site.build({"static/Img/Logo.txt": "same"})
    shutil.rmtree(site.root / "static")
    site.build({f"static/{new}": text})
    assert {name: data for name, data in tree(site.public).items() if "ogo" in name} == {new: text.encode()}


def test_a_copy_to_another_disk_that_fails_leaves_no_partial_file(site, monkeypatch):
    def fill_up(source, target):
        with open(target, "w") as stream:
            stream.write("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    site.build({"content/a.md": "one"})
    before = tree(site.public)
    monkeypatch.setattr("shutil.copyfile", fill_up)
    monkeypatch.setattr(output, "_renamed", lambda source, destination: False)
    site.error({"content/a.md": "two"})
    assert tree(site.public) == before


def test_a_file_that_a_reader_holds_open_on_windows_is_replaced_once_it_lets_go(site, monkeypatch):
    real, refusals = os.replace, iter(range(3))

    def replace(source, target):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access denied")
        real(source, target)

    site.build({"content/a.md": "one"})
    monkeypatch.setattr(renaming, "READERS_BLOCK_WRITERS", True)
    monkeypatch.setattr(os, "replace", replace)
    site.build({"content/a.md": "two"})
    assert "two" in site.read("a")
