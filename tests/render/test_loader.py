"""How a site's templates are found and decoded."""

import pytest

from tests.sites import page


@pytest.mark.parametrize(("stored", "typed"), [("cafe\u0301", "café"), ("café", "cafe\u0301")])
def test_an_accent_is_found_however_it_is_composed(site, stored, typed):
    files = {
        "content/a.md": page(layout=typed),
        f"layouts/{stored}.vm": f'#include("{typed}.txt") $site.asset("{typed}.css").integrity.length()',
        f"layouts/{stored}.txt": "found",
        f"static/{stored}.css": "",
    }
    assert site.show("", files) == "found 71"


def test_an_included_file_in_a_guessed_encoding_is_warned_of(site):
    files = {"content/a.md": "", "layouts/page.vm": '#include("i.txt")', "layouts/i.txt": b"caf\xe9"}
    assert [each.place for each in site.attempt(files).diagnostics] == ["layouts/i.txt:1:4"]
    assert site.read("a") == "café"


def test_a_named_encoding_reads_the_templates_that_are_not_utf8(site):
    site.settings("velocity: {input.encoding: GBK}")
    assert site.show('中文#parse("u.vm")'.encode("gbk"), {"layouts/u.vm": "é"}) == "中文é"


def test_a_template_past_the_size_limit_is_reported_once(site):
    site.settings("limits: {file_size: 1000}")
    assert site.error({"content/a.md": "", "layouts/page.vm": "x" * 1001}).path == "layouts/page.vm"


def test_a_layouts_suffix_may_be_in_capitals(site):
    site.build({"content/a.md": "", "layouts/page.FTL": "${1 + 1}"})
    assert site.read("a") == "2"


def test_chance_differs_between_pages_and_not_between_builds(site):
    site.build({"content/a.md": "", "content/b.md": "", "layouts/page.jetx": "${uuid()}"})
    assert site.read("a") != site.read("b")
    assert site.build(clean=True).written == ()
