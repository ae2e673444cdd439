"""A mistake is reported at its line and column, with its cause."""

import pytest

from tests.engine.ftl.rendering import failure


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("${a?api}", "?api"),
        ('${"a.B"?new()}', "?new"),
        ("${a?node_name}", "?node_name"),
        ("${a?blank_to_null}", "?blank_to_null"),
        ("${a?shout}", "?shout"),
        ("<#visit a>", "#visit"),
        ("<#recurse>", "#recurse"),
        ("<#transform a></#transform>", "#transform"),
        ("<#shout>", "#shout"),
        ("${.node}", ".node"),
        ("${.caller_template_name}", ".caller_template_name"),
        ("<#setting classic_compatible=true>", "classic_compatible"),
        ("<#setting shout=1>", "shout"),
        ('<#outputformat "LaTeX"></#outputformat>', "LaTeX"),
        ('${1?string("0;; zeroDigit=a")}', "zeroDigit"),
        ("${1?string.@price}", "@price"),
        ('<@capture_output var="a"/>', "capture_output"),
    ],
)
def test_what_is_not_supported_is_named(text, name):
    assert name in failure(text).message


# ^ marks where the error must point.
@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("${^nope}", "nope is null or missing"),
        ("${1 + ^user.nope}", "user.nope is null or missing"),
        ('${"a ${^nope}"}', "nope is null or missing"),
        ("${user.name?trim^?round}", "expected a number, but this is a string"),
        ("${user.name?trim^?nope}", "there is no built-in ?nope"),
        ('${user.name^?replace("a")}', "?replace takes 2 to 3 arguments, not 1"),
        ("${[1]?map(x -> ^x.y)?first}", "cannot read .y of a number"),
        ("<#list [1]?filter(x -> ^nope) as x></#list>", "nope is null or missing"),
        ("${^user}", "expected something to print, but this is a hash"),
        ("${2 * (^1 / 0)}", "division by zero"),
        ("<#if ^user.name></#if>", "expected a boolean, but this is a string"),
        ("<#if false><#elseif ^1 == user.name></#if>", "cannot compare a number with a string"),
        ("<#list ^user as x></#list>", "expected a sequence, but this is a hash"),
        ("<#assign a = 1 ^b++>", "b, as #assign sets it, is null or missing"),
        ("<@^nope/>", "there is no macro or function nope"),
        ('^<#include "nope.ftl">', "there is no template"),
        ('^<#stop "enough">', "enough"),
        ('<#setting ^time_zone="Mars/Base">', "there is no time zone"),
        ("${1 +^}", "expected a value"),
        ('${^"open}', "this string is never closed"),
        (r'${"a^\d"}', r"\d is not an escape"),
        ("^${user.name", "this interpolation is never closed"),
        ("^<#-- open", "this comment is never closed"),
        ("^<#if true>", "this #if is never closed"),
        ("<#if true>^</#list>", "</#list> has no start tag"),
        ("<#if ^${a}></#if>", "cannot be used inside an expression"),
        ("^<#else>", "must be directly inside #if or #list"),
        ("^<#break>", "only be used inside a loop"),
        ("${a?upper_case?^lowerCase}", "naming convention"),
    ],
)
def test_an_error_points_at_its_cause(marked, cause):
    error = failure("first\n\t" + marked.replace("^", ""), user={"name": "Ada"})
    assert (error.template, error.line, error.column) == ("main.ftl", 2, marked.index("^") + 2)
    assert cause in error.message


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("${usr}", "did you mean user?"),
        ("${user.nmae}", "did you mean name?"),
        ("${user.zip}", "(user.zip)!"),
        ("${user.name?uper_case}", "did you mean ?upper_case?"),
        ("<#lst a as b>", "did you mean #list?"),
        ("${user.name.length()}", "?length"),
        ("${true}", "?c"),
    ],
)
def test_an_error_suggests_the_fix(text, hint):
    assert hint in failure(text, user={"name": "Ada"}).hint


def test_an_error_in_a_library_shows_the_calls_that_led_there():
    error = failure('<#import "lib.ftl" as lib>\n<@lib.m/>', {"lib.ftl": "<#macro m>\n  ${nope}</#macro>"})
    assert (error.template, error.line, error.column) == ("lib.ftl", 2, 5)
    assert error.chain == ("in #m, called at main.ftl:2:1",)


def test_an_error_in_an_evaluated_string_shows_where_it_was_evaluated():
    assert "main.ftl:2:3" in str(failure('\n${"1 +"?eval}'))
