import pytest

from sitegen.content.asciidoc.header import plain_title, read_header


def values(text, **given):
    return {name: each.value for name, each in read_header(text, given).items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("= A\n:jbake-type: post\n\n:late: x", {"doctitle": "A", "jbake-type": "post"}),
        ("////\n:no: x\n////\n\n// c\n[#top]\n:a: 1\n\n= A\n// c\n:B:", {"a": "1", "doctitle": "A", "b": ""}),
        ("Title\n=====\n:a: 1", {"doctitle": "Title", "a": "1"}),
        (":a: 1\n\n== Section\n:b: 2", {"a": "1"}),
        (":a: one \\\n  two\n:b: {a} \\{a} {c}", {"a": "one two", "b": "one two {a} {c}"}),
        (":a: 1\n:a!:\n:b: pass:[{a}]", {"b": "{a}"}),
        ("= {name} 2\n:name: Tea", {"doctitle": "Tea 2", "name": "Tea"}),
        ("ifdef::x[]\n:a: 1\nendif::[]\nifndef::x[:b: 2]\ninclude::c.adoc[]\n:d: 3", {"b": "2", "d": "3"}),
        ("= A\nAda L <a@b.c>", {"doctitle": "A", "author": "Ada L", "email": "a@b.c"}),
        (
            "= A\nAda\nv1.0, 2024-05-17",
            {"doctitle": "A", "author": "Ada", "revnumber": "1.0", "revdate": "2024-05-17"},
        ),
        ("Only text.\n:a: 1", {}),
        ("////\nnever closed", {}),
        ("", {}),
    ],
)
def test_a_header_gives_its_attributes(text, expected):
    assert values(text) == expected


def test_a_page_overrides_only_the_attributes_that_the_site_allows():
    assert values(":a: 1\n:b: 2\n:c: 3", a="site", b="site@", c=False) == {"a": "site", "b": "2"}


def test_a_title_loses_its_formatting():
    assert plain_title("The `*tea_pot*` in _C++_ and snake_case_") == "The tea_pot in C++ and snake_case_"
    assert plain_title("What's tea &amp; milk? [[top]]") == "What’s tea & milk?"
