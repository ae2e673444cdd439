"""The rules of #macro, #nested and #return."""

import pytest

from tests.engine.ftl.rendering import failure, render

LINK = "<#macro link url label=url size=2>${url}|${label}|${size}</#macro>"


def test_a_macro_without_parameters_prints_its_lines():
    assert render("<#macro rule>\n  <hr>\n</#macro>\n<#-- now: -->\n<@rule/>\n") == "  <hr>\n"


def test_a_macro_can_be_called_before_its_definition():
    assert render("<@late/>.<#if false><#macro late>here</#macro></#if>") == "here."


def test_a_macro_is_a_variable_of_the_current_namespace():
    text = '<#import "lib.ftl" as lib><#assign other = lib.m><@other/> ${m???c}'
    assert render(text, {"lib.ftl": "<#macro m>lib</#macro>"}) == "lib false"


def test_names_can_hold_escaped_characters():
    text = (
        r"<#macro nav\-bar aria\-label a\.b>${aria\-label}${a\.b}</#macro><@nav\-bar aria\-label=1 a\.b=2/>"
    )
    assert render(text) == "12"


def test_a_name_can_be_a_string_in_which_nothing_is_interpolated():
    assert render('<#macro "a~${b}">x</#macro><@.vars[r"a~${b}"]/>', b="c") == "x"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ('url="/a" label="A" size=3*4-1', "/a|A|11"),
        ('size=-5 url="/a"', "/a|/a|-5"),
        ('url="/a" label=""', "/a||2"),
        ('url="/a" label=missing', "/a|/a|2"),
        ('"/a" "A"', "/a|A|2"),
        ('"/a", "A", 0', "/a|A|0"),
    ],
)
def test_a_default_is_used_only_when_no_value_is_given(arguments, expected):
    assert render(f"{LINK}<@link {arguments}/>") == expected


def test_a_default_can_use_a_later_parameter():
    assert render("<#macro m a=c b=a+1 c=3>${a}${b}${c}</#macro><@m/> <@m c=5/>") == "343 565"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{LINK}<@link/>", "needs its argument url"),
        (f"{LINK}<@link url=missing/>", "url of the macro link is null or missing"),
        (f"{LINK}<@link url=1 lable=2/>", "has no parameter lable"),
        (f"{LINK}<@link 1 2 3 4/>", "too many arguments"),
        ("<#macro m a=1 b></#macro>", "b has no default"),
        ("<#macro m a... b></#macro>", "must be the last parameter"),
        ("<#macro m a=b b=a></#macro><@m/>", "b is null or missing"),
        ("<#nested>", "only be used inside a macro"),
        ("<#return>", "only be used inside a macro"),
    ],
)
def test_a_wrong_call_or_definition_says_why(text, cause):
    assert cause in failure(text).message


def test_a_macro_can_list_a_sequence_argument():
    text = (
        "<#macro menu name dishes>\n  <h2>${name?cap_first}\n  <#list dishes as dish>\n    <li>${dish}\n"
        '  </#list>\n</#macro>\n<@menu dishes=["soup", "pie"] name="lunch"/>'
    )
    assert render(text) == "  <h2>Lunch\n    <li>soup\n    <li>pie\n"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [("0 7 8", "0:7 1:8 "), (r"z=1 first=0 data\-id=2 xml\:lang=3", "z=1 data-id=2 xml:lang=3 "), ("0", "")],
)
def test_the_catch_all_is_a_sequence_or_a_hash_as_the_call_is(arguments, expected):
    macro = (
        "<#macro m first rest...><#if rest?is_sequence><#list rest as each>${each?index}:${each} </#list>"
        "<#else><#list rest as key, value>${key}=${value} </#list></#if></#macro>"
    )
    assert render(f"{macro}<@m {arguments}/>") == expected


def test_the_body_runs_once_for_each_nested():
    macros = "<#macro never></#macro><#macro both>(<#nested>)(<#nested>)</#macro><#assign n = 0>"
    assert render(macros + "<@never>${1 / 0}</@never><@both><#assign n++>${n}</@both>") == "(1)(2)"


def test_the_body_sees_the_variables_of_the_call_and_not_those_of_the_macro():
    inner = "<#macro inner a><#local b = 2><#nested></#macro>"
    outer = '<#macro outer a><@inner 0>${a}${b!"-"}</@inner></#macro>'
    assert render(inner + outer + "<@outer 1/>") == "1-"


def test_nested_gives_the_body_as_many_loop_variables_as_it_names():
    macro = "<#macro upto last><#list 1..last as i><#nested i, i / 4, i == last></#list></#macro>"
    calls = "<@upto last=2; i, part, done>${i}:${part}<#if done>!</#if> </@upto><@upto 3; i>${i}</@upto>"
    assert render(macro + calls) == "1:0.25 2:0.5! 123"


def test_return_leaves_a_macro_or_a_function_from_anywhere():
    search = "<#list 1..9 as i><#if i * i gt 10>{}</#if>${{i}}</#list>never"
    macro = f"<#macro m>{search.format('<#return>')}</#macro>"
    function = f"<#function f>{search.format('<#return i>')}</#function>"
    assert render(macro + function + "<@m/>|${f()}") == "123|4"
