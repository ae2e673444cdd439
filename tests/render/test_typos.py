"""Misspelt names that a build finds by reading the site's own templates."""

import pytest

from sitegen.authoring.checks import check_site
from sitegen.pipeline import Options
from tests.sites import page

FILES = {
    "content/a.md": page(featured="true", author="Ada", image1="a"),
    "data/people.yaml": "[]",
    "macros/m.vm": "#macro(figure $name)#end",
    "layouts/frame.vm": "",
}


@pytest.mark.parametrize(
    ("text", "name", "meant"),
    [
        ("#if($page.featurd)#end", "undefined-reference", "$page.featured?"),
        ('#if($page.knid == "page")#end', "undefined-reference", "$page.kind?"),
        ("#if($featurd)#end", "undefined-reference", "$featured?"),
        ("$!page.parent.Title", "undefined-reference", "$page.parent.title?"),
        ("#foreach($p in $site.pages)#if($p.autor)#end#end", "undefined-reference", "$p.author?"),
        ("#foreach($p in $site.posts)#end", "undefined-reference", "$site.pages?"),
        ("#foreach($p in $site.data.poeple)#end", "undefined-reference", "$site.data.people?"),
        ("#if($page.draft)$page.titel#end", "undefined-reference", "$page.title?"),
        ("$page.titel", "undefined-reference", "$page.title?"),
        ('#if($page.draft)#figur("a")#end', "unknown-macro", "#figure?"),
        ('#if($page.draft)#parse("farme.vm")#end', "missing-include", "frame.vm"),
        ('#if($page.draft)$collection.where($site.pages, "featurd")#end', "unknown-key", '"featured"'),
    ],
)
def test_a_slip_is_one_warning_wherever_it_stands(site, text, name, meant):
    (warning,) = site.attempt({**FILES, "layouts/page.vm": text}).diagnostics
    assert (warning.name, warning.path) == (name, "layouts/page.vm") and meant in warning.hint
    assert [each.name for each in check_site(site.root, Options()).diagnostics] == [name]
    site.settings(f"warnings: {{{name}: ignore}}").build()
    assert not check_site(site.root, Options()).diagnostics


def test_an_optional_key_is_no_slip(site):
    keys = ("authors", "parents", "subtitle", "data", "image2", "image", "feature", "context", "rate")
    tests = "".join(f"#if($page.{key})#end" for key in keys)
    filters = "".join(f'$collection.where($site.pages, "{key}").size()' for key in keys[:3])
    assert site.show(f"{tests}{filters}#set($page.titel = 1)$page.titel", FILES) == "0001"


def test_the_warning_goes_when_a_page_has_the_key_even_a_draft(site):
    assert site.attempt({**FILES, "layouts/page.vm": "#if($page.featurd)#end"}).diagnostics
    site.build({"content/b.md": page(featurd="true", draft="true")})


def test_another_generators_layout_is_named_unless_a_template_uses_it(site):
    (warning,) = site.attempt(
        {"layouts/_default/single.html": "{{ .Title }}", "layouts/a.html": ""}
    ).diagnostics
    assert (warning.name, warning.path) == ("unread-layout", "layouts/_default/single.html")
    site.build({"layouts/page.vm": '#include("_default/single.html")'})
