"""FreeMarker layouts, partials and macro libraries in a site."""

import pytest

from tests.sites import page

TITLE = "&lt;A&gt; &amp; b"
POST = page("*Hi* & bye", title='"<A> & b"', date="2024-03-05", tags="[x, <y>]")
LIBRARIES = {
    "macros/box.vm": '#macro(box $label)<div title="$label">$!bodyContent</div>#end'
    "#macro(each $items)#foreach($item in $items)#nested($item)#end#end",
    "macros/card.ftl": "<#macro card label level=2><h${level}>${label}</h${level}>"
    "<#nested label?length></#macro><#function twice text><#return text + text></#function>",
}


def show(site, template, suffix="ftl", files=None):
    site.build({"content/a.md": POST, f"layouts/page.{suffix}": template, **LIBRARIES, **(files or {})})
    return site.read("a")


@pytest.mark.parametrize("suffix", ["ftl", "ftlh", "ftlx"])
def test_data_is_escaped_once_and_content_not_at_all(site, suffix):
    template = '<#assign held><b>${title}</b></#assign>${page.title}|${"${held}!"}|${page.content}'
    assert show(site, template, suffix) == f"{TITLE}|<b>{TITLE}</b>!|<p><em>Hi</em> &amp; bye</p>\n"


@pytest.mark.parametrize(
    ("suffix", "expected"), [("ftl", "x<br>&lt;y&gt;"), ("ftlh", "x&lt;br&gt;&lt;y&gt;")]
)
def test_a_string_literal_is_markup_only_in_a_plain_ftl_file(site, suffix, expected):
    assert show(site, '${page.tags?join("<br>")}', suffix) == expected


def test_escaping_written_for_freemarker_does_not_escape_twice(site):
    template = "${title?html}|<#escape x as x?html>${title}|<#noescape>${title}</#noescape></#escape>"
    assert show(site, template) == f"{TITLE}|{TITLE}|<A> & b"


def test_a_string_for_a_script_needs_no_entities(site):
    assert show(site, "${title?js_string}") == r"\u003CA\u003E \u0026 b"


def test_data_that_is_interpreted_is_still_data(site):
    files = {"data/d.yaml": 'code: "<i>${1 + 1}"'}
    assert show(site, "<@site.data.d.code?interpret/>", files=files) == "&lt;i&gt;2"


def test_dates_take_freemarkers_formats_in_the_sites_language(site):
    site.settings("language: de\ntimezone: Europe/Berlin")
    template = '${page.date?string("d. MMMM yyyy")}|${page.date?date}|${page.date?iso_utc}|${1234.5}'
    assert show(site, template) == "5. März 2024|05.03.2024|2024-03-04T23:00:00Z|1.234,5"


def test_absent_fields_take_defaults(site):
    template = '${page.cover!"none"} ${(page.prev.title)!"first"} ${site.params.x???c} ${site.data.x???c}'
    assert show(site, template) == "none first false false"


def test_an_absent_field_without_a_default_is_an_error_in_the_layout(site):
    error = site.error({"content/a.md": POST, "layouts/page.ftl": "\n<h1>${page.titel}"})
    assert (error.line, error.column, error.hint) == (2, 7, "did you mean title?")


def test_pages_can_be_sorted_filtered_and_looked_up(site):
    template = (
        '${site.pages?filter(p -> p != page)?sort_by("title")?map(p -> p.url)?join(" ")} ${site.url("/x")}'
    )
    files = {"content/b.md": page(title="Zebra"), "content/c.md": page(title="ant")}
    assert show(site, template, files=files) == "/c/ /b/ /x"


def test_paths_are_relative_to_the_template_and_fall_back_to_the_theme(site):
    files = {
        "layouts/parts/lib.ftl": '<#macro m><#include "near.ftl"><#include "/top.html"></#macro>',
        "themes/bare/layouts/parts/near.ftl": "near ",
        "layouts/top.html": "${page.url}",
    }
    assert show(site, '<#import "parts/lib.ftl" as lib><@lib.m/>', files=files) == "near /a/"


def test_a_macro_library_finds_files_beside_it_and_then_among_the_layouts(site):
    files = {
        "macros/a.ftl": '<#import "b.ftl" as b><#macro m>${b.word}<#include "part.ftl"></#macro>',
        "macros/b.ftl": '<#assign word = "beside ">',
        "layouts/part.ftl": "layout",
    }
    assert show(site, "#m()", "vm", files) == "beside layout"


def test_a_velocity_layout_can_extend_a_freemarker_one(site):
    files = {"layouts/base.ftl": '<main>${main}</main>${side!"-"}'}
    template = '#define($main)<b>$title</b>#end#parse("base.ftl")'
    assert show(site, template, "vm", files) == f"<main><b>{TITLE}</b></main>-"


def test_super_renders_the_layout_that_is_overridden(site):
    assert show(site, "[<@super/>]", files={"themes/bare/layouts/page.ftl": "${title}"}) == f"[{TITLE}]"


@pytest.mark.parametrize("suffix", ["ftl", "ftlh"])
def test_freemarker_calls_velocity_macros_with_a_body(site, suffix):
    template = "<@box label=title><b>${title}</b></@box><@each page.tags; tag>(${tag})</@each>"
    assert show(site, template, suffix) == f'<div title="{TITLE}"><b>{TITLE}</b></div>(x)(&lt;y&gt;)'


def test_velocity_calls_freemarker_macros_and_functions(site):
    template = "#@card($title; $size)<b>$title</b>$size#end #twice($title)"
    assert show(site, template, "vm") == f"<h2>{TITLE}</h2><b>{TITLE}</b>7 {TITLE}{TITLE}"


def test_markdown_calls_freemarker_macros(site):
    files = {"content/a.md": '#card("Hi", 3)'}
    assert show(site, "${page.content}", files=files) == '<h3 id="hi">Hi</h3>\n'


def test_a_partial_in_another_language_shares_the_variables(site):
    files = {"layouts/p.vm": '$a$i#set($a = "changed")#parse("q.ftl")', "layouts/q.ftl": " ${i} "}
    template = '<#assign a = title><#list [1] as i><#include "p.vm"></#list>${a}'
    assert show(site, template, files=files) == f"{TITLE}1 1 changed"


def test_nothing_that_one_page_does_is_seen_by_another(site):
    files = {
        "content/b.md": POST,
        "layouts/lib.ftl": "<#assign n = 0>",
        "macros/count.ftl": "<#assign calls = 0><#macro count><#assign calls++>${calls}</#macro>",
    }
    template = (
        '<#import "lib.ftl" as lib>${lib.n} ${seen!"new"} <@count/><@count/> ${1000}'
        '<#assign n = 5 in lib><#global seen = "old"><#setting number_format="0.0">'
    )
    assert show(site, template, files=files) == site.read("b") == "0 new 12 1,000"


@pytest.mark.parametrize(
    ("template", "changed"),
    [
        ('<#import "lib.ftl" as lib><@lib.m/>', "layouts/lib.ftl"),
        ('<#include "lib.html"><@m/>', "layouts/lib.html"),
        ("<@m/>", "macros/m.ftl"),
    ],
)
def test_a_changed_library_rebuilds_the_pages_that_use_it(site, template, changed):
    library = '<#assign word = "{}"><#macro m>${{word}}</#macro>'
    assert show(site, template, files={changed: library.format("old")}) == "old"
    site.build({changed: library.format("newer")})
    assert site.read("a") == "newer"


def test_an_optional_partial_that_appears_rebuilds_the_page(site):
    assert show(site, '<#include "extra.ftl" ignore_missing=true>.') == "."
    site.build({"layouts/extra.ftl": "extra"})
    assert site.read("a") == "extra."


def test_now_is_the_time_of_the_build(site, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    assert show(site, '${.now?string("yyyy")} ${.now?iso_utc}') == "2023 2023-11-14T22:13:20Z"
