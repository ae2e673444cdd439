"""Which source gets an output, when several want it."""

import pytest

from tests.sites import page


@pytest.mark.parametrize(
    "other",
    [{"content/a.md": page(aliases="[/old/]")}, {"content/old/_index.md": "", "content/old/a.md": ""}],
)
def test_an_alias_that_meets_an_alias_or_a_list_is_left_out_with_a_warning(site, other):
    report = site.attempt({"content/b.md": page(aliases="[/old/]"), **other})
    assert [(each.severity, each.place) for each in report.diagnostics] == [("warning", "content/b.md:2:1")]
    assert "/b/" not in site.read("old")


def test_a_page_in_the_place_of_a_lists_second_page_is_warned_of(site):
    posts = {f"content/{name}.md": page(date="2024-01-01") for name in "ab"}
    report = site.settings("paginate: 1").attempt({**posts, "content/page/2.md": ""})
    assert [(each.severity, each.path) for each in report.diagnostics] == [("warning", "content/page/2.md")]


def test_two_dated_posts_of_one_name_are_told_of_permalinks(site):
    assert ":year" in site.error({f"content/{year}-01-01-report.md": "" for year in (2015, 2016)}).hint
