import pytest

from tests.lsp.client import span
from tests.sites import page

VM, BADGE = "layouts/page.vm", "themes/bare/macros/badge.vm"
HEAD = "themes/bare/layouts/partials/head.vm"


def places(editor, locations):
    """Each as its file, and the text from there to the end of the line."""
    found = []
    for each in locations:
        text = editor.text_of(each["uri"])
        found.append((editor.name(each["uri"]), text[span(text, each["range"])[0] :].partition("\n")[0]))
    return sorted(found)


def references(editor, name, text):
    return places(editor, editor.ask("references", name, text, context={"includeDeclaration": False}))


@pytest.mark.parametrize(
    ("name", "text", "file", "start"),
    [
        (VM, '#bad‸ge("x")', BADGE, "badge $text"),
        (VM, '#if(true) #bad‸ge("x")', BADGE, "badge $text"),
        (VM, '‸#card("x")', "macros/card.ftl", "card title"),
        ("layouts/page.ftl", '<@no‸te "x"/>', "macros/note.jetx", "note(String"),
        ("layouts/page.jetx", '#tag bad‸ge("x")y#end', BADGE, "badge $text"),
        ("content/new.md", page('😀 #bad‸ge("x")', title="A"), BADGE, "badge $text"),
        (VM, '#parse("partials/he‸ad.vm")', HEAD, "<title>"),
        ("layouts/page.ftl", '<#include "partials/he‸ad.vm">', HEAD, "<title>"),
        ("layouts/page.jetx", '#include("partials/he‸ad.vm")', HEAD, "<title>"),
        (VM, "#sup‸er()", "themes/bare/layouts/page.vm", "$page.title"),
        ("macros/b.vm", "#macro(badge $text)#sup‸er($text)#end", BADGE, "badge $text"),
        (VM, "$site.data.te‸am", "data/team.yaml", "lead"),
        (VM, "#foreach($m in $site.data.team.members)$m.ro‸le#end", "data/team.yaml", "role"),
        ("layouts/page.ftl", "${site.params.acc‸ent}", "sitegen.yaml", "accent"),
        (VM, "$page.mo‸od", "content/posts/first.md", "mood"),
        ("content/new.md", "[a](/ab‸out/)", "content/about.md", "---"),
        ("content/new.md", "[a](posts/fi‸rst.md#going-on)", "content/posts/first.md", "## Going on"),
        ("content/new.md", "[a](posts/fi‸rst.md#aside)", "content/posts/first.md", 'id="aside"'),
    ],
)
def test_definition(editor, name, text, file, start):
    ((found, line),) = places(editor, editor.ask("definition", name, text))
    assert (found, line[: len(start)]) == (file, start)


def test_a_string_is_defined_first_in_the_sites_own_language(editor, blog):
    blog.write({"i18n/de.yaml": "more: Mehr", "i18n/en.yaml": "more: More"})
    found = editor.ask("definition", VM, "$site.strings.mo‸re")
    assert [editor.name(each["uri"]) for each in found] == ["i18n/en.yaml", "i18n/de.yaml"]


def test_a_variable_of_sitegens_own_has_no_definition(editor):
    assert editor.ask("definition", VM, "$si‸te.title") == []


def test_definition_leads_into_a_bundled_theme_and_on_from_there(editor, blog):
    blog.write({"sitegen.yaml": "theme: default\n"})
    (found,) = editor.ask("definition", VM, "#sup‸er()")
    assert found["uri"].endswith("themes/default/layouts/page.vm")
    assert "calm" in editor.ask("hover", editor.name(found["uri"]), "$page.mo‸od")["contents"]["value"]


def test_references_of_a_macro_are_in_every_language_and_page(editor, blog):
    blog.write(
        {
            "layouts/a.ftl": '<@badge text="f"/>',
            "layouts/b.jetx": '${badge("j")}',
            "content/c.md": '`#badge("code")`\n\n#badge("m")',
        }
    )
    assert references(editor, VM, '#bad‸ge("v")') == [
        ("content/c.md", 'badge("m")'),
        ("layouts/a.ftl", 'badge text="f"/>'),
        ("layouts/b.jetx", 'badge("j")}'),
        (VM, 'badge("v")'),
        (BADGE, 'badge("new")'),
    ]


def test_references_of_a_template_are_those_that_parse_or_extend_it(editor, blog):
    blog.write({"layouts/a.ftl": '<#include "partials/head.vm">'})
    assert references(editor, HEAD, "‸<title>") == [("layouts/a.ftl", 'partials/head.vm">')]
    blog.write({VM: "#super()"})
    assert references(editor, "themes/bare/layouts/page.vm", "‸x") == [(VM, "super()")]


def test_references_of_a_data_key_follow_loop_variables(editor, blog):
    blog.write({"layouts/a.ftl": "<#list site.data.team.members as x>${x.role}${x.name}</#list>"})
    found = references(editor, VM, "#foreach($m in $site.data.team.members)$m.ro‸le#end")
    assert found == [("layouts/a.ftl", "role}${x.name}</#list>"), (VM, "role#end")]


def test_references_of_a_page_or_a_heading_are_the_links_to_it(editor, blog):
    blog.write({"content/c.md": "`[a](/posts/first/)`\n[b](/posts/first/)"})
    to_heading = ("content/about.md", "posts/first.md#going-on).")
    assert references(editor, "content/posts/first.md", "‸x\n\n## Going on") == [
        to_heading,
        ("content/c.md", "/posts/first/)"),
    ]
    assert references(editor, "content/posts/first.md", "x\n\n## Going‸ on") == [to_heading]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (VM, "#macro(a)#end\n#macro(macro)#end", [("a", 0), ("macro", 1)]),
        ("macros/f.ftl", "\n<#function f x></#function>", [("f", 1)]),
        ("content/new.md", "# One\n\n```\n# Two\n```\n\nTwo\n---\n", [("One", 0), ("Two", 6)]),
        ("../alone.vm", "#macro(a)#end", [("a", 0)]),
    ],
)
def test_a_file_has_its_macros_and_headings_as_symbols(editor, name, text, expected):
    editor.type(name, text)
    found = editor.request("textDocument/documentSymbol", textDocument={"uri": editor.uri(name)})
    assert [(each["name"], each["location"]["range"]["start"]["line"]) for each in found] == expected


def test_workspace_symbols_are_the_macros_layouts_and_data_of_the_site_and_its_theme(editor):
    editor.type(VM, "")
    assert [each["name"] for each in editor.request("workspace/symbol", query="AD")] == [
        "badge",
        "partials/head.vm",
    ]


@pytest.mark.parametrize(
    "text", ["$site.data.list[1].na‸me", "#if($a)#set($all = $site.data)#end $all.list[1].na‸me"]
)
def test_a_key_is_found_in_the_item_that_is_meant(editor, blog, text):
    blog.write({"data/list.yaml": "- name: one\n- name: two\n"})
    [found] = editor.ask("definition", "layouts/page.vm", text)
    assert (editor.name(found["uri"]), found["range"]["start"]["line"]) == ("data/list.yaml", 1)
