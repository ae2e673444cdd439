import pytest

from tests.sites import page

SHOW = (
    "#macro(show $menu)#foreach($m in $menu)[$m.name $m.url#show($m.children)]#end#end#show($site.menus.main)"
)
FILES = {
    "content/guide/start.md": "# First steps",
    "content/guide/start.de.md": "# Anfang",
    "content/guide/index.md": "# The guide",
    "content/plan.md": page(draft="true"),
    "content/a.de.md": "",
}


@pytest.mark.parametrize(
    ("menu", "shown"),
    [
        ("[guide/start.md]", "[First steps /guide/start/]"),
        (
            "[{Guide: [guide/index.md, {Go: guide/start.md}]}]",
            "[Guide [The guide /guide/][Go /guide/start/]]",
        ),
        ("[{url: /guide/, weight: 1}, {pageRef: /a}]", "[a /a][The guide /guide/]"),
        ("['https://example.org/x']", "[https://example.org/x https://example.org/x]"),
        ("[plan.md, {Later: [{Plan: plan.md}]}, a.md]", "[a /a/]"),
    ],
)
def test_an_entry_with_no_name_takes_its_pages_title(site, menu, shown):
    assert site.settings(f"menus: {menu}").show(SHOW, FILES) == shown


def test_each_language_has_its_own_titles(site):
    site.settings("menus: [guide/start.md]")
    assert site.show(SHOW, FILES, at="de/a") == "[Anfang /de/guide/start/]"


def test_a_word_alone_is_not_an_entry(site):
    assert "must have a name and a url" in site.settings("menus: [About]").error().message
