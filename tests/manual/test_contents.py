import re
from pathlib import Path

import pytest

from tests.manual.examples import File, prose_above, read_examples

CHECKOUT = Path(__file__).parents[2]
DOCS = CHECKOUT / "docs"
PAGES = sorted(file.relative_to(DOCS).as_posix() for file in DOCS.rglob("*.md"))


def test_the_navigation_lists_each_page_once():
    settings = (CHECKOUT / ".ci/manual/sitegen.yaml").read_text(encoding="utf-8")
    assert sorted(re.findall(r"\S+\.md$", settings, re.MULTILINE)) == PAGES


def test_the_front_page_links_to_every_other_page():
    linked = re.findall(r"\]\((\S+?\.md)\)", (DOCS / "README.md").read_text(encoding="utf-8"))
    assert {"README.md", *linked} == set(PAGES)


def test_the_readme_links_only_to_files_that_exist():
    linked = re.findall(r"\]\((docs/[^)#]+)", (CHECKOUT / "README.md").read_text(encoding="utf-8"))
    assert linked
    assert [path for path in linked if not (CHECKOUT / path).is_file()] == []


@pytest.mark.parametrize("page", [page for page in PAGES if not page.startswith("reference/")])
def test_the_prose_names_each_file_that_a_reader_saves(page):
    """GitHub does not show the title of a fence."""
    text = (DOCS / page).read_text(encoding="utf-8")
    files = [step for each in read_examples(page, text) for step in each.steps if isinstance(step, File)]
    assert [file for file in files if f"{Path(file.path).name}`" not in prose_above(text, file.line)] == []
