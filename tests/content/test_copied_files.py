import pytest

from sitegen.config.settings import Settings
from sitegen.content.copied_files import inspect_copied_file
from sitegen.model.data import Data
from sitegen.model.indexing.files import index_files
from sitegen.model.indexing.pages import index_pages
from sitegen.model.tree.builder import Selection
from tests.content.reading import refuse, warned


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.Rmd", "---\r\ntitle: A\r\ndraft: true\r\n---\r\n"),
        ("a.mkd", "---\npublished: false\n---"),
        ("a.adoc", "+++\ndraft = true\n+++\n"),
        ("a.org", "#+TITLE: A\n#+DRAFT: true\n"),
        ("a.rst", "A\n===\n\n:date: 2020-01-01\n:status: draft\n"),
    ],
)
@pytest.mark.parametrize("drafts", [False, True])
def test_a_draft_in_another_format_is_copied_only_with_the_drafts(name, text, drafts):
    source = f"content/{name}"
    records = {source: inspect_copied_file(text.encode(), source, refuse)}
    site = index_pages(Settings(), records, [], Data({}, refuse), Selection(drafts, False, 0), refuse)
    index_files(site, [], records, refuse)
    assert (source in site.files, source in site.skipped_files, site.entries) == (drafts, not drafts, {})


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.mdx", "---\ndraft: false\n---\ndraft: true\n{{ a }}"),
        ("a.js", "{{ a }}"),
        ("a.txt", "draft: true"),
    ],
)
def test_other_files_are_let_be(name, text):
    assert inspect_copied_file(text.encode(), name, refuse) is None


def test_liquid_below_front_matter_is_a_warning():
    _, found = warned(inspect_copied_file, b"---\n---\n<t>{{ site.title }}</t>", "feed.xml")
    assert (found.name, found.line, found.column) == ("foreign-syntax", 3, 4)
