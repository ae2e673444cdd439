import pytest

from sitegen.authoring.checks import check_site
from sitegen.config.options import Options
from tests.lsp.client import span
from tests.sites import page

LAYOUT = "layouts/page.vm"


def summary(found):
    return sorted(
        (each["range"]["start"]["line"] + 1, each["message"].partition("\n")[0], each["severity"])
        for each in found
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (LAYOUT, '$page.titel\n#bagde("x")\n#parse("haed.vm")\n#badge()\n$page.title.toUppercase()'),
        (LAYOUT, "#if($page.title)\nopen"),
        (LAYOUT, '<a href="/nowhere/">x</a>\n<a href="/about/#none">y</a>\n$page.mood'),
        (LAYOUT, "$site.data.team.laed\n$site.params.acent\n{{ title }}"),
        ("layouts/page.ftl", "${page.titel}\n<@crad title='x'/>"),
        ("layouts/page.jetx", "${page.titel}\n${noet('x')}"),
        ("layouts/unused.vm", "#foreach($p in $site.pages)$p.titel#end"),
        ("layouts/_markdown/link.vm", "$link.url\n$link.ulr"),
        ("macros/own.vm", "#**\n * @example #own(1, 2)\n *#\n#macro(own $a)$a#end"),
        (
            "content/new.md",
            '[a](gone.md)\n\n[b](/posts/frist/)\n\n[c](about.md#x)\n\n#bagde("x")\n\n#badge()',
        ),
        ("content/new.md", page("![a](none.png)", layout="pgae", date="soon")),
        ("content/new.md", "---\ntitle: [\n---\n"),
        ("content/new.md", page("$page.titel", vtl="true")),
        ("content/list.txt.vm", "$site.titel"),
    ],
)
def test_unsaved_text_gets_what_check_says_of_the_saved_file(editor, blog, name, text):
    found = editor.diagnostics(name, text)
    said = check_site(blog.write({name: text}).root, Options(jobs=1)).diagnostics
    expected = [
        (max(each.line, 1), each.message, 1 + (each.severity == "warning"))
        for each in said
        if each.path == name
    ]
    assert summary(found) == sorted(expected) != []


def test_a_correction_clears_the_diagnostic(editor):
    assert editor.diagnostics(LAYOUT, "$page.titel")
    assert editor.diagnostics(LAYOUT, "$page.title") == []


def test_closing_a_file_clears_its_diagnostics_and_drops_its_text(editor):
    editor.diagnostics("macros/new.vm", "#macro(fresh)$nothing#end")
    assert editor.diagnostics(LAYOUT, "#fresh()") == []
    editor.close("macros/new.vm")
    assert "no macro #fresh" in editor.diagnostics(LAYOUT)[0]["message"]
    assert editor.diagnostics("macros/new.vm") == []


@pytest.mark.slow
def test_a_mistake_that_one_page_of_many_meets_is_found_in_a_pause(editor, blog):
    blog.write({f"content/p{n}.md": page(n=n) for n in range(9)})
    text = '#if($page.n == 7)<a href="/gone/">x</a>#end'
    assert "/gone/" in editor.diagnostics(LAYOUT, text, until=bool)[0]["message"]


def test_a_draft_is_checked_but_a_link_to_it_is_dead(editor, blog):
    blog.write({"content/plan.md": page(draft="true")})
    assert (
        "gone.md" in editor.diagnostics("content/plan.md", page("[a](gone.md)", draft="true"))[0]["message"]
    )
    assert "draft" in editor.diagnostics("content/new.md", "[a](plan.md)")[0]["message"]


@pytest.mark.parametrize("start", ["😀😀 ", "a\r\n\r\n😀 é ", "\ufeff", "a\u2028\x0cb\r"])
def test_the_range_is_right_after_emoji_and_with_any_line_end(editor, start):
    text = f"{start}$page.titel."
    (found,) = editor.diagnostics(LAYOUT, text)
    assert text[slice(*span(text, found["range"]))] == "$page.titel"


@pytest.mark.parametrize(
    ("name", "text", "wrong", "right"),
    [
        (LAYOUT, "😀 $page.titel.length() $page.date", "titel", "title"),
        (LAYOUT, "${page.titel}", "titel", "title"),
        (LAYOUT, "$titel", "titel", "title"),
        (LAYOUT, "$permalink", "permalink", "page.permalink"),
        (LAYOUT, "$page.params.mood", "params.", ""),
        (LAYOUT, '#@bagde("x")#end', "bagde", "badge"),
        (LAYOUT, '#badge("x",\r\n knid="a")', "knid", "kind"),
        (LAYOUT, '#parse("partials/haed.vm")', "haed", "head"),
        (LAYOUT, "$page.title.toUppercase()", "toUppercase", "toUpperCase"),
        (LAYOUT, '$collection.sort($site.pages, "titel")', "titel", "title"),
        ("layouts/page.ftl", "<@crad title='x'/>", "crad", "card"),
        ("layouts/page.jetx", "${noet('x')}", "noet", "note"),
        ("content/new.md", "[a](/posts/frist/#going-on)", "frist", "first"),
        ("content/new.md", "[a](posts/first.md#going-no)", "going-no", "going-on"),
        ("content/new.md", page(layout="pgae"), "pgae", "page"),
    ],
)
def test_did_you_mean_is_a_quick_fix(editor, name, text, wrong, right):
    found = editor.diagnostics(name, text)
    (action,) = editor.request(
        "textDocument/codeAction",
        textDocument={"uri": editor.uri(name)},
        range=found[0]["range"],
        context={"diagnostics": found},
    )
    assert editor.edited(action["edit"]) == {name: text.replace(wrong, right)}


@pytest.mark.slow
def test_on_a_large_site_front_matter_is_read_at_once_and_its_effects_are_found_in_a_pause(editor, blog):
    blog.write({f"content/p{number}.md": "" for number in range(501)})
    editor.diagnostics("content/new.md", page("[a](gone.md)", title="A"))
    at_once = editor.diagnostics("content/new.md", page("[a](gone.md)", title="A", date="soon"))
    assert [line for line, _, _ in summary(at_once)] == [3, 5]
    at_once = editor.diagnostics("content/new.md", page("[a](gone.md)", title="A", layout="x"))
    assert [line for line, _, _ in summary(at_once)] == [5]
    assert [line for line, _, _ in summary(editor.diagnostics("content/new.md"))] == [3, 5]


@pytest.mark.slow
def test_on_a_large_site_a_dead_link_gets_its_hint_in_a_pause(editor, blog):
    blog.write({f"content/p{number}.md": "" for number in range(501)})
    assert "hint" not in editor.diagnostics("content/new.md", "[a](/posts/frist/)")[0]["message"]
    assert "did you mean '/posts/first/'" in editor.diagnostics("content/new.md")[0]["message"]
