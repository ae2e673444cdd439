import os

import pytest

from sitegen.pipeline import Builder, Options

LITTER = [".a.md.swp", "a.md~", "4913", ".DS_Store", "#a.md#", ".#a.md", "._a.md", "a.md.tmp", "Thumbs.db"]


@pytest.fixture
def secret(tmp_path):
    (tmp_path / "outside").mkdir()
    (tmp_path / "outside/secret.vm").write_text("secret")
    return tmp_path / "outside/secret.vm"


def test_editors_files_are_neither_built_nor_watched(site):
    first = site.build({"content/a.md": ""})
    litter = [f"{folder}/{name}" for folder in ("content", "static", "macros") for name in LITTER]
    assert site.build(dict.fromkeys(litter, "#if(")).kept == first.written
    builder = Builder(site.root, Options())
    builder.build()
    watched = [
        name
        for name in [*litter, "content/a.md", "public/x", ".sitegen/x"]
        if builder.watchlist.is_source(str(site.root / name))
    ]
    assert watched == ["content/a.md"]


def test_static_keeps_the_dotted_files_that_hosts_read(site):
    names = [".nojekyll", ".well-known/security.txt", ".htaccess"]
    site.build({"content/.obsidian/x.md": "", **{f"static/{name}": "x" for name in names}})
    assert all(site.read(name) == "x" for name in names)
    assert not (site.public / ".obsidian").exists()


def test_the_owner_may_link_content_in_from_elsewhere(site, tmp_path):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes/a.md").write_text("linked")
    site.link("content/notes", tmp_path / "notes")
    builder = Builder(site.root, Options())
    assert builder.build().ok
    assert tmp_path / "notes" in builder.watchlist.folders()
    assert "linked" in site.read("notes/a")


@pytest.mark.parametrize(
    "name",
    [
        "layouts/x.vm",
        "themes/bare/layouts/x.vm",
        "themes/bare/static/x",
        "themes/bare/macros/x.vm",
        "themes/bare/theme.yaml",
    ],
)
def test_a_template_or_a_themes_file_cannot_be_a_link_to_elsewhere(site, secret, name):
    site.link(name, secret)
    error = site.error()
    assert (error.path, "leads out" in error.message, site.public.exists()) == (name, True, False)


def test_a_themes_whole_folder_cannot_be_a_link_to_elsewhere(site, secret):
    site.link("themes/bare/static", secret.parent)
    assert "leads out of the theme" in site.error().message


def test_a_theme_that_is_itself_a_link_works(site, tmp_path):
    os.rename(site.root / "themes/bare", tmp_path / "bare")
    site.link("themes/bare", tmp_path / "bare")
    assert "index.html" in site.build().written


@pytest.mark.parametrize("target", [".", "..", "../..", "loop", "nowhere"])
def test_a_link_that_loops_or_dangles_is_left_out_with_a_warning(site, target):
    site.link("content/posts/loop", target)
    report = site.attempt({"content/posts/a.md": ""})
    assert [(each.severity, each.path) for each in report.diagnostics] == [("warning", "content/posts/loop")]
    assert site.outputs("/a/index.html") == ["posts/a/index.html"]


def test_links_that_multiply_without_looping_end(site):
    for level in range(30):
        for name in "xy":
            site.link(f"static/d{level}/{name}", f"../d{level + 1}")
    assert site.attempt({"static/d30/file": ""}).ok


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps names as text, not as bytes")
def test_a_name_that_is_not_utf8_is_an_error(site):
    assert "not UTF-8" in site.error({"content/caf\udce9.md": ""}).message
