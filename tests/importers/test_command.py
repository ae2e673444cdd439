"""`sitegen import`, with an importer that only copies files."""

import shutil

import pytest
from click.testing import CliRunner

import sitegen
from sitegen.cli import main
from sitegen.config.other_generators import IMPORTABLE
from sitegen.importers.registry import IMPORTERS, Importer
from tests.sites import BARE_THEME, page, tree

TEXT = "The oak grows slowly and lives for many hundreds of years in the wet west."


def copy_site(source, site):
    site.settings.update(source.read_settings("mkdocs.yml"))
    for path in source.files("docs"):
        site.copy(path, path.replace("docs/", "content/", 1))
        site.report.converted("pages")
    for path in source.files("layouts"):
        site.copy(path, path)
    site.report.needs_review("mkdocs.yml", source.line_of_key("mkdocs.yml", "title"), "check the <title>")


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setattr(Importer, "load", lambda self: copy_site)
    monkeypatch.chdir(tmp_path)

    def run(files, *arguments):
        for name, text in {"old/mkdocs.yml": "title: Trees", **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            if text is not None:
                (tmp_path / name).write_text(text, encoding="utf-8")
        return CliRunner().invoke(main, ["import", *(arguments or ("old", "new"))], catch_exceptions=False)

    return run


def compared(run, tmp_path, files):
    layouts = {f"old/layouts/{name}.vm": text for name, text in BARE_THEME.items()}
    result = run(layouts | files, "old", "new", "--compare", "built")
    assert result.exit_code == 0
    return " ".join(result.output.split()), (tmp_path / "new/IMPORT-REPORT.md").read_text(encoding="utf-8")


def old_page(title, body):
    return (
        f"<title>{title} | Trees</title><nav><h2 id=menu>Menu</h2></nav><main><h1>{title}</h1>{body}</main>"
    )


def test_an_import_builds_and_has_a_report(run, tmp_path):
    result = run({"old/docs/a.md": "[b](b.md)", "old/tools/x.sh": ""})
    assert (result.exit_code, "mkdocs.yml:1: check the <title>" in result.output) == (0, True)
    assert set(tree(tmp_path / "old")) == {"mkdocs.yml", "docs/a.md", "tools/x.sh"}
    assert set(tree(tmp_path / "new")) == {".gitignore", "IMPORT-REPORT.md", "content/a.md", "sitegen.yaml"}
    report = (tmp_path / "new/IMPORT-REPORT.md").read_text()
    parts = ("| pages | 1 |", "`mkdocs.yml:1`: check the \\<title>", "`content/a.md:1`: warning", "`tools/`")
    assert all(part in report for part in parts)
    assert sitegen.build(tmp_path / "new").ok


def test_a_site_that_does_not_build_is_written_and_fails(run, tmp_path):
    result = run({"old/docs/a.md": page(weight="heavy")})
    assert (result.exit_code, "content/a.md:2:9: error" in result.output) == (1, True)
    assert (tmp_path / "new/content/a.md").exists()


def test_an_extension_that_the_site_names_is_not_loaded(run, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path / "old")
    files = {"old/mkdocs.yml": "markdown: {extensions: [own_extension]}", "old/docs/a.md": "A"}
    assert run({**files, "old/own_extension.py": "raise ValueError"}).exit_code == 0


@pytest.mark.parametrize(
    ("files", "destination", "cause"),
    [
        ({"new/keep": ""}, "new", "not an empty folder"),
        ({"new": ""}, "new", "not an empty folder"),
        ({}, "old/new", "inside the original site"),
        ({"old/mkdocs.yml": "title: [a"}, "new", "mkdocs.yml:1:"),
        ({"old/mkdocs.yml": None}, "new", "no settings file of Hugo, JBake, Jekyll, MkDocs or Zola"),
        ({"old/mkdocs.yml": None, "old/site/hugo.toml": ""}, "new", "did you mean old"),
        ({"old/mkdocs.yml": None, "old/book.toml": ""}, "new", "book.toml is for mdBook"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(run, tmp_path, files, destination, cause):
    result = run(files, "old", destination)
    assert (result.exit_code, cause in result.output) == (1, True)
    assert set(tree(tmp_path)) <= {"old/mkdocs.yml", *files}


def test_a_build_in_another_generators_folder_suggests_the_command(tmp_path):
    (tmp_path / "mkdocs.yml").write_text("site_name: x")
    assert "sitegen import" in sitegen.build(tmp_path).diagnostics[0].hint
    (tmp_path / "content").mkdir()
    report = sitegen.build(tmp_path)
    assert report.ok
    assert "sitegen import" in report.diagnostics[0].hint


def test_the_command_is_suggested_for_just_the_generators_that_it_reads():
    assert sorted(importer.name for importer in IMPORTERS) == list(IMPORTABLE)


def test_a_page_that_moved_gets_an_alias_and_an_old_redirect_is_kept(run, tmp_path):
    files = {
        "old/docs/oak.md": page(TEXT, title="Oak"),
        "old/docs/elm.md": page("Another tree.", title="Elm"),
        "built/2020/quercus.html": old_page("Oak", f"<p>{TEXT}"),
        "built/older/index.html": '<meta http-equiv=refresh content="0; url=/2020/quercus.html">',
        "built/gone/index.html": old_page("Gone", "<p>Nothing like it."),
    }
    output, report = compared(run, tmp_path, files)
    assert "page URLs: 2 of 3" in output
    assert "`/gone/`: the new site has nothing" in report
    assert "aliases: [/2020/quercus.html, /older/]" in (tmp_path / "new/content/oak.md").read_text()
    assert "2020/quercus.html" in sitegen.build(tmp_path / "new").written


def test_a_term_that_moved_gets_a_redirect_in_the_settings(run, tmp_path):
    files = {"old/docs/oak.md": page(tags="[Wood]"), "built/tag/wood/index.html": old_page("Wood", "")}
    compared(run, tmp_path, files)
    assert "redirects:\n  /tag/wood/: /tags/wood/" in (tmp_path / "new/sitegen.yaml").read_text()


def test_lost_anchors_titles_images_text_and_feeds_are_reported(run, tmp_path):
    body = f'<h2 id=bark>Bark</h2><h2 id="its_age">Its age</h2><p>{TEXT}<img src=a_hu12.png><img src="b.png">'
    files = {
        "old/docs/oak.md": page(
            f"## Bark\n\n## Its age\n\n{TEXT} ![](https://example.org/a.png)", title="Ash"
        ),
        "built/oak/index.html": old_page("Oak", f"{body}<p>These seven words have all been lost."),
        "built/feed.xml": "<rss version='2.0'>",
    }
    output, report = compared(run, tmp_path, files)
    figures = (
        "feed URLs: 0 of 1",
        "anchors: 1 of 2",
        "titles: 0 of 1",
        "images: 1 of 2",
        "text: 1 of 2",
    )
    assert all(figure in output for figure in figures)
    assert all(part in report for part in ("#its_age is gone", "b.png is not shown", "These seven words"))


def test_what_every_old_page_has_is_the_themes_and_no_loss(run, tmp_path):
    chrome = "<h2 id=comments>Comments</h2><p>Please write to us if you liked this page.<img src=logo.png>"
    files = {f"old/docs/{name}.md": page(TEXT, title=name) for name in "abc"}
    files |= {f"built/{name}/index.html": old_page(name, f"<p>{TEXT}{chrome}") for name in "abc"}
    assert "not kept" not in compared(run, tmp_path, files)[1]


def test_formulas_and_the_entries_of_a_list_are_not_compared_as_text(run, tmp_path):
    files = {
        "old/mkdocs.yml": "{title: Trees, markdown: {math: true}}",
        "old/docs/index.md": "Welcome",
        "old/docs/oak.md": page("$$h = a + b + c + d + e$$", title="Old oaks"),
        "built/oak/index.html": old_page("Old oaks", r"<p>\[h = a + b + c + d + e\]"),
        "built/index.html": old_page("Trees", "<li>Written in May, with many pictures: Old oaks"),
    }
    assert "not kept" not in compared(run, tmp_path, files)[1]


def test_a_page_that_a_list_no_longer_has_leads_to_the_list(run, tmp_path):
    compared(
        run, tmp_path, {"old/docs/posts/a.md": "A", "built/posts/page/2/index.html": old_page("Posts", "")}
    )
    assert "/posts/page/2/: /posts/" in (tmp_path / "new/sitegen.yaml").read_text()


def test_files_that_only_the_old_generator_made_are_copied_to_a_folder_that_can_be_deleted(run, tmp_path):
    files = {"old/docs/oak.md": "Oak", "built/oak/a_hu12.txt": "small", "built/js/bundle.js.map": "{}"}
    output, report = compared(run, tmp_path, {**files, "built/sitemap.xml": "stale", "built/CNAME": "a.org"})
    assert "file URLs: 4 of 4" in output
    assert all(part in report for part in ("themes/old-files/static/ has copies", "- `/js/bundle.js.map`"))
    assert not sitegen.build(tmp_path / "new").diagnostics
    published = tree(tmp_path / "new/public")
    assert (published["oak/a_hu12.txt"], b"/oak/" in published["sitemap.xml"]) == (b"small", True)
    shutil.rmtree(tmp_path / "new/themes/old-files/static")
    assert not sitegen.build(tmp_path / "new").diagnostics
    assert tree(tmp_path / "new/public").keys() & {"CNAME", "js/bundle.js.map"} == {"CNAME"}


@pytest.mark.parametrize("name", ["OAK", "Sitemap.xml", "robots.txt/a.txt", "a.scss", "a.txt~", "feed.xml"])
def test_an_old_file_that_a_copy_would_not_keep_is_reported_as_lost(run, tmp_path, name):
    text = "<rss >" if name == "feed.xml" else ""
    _, report = compared(run, tmp_path, {"old/docs/oak.md": "Oak", f"built/{name}": text})
    assert f"`/{name}`: the new site has nothing" in report
    assert not (tmp_path / "new/themes").exists()


@pytest.mark.parametrize(("title", "is_moved"), [("Oak", True), ("Trees", False)])
def test_the_theme_is_told_to_move_titles_only_if_a_page_repeats_its_own(run, tmp_path, title, is_moved):
    run({"old/docs/a.md": f"---\ntitle: {title}\n---\nBefore\n\n# Oak"})
    assert ("move_title: true" in (tmp_path / "new/sitegen.yaml").read_text(encoding="utf-8")) == is_moved
