"""A template that asks for too much gets an error that names the limit."""

import pytest

from tests.engine.ftl.rendering import failure, render

SMALL = {
    "parser.max_parts": 3000,
    "runtime.max_steps": 20_000,
    "runtime.max_string_size": 10_000,
    "runtime.max_collection_size": 1000,
}


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("<#macro m><@m/></#macro><@m/>", "runtime.max_call_depth"),
        ("<#function f><#return f()></#function>${f()}", "runtime.max_call_depth"),
        ('<#include "main.ftl">', "runtime.max_call_depth"),
        ('<#assign e = "e?eval">${e?eval}', "directive.evaluate.max_depth"),
        ('<#assign e = "<@e?interpret/>"><@e?interpret/>', "directive.evaluate.max_depth"),
        ("<#list 1.. as i></#list>", "runtime.max_steps"),
        ("${(1..)?filter(i -> false)?first}", "runtime.max_steps"),
        ("<#list 1.. as i><#attempt>${nope}<#recover></#attempt></#list>", "runtime.max_steps"),
        ("${(1..2000000000)?size}", "runtime.max_range_size"),
        ("${(1..)?sort?size}", "runtime.max_collection_size"),
        ("${(1..)[0..]?size}", "runtime.max_collection_size"),
        ("${[1]?chunk(2000000000, 0)?size}", "runtime.max_collection_size"),
        ("<#assign a = [1]><#list 1..60 as i><#assign a += a></#list>", "runtime.max_collection_size"),
        ('<#assign a = "x"><#list 1..60 as i><#assign a += a></#list>', "runtime.max_string_size"),
        (
            '<#assign a = "x"><#list 1..60 as i><#assign a>${a}${a}</#assign></#list>',
            "runtime.max_string_size",
        ),
        ('${"x"?left_pad(2000000000)}', "50,000,000 characters"),
        ('<#assign a = ""?left_pad(9000, "x")>${a?replace("X", a, "i")}', "50,000,000 characters"),
        ("<#assign a = 9><#list 1..60 as i><#assign a *= a></#list>", "4,000 digits"),
        ('${"1e999999999"?number}', "4,000 digits"),
        ('${""?left_pad(9000, "[")?eval_json}', "nested too deeply"),
        pytest.param("${" + "(" * 500 + "1" + ")" * 500 + "}", "parser.max_nesting", id="parentheses"),
        pytest.param("${a" + "?trim" * 500 + "}", "parser.max_nesting", id="built-ins"),
        pytest.param("<#if true>" * 500, "parser.max_nesting", id="directives"),
        pytest.param("<#escape x as [x, x]>" * 16 + "${1}" + "</#escape>" * 16, "max_parts", id="escapes"),
        pytest.param("\n" * 40_000, "parser.max_parts", id="lines"),
        pytest.param('${"' + r"\n" * 40_000 + '"}', "parser.max_parts", id="backslashes"),
        pytest.param("${a}" * 2000, "parser.max_parts", id="interpolations"),
        pytest.param("${" + "1 + " * 2000 + "1}", "parser.max_parts", id="tokens"),
    ],
)
def test_too_much_is_refused(text, limit):
    assert limit in failure(text, properties=SMALL).message


@pytest.mark.parametrize("risky", ["<@m/>", '${"x"?left_pad(2000000000)}', "${(f())!}"])
def test_a_template_cannot_recover_from_a_limit(risky):
    endless = "<#macro m><@m/></#macro><#function f><#return f()></#function>"
    assert "limit" in failure(f"{endless}<#attempt>{risky}<#recover>fine</#attempt>").message


@pytest.mark.parametrize("use", ["?matches(p)?c", '?replace(p, "", "r")', '?keep_after_last(p, "r")'])
def test_a_runaway_regular_expression_is_stopped(monkeypatch, use):
    monkeypatch.setattr("engine.runtime.java.regex.MAX_SECONDS", 0.02)
    error = failure(f"${{text{use}}}", text="a" * 60 + "!", p=r"(a|aa)+\1b")
    assert "regular expression" in error.message


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("<#list 1..1 as i>", "</#list>"),
        ("<#switch 1><#case 1>", "</#switch>"),
        ("<#attempt>", "<#recover></#attempt>"),
        ("<@m>", "</@m>"),
    ],
)
def test_nesting_up_to_the_limit_works(start, end):
    assert render("<#macro m><#nested></#macro>" + start * 99 + "deep" + end * 99) == "deep"


def test_recursion_up_to_the_limit_works():
    function = "<#function sum n><#return (n == 0)?then(0, n + sum(n - 1))></#function>"
    assert render(function + "${sum(99)}") == "4,950"


def test_long_chains_are_not_nesting():
    assert (
        render("${" + "1 + " * 999 + "1}<#if false>" + "<#elseif false>" * 300 + "<#else>!</#if>") == "1,000!"
    )


def test_a_search_for_a_long_near_match_finishes():
    text, wanted = "a" * 1_000_000, "ab" + "a" * 300_000
    template = '${text?keep_before(wanted, "i")?length} ${text?keep_before_last(wanted)?length}'
    assert render(template, text=text, wanted=wanted) == "1,000,000 1,000,000"
