import pytest

from engine import DictLoader, Engine, Markup, TemplateError

MACROS = {
    "shout": lambda text, marks=1: text.upper() + "!" * marks,
    "box": lambda body: Markup(f"<p>{body()}</p>"),
    "each": lambda items, body: Markup("".join(map(body, items))),
    "show": lambda *items, between=",", body=None, **named: f"{between.join(items)} {named} {body}",
}


def render(text, name="t.vm", **options):
    return Engine(macros=MACROS, **options).from_string(text, name).render({"x": "a<b"})


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.vm", "#@box()<i>$x #shout($x marks=2)</i>#end"),
        ("t.ftl", "<@box><i>${x} <@shout text=x marks=2/></i></@box>"),
        ("t.jetx", "#tag box()<i>${x} ${shout(x, marks=2)}</i>#end"),
    ],
)
@pytest.mark.parametrize("compat", ["2", "1.7"])
def test_every_language_calls_a_function_with_names_and_a_body(name, text, compat):
    assert render(text, name, compat=compat) == "<p><i>a<b A<B!!</i></p>"
    assert render(text, name, compat=compat, autoescape=True) == "<p><i>a&lt;b A&lt;B!!</i></p>"


def test_a_captured_call_is_escaped_once():
    assert render('#set($s = "#@box()$x#end#shout($x)")$s', autoescape=True) == "<p>a&lt;b</p>A&lt;B!"


def test_a_script_url_in_a_body_is_blocked():
    template = Engine(macros=MACROS, autoescape=True).from_string('#@box()<a href="$url">#end')
    assert template.render({"url": "javascript:x"}) == '<p><a href="about:invalid"></p>'


def test_a_body_takes_loop_variables():
    assert render("<@each items=[1, 2]; n>(${n})</@each>", "t.ftl") == "(1)(2)"


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ("<#if shout??>yes</#if><#if whisper??>no</#if>", "yes"),
        ("<#assign s = shout><@s text='a'/>${s('b')}", "A!B!"),
        ("<#macro twice m><@m 'a'/><@m 'b'/></#macro><@twice shout/>", "A!B!"),
        ("<@.vars['shout'] 'a'/> ${shout?is_directive?c}", "A! true"),
        ("<@(whisper!shout)?with_args({'marks': 2}) text='a'/>", "A!!"),
        ("<#assign shout = 1>${shout}", "1"),
    ],
)
def test_a_function_is_a_variable_to_freemarker(text, output):
    assert render(text, "t.ftl") == output


def test_data_hides_a_function_as_a_variable_but_not_as_a_macro():
    template = Engine(macros=MACROS).from_string("${shout} <@shout 'a'/>", "t.ftl")
    assert template.render({"shout": "data"}) == "data A!"


def test_a_variable_holds_the_library_macro_that_overrides_a_function():
    loader = DictLoader({"velocimacros.vtl": "#macro(shout $text)[#super($text)]#end"})
    template = Engine(loader, macros=MACROS).from_string("<#assign s = shout><@s 'a'/>", "t.ftl")
    assert template.render() == "[A!]"


def test_arguments_are_bound_by_pythons_rules():
    assert render("#show('a' 'b' between='-' n=1)") == "a-b {'n': 1} None"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#shout()", "missing a required argument: 'text'"),
        ("#shout('a' mark=2)", "did you mean marks"),
        ("#box()", "needs a body"),
        ("#@shout('a')b#end", "takes no body"),
        ("#shout(1)", "AttributeError"),
    ],
)
def test_a_wrong_call_is_reported_at_its_line(text, words):
    with pytest.raises(TemplateError, match=words) as caught:
        render(f"\n{text}")
    assert (caught.value.template, caught.value.line) == ("t.vm", 2)


def test_a_library_overrides_a_function_and_reaches_it_with_super():
    loader = DictLoader({"velocimacros.vtl": "#macro(shout $a)[#super($a)]#end"})
    assert render("#shout('a')", loader=loader) == "[A!]"
