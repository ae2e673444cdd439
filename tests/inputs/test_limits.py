"""Past a limit comes an error that names it; its setting raises it."""

import pytest

from tests.sites import page

BOMB = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{level}: &a{level} [{f'*a{level - 1}, ' * 8}]\n" for level in range(1, 20)
)


@pytest.mark.parametrize(
    ("name", "text", "setting"),
    [
        ("content/a.md", f"---\n{BOMB}---\n", "alias_values"),
        ("data/a.yaml", BOMB, "alias_values"),
        ("themes/bare/theme.yaml", BOMB, "alias_values"),
        ("content/a.md", page(a="[" * 65 + "]" * 65), "nesting"),
        ("data/a.yaml", "[" * 100_000, "nesting"),
        ("data/a.json", "[" * 100_000, "nesting"),
        ("data/a.toml", "a = " + "[" * 100_000, "nesting"),
        ("data/a.toml", "a" + ".a" * 100_000 + " = 1", "nesting"),
    ],
    ids=lambda value: value[:24],
)
def test_a_file_past_a_default_limit_is_an_error_that_names_the_setting(site, name, text, setting):
    error = site.error({name: text})
    assert (error.path, error.hint) == (name, f"if this is meant, raise limits.{setting} in sitegen.yaml")


@pytest.mark.parametrize(
    ("setting", "name", "text"),
    [
        ("file_size", "content/a.md", "word " * 30),
        ("nesting", "content/a.md", page(a="[" * 150 + "]" * 150)),
        ("values", "data/a.csv", "a,b\n" + "1,2\n" * 60),
        ("values", "data/a.json", str([1] * 120)),
        ("values", "data/a.toml", f"a = {[1] * 120}"),
        ("values", "content/a.md", page(a=[1] * 120)),
        ("alias_values", "data/a.yaml", f"a: &a {[1] * 120}\nb: *a"),
    ],
    ids=lambda value: value[:12],
)
def test_each_limit_is_a_setting(site, setting, name, text):
    assert f"limits.{setting}" in site.settings(f"limits: {{{setting}: 100}}").error({name: text}).hint
    site.settings(f"limits: {{{setting}: 200}}").build()


@pytest.mark.parametrize(
    ("unit", "count", "limit"), [("[", 3_000_001, "3,000,000"), ("#m()", 20_001, "20,000")]
)
def test_markdown_that_would_fill_the_memory_is_refused(site, unit, count, limit):
    error = site.error({"content/a.md": unit * count, "macros/m.vm": "#macro(m)#end"})
    assert (error.path, f"the limit of {limit}" in error.message) == ("content/a.md", True)


def test_a_copied_file_may_be_any_size(site):
    site.settings("limits: {file_size: 100}").build({"content/a.bin": "x" * 200, "static/b.html": "x" * 200})
    assert site.read("a.bin") == site.read("b.html") == "x" * 200
