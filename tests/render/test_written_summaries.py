"""The setting `markdown.summaries`."""

from tests.sites import page

FILES = {"content/a.md": page("Body", summary='"*See* [b](b.md)"'), "content/b.md": ""}


def test_a_summary_is_text_unless_the_site_asks(site):
    assert site.show("$page.summary", FILES) == "*See* [b](b.md)"


def test_a_summary_is_markdown_with_resolved_links(site):
    site.settings("markdown: {summaries: true}")
    assert site.show("$page.summary", FILES) == '<p><em>See</em> <a href="/b/">b</a></p>'


def test_a_mistake_in_a_summary_is_reported_at_its_key(site):
    site.settings("markdown: {summaries: true, math: true}")
    report = site.attempt({"content/a.md": page(title="A", summary=r"'$\oops$ [b](none.md)'")})
    assert sorted((each.severity, each.line) for each in report.diagnostics) == [("error", 3), ("warning", 3)]


def test_hooks_render_a_summary_and_may_read_it(site):
    site.settings("markdown: {summaries: true}")
    hook = {"layouts/_markdown/link.vm": "$link.page.title#if($page.summary)!#end"}
    assert site.show("$page.summary", FILES | hook) == "<p><em>See</em> b!</p>"
