"""`paginate` as a map, on any page."""

import pytest

from tests.sites import page

LIST = "#if($paginator)#foreach($p in $paginator.pages)$p.title#end $!paginator.next_url#end"
POSTS = {
    "layouts/page.vm": LIST,
    "content/posts/a.md": page(date="2023-01-01", featured="true", stars=10, tags="[Rust]"),
    "content/posts/b.md": page(date="2024-02-01", stars=9, author="{name: Ada}"),
    "content/posts/c.md": page(date="2024-03-01", featured="true", stars=9, tags="[rust, go]"),
    "content/posts/deep/d.md": page(date="2024-04-01", featured="true"),
    "content/notes/e.md": page(date="2024-05-01", tags="[go]"),
    "content/later/f.md": page(draft="true", tags="[soon]"),
}


@pytest.mark.parametrize(
    ("listing", "titles"),
    [
        ("{from: posts}", "dcba"),
        ("{from: /posts/deep/}", "d"),
        ("{from: tags/go}", "ec"),
        ("{from: /}", "edcba"),
        ("{from: later}", ""),
        ("{from: tags/soon}", ""),
        ("{size: 0}", "edcba"),
        ("{where: {featured: true}}", "dca"),
        ("{where: {featured: false}}", "eb"),
        ("{where: {tags: rust, date.year: 2024}}", "c"),
        ("{where: {stars: [10, 11]}}", "a"),
        ("{where: {author.name: Ada}}", "b"),
        ("{where: {date: 2024-02-01}}", "b"),
        ("{where: {section: notes}}", "e"),
        ("{sort: 'date:asc'}", "abcde"),
        ("{sort: ['stars:desc', title]}", "abcde"),
        ("{sort: stars}", "cbaed"),
    ],
)
def test_a_page_lists_the_pages_that_it_chooses(site, listing, titles):
    site.build({**POSTS, "content/best.md": page(paginate=listing)})
    assert site.read("best").strip() == titles


def test_later_pages_come_and_go_with_the_list(site):
    site.build({**POSTS, "content/best.md": page(paginate="{where: {featured: true}, size: 2}")})
    assert (site.read("best"), site.read("best/page/2")) == ("dc /best/page/2/", "a ")
    site.build({"content/posts/c.md": page()})
    assert site.read("best") == "da "
    assert "best/page/2/index.html" not in site.outputs()


def test_a_list_chooses_among_its_own_pages(site):
    site.build({**POSTS, "content/posts/_index.md": page(paginate="{where: {stars: 9}}")})
    assert site.read("posts") == "Posts:[c][b]"


def test_a_number_gives_a_single_page_no_paginator(site):
    site.build({**POSTS, "content/best.md": page(paginate=2)})
    assert site.read("best") == ""


def test_a_translation_lists_its_own_language(site):
    files = {"content/best.de.md": page(paginate="{from: posts}"), "content/posts/a.de.md": page(title="A")}
    site.settings("languages: [en, de]").build({**POSTS, **files})
    assert site.read("de/best") == "A "


def test_a_page_in_the_place_of_a_later_one_is_reported(site):
    files = {"content/best.md": page(paginate="{size: 2}"), "content/x.md": page(url="/best/page/2/")}
    (warning,) = site.attempt({**POSTS, **files}).diagnostics
    assert (warning.name, warning.path) == ("list-collision", "content/x.md")


@pytest.mark.parametrize(
    ("entry", "message", "hint"),
    [
        ("from: psots", "there is no folder or term 'psots'", "posts"),
        ("form: posts", "cannot have the key 'form'", "from"),
        ("size: ten", "'paginate.size' must be a number", ""),
        ("sort: date:down", "asc or desc", ""),
        ("where: featured", "must be a map", ""),
        ("where: {featurd: true}", 'no page has the key "featurd"', "featured"),
        ("sort: strs", 'no page has the key "strs"', "stars"),
    ],
)
def test_a_mistake_is_reported_at_its_line(site, entry, message, hint):
    text = f"---\ntitle: Best\npaginate:\n  {entry}\n---\n"
    (found,) = site.attempt({**POSTS, "content/best.md": text}).diagnostics
    assert (found.path, found.line) == ("content/best.md", 4)
    assert message in found.message
    assert hint in found.hint


def test_a_mistake_in_a_cascade_is_reported_once_where_it_is_written(site):
    error = site.error({**POSTS, "content/posts/_index.md": page(cascade="{paginate: {from: nowhere}}")})
    assert (error.path, error.line) == ("content/posts/_index.md", 2)


def test_the_404_page_cannot_be_a_list(site):
    assert "cannot be paged" in site.error({"content/404.md": page(paginate="{size: 1}")}).message
