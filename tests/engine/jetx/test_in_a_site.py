import re

import pytest

from tests.sites import page, tree

TITLE = "'<R&D>'"
ESCAPED = "&lt;R&amp;D&gt;"
TWO_PAGES = {"content/a.md": page(title="A"), "content/b.md": page(title="B")}
LIBRARIES = {
    "macros/v.vm": '#macro(vbox $label $kind="k")<v $kind>$label:$!bodyContent</v>#end',
    "macros/f.ftl": "<#macro fbox label><f>${label}:<#nested></f></#macro>",
    "macros/j.jetx": "#macro jbox(String label)<j>${label}:${bodyContent}</j>#end",
}


def show(site, template, files=None, suffix="jetx"):
    post = page("*hi* & you", title=TITLE, date="2024-05-17", tags="[x, y]", odd='"it\'s"')
    site.build({"content/a.md": post, f"layouts/page.{suffix}": template, **(files or {})})
    return site.read("a")


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        (
            "${page.url} ${page['url']} ${page.getUrl()} ${site.url('/b/')} [${page.none}]",
            "/a/ /a/ /a/ /b/ []",
        ),
        ("#for(t : page.terms.tags)${for.index}${t.name}#end", "1x2y"),
        ("${page.content.trim()}", "<p><em>hi</em> &amp; you</p>"),
        ("#define(Page page, List<String> tags)${page.url}${tags[1]}", "/a/y"),
        ("#define(Map<String, Object> page)${page.get('url')}", "/a/"),
        ("${page.date.format('d MMM yyyy')} ${page.date.format()}", "17 May 2024 2024-05-17 00:00:00"),
        ("${page.date.year} ${((Date) page.date).year} ${page.date < now()}", "2024 124 true"),
        ("${math.add(1, 2)} ${collection.sort(tags).size()} ${esc.raw(title)}", "3 2 <R&D>"),
        ("${title.length()} ${title == '<R&D>'} ${page.odd}", "5 true it&#39;s"),
        ("${[title].asJSON()} ${title.escapeJavaScript()}", r'["\u003cR\u0026D\u003e"] \u003cR\u0026D\u003e'),
    ],
)
def test_a_layout_sees_the_page_the_site_and_the_tools(site, template, expected):
    assert show(site, template) == expected


@pytest.mark.parametrize(
    "template",
    [
        "<b>${title}</b>",
        "<b>$!{title}</b>",
        "<b>${title.escapeXml()}</b>",
        "<b>$!{title.escapeXml().escapeXml()}</b>",
        "<b>$!{esc.html(title)}</b>",
        "${'<b>' + title + '</b>'}",
        "${('<b>' + title + '</b> ').trim()}",
        "${new StringBuilder('<b>').append(title).append('</b>')}",
        "${new StringBuilder('<b></b>').insert(3, title).toString()}",
        "${@String.format('<b>%s</b>', title)}",
        "${@String.join('', ['<b>', title, '</b>'])}",
        "${missing.asDefault('<b>' + title + '</b>').asString()}",
        "#macro m(String x)<b>${x}</b>#end${m(title)}",
        "#macro m(String x)<b>${x}</b>#end${'' + m(title)}",
        "#tag block('x')<b>${title}</b>#end${context.x}",
        "#tag block('x')${title}#end<b>$!{context.x}</b>",
        "#tag block('x')<b>${title}</b>#end#tag default_block('x')#end",
        "<b>#tag default_block('title')#end</b>",
        "#tag layout('frame.jetx')${title}#end",
        "#tag session_cache('k', 5)<b>${title}</b>#end",
        "${include('frame.jetx', {bodyContent: title})}",
        "${include('frame.vm', {bodyContent: title})}",
        "#include('frame.ftl', {bodyContent: title})",
    ],
)
def test_data_is_escaped_exactly_once_and_markup_never(site, template):
    frames = {f"layouts/frame.{suffix}": "<b>${bodyContent}</b>" for suffix in ("jetx", "vm", "ftl")}
    assert show(site, template, frames) == f"<b>{ESCAPED}</b>"


@pytest.mark.parametrize(
    ("suffix", "template", "tag"),
    [
        ("jetx", "#tag vbox(title)<i>${title}</i>#end", "v k"),
        ("jetx", "#tag vbox(title, kind='z')<i>${title}</i>#end", "v z"),
        ("jetx", "#for(label : [title])#tag vbox('' + label)<i>${label}</i>#end#end", "v k"),
        ("jetx", "#tag fbox(label=title)<i>${title}</i>#end", "f"),
        ("jetx", "#tag jbox(title)<i>${title}</i>#end", "j"),
        ("vm", "#@jbox($title)<i>$title</i>#end", "j"),
        ("ftl", "<@jbox label=title><i>${title}</i></@jbox>", "j"),
    ],
)
def test_a_macro_of_any_language_takes_a_body_from_any_other(site, suffix, template, tag):
    assert show(site, template, LIBRARIES, suffix) == f"<{tag}>{ESCAPED}:<i>{ESCAPED}</i></{tag[0]}>"


def test_markdown_calls_a_jetbrick_macro(site):
    files = {**LIBRARIES, "content/a.md": "#@jbox('L')*x*#end"}
    assert "<j>L:<em>x</em></j>" in show(site, "${page.content}", files)


def test_a_block_fills_a_velocity_layout(site):
    files = {"layouts/base.vm": "<main>$main</main>"}
    assert show(site, "#tag block('main')${title}#end#include('base.vm')", files) == f"<main>{ESCAPED}</main>"


def test_super_reaches_the_theme_s_macro_and_layout(site):
    files = {"themes/bare/macros/m.vm": "#macro(m $x)theme$x#end", "themes/bare/layouts/page.jetx": "${m(1)}"}
    files["macros/m.jetx"] = "#macro m(int x)(${super(x + 1)})#end"
    assert show(site, "[${super()}]", files) == "[(theme2)]"


@pytest.mark.parametrize(
    ("base_url", "expected"),
    [
        (
            "https://example.org/docs/",
            "/docs /docs/a.css https://example.org/docs https://example.org/docs/a",
        ),
        ("https://example.org", " /a.css https://example.org https://example.org/a"),
    ],
)
def test_web_paths_come_from_the_base_url(site, base_url, expected):
    template = "${ctxpath()} ${ctxpath('/a.css')} ${webroot()} ${webroot('a')}"
    show(site.settings("base_url: https://other.example/x/"), template)
    assert show(site.settings(f"base_url: {base_url}"), template) == expected


@pytest.mark.parametrize("tag", ["application_cache", "session_cache"])
def test_a_cache_lasts_for_one_page(site, tag):
    show(site, f"#for(i : [1, 2])#tag {tag}('k', 99)${{title}}${{i}}#end#end", TWO_PAGES)
    assert (site.read("a"), site.read("b")) == ("A1A1", "B1B1")


def test_random_values_differ_between_pages_but_not_between_builds(site):
    show(site, "${uuid()} ${uuid()} ${random()} ${@Math.random()}", TWO_PAGES)
    first = tree(site.public)
    assert len({*site.read("a").split(), *site.read("b").split()}) == 8
    site.build(clean=True)
    assert tree(site.public) == first


def test_now_is_the_time_of_the_build(site, monkeypatch):
    for seconds, year in (("1800000000", "2027"), ("1900000000", "2030")):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", seconds)
        assert show(site, "${now().format('yyyy')} ${new Date().time}") == f"{year} {seconds}000"


@pytest.mark.parametrize("time", ["now()", "new Date()"])
def test_showing_the_year_does_not_tie_a_page_to_the_second(site, monkeypatch, time):
    from sitegen.render.dependencies.clock import WatchedTime

    noted = set()
    watch = WatchedTime.of
    monkeypatch.setattr(WatchedTime, "of", lambda moment, _: watch(moment, noted.add))
    assert re.fullmatch(r"\d{4}", show(site, f"${{{time}.format('yyyy')}}"))
    assert noted == {"year"}


def test_no_page_sees_what_another_changed(site):
    template = (
        "#set(d = site.data.d)${d}${context.x}${site.pages[0].title}"
        "#set(x = d.list[0]++, x = d.list.add(0), x = d.put('k', 1))"
        "${@Collections.sort(d.list)}${@Collections.reverse(site.pages)}#put('x', 1)"
    )
    show(site, template, {**TWO_PAGES, "data/d.yaml": "list: [2, 1]"})
    assert site.read("a") == site.read("b") == "{list=[2, 1]}A"


@pytest.mark.parametrize(
    "template",
    [
        "${read('n.txt')}",
        "${read('n.txt', 'UTF-8')}",
        "${include('n.txt')}",
        "#include('n.txt')",
        "#tag layout('n.txt')#end",
    ],
)
def test_a_page_is_rebuilt_when_a_file_that_it_read_changes(site, template):
    assert show(site, template, {"themes/bare/layouts/n.txt": "theme"}) == "theme"
    assert show(site, template, {"layouts/n.txt": "one"}) == "one"
    assert show(site, template, {"layouts/n.txt": "two"}) == "two"


def test_read_decodes_a_file_in_the_encoding_that_it_is_given(site):
    assert show(site, "${read('n.dat', 'GBK')}", {"layouts/n.dat": "中文".encode("gbk")}) == "中文"


@pytest.mark.parametrize("call", ["read(%s)", "read(%s, 'UTF-8')", "include(%s)"])
def test_no_function_reads_outside_the_layouts(site, call):
    layout = "\n${" + call % "'../sitegen.yaml'" + "}"
    error = site.error({"content/a.md": "", "layouts/page.jetx": layout})
    assert (error.path, error.line) == ("layouts/page.jetx", 2)
    assert "outside" in error.message
