import pytest

from tests.sites import page

VM = "layouts/page.vm"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            VM,
            '#bad‸ge("x")',
            ['#badge($text $kind="plain")', "A small label.", "`kind`: Its colour", '#badge("new")'],
        ),
        (VM, '#if(true) #bad‸ge("x")', ["A small label."]),
        ("layouts/page.jetx", '${ca‸rd("x")}', ["A box."]),
        ("content/new.md", '#ca‸rd("x")', ["A box."]),
        ("macros/badge.vm", '#macro(bad‸ge $text $kind="x")#end', ["A small label."]),
        (VM, "$page.ur‸l", ["The page's URL without the host", "content/posts/first.md", '"/posts/first/"']),
        (VM, '#set($p = $site.page("/about/"))$p.ti‸tle', ['"About"']),
        (VM, '#parse("partials/he‸ad.vm")', ["themes/bare/layouts/partials/head.vm"]),
        (VM, '#badge("x", ki‸nd="a")', ["Its colour"]),
        (VM, "$mo‸od", ['"calm"']),
        (VM, "$page.word_co‸unt", ["outside code blocks", "\n6\n"]),
        ("layouts/home.vm", "$paginator.tot‸al", ["How many pages", "\n1\n"]),
        ("layouts/page.ftl", "<#list site.data.team.members as m>${m.ro‸le}", ['"editor"']),
        (VM, '$site.u‸rl("/")', ["url(path)", "with the sub-path"]),
        ("layouts/_markdown/link.vm", "$link.u‸rl", ["The resolved URL"]),
        ("content/new.md", "[a](posts/fi‸rst.md)", ["First post"]),
    ],
)
def test_hover_says(editor, name, text, expected):
    said = editor.ask("hover", name, text)["contents"]["value"]
    assert [each for each in expected if each not in said] == [], said


@pytest.mark.parametrize("name", ["layouts/talk.vm", "layouts/slide.vm"])
def test_the_value_is_from_a_page_that_uses_the_layout(editor, blog, name):
    blog.write({"content/t.md": page(title="A talk", layout="talk"), "layouts/talk.vm": '#parse("slide.vm")'})
    assert '"A talk"' in editor.ask("hover", name, "$page.ti‸tle")["contents"]["value"]


def test_no_value_is_shown_for_a_page_whose_path_is_computed(editor):
    assert editor.ask("hover", VM, "$site.page($which).ti‸tle")["contents"]["value"] == "The page's title"


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        (VM, "$site.data.list[1].na‸me", '"two"'),
        (VM, "$site.data.list[-1].na‸me", '"three"'),
        (VM, "$site.data.list.get(2).na‸me", '"three"'),
        (VM, "$site.data.list.getLast().na‸me", '"three"'),
        (VM, "#foreach($x in $site.data.list)$x.na‸me#end", 'first turn:\n\n```\n"one"'),
        (VM, "#if($x)#set($a = $site.data.team.lead)$‸a#end", '"Ada"'),
        ("layouts/page.ftl", "<#assign a = site.data.team.lead/>${‸a}", '"Ada"'),
        ("layouts/page.ftl", "<#list site.data.team as k, v>${‸v}</#list>", '"Ada"'),
        ("content/about.md", "#badge($site.data.team.le‸ad)", '"Ada"'),
    ],
)
def test_the_value_is_that_of_the_item_that_is_meant(editor, blog, name, text, value):
    blog.write({"data/list.yaml": "- name: one\n- name: two\n- name: three\n"})
    assert value in editor.ask("hover", name, text)["contents"]["value"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (VM, "$site.data.team.members[$i].na‸me"),
        (VM, '#set($a = $page.title + "!")$‸a'),
        (VM, "#set($a = $collection.limit($site.pages, 1))$‸a"),
        (VM, "#foreach($p in $site.pages.subList(1, 2))$p.ti‸tle#end"),
        (VM, "#if($x)#set($a = $page.title)#{else}#set($a = $site.title)#end$‸a"),
        (VM, "#if($x)#set($a = $page.title)#else $‸a#end"),
        (VM, "## $page.ti‸tle"),
        ("layouts/page.ftl", "<#assign a = page.title?upper_case>${‸a}"),
        ("layouts/page.ftl", "<#assign a = !page.title>${‸a}"),
        ("layouts/page.ftl", "<#if x??><#assign a = page.title></#if>${‸a}"),
        ("layouts/page.ftl", "<#list site.data.team as k, v>${‸k}</#list>"),
        ("content/about.md", "Write $site.ti‸tle there."),
        ("content/about.md", "---\nvtl: true\n---\n`$site.ti‸tle`"),
    ],
)
def test_no_value_is_shown_that_the_template_may_not_get(editor, name, text):
    assert "On `" not in str(editor.ask("hover", name, text))


def test_no_value_is_shown_for_a_variable_that_the_including_layout_sets(editor, blog):
    blog.write({VM: '#set($title = "Other")#parse("partials/head.vm")'})
    assert "On `" not in str(editor.ask("hover", "layouts/partials/head.vm", "$ti‸tle"))


def test_plain_text_has_no_hover(editor):
    assert editor.ask("hover", VM, "a ti‸tle") is None


@pytest.mark.parametrize(
    ("name", "text", "active"),
    [
        (VM, "#badge(‸", "$text"),
        (VM, "#badge([1, 2‸", "$text"),
        (VM, '#badge("a, b‸', "$text"),
        (VM, "Don't #badge($page.title.substring(0, 2) ‸) it's", "$kind"),
        (VM, '#{badge}(\n  kind="a‸")', "$kind"),
        ("content/new.md", '#@card("a", ‸', "$level"),
        ("layouts/page.ftl", "<@card level=‸", "$level"),
        ("layouts/page.jetx", '${badge("a", ‸', "$kind"),
        (VM, "$page.title.substring(1, ‸", "int"),
        (VM, "$site.url(‸", "path"),
    ],
)
def test_signature_help_marks_the_parameter_that_is_being_typed(editor, name, text, active):
    found = editor.ask("signatureHelp", name, text)
    signature = found["signatures"][found["activeSignature"]]
    assert signature["label"][slice(*signature["parameters"][found["activeParameter"]]["label"])] == active


def test_signature_help_ends_with_the_call(editor):
    assert editor.ask("signatureHelp", VM, '#badge("a") ‸') is None
