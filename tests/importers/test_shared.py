"""What every importer builds on."""

import pytest

from engine import Engine
from sitegen.diagnostics import SiteError
from sitegen.importers import vtl
from sitegen.importers.addresses import page_paths
from sitegen.importers.edits import apply_edits
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage
from sitegen.importers.placeholders import add_placeholder
from sitegen.importers.report import ImportReport, Note
from sitegen.importers.running import import_folder
from sitegen.importers.source import SourceFolder
from tests.sites import Site, symlink


@pytest.fixture
def source(tmp_path):
    (tmp_path / "old").mkdir()
    return SourceFolder(tmp_path / "old", ImportReport())


def write(source, *paths):
    for path in paths:
        (source.root / path).parent.mkdir(parents=True, exist_ok=True)
        (source.root / path).write_text(path)


def test_nothing_outside_the_source_is_read(source):
    write(source, "../private.txt", "a.txt")
    symlink("../private.txt", source.root / "link.txt")
    symlink(".", source.root / "loop")
    assert source.files() == ["a.txt"]
    assert {note.path for note in source.report.omitted} == {"link.txt", "loop"}
    for path in ("link.txt", "../private.txt"):
        with pytest.raises(SiteError, match="outside the site's folder"):
            source.read_text(path)


@pytest.mark.parametrize("end", [b"\n", b"\r\n"])
def test_a_page_keeps_its_line_ends(source, end):
    (source.root / "a.md").write_bytes(b"one" + end)
    site = NewSite(source)
    site.write("content/a.md", source.read_text("a.md") + "two\n", "a.md")
    assert site.read("content/a.md") == b"one" + end + b"two" + end


def test_a_folder_that_nothing_used_is_one_entry(source):
    write(source, "docs/a.md", "docs/b.md", "src/x/a.c", "src/b.c")
    source.read_text("docs/a.md")
    assert source.unaccounted() == ["docs/b.md", "src/"]


def test_a_file_that_is_replaced_or_has_no_place_is_reported(source):
    write(source, "a", "b")
    site = NewSite(source)
    for origin, path in (("a", "static/x"), ("b", "static/x"), ("b", "static/../../x")):
        site.copy(origin, path)
    assert site.paths() == ["static/x"]
    assert sorted(note.path for note in site.report.omitted) == ["a", "b"]


def test_the_settings_file_has_only_what_differs_from_the_defaults(source, tmp_path):
    site = NewSite(source)
    site.settings.update(feeds={"limit": 20, "terms": True}, slugs={"pages": "words"}, paginate=10, title="A")
    with site.staged(tmp_path / "new"):
        pass
    assert (tmp_path / "new/sitegen.yaml").read_text() == "title: A\n\nfeeds:\n  terms: true\n"


def test_a_setting_that_sitegen_would_refuse_is_left_out_and_reported(source):
    site = NewSite(source)
    site.settings.update(timezone="Mars/Olympus", pagination={"path": "x", "redirect_first": True})
    assert site.read_settings().pagination.redirect_first
    assert site.settings == {"pagination": {"redirect_first": True}}
    assert sum("Mars/Olympus" in note.message for note in site.report.to_review) == 1


def test_a_failure_leaves_no_destination(source, tmp_path):
    site = NewSite(source)
    site.write("static/a", "")
    site.write("static/a/b", "")
    with pytest.raises(SiteError, match="cannot write"), site.staged(tmp_path / "new/site"):
        pass
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("---\n# Why\nold:  'A'\ngone:\n- x\n---\nB", "---\n# Why\nnew:  'A'\nurl: /a/\n---\nB"),
        ("+++\nold='A'\n\n[gone]\nx=1\n[x]\ny=1\n+++\nB", "+++\nnew='A'\nurl = \"/a/\"\n\n[x]\ny=1\n+++\nB"),
        ('{"old": "A"}\nB', "---\nnew: A\nurl: /a/\n---\nB"),
        ("B", "---\nurl: /a/\n---\nB"),
    ],
)
def test_front_matter_changes_only_where_it_must(source, before, after):
    page = SourcePage(source, "a.md", before)
    assert page.text() == before
    page.rename("old", "new")
    page.meta.pop("gone", None)
    page.meta["url"] = "/a/"
    assert page.text() == after


@pytest.mark.parametrize("text", ["plain", 'it\'s "so"', "$a #if(b) ## c", "\\$a \\u0041 \\", "$#[[x]]#"])
def test_literals_and_text_print_as_they_are(text):
    template = f"#set($a = {vtl.literal(text)})${{a}}|{vtl.text(text)}"
    assert Engine().from_string(template).render({}) == f"{text}|{text}"


def test_a_date_pattern_quotes_what_is_not_a_code():
    assert vtl.date_pattern("%-d of %B '%y") == "d 'of' MMMM ''yy"
    with pytest.raises(vtl.UntranslatableError, match="%U"):
        vtl.date_pattern("%U")


def test_only_prose_that_would_call_a_macro_is_escaped():
    text = "#note(1) `#note(2)` #other(3)"
    assert apply_edits(text, vtl.escape_calls(text, {"note"})) == f"\\{text}"


def test_a_links_target_is_a_url_and_its_text_is_not():
    assert [vtl.is_in_url("[a](/b/ c", offset) for offset in (1, 4, 7, 8)] == [False, True, True, False]


def test_a_placeholder_shows_its_arguments_and_body(source, tmp_path):
    write(source, "shortcodes/box.html")
    site = NewSite(source)
    add_placeholder(site, "box", "shortcodes/box.html", 3, "it reads a file")
    calls = [vtl.call("box", ["One"], body="*Two*"), vtl.call("box", named={"data-x": "Three"}), "#box()"]
    site.write("content/a.md", "\n\n".join(calls))
    built = Site(tmp_path / "new")
    built.build({path: site.read(path) for path in site.paths()})
    assert all(part in built.read("a") for part in (">One<", "<em>Two</em>", ">Three<"))
    assert site.read("macros/box.original.md") == b"shortcodes/box.html"
    assert [Note(*note[:2], "") for note in site.report.to_review] == [Note("shortcodes/box.html", 3, "")]


def test_an_importer_can_ask_where_its_pages_will_be(source):
    site = NewSite(source)
    site.set("slugs.pages", "ascii")
    site.write("content/Posts/Café.md", "---\ndraft: true\n---\n")
    assert page_paths(site) == {"content/Posts/Café.md": "/posts/cafe/"}


@pytest.mark.parametrize(
    ("settings", "layout", "source", "head"),
    [
        ("zola.toml", "templates/page.html", "content/a.md", "+++\n+++\n"),
        ("_config.yml", "_layouts/page.html", "a.md", "---\n---\n"),
    ],
)
def test_a_link_to_a_part_of_an_old_layout_gets_an_anchor(tmp_path, settings, layout, source, head):
    body = "[Reply](#reply), [own](#own)\n\n## Own\n"
    for name, text in {settings: "", layout: '<p id="reply"><p id="own">', source: head + body}.items():
        (tmp_path / "old" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "old" / name).write_text(text, encoding="utf-8")
    report = import_folder(tmp_path / "old", tmp_path / "new")
    written = (tmp_path / "new/content/a.md").read_text(encoding="utf-8")
    assert written.endswith(f'{body}\n<span id="reply"></span>\n')
    assert [note.place for note in report.to_review if layout in note.message] == [f"{source}:3"]
