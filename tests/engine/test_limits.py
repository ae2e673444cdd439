"""Each limit gives an error that names it, at a place in the template."""

import time

import pytest

from engine import environment
from engine.host import Hosting, Observer
from engine.runtime import render as renders
from tests.engine.rendering import failure, render

FOREVER = "#foreach($i in [1..999999])#foreach($j in [1..999999])BODY#end#end"


def forever(body):
    return FOREVER.replace("BODY", body)


@pytest.mark.parametrize("compat", ["2", "1.7"])
@pytest.mark.parametrize(
    ("key", "value", "template"),
    [
        ("parser.max_nesting", None, "#if(true)" * 5000),
        ("parser.max_nesting", None, "#set($a = " + "(" * 5000),
        ("parser.max_nesting", None, "#set($a = " + "[" * 5000),
        ("parser.max_nesting", None, "#if(" + "!" * 5000),
        ("parser.max_nesting", None, "$a" + ".b" * 5000),
        ("parser.max_nesting", None, "$a.b(" * 5000),
        ("parser.max_parts", 100, "$a " * 100),
        ("parser.max_parts", 100, '#set($a = "$b$b$b$b$b$b$b$b$b$b")' * 10),
        ("velocimacro.max_depth", None, "#macro(m)#m()#end#m()"),
        ("directive.evaluate.max_depth", None, "#set($code = '#evaluate($code)')#evaluate($code)"),
        ("runtime.max_range_size", None, "#set($a = [1..2000000000])"),
        ("runtime.max_collection_size", 1000, "#set($a = [1])" + forever("$a.addAll($a)")),
        ("runtime.max_string_size", 100_000, "#set($a = 'x')" + forever('#set($a = "$a$a")')),
        ("runtime.max_string_size", 100_000, "#set($a = 'x')" + forever("#set($a = $a + $a)")),
        ("runtime.max_string_size", 100_000, "#set($a = 'x')" + forever("#set($a = $a.concat($a))")),
        ("runtime.max_string_size", 100_000, "#set($a = [])" + forever('$a.add("$long$j")')),
        ("runtime.max_output_size", 100_000, "$long$long$long"),
        ("runtime.max_steps", 5000, forever("")),
        ("runtime.max_steps", 5000, "#set($a = [1..99])" + "#foreach($i in $a)" * 5 + "#end" * 5),
        ("runtime.max_steps", 5000, "#set($a = [1])#foreach($i in $a)$a.add(1)#end"),
        ("runtime.max_steps", 5000, "#macro(m $n)#if($n.length() < 18)" + '#m("x$n")' * 3 + '#end#end#m("")'),
        ("runtime.max_steps", 5000, "#parse('fan.vm')"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_error_names_the_limit(key, value, template, compat):
    properties = {key: value} if value else {}
    files = {"fan.vm": "#parse('fan.vm')" * 9}
    error = failure(template, {"long": "x" * 50_000}, files=files, properties=properties, compat=compat)
    assert key in error.message
    assert error.line == 1


@pytest.mark.parametrize(
    ("name", "template"),
    [
        ("main.ftl", "<#macro m><@m/></#macro><@m/>"),
        ("main.ftl", "<#include 'main.ftl'>"),
        ("main.jetx", "#macro m()${m()}#end${m()}"),
        ("main.jetx", "#include('main.jetx')"),
    ],
)
def test_the_other_languages_recurse_only_so_far(name, template):
    assert "runtime.max_call_depth" in failure(template, name=name, files={name: template}).message


@pytest.mark.parametrize("body", ["", "#if($i == $j)#end", "$i.toString()", "#m()"])
def test_a_slow_render_is_stopped_by_the_clock(monkeypatch, body):
    ticks = iter(range(10**9))
    monkeypatch.setattr(renders, "perf_counter", lambda: next(ticks))
    monkeypatch.setattr(environment, "UNHOSTED", Hosting(Observer(), clock=lambda: next(ticks)))
    template = "#macro(m)#end#set($a = [1..99])" + "#foreach($i in $a)" * 4 + body + "#end" * 4
    assert "runtime.max_seconds" in failure(template, properties={"runtime.max_seconds": 100}).message


class Slow:
    def wait(self):
        time.sleep(0.06)

    def work(self):
        end = time.thread_time() + 0.06
        while time.thread_time() < end:
            pass


def test_only_processor_time_counts(monkeypatch):
    assert Hosting(Observer()).clock is time.thread_time
    monkeypatch.setattr(environment, "UNHOSTED", Hosting(Observer(), clock=lambda: time.thread_time() * 20))
    monkeypatch.setattr(renders, "perf_counter", lambda: time.perf_counter() * 20)
    limit = {"runtime.max_seconds": 1}
    assert render("$!s.wait()$!s.wait()$s.toString().isEmpty()", {"s": Slow()}, properties=limit) == "false"
    assert "max_seconds" in failure("$!s.work()$!s.wait()", {"s": Slow()}, properties=limit).message


ROWS = {"rows": [{}] * 100_000}
COSTLY_TABLE = "#foreach($row in $rows)#if(false)" + "$row" * 100 + "#end#end."


def test_a_large_table_raises_the_default_limits():
    assert render(COSTLY_TABLE, ROWS) == "."


def test_a_large_table_does_not_raise_a_limit_that_was_set():
    assert (
        "max_steps is 9,000,000"
        in failure(COSTLY_TABLE, ROWS, properties={"runtime.max_steps": 9_000_000}).message
    )


def test_a_runaway_loop_over_a_large_table_still_stops():
    assert "max_steps is 50,000,000" in failure(f"#foreach($a in $rows){COSTLY_TABLE}#end", ROWS).message


def test_a_number_cannot_grow_without_end():
    assert "4,000 digits" in failure("#set($a = 3)" + forever("#set($a = $a * $a)")).message


def test_a_list_nested_very_deeply_cannot_be_printed():
    assert "200 levels" in failure("#foreach($i in [1..5000])#set($a = [$a])#end$a").message


def test_lifting_a_depth_limit_still_gives_a_template_error():
    error = failure("#macro(m)#m()#end#m()", properties={"velocimacro.max_depth": -1})
    assert "recursion limit" in error.message


def test_parse_stops_at_its_depth_as_in_velocity():
    assert render("#parse('a.vm')", files={"a.vm": "x#parse('a.vm')"}) == "x" * 9


def test_a_string_can_be_built_piece_by_piece():
    template = "#set($a = '')#foreach($i in [1..2000])#set($a = \"$a$piece\")#end$a.length()"
    assert render(template, {"piece": "x" * 200}) == "400000"


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("#foreach($i in [7])" * 60 + "$i" + "#end" * 60, "7"),
        ("#if(true)" * 90 + "a" + "#end" * 90, "a"),
        ("#if($a)" + "#elseif($a)" * 500 + "#{else}b#end", "b"),
        ("#set($a = 1" + " + 1" * 1500 + ")$a", "1501"),
        ("#foreach($i in [1..2])" + "<$i>" * 1200 + "#end", "<1>" * 1200 + "<2>" * 1200),
    ],
    ids=["loops", "conditions", "chain", "sum", "long loop"],
)
def test_large_templates_below_the_limits_render(template, expected):
    assert render(template) == expected
