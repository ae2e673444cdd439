import pytest

from tests.authoring.checks.checking import found
from tests.sites import run_sitegen

PLUGIN = """
def setup(plugin):
    mark = plugin.reads("mark.txt").read_text()
    plugin.add_macro("shout", lambda text, times=1: text.upper() + mark * times)
"""
FILES = {
    "plugins/loud.py": PLUGIN,
    "mark.txt": "!",
    "content/a.md": '#shout("a" times=2)',
    "layouts/page.vm": '#shout("b") $page.content',
}


def test_layouts_and_pages_call_a_plugins_macro_and_follow_what_it_reads(site):
    site.settings("plugins: [loud]").build(FILES)
    assert "B!" in site.read("a") and "A!!" in site.read("a")
    site.build({"mark.txt": "?"})
    assert "B?" in site.read("a") and "A??" in site.read("a")


@pytest.mark.slow
def test_check_and_macros_know_a_plugins_macro(site):
    site.settings("plugins: [loud]").write(FILES)
    checked = run_sitegen("check", cwd=site.root)
    assert checked.returncode == 0 and "shout" not in checked.stdout + checked.stderr
    assert "#shout($text $times=...)" in run_sitegen("macros", cwd=site.root).stdout


def test_check_knows_a_plugins_macro_as_a_freemarker_variable(site):
    site.settings("plugins: [loud]")
    assert found(site, FILES | {"layouts/other.ftl": "<#assign s = shout>"}) == []
