from pathlib import Path

import pytest

from sitegen.authoring.scaffolds import new_page
from sitegen.diagnostics import SiteError


@pytest.fixture
def around(tmp_path):
    for folder in ("site/content/posts", "other/content"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "site/content/link").symlink_to(tmp_path / "other")
    return tmp_path


@pytest.mark.parametrize(
    ("start", "path"),
    [
        ("site", "../x"),
        ("site", "../../x"),
        ("site", "content/../../x"),
        ("site", "../other/content/x"),
        ("site", "{around}/x"),
        ("site", "link/x"),
        ("site", "content/link/content/x"),
        ("site/content/posts", "../../../x"),
        (".", "site/content/../../x"),
    ],
)
def test_a_new_page_cannot_leave_the_site(around, monkeypatch, start, path):
    monkeypatch.chdir(around / start)
    with pytest.raises(SiteError, match="outside the site's content/"):
        new_page(Path(path.format(around=around)))
    assert not list(around.rglob("*.md"))


@pytest.mark.parametrize(
    ("start", "path", "made"),
    [
        ("site", "posts/x", "posts/x.md"),
        ("site", "content/x.md", "x.md"),
        ("site", "help/content/x", "help/content/x.md"),
        ("site", "{around}/site/content/x", "x.md"),
        ("site/content/posts", "../x", "x.md"),
        (".", "site/content/x", "x.md"),
    ],
)
def test_a_new_page_goes_into_the_sites_content(around, monkeypatch, start, path, made):
    monkeypatch.chdir(around / start)
    new_page(Path(path.format(around=around)))
    assert list(around.rglob("*.md")) == [around / "site/content" / made]
