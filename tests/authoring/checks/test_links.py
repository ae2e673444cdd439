import pytest

from tests.authoring.checks.checking import diagnostics, found, only
from tests.sites import page

GONE = "which does not exist"


@pytest.mark.parametrize("flavor", ["gfm", "python-markdown"])
@pytest.mark.parametrize(
    ("markdown", "column", "message"),
    [
        ("[a](/gone/)", 5, f"the link leads to /gone/, {GONE}"),
        ("[a](gone.md)", 5, f"the link leads to gone.md, {GONE}"),
        ('[a](../gone/?q=1&r=2 "Title")', 5, f"the link leads to ../gone/?q=1&r=2, {GONE}"),
        ("![a](gone.png)", 6, f"the image leads to gone.png, {GONE}"),
        ("[a](日本語.md)", 5, f"the link leads to 日本語.md, {GONE}"),
        ("[r]: /gone/\n\n[a][r]", 6, f"the link leads to /gone/, {GONE}"),
        ('<a href="/gone/">a</a>', 10, f"the link leads to /gone/, {GONE}"),
        ('<img srcset="/b/ 1x, /gone.png 2x">', 22, f"the image leads to /gone.png, {GONE}"),
        ("[a](#gone)", 5, "the link leads to #gone, but /a/ has no anchor 'gone'"),
        ("[a](b.md#gone)", 5, "the link leads to b.md#gone, but /b/ has no anchor 'gone'"),
    ],
)
def test_a_dead_link_in_markdown_is_an_error_at_its_target(site, flavor, markdown, column, message):
    files = {"content/a.md": page(f"Text.\n\n{markdown}\n", flavor=flavor), "content/b.md": "# B"}
    diagnostic = only(site, files)
    assert (diagnostic.severity, diagnostic.place) == ("error", f"content/a.md:6:{column}")
    assert diagnostic.message == message


def test_each_mention_is_reported_but_not_one_in_code_or_in_prose(site):
    text = "gone `[a](gone)`\n\n    [a](gone)\n\n[a](gone)\n<!-- [a](gone) -->\n\n[b](gone)\n"
    assert [each.line for each in diagnostics(site, {"content/a.md": text})] == [5, 8]


@pytest.mark.parametrize("base_url", ["/", "https://example.org/docs/"])
def test_links_that_lead_somewhere_pass(site, base_url):
    targets = (
        "b.md /b/ /b ../b/index.html b.md#über b.md#%C3%BCber b.md#old /old/ /old/#über /b/?x=1 # #top "
        "#:~:text=a /logo.svg#part /atom.xml /tags/x/ / https://other.example/gone/ //elsewhere.example/a "
        "mailto:a@b.example tel:1 data:,x /my%20file.txt http://[bad"
    )
    files = {
        "content/a.md": "\n".join(f'<a href="{target}">x</a>' for target in targets.split()),
        "content/b.md": page('# Über\n<a name="old"></a>', aliases="[/old/]", tags="[x]"),
        "static/logo.svg": "<svg/>",
        "static/my file.txt": "",
    }
    assert found(site.settings(f"base_url: {base_url}"), files) == []


def test_markup_that_a_browser_does_not_follow_is_left_alone(site):
    layout = """<!-- <a href="/gone/"> --><script>'<a href="/gone/">'</script>
<template><a href="{{url}}"></a></template><textarea><a href="/gone/"></textarea><p data-href="/gone/">"""
    assert found(site, {"content/a.md": "", "layouts/page.vm": layout}) == []


def test_an_anchor_may_come_from_the_layout(site):
    files = {"content/a.md": "[x](#comments)", "layouts/page.vm": "$page.content<div id=comments></div>"}
    assert found(site, files) == []


@pytest.mark.parametrize(
    ("name", "layout", "place"),
    [
        ("page.vm", '<p>\n<a class="x"\n  href="/gone/">', "3:9"),
        ("page.vm", '\n<a href="$site.url("gone/")">', "2:21"),
        ("page.vm", '#set($to = "/gone/")\n<a href="$to">', "1:13"),
        ("page.vm", '<a href="/a/">#foreach($n in [1..3])\n<a href="/gone/$n/">#end', "2:10"),
        ("page.vm", '<a href="#if(false)/a/#else/gone/#end">', "1:10"),
        ("page.ftl", '<#assign n = 1>\n<img src="/gone/${n}.png">', "2:11"),
        ("page.jetx", '\n<script src="/gone/${1 + 1}.js"></script>', "2:14"),
    ],
)
def test_a_link_that_a_template_wrote_is_reported_once_in_the_template(site, name, layout, place):
    diagnostic = only(site, {"content/a.md": "", "content/b.md": "", f"layouts/{name}": layout})
    assert diagnostic.place == f"layouts/{name}:{place}"
    assert diagnostic.notes == ("while rendering content/a.md and 1 more page",)


def test_a_link_is_traced_through_minified_output(site):
    files = {"content/a.md": "[a](/lost/)", "layouts/page.vm": '<p>\n<a href="/gone/">a</a>$page.content'}
    places = [each.place for each in diagnostics(site.settings("minify: true"), files)]
    assert places == ["content/a.md:1:5", "layouts/page.vm:2:10"]


def test_the_same_link_in_a_body_and_in_its_layout_is_reported_in_both(site):
    files = {"content/a.md": "[a](/gone/)", "layouts/page.vm": '<a href="/gone/">$page.content'}
    assert [each.path for each in diagnostics(site, files)] == ["content/a.md", "layouts/page.vm"]


@pytest.mark.parametrize(
    ("value", "files", "place"),
    [
        ("$page.hero", {"content/a.md": page(title="A", hero="/gone.png")}, "content/a.md:3:7"),
        ("$site.data.art.hero", {"data/art.yaml": "a: 1\nhero: /gone.png"}, "data/art.yaml:2:7"),
        (
            "$site.params.hero",
            {"sitegen.yaml": "theme: bare\nparams: {hero: /gone.png}"},
            "sitegen.yaml:2:16",
        ),
    ],
)
def test_a_url_that_a_template_passes_on_is_reported_where_it_was_written(site, value, files, place):
    assert only(site, {"content/a.md": "", "layouts/page.vm": f'<img src="{value}">', **files}).place == place


def test_a_macro_s_link_is_reported_in_the_call_or_in_the_macro_whichever_wrote_it(site):
    files = {
        "macros/m.vm": '#macro(go $to)<a href="$to">a</a>\n<a href="/fixed/">b</a>#end',
        "content/a.md": 'Text\n\n#go("/given/")',
    }
    assert [each.place for each in diagnostics(site, files)] == ["content/a.md:3:6", "macros/m.vm:2:10"]


def test_a_summary_on_a_list_does_not_repeat_its_page_s_links(site):
    files = {
        "content/a.md": "[a](/gone/) [b](#more)\n\n## More",
        "layouts/home.vm": "#foreach($p in $site.pages)$p.summary#end",
    }
    assert only(site, files).place == "content/a.md:1:5"


@pytest.mark.parametrize("shown", ["", '#foreach($m in $site.menus.main)<a href="$m.url">x</a>#end'])
def test_a_menu_s_dead_link_is_reported_in_the_settings_whether_or_not_it_is_shown(site, shown):
    site.settings(
        "base_url: /docs/\nmenus:\n  main:\n    - {name: A, url: /a/}\n    - {name: B, url: /gone/}"
    )
    assert found(site, {"content/a.md": "", "layouts/page.vm": shown}) == [
        f"sitegen.yaml:6:22: the link leads to /gone/, {GONE}"
    ]


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("content/a.html", '---\ntitle: A\n---\n<a href="/gone/">a</a>', 4),
        ("content/a.html", '<p>\n<a href="gone.html">a</a>', 2),
        ("static/a.html", "<p>\n<img src=gone.png>", 2),
        ("content/a.html.vm", '---\ntitle: A\n---\n<a href="/gone/$page.title">', 4),
    ],
)
def test_html_pages_are_checked_too(site, name, text, line):
    diagnostic = only(site, {name: text})
    assert (diagnostic.path, diagnostic.line) == (name, line)


def test_a_template_that_forgets_the_sub_path_is_told_how_to_add_it(site):
    files = {"content/a.md": "[fine](/a/)", "layouts/page.vm": '$page.content\n<a href="/a/">'}
    diagnostic = only(site.settings("base_url: https://example.org/docs/"), files)
    assert diagnostic.place == "layouts/page.vm:2:10"
    assert diagnostic.message == "the link leads to /a/, which is outside the site's path /docs/"
    assert '$site.url("/a/")' in diagnostic.hint


def test_a_full_url_of_the_site_and_a_stylesheet_s_url_only_warn(site):
    files = {
        "content/a.md": "<https://example.org/docs/gone/> <https://example.org/shop/>",
        "static/a.css": "/* url(old.png) */ a { mask: url(#m); background: url('gone.png') }",
    }
    warnings = diagnostics(site.settings("base_url: https://example.org/docs/"), files)
    assert [(each.severity, each.place) for each in warnings] == [
        ("warning", "content/a.md:1:2"),
        ("warning", "static/a.css:1:56"),
    ]


@pytest.mark.parametrize(
    ("target", "hint"),
    [
        ("/posts/frist/", "did you mean '/posts/first/'?"),
        ("/first/", "did you mean '/posts/first/'?"),
        ("/Posts/First/", "did you mean '/posts/first/'?"),
        ("/posts/first/#instal", "did you mean '#install'?"),
        ("/posts/later/", "content/posts/later.md is a draft; --drafts includes it"),
    ],
)
def test_a_dead_link_gets_a_hint(site, target, hint):
    files = {"content/posts/first.md": "## Install", "content/posts/later.md": page(draft="true")}
    assert only(site, {**files, "content/a.md": f"[a]({target})"}).hint == hint


def test_drafts_are_checked_and_can_be_linked_to_on_request(site):
    files = {"content/a.md": "[b](b.md)", "content/b.md": page("[c](/gone/)", draft="true")}
    assert only(site, files).path == "content/a.md"
    assert only(site, drafts=True).path == "content/b.md"


def test_ignored_links_are_not_followed(site):
    assert only(site, {"content/a.md": "[a](/api/x/) [b](/gone/)"}, ignored=["/api/*"]).column == 18


def test_another_mistake_on_the_page_hides_no_link_and_kills_none(site):
    files = {
        "macros/m.vm": "#macro(box $a=1)x#end",
        "content/a.md": "#box(nope=1)\n\n[a](/gone/) [b](b.md) [c](/b/)",
        "content/b.md": "---\ntitle: [\n---",
        "content/c.md": "[a](a.md#from-the-macro)",
    }
    assert [each.place.rpartition(":")[0] for each in diagnostics(site, files)][:2] == [
        "content/a.md:1",
        "content/a.md:3",
    ]
    assert {each.path for each in diagnostics(site)[2:]} == {"content/b.md"}


def test_a_link_to_a_sass_part_that_is_left_out_is_dead(site):
    files = {"content/a.md": "[kit](/_kit/a.css)", "static/_kit/a.scss": "a { b: $c }"}
    assert [each.path for each in diagnostics(site, files)] == ["content/a.md"]
