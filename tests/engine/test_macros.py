"""The additions to VTL's macros, and macros across the three languages."""

from itertools import product

import pytest

from engine import Engine, FileLoader
from tests.engine.rendering import failure, render

DATA = "<&'\">"
ESCAPED = "&lt;&amp;&#39;&quot;&gt;"
BOXES = {
    "vm": '#macro(box $title)<b title="$title">$!bodyContent</b>#end',
    "ftl": '<#macro box title><b title="${title}"><#nested></b></#macro>',
    "jetx": '#macro box(String title)<b title="${title}">${bodyContent}</b>#end',
}
CALLS = {
    "vm": "#@box($x)<i>$x</i>#@box('t')$x#end#end #box($x)",
    "ftl": "<@box title=x><i>${x}</i><@box title='t'>${x}</@box></@box> <@box x/>",
    "jetx": "#tag box(x)<i>${x}</i>#tag box('t')${x}#end#end ${box(x)}",
}


def with_library(library, text, template, **options):
    files, properties = {library: text}, {"velocimacro.library": library}
    return render(template, {"x": DATA}, files=files, properties=properties, **options)


@pytest.mark.parametrize(("library", "caller"), list(product(BOXES, CALLS)))
@pytest.mark.parametrize(("autoescape", "compat"), [(True, "2"), (True, "1.7"), (False, "2")])
def test_a_macro_is_called_with_a_body_from_any_language(library, caller, autoescape, compat):
    options = {"name": f"main.{caller}", "autoescape": autoescape, "compat": compat}
    x = ESCAPED if autoescape else DATA
    assert (
        with_library(f"ui.{library}", BOXES[library], CALLS[caller], **options)
        == f'<b title="{x}"><i>{x}</i><b title="t">{x}</b></b> <b title="{x}"></b>'
    )


@pytest.mark.parametrize(
    ("library", "text", "name", "template"),
    [
        ("a.ftl", "<#macro each><#nested 1><#nested 2></#macro>", "b.vm", "#@each(; $n)[$n]#end"),
        ("a.vm", "#macro(each)#nested(1)#nested(2)#end", "b.ftl", "<@each; n>[${n}]</@each>"),
    ],
)
def test_values_are_handed_to_a_body_in_another_language(library, text, name, template):
    assert with_library(library, text, template, name=name) == "[1][2]"


@pytest.mark.parametrize(
    "template",
    [
        '#set($a = "<i>$x</i>")#set($b = "$a")$b',
        "#set($a = '<i>' + $x + '</i>')$a",
        '#macro(m $v)$v#end#m("<i>$x</i>")',
        '#macro(m $v)<i>$v</i>#end#set($a = "#m($x)")$a',
        '#define($d)<i>$x</i>#end#set($a = "$d")$a.trim()',
        "#macro(m)<i>$bodyContent.toString().trim()</i>#end#@m() $x #end",
        "#set($a = '<i>{}</i>')$a.replace('{}', $x)",
        "#evaluate('<i>$x</i>')",
        "#foreach($v in [$x])<i>$v</i>#end",
    ],
)
def test_data_is_escaped_once_and_markup_never(template):
    assert render(template, {"x": DATA}, autoescape=True) == f"<i>{ESCAPED}</i>"


def test_methods_and_comparisons_see_the_unescaped_text():
    template = '#set($a = "<$x")$a.length() #if($a.substring(1) == $x)same#end'
    assert render(template, {"x": DATA}, autoescape=True) == "6 same"


@pytest.mark.parametrize("compat", ["2", "1.7"])
@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("#macro(m $a $b)$a$b#end#m(b=2 a=1)#m(3, b=1 + 3)", "1234"),
        ("#macro(m $rest...)$rest#end#m(1 2)#m(a=1)#m()", "[1, 2]{a=1}[]"),
        ("#macro(m)#nested(1 + 1)#end#@m(; $n)$n#end", "2"),
        ("#macro(m)a#if(true)#return()#{end}b#end#m()c", "ac"),
        ("#foreach($i in [1..3])#if($i == 2)#continue()#end$i#end", "13"),
        ("#set($a = 1)#macro(m)#local($a = 2)$a#end#m()$a", "21"),
        ("#return #continue #nested #local", "#return #continue #nested #local"),
        ("#return() #continue() #nested()", "#return() #continue() #nested()"),
        ("#macro(return)R#end#macro(m)#return()b#end#m()", "Rb"),
        ("#macro(continue)C#end#foreach($i in [1])#continue()$i#end", "C1"),
        ("#macro(nested $a)N$a#end#macro(m)#nested(1)#end#@m()x#end", "N1"),
        ("#macro(local $a)L$a#end#local(1)", "L1"),
    ],
)
def test_the_additions_leave_velocitys_meaning_alone(template, expected, compat):
    assert render(template, compat=compat) == expected


def test_a_misspelt_argument_gets_a_suggestion():
    assert failure("#macro(card $title)#end#card(titel=1)").hint == "did you mean title?"


def test_super_calls_the_macro_of_an_earlier_library():
    files = {"a.vm": "#macro(m $x)<$x$!bodyContent>#end", "b.vm": "#macro(m $x)[#@super($x + 1)!#end]#end"}
    assert render("#m(1)", files=files, properties={"velocimacro.library": "a.vm, b.vm"}) == "[<2!>]"


def test_super_renders_the_template_of_a_later_root(tmp_path):
    for root, text in {"site": "[#super()]", "theme": "$a"}.items():
        (tmp_path / root).mkdir()
        (tmp_path / root / "page.vm").write_text(text)
    engine = Engine(FileLoader(tmp_path / "site", tmp_path / "theme"))
    assert engine.get_template("page.vm").render({"a": 1}) == "[1]"


def test_super_with_nothing_overridden_is_an_error():
    assert "overrides no other macro" in failure("#macro(m)#super()#end#m()").message
