import pytest

from tests.lsp.client import Refused
from tests.sites import page, tree

VM = "layouts/page.vm"
CALLERS = {
    "layouts/home.ftl": '<@badge text="f"/><@badge "g">x</@badge>${badge("h")}',
    "layouts/section.jetx": '${badge("j")}#tag badge("k")x#end',
    "layouts/term.vm": '😀\r\n#{badge}("a") #@badge("b")#end #set($x = "#badge(\'c\')")$x',
    "content/c.md": page('😀 #badge("m")', title="C"),
    "content/draft.md": page('#badge("d")', draft="true"),
    "macros/over.vm": '#macro(badge $text $kind="x")#super($text)#end',
}


def test_a_macro_is_renamed_wherever_it_is_defined_or_called_and_the_site_stays_the_same(editor, blog):
    theme = "themes/bare/macros/badge.vm"
    files = {**CALLERS, VM: '#badge("v")$page.content', theme: (blog.root / theme).read_text()}
    blog.build(files)
    before = tree(blog.public)
    edited = editor.edited(editor.ask("rename", VM, '#bad‸ge("v")$page.content', newName="label"))
    assert edited == {name: text.replace("badge", "label") for name, text in files.items()}
    blog.build(edited)
    assert tree(blog.public) == before


def test_prose_code_and_comments_are_left_alone(editor, blog):
    rest = 'A badge, #badge and `#badge("x")`.\n\n'
    blog.write({"content/c.md": rest + '#badge("y")'})
    edited = editor.edited(editor.ask("rename", VM, '## #badge()\n#bad‸ge("v")', newName="label"))
    assert (edited["content/c.md"], edited[VM]) == (rest + '#label("y")', '## #badge()\n#label("v")')


def test_another_templates_own_macro_of_that_name_is_left_alone(editor, blog):
    blog.write({"layouts/home.vm": "#macro(row)b#end#row()"})
    edit = editor.ask("rename", VM, "#macro(r‸ow)a#end#row()", newName="line")
    assert editor.edited(edit) == {VM: "#macro(line)a#end#line()"}


def test_a_freemarker_macro_is_renamed_where_it_is_a_value(editor, blog):
    files = {
        "layouts/lib.ftl": "<#function fresh p><#return true></#function>${[1]?map(fresh)?size}${fresh(1)}",
        "layouts/home.ftl": '<#import "lib.ftl" as l><#assign f = l.fresh>${f(1)?c}',
    }
    blog.write(files)
    marked = files["layouts/lib.ftl"].replace("fresh", "fr‸esh", 1)
    edited = editor.edited(editor.ask("rename", "layouts/lib.ftl", marked, newName="recent"))
    assert edited == {name: text.replace("fresh", "recent") for name, text in files.items()}


def test_an_end_tag_in_a_comment_is_left_alone(editor):
    rest = "<#-- <@badge>x</@badge> --><#noparse></@badge></#noparse>"
    edit = editor.ask("rename", "layouts/page.ftl", f'<@bad‸ge "a">x</@badge>{rest}', newName="label")
    assert editor.edited(edit)["layouts/page.ftl"] == f'<@label "a">x</@label>{rest}'


def test_an_imported_macro_keeps_its_namespace(editor, blog):
    blog.write({"layouts/lib.ftl": "<#macro box><#nested></#macro>"})
    edit = editor.ask(
        "rename", "layouts/page.ftl", '<#import "lib.ftl" as l><@l.b‸ox>x</@l.box>', newName="pane"
    )
    assert editor.edited(edit) == {
        "layouts/lib.ftl": "<#macro pane><#nested></#macro>",
        "layouts/page.ftl": '<#import "lib.ftl" as l><@l.pane>x</@l.pane>',
    }


@pytest.mark.parametrize(
    ("files", "text", "new", "why"),
    [
        ({}, '#bad‸ge("v")', "card", "already a macro"),
        ({}, '#bad‸ge("v")', "a b", "cannot be the name"),
        ({}, '#bad‸ge("v")', "foreach", "cannot be the name"),
        ({"layouts/a.vm": '\n<a href="#top">'}, '#bad‸ge("v")', "top", "layouts/a.vm:2, and would become"),
        ({"content/a.md": "`#tag()`\n#tag(s)"}, '#bad‸ge("v")', "tag", "content/a.md:2, and would become"),
        ({"layouts/a.vm": "#evaluate('#badge(1)')"}, '#bad‸ge("v")', "label", "string that is evaluated"),
        ({}, "$page.ti‸tle", "name", "only a macro"),
        ({"layouts/a.vm": '#if(true)#badge("x")'}, '#bad‸ge("v")', "label", "layouts/a.vm may call"),
        ({"content/a.md": '---\na: [\n---\n#badge("x")'}, '#bad‸ge("v")', "label", "content/a.md may call"),
        ({"sitegen.yaml": "theme: default"}, '#fig‸ure("v")', "label", "not the site's to change"),
    ],
)
def test_a_rename_that_would_break_the_site_is_refused(editor, blog, files, text, new, why):
    blog.write(files)
    with pytest.raises(Refused, match=why):
        editor.ask("rename", VM, text, newName=new)


def test_only_a_macros_name_is_offered_for_renaming(editor):
    assert editor.ask("prepareRename", VM, '#bad‸ge("v")')["start"] == {"line": 0, "character": 1}
    assert editor.ask("prepareRename", VM, "#sup‸er()") is None
