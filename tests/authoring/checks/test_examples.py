import pytest

from tests.authoring.checks.checking import found, only

MACRO = "#macro(greet $name)Hello $name.trim()#end"


def library(*doc_lines):
    return {"macros/m.vm": "#**\n" + "".join(f" * {line}\n" for line in doc_lines) + f" *#\n{MACRO}"}


@pytest.mark.parametrize(
    ("lines", "place", "message"),
    [
        (
            ['@example #greet("a")', '@example #greet(nme="a")'],
            "3:13",
            "the macro greet has no parameter nme",
        ),
        (["@example", "  <p>", '    #greet("a", "b")', "  </p>"], "4:8", "too many arguments"),
        (["@example a #if(1)", '@example #greet("a")'], "2:15", "#if is never closed"),
        (['Hi. @example #greet(a=1) @example #greet("a")'], "2:17", "the macro greet has no parameter a"),
        (["@example #greet(a=1)", "@since $version"], "2:13", "the macro greet has no parameter a"),
        (['@example #greet($site.asset("gone.css"))'], "2:26", "there is no 'gone.css' in static/"),
    ],
)
def test_a_broken_example_is_an_error_at_its_place_in_the_comment(site, lines, place, message):
    diagnostic = only(site, library(*lines))
    assert (diagnostic.severity, diagnostic.place) == ("error", f"macros/m.vm:{place}")
    assert diagnostic.message.startswith(message)
    assert diagnostic.source_line.startswith(" * ")


def test_a_fault_that_an_example_brings_out_in_its_macro_names_the_example(site):
    diagnostic = only(site, library("Greets.", "@example #greet([])"))
    assert (diagnostic.severity, diagnostic.line) == ("error", 5)
    assert diagnostic.notes == ("in the example at macros/m.vm:3",)


def test_examples_have_a_page_and_the_site_even_when_there_is_no_content(site):
    assert (
        found(site, library("@example #greet($page.title) $page.date.year $page.content $site.title")) == []
    )


@pytest.mark.parametrize(
    ("name", "text", "calls"),
    [
        (
            "m.ftl",
            "<#--\n @example %s\n-->\n<#macro half n>${4 / n}</#macro>",
            ("<@half n=%d/>", "#half(%d)"),
        ),
        ("m.jetx", "#--\n @example %s\n--#\n#macro half(int n)${4 / n}#end", ("${half(%d)}", "#half(%d)")),
    ],
)
def test_an_example_is_in_its_library_s_language_or_in_vtl(site, name, text, calls):
    for call in calls:
        assert found(site, {f"macros/{name}": text % (call % 2)}) == []
        assert (
            only(site, {f"macros/{name}": text % (call % 0)}).notes[-1]
            == f"in the example at macros/{name}:2"
        )
