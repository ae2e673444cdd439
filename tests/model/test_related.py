"""`$page.related`."""

from random import Random

import pytest

from tests.sites import page

TITLES = "#foreach($p in $page.related)$p.title #end"


def posts(tags):
    return {
        f"content/{name}.md": page(date=f"{2000 - age}-01-01", tags=f"[{names}]")
        for age, (name, names) in enumerate(tags.items())
    }


def test_more_shared_terms_come_first_then_rarer_ones_then_nearer_dates(site):
    tags = {"b": "all", "c": "all", "a": "all, x, rare", "d": "all", "e": "rare", "f": "all, x", "g": "other"}
    files = {**posts(tags), "content/h.md": page(tags="[all, x, rare]", draft="true")}
    assert site.show(TITLES, files) == "f e c d b "


def test_the_ten_closest_are_those_that_counting_would_find(site):
    random = Random(1)
    tags = {f"p{n}": {"all", *random.sample("abcdefgh", random.randint(0, 5))} for n in range(40)}
    site.build({"layouts/page.vm": TITLES, **posts({name: ", ".join(own) for name, own in tags.items()})})
    for name, own in tags.items():
        shared = {other: len(own & theirs) for other, theirs in tags.items() if other != name}
        found = site.read(name).split()
        assert len(set(found)) == 10
        assert [shared[other] for other in found] == sorted(shared.values(), reverse=True)[:10]


def test_a_new_post_renders_only_its_neighbours_again(site):
    site.build({"layouts/page.vm": TITLES, **posts({f"p{n}": "all" for n in range(30)})})
    report = site.build({"content/new.md": page(date="2001-01-01", tags="[all]")})
    assert "p0/index.html" in report.rendered
    assert "p6/index.html" not in report.rendered


@pytest.mark.parametrize(("source", "at"), [("a.md", "a"), ("docs/_index.md", "docs"), ("_index.md", "")])
def test_a_key_of_the_same_name_wins_on_every_kind_of_page(site, source, at):
    layouts = {f"layouts/{kind}.vm": "$!page.related $!page.files" for kind in ("page", "section", "home")}
    site.build({**layouts, f"content/{source}": page(related="[x]", files=3)})
    assert site.read(at) == "[x] 3"


@pytest.mark.parametrize(("name", "built_in"), [("related", "[b]"), ("files", "[/a/x.txt]")])
def test_a_key_on_one_page_hides_the_field_on_all_but_not_the_sites_method(site, name, built_in):
    layout = f"$!page.{name}|$site.{name}($page)"
    site.build({"layouts/page.vm": layout, "content/a/x.txt": "", **posts({"a": "x", "b": "x"})})
    site.build({"content/c.md": page()})
    assert site.read("a") == f"{built_in}|{built_in}"
    site.build({"content/c.md": page(**{name: "[own]"})})
    assert (site.read("a"), site.read("c")) == (f"|{built_in}", "[own]|[]")
    site.build({"content/c.md": page()})
    assert site.read("a") == f"{built_in}|{built_in}"


def test_a_page_or_the_site_printed_whole_has_no_newer_field(site):
    printed = site.show("$esc.json($page) $esc.json($site)")
    assert '"backlinks"' in printed
    assert not any(f'"{name}"' in printed for name in ("files", "related", "env"))
