import pytest

from sitegen.render import job_runner
from tests.sites import page

MARKUP = '<script>"a" & b</script>'
ESCAPED = "&lt;script&gt;&quot;a&quot; &amp; b&lt;/script&gt;"


def test_front_matter_is_on_the_page_and_at_top_level(site):
    files = {"content/a.md": '+++\ntitle = "T"\nsite = "mine"\npages = 320\n[extra.deep]\nx = 1\n+++\n'}
    assert (
        site.show("$title $!extra.deep.x $!page.site $site.title $page.pages", files)
        == "T 1 mine My site 320"
    )


def test_a_page_knows_its_body(site):
    files = {"content/a.md": "Intro *here*.\n\n## One\n\n### Two\n"}
    template = "$page.summary|$page.description|$page.word_count|"
    template += "#foreach($h in $page.toc)$h.id $h.children[0].title#end"
    assert site.show(template, files).replace("\n", "") == "<p>Intro <em>here</em>.</p>|Intro here.|4|one Two"


def test_the_site_finds_pages_urls_and_data(site):
    site.settings("base_url: https://example.org/x/")
    template = '$site.page("p/b.md").url $site.page("/p/b/").permalink $site.url("css/a.css") '
    template += '$site.absolute("/") $site.data.team.ada.born'
    files = {"content/p/b.md": "", "data/team/ada.toml": "born = 1815"}
    assert (
        site.show(template, files)
        == "/x/p/b/ https://example.org/x/p/b/ /x/css/a.css https://example.org/x/ 1815"
    )


@pytest.mark.parametrize(
    "template", ["$title", '#set($x = "$page.title")#macro(m $v)$v#end#m($x)', "$esc.html($title)"]
)
def test_data_is_escaped_exactly_once(site, template):
    assert site.show(template, {"content/a.md": page(title=MARKUP)}) == ESCAPED


def test_a_template_in_content_is_escaped_only_if_it_makes_markup(site):
    site.build({f"content/x.{suffix}.vm": page("$title", title=MARKUP) for suffix in ("txt", "xml")})
    assert (site.read("x.txt"), site.read("x.xml")) == (MARKUP, ESCAPED)


def test_an_error_in_a_template_in_content_counts_the_front_matters_lines(site):
    assert (
        site.error({"content/x.txt.vm": page("\n #parse('no.vm')", title="X")}).place
        == "content/x.txt.vm:5:2"
    )


def test_no_page_can_change_what_another_sees(site):
    template = (
        "$site.data.list $site.pages.size() $site.params.k $!site.home.mark #shared"
        "#set($_ = $site.data.list.add(1))#set($_ = $site.pages.remove(0))#set($site.params.k = 2)"
        "#set($site.home.mark = 1)#evaluate('#macro(shared)x#end')"
    )
    first = site.settings("params: {k: 1}").show(template, {"content/b.md": "", "data/list.json": "[]"})
    assert first == site.read("b") == "[] 2 1  #shared"


def test_an_undefined_reference_warns_once_with_the_nearest_name(site):
    report = site.attempt({"content/a.md": "", "content/b.md": "", "layouts/page.vm": "$page.titel $!nope"})
    assert [(each.severity, each.place, "title" in each.hint) for each in report.diagnostics] == [
        ("warning", "layouts/page.vm:1:1", True)
    ]
    assert site.read("a") == "$page.titel "


def test_layouts_are_tried_from_the_most_specific(site):
    pages = {"content/s/a.md": page(layout="own"), "content/s/b.md": "", "content/c.md": ""}
    site.build(
        {**pages, "layouts/own.jetx": "own", "layouts/s/page.vm": "section", "layouts/page.ftl": "kind"}
    )
    assert [site.read(path) for path in ("s/a", "s/b", "c")] == ["own", "section", "kind"]


def test_a_missing_layout_warns_at_the_line_that_asked_for_it(site):
    files = {
        "content/a.md": page(title="A", layout="pag"),
        "content/s/_index.md": page(cascade="{layout: x}"),
    }
    report = site.attempt({**files, "content/s/b.md": ""})
    assert [each.place for each in report.diagnostics] == ["content/a.md:3:1", "content/s/_index.md:2:1"]
    assert (report.ok, report.diagnostics[0].hint) == (True, "did you mean 'page'?")


def test_a_sites_macro_and_layout_override_and_call_the_themes(site):
    files = {"themes/bare/macros/z.vm": "#macro(m)theme#end", "macros/a.vm": "#macro(m)site #super()#end"}
    assert site.show("#m() #super()", files) == "site theme a|"


def test_a_wrong_velocity_property_points_at_the_settings(site):
    assert site.settings("velocity:\n  parser.space_gobling: none").error().place == "sitegen.yaml:3:3"


@pytest.mark.parametrize(
    ("name", "template"),
    [
        ("page.vm", '#include("../../../secret.txt")'),
        ("page.vm", '#include("@macros/0/../../secret.txt")'),
        ("page.ftl", '<#include "../../../secret.txt" parse=false>'),
        ("page.jetx", '${read("../../../secret.txt")}'),
        ("page.vm", '$site.asset("../secret.txt")'),
        ("page.vm", '$site.image("../secret.txt")'),
    ],
)
def test_a_theme_reads_no_file_but_templates_and_published_ones(site, name, template):
    files = {"content/a.md": "", "secret.txt": "x", "themes/bare/layouts/page.vm": None}
    assert (
        site.error({**files, f"themes/bare/layouts/{name}": template}).path == f"themes/bare/layouts/{name}"
    )


@pytest.mark.parametrize(
    "member", ["_views", "_page", "field", "methods", "class", "forget()", "fields()", "__class__"]
)
def test_a_template_reaches_nothing_behind_the_page(site, member):
    site.attempt({"content/a.md": "", "layouts/page.vm": f"$!page.{member}$!site.{member}"})
    assert site.read("a") == ""


def test_a_warning_that_many_pages_share_is_given_once(site):
    report = site.attempt({f"content/p{number}.md": page(layout="post") for number in range(12)})
    assert [each.notes for each in report.diagnostics] == [("and at 11 more places",)]


def test_a_layout_that_runs_away_is_not_tried_on_every_page(site, monkeypatch):
    monkeypatch.setattr(job_runner, "_SLOW_FAILURE_SECONDS", 0)
    monkeypatch.setattr(job_runner, "_MOST_WASTED_SECONDS", 0)
    files = {"layouts/page.vm": "#set($r = [1..2000000])$r", **{f"content/{name}.md": "" for name in "abc"}}
    stopped, failed = site.attempt(files).diagnostics
    assert ("was not rendered" in stopped.message, failed.notes) == (True, ("while rendering content/a.md",))
