import os

import pytest

SNIPPETS = "markdown: {extensions: [{pymdownx.snippets: {base_path: [parts, .]}}]}"
LISTING = """
import pathlib
from markdown import Extension
from markdown.preprocessors import Preprocessor

class Listing(Preprocessor):
    def run(self, lines):
        pathlib.Path("optional.cfg").exists()
        return [file.read_text() for file in sorted(pathlib.Path("notes").iterdir())]

class Notes(Extension):
    def extendMarkdown(self, md):
        md.preprocessors.register(Listing(md), "listing", 40)
"""


def test_an_included_file_is_a_dependency_counted_from_the_site(site):
    folder = os.getcwd()
    site.settings(SNIPPETS).build(
        {"content/a.md": '--8<-- "one.txt"', "one.txt": '--8<-- "two.txt"', "two.txt": "A"}
    )
    site.build({"two.txt": "$a*b*c$"})
    assert "<p>$a*b*c$</p>" in site.read("a")
    site.build({"parts/two.txt": "Nearer"})
    assert "Nearer" in site.read("a")
    assert os.getcwd() == folder


def test_a_missing_file_is_reported_until_it_appears(site):
    (found,) = site.settings(SNIPPETS).attempt({"content/a.md": 'See b.txt.\n\n--8<-- "b.txt"'}).diagnostics
    assert (found.name, found.place) == ("missing-include", "content/a.md:3:9")
    site.build({"b.txt": "Here"})
    assert "Here" in site.read("a")


@pytest.mark.parametrize(
    ("target", "problem"),
    [("../out.txt", "no file under base_path"), ("b.txt:part", "no section 'part'"), ("c.txt", "gone.txt")],
)
def test_a_snippet_is_never_dropped_silently(site, target, problem):
    files = {"content/a.md": f'--8<-- "{target}"', "b.txt": "B", "c.txt": '--8<-- "gone.txt"'}
    (found,) = site.settings(SNIPPETS).attempt(files).diagnostics
    assert problem in found.message


def test_a_folder_that_any_extension_lists_is_a_dependency(site, monkeypatch):
    site.write({"lib/listed_notes.py": LISTING})
    monkeypatch.syspath_prepend(site.root / "lib")
    site.settings("markdown: {extensions: ['listed_notes:Notes']}")
    site.build({"content/a.md": "x", "notes/1": "One"})
    site.build({"notes/2": "Two"})
    assert "One\nTwo" in site.read("a")
