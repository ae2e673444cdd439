import pytest

from tests.lsp.client import span
from tests.sites import page

VM, FTL, JETX, MD = "layouts/page.vm", "layouts/page.ftl", "layouts/page.jetx", "content/posts/new.md"


def offered(editor, name, text):
    return {each["label"]: each for each in editor.ask("completion", name, text)["items"]}


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (VM, "#if($a) #‸", "badge card note foreach"),
        (VM, "#macro(own)#end #@o‸", "own"),
        (FTL, "<#if x><@‸", "badge card note"),
        (JETX, "#tag ‸", "badge card"),
        (JETX, "${ba‸", "badge page"),
        (MD, "Text #ba‸", "badge card"),
        (VM, "#badge(‸", "text= kind="),
        (JETX, '${badge("a", ‸', "kind="),
        (MD, '#@card("a")\n\n    #ba‸\n#end', "badge"),
        (VM, "#if($a)#set($b = $site.pages.subList(0, 1))#end $b[1].‸", "title mood"),
        (FTL, "<@card ‸", "title= level="),
        (MD, '#card("a (b", ‸', "level="),
        (VM, "$‸", "page site esc mood"),
        (VM, "#macro(m $size $b=1)#foreach($x in [1])$‸", "size b x"),
        (VM, "<p>$!{page.‸", "title mood backlinks files related"),
        (VM, "#foreach($p in [1])$foreach.‸", "index hasNext"),
        (VM, '$site.page("/po‸', "/posts/first/"),
        (VM, '$site.url("‸', "about.md"),
        (VM, "#** @example #ba‸ *#", "badge"),
        (VM, "$site.‸", "params data env url image"),
        (VM, "$paginator.‸", "next_url pages"),
        (VM, "$page.parent.parent.‸", "title mood"),
        (VM, '$site.page("about.md").‸', "title"),
        (VM, "#foreach($p in $site.pages)#if($p.date)x#end $p.‸", "title mood"),
        (VM, '#foreach($p in $collection.sort($site.pages, "title"))$p.‸', "title"),
        (VM, "#set($all = $page.backlinks)#foreach($p in $all)$p.‸", "title"),
        (VM, "#foreach($t in $page.terms.tags)$t.‸", "name url"),
        (VM, "#foreach($h in $page.toc)$h.‸", "level id"),
        (VM, "#foreach($f in $page.files)$f.‸", "name url type"),
        (FTL, "<#list site.pages as p>${p.‸", "title mood"),
        (FTL, "<#if page.‸", "title"),
        (JETX, "#for(p : site.pages)${p.‸", "title mood"),
        (VM, "$site.params.‸", "accent"),
        (VM, "$site.data.‸", "team"),
        (VM, "#foreach($m in $site.data.team.members)$m.‸", "name role"),
        (VM, "$site.data.team.members[0].‸", "name role"),
        (VM, "$esc.‸", "html json dollar"),
        (FTL, "${collection.‸", "sort where groupBy"),
        (VM, "$page.title.‸", "toUpperCase substring"),
        (VM, "$page.content.‸", "contains"),
        (VM, "$page.date.‸", "format year"),
        (VM, "$site.pages.‸", "size subList"),
        (VM, '#parse("‸', "partials/head.vm home.vm"),
        (FTL, '<#include "par‸">', "partials/head.vm"),
        (JETX, '#include("‸', "partials/head.vm"),
        ("layouts/_markdown/link.vm", "$li‸", "link"),
        ("layouts/_markdown/link.vm", "$link.‸", "url external"),
        ("layouts/_markdown/link.vm", "$link.page.‸", "title"),
        (MD, "[a](‸", "first.md ../about.md"),
        (MD, "[a](../‸)", "../about.md"),
        (MD, "[a]: /po‸", "/posts/first/"),
        (MD, "[a](first.md#‸", "getting-started going-on aside"),
        (MD, "## Not saved\n\n[a](#‸", "not-saved"),
        (MD, "---\ntitle: A\nmo‸\n---\n", "mood layout"),
        (MD, page("$page.‸", vtl="true"), "title"),
    ],
)
def test_these_are_offered(editor, name, text, expected):
    assert set(expected.split()) <= set(offered(editor, name, text))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (VM, "See the page.‸"),
        (FTL, "${page.title} See the page.‸"),
        (VM, "#foreach($p in $site.pages)#end $p.‸"),
        (VM, "#macro(m $page)$page.‸"),
        (VM, '#badge("te‸'),
        (VM, '<a href="#‸'),
        (VM, "## $page.‸"),
        (FTL, "<#-- ${page.‸ -->"),
        (MD, "#‸"),
        (MD, "It costs $‸"),
        (MD, "```c\n#in‸\n```"),
        (MD, "Write `#ba‸` there."),
    ],
)
def test_nothing_is_offered_here(editor, name, text):
    assert offered(editor, name, text) == {}


def test_an_image_is_offered_pictures_and_no_pages(editor, blog):
    blog.write({"content/posts/oak.svg": "<svg/>"})
    assert list(offered(editor, MD, "![An oak](‸")) == ["oak.svg"]


def test_only_a_macro_can_be_given_a_body(editor):
    assert "define" not in offered(editor, VM, "#@‸")


def test_a_maps_keys_come_before_its_methods(editor):
    items = offered(editor, VM, "$site.data.‸")
    assert items["team"]["sortText"] < items["clear"]["sortText"]


def test_an_argument_that_is_given_is_not_offered_again(editor):
    assert list(offered(editor, VM, '#badge(kind="a", ‸)')) == ["text="]


def test_an_item_replaces_the_whole_word_and_has_its_documentation(editor):
    item = offered(editor, VM, "a\r\n😀 #ba‸dg()")["badge"]
    assert "a\r\n😀 #badg()"[slice(*span("a\r\n😀 #badg()", item["textEdit"]["range"]))] == "badg"
    assert item["detail"] == '#badge($text $kind="plain")'
    assert "A small label." in item["documentation"]["value"]


def test_a_library_that_no_longer_parses_keeps_its_macros(editor):
    editor.diagnostics("macros/own.vm", "#macro(own)#end")
    assert {"own", "badge"} <= set(offered(editor, "macros/own.vm", "#macro(own)#end #macro(b) #‸"))


def test_a_key_in_unsaved_front_matter_is_offered_in_a_layout(editor):
    editor.type(MD, page(venue="Oslo"))
    assert "venue" in offered(editor, VM, "$page.‸")


def test_a_long_list_of_links_is_cut_and_narrows_as_it_is_typed(editor, blog):
    blog.write({f"content/posts/p{number}.md": "" for number in range(60)})
    assert editor.ask("completion", MD, "[a](‸")["isIncomplete"]
    assert list(offered(editor, MD, "[a](p59‸")) == ["p59.md"]


def test_a_front_matter_key_is_offered_while_the_front_matter_is_half_typed(editor):
    editor.diagnostics(MD, page(title="A"))
    assert {"mood", "title"} & set(offered(editor, MD, "---\ntitle: A\nmo‸\n---\n")) == {"mood"}
