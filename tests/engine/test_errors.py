"""Where an error points, and what it says."""

import pytest

from engine import DictLoader, Engine
from engine.host import Hosting, Observer, render_isolated
from tests.engine.rendering import failure

STRICT = {"runtime.strict_mode.enable": True}


class Faulty:
    def explode(self):
        raise KeyError("boom")


@pytest.mark.parametrize(
    ("template", "line", "column", "words"),
    [
        ("a\n  #if($a)\nb", 2, 3, "#if is never closed"),
        ("a\r\nb\r\n #end", 3, 2, "nothing to close"),
        ("#if($a)#else\n#else#end", 2, 1, "#else cannot come here"),
        ("#set($a = 1 +)", 1, 14, "expected a value"),
        ("#if($a = 1)#end", 1, 8, "write == to compare"),
        ("é ${a b}", 1, 6, "'}'"),
        ("x #fig('a.png'\n\n\n", 1, 3, "#fig is cut short"),
        ("#if($a)\n#elseif($b\n\n", 2, 1, "#elseif is cut short"),
        ("#fig(“a.png”)", 1, 6, "straight quotes"),
        ("#set($a = 'b)\n\n", 1, 11, "never closed"),
        ('\n#set($a = "x ${b c}")', 2, 17, "'}'"),
        ("a #[[ b", 1, 3, "]]#"),
        ("\n #foreach($a)#end", 2, 2, "#foreach($item in $items)"),
        ("\n\n $list.get(5)", 3, 8, "out of bounds"),
        ("#foreach($i in [1])\n <b>$list[5]</b>#end", 2, 10, "out of bounds"),
        ("\n#parse('prat.vm')", 2, 1, "did you mean 'part.vm'?"),
    ],
)
def test_an_error_points_at_its_place(template, line, column, words):
    error = failure(template, {"list": []}, files={"part.vm": ""})
    assert (error.template, error.line, error.column) == ("main.vm", line, column)
    assert error.source_line == template.splitlines()[line - 1]
    assert words in str(error)


def test_an_exception_from_python_is_wrapped_with_its_position():
    error = failure("\n  $thing.explode()", {"thing": Faulty()})
    assert str(error) == "main.vm:2:10: KeyError: 'boom'"
    assert isinstance(error.__cause__, KeyError)


def test_the_chain_lists_each_parse_and_macro_call():
    files = {"part.vm": "\n#inner()", "VM_global_library.vm": "#macro(inner)\n $thing.explode()#end"}
    error = failure("x #parse('part.vm')", {"thing": Faulty()}, files=files)
    assert (error.template, error.line) == ("VM_global_library.vm", 2)
    assert error.chain == ("in #inner, called at part.vm:2:1", "in part.vm, called at main.vm:1:3")


def test_a_syntax_error_in_a_parsed_file_names_both_places():
    error = failure("\n#parse('part.vm')", files={"part.vm": "#if("})
    assert (error.template, error.chain) == ("part.vm", ("in part.vm, read at main.vm:2:1",))


def test_a_recursive_chain_is_folded():
    assert failure("#macro(m)#m()#end#m()").chain == (
        "in #m, called at main.vm:1:10 (20 times)",
        "in #m, called at main.vm:1:18",
    )


@pytest.mark.parametrize(
    ("template", "hint"),
    [("$titel", "$title"), ("$title.lenght()", "length()"), ("#macro(card)#end#crad()", "#card")],
)
def test_strict_mode_suggests_the_nearest_name(template, hint):
    assert failure(template, {"title": "a"}, properties=STRICT).hint == f"did you mean {hint}?"


def warnings_of(template, context):
    heard = []
    observer = type("Listener", (Observer,), {"warn": lambda self, name, warning: heard.append(warning)})()
    render_isolated(Engine(DictLoader({})).from_string(template), context, Hosting(observer))
    return [(each.column, each.hint) for each in heard]


def test_a_host_is_warned_once_for_each_undefined_reference():
    template = "#foreach($i in [1..3])$titel $!a ${b|''} #if($c)#end#end"
    assert warnings_of(template, {"title": "a"}) == [(23, "did you mean $title?")]


def test_a_variable_whose_loop_has_ended_is_not_suggested():
    ((_, hint),) = warnings_of("#foreach($item in [1])#end$items", {})
    assert "did you mean" not in hint
