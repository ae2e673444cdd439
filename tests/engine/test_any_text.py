"""What holds for any text, in each of the three languages."""

from functools import cache
from html import unescape

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from engine import Engine, TemplateError
from engine.runtime.java.failures import JavaError

quick = settings(
    max_examples=80, derandomize=True, database=None, deadline=None, phases=[Phase.generate, Phase.shrink]
)
SYNTAX = {
    "a.vm": r"""#if( #elseif( #else #end #set($a= #foreach($i~in~ #macro(m #m( #@m( #define($d) #break #stop
        #evaluate( #* *# ## #[[ ]]# $a $!x ${x $d .size() \ |""",
    "a.ftl": """<#if~ <#else> </#if> <#list~x~as~i> </#list> <#assign~a= <#macro~m> </#macro> <@m /> <#break>
        <#-- --> ${ x a ?size ?upper_case ?? > <#sep> <#items <#switch <#case""",
    "a.jetx": r"""#if( #elseif( #else #end #set(a= #for(i: #macro~m( #tag~m( #break #stop #* *# ## #[[ ]]#
        ${ $!{ x a .size() ?. new~ @ \ ?""",
}
PUNCTUATION = [*"()[]{}.,:=!+-\"'1 \n", ".."]
# Each passes $x through the ways in which a template holds and moves text.
CARRIERS = {
    "a.vm": """#macro(m $v)$v|$!bodyContent#end#set($s = "<$x>")#define($d)$x#end
$x|$s.substring(1, $end)|#@m("$d")$x#end|#foreach($i in [$x])$i#end""",
    "a.ftl": """<#macro m v>${v}|<#nested></#macro><#assign s>${x}</#assign>
${x}|${s}|<@m "${x}">${x}</@m>|<#list [x] as i>${i}</#list>""",
    "a.jetx": """#macro m(String v)${v}|${bodyContent}#end#set(s = "" + x)
${x}|${s}|#tag m(x)${x}#end|#for(i : [x])${i}#end""",
}
ENGINE = Engine(autoescape=True, properties={"runtime.max_steps": 10_000})
compiled = cache(ENGINE.from_string)


@pytest.mark.parametrize("name", SYNTAX)
@quick
@given(data=st.data())
def test_any_text_gives_output_or_a_positioned_error(name, data):
    pieces = [each.replace("~", " ") for each in SYNTAX[name].split()] + PUNCTUATION
    text = "".join(data.draw(st.lists(st.sampled_from(pieces) | st.characters(), max_size=14)))
    try:
        assert isinstance(ENGINE.from_string(text, name).render({"x": [1]}), str)
    except TemplateError as error:
        assert error.template == name
        assert 1 <= error.line <= text.count("\n") + 1
        assert error.column >= 1
        assert isinstance(error.__cause__, JavaError | None)


@pytest.mark.parametrize("name", SYNTAX)
@quick
@given(text=st.text(st.characters(exclude_characters="#$@\\") | st.sampled_from(" \t\r\n<>&{}")))
def test_text_with_no_syntax_renders_as_itself(name, text):
    assert ENGINE.from_string(text, name).render() == text


@pytest.mark.parametrize("name", CARRIERS)
@quick
@given(data=st.text(st.sampled_from("<>&\"'a;#$é {}"), max_size=8), times=st.sampled_from([1, 50]))
def test_data_never_becomes_markup(name, data, times):
    data *= times
    output = compiled(CARRIERS[name], name).render({"x": data, "end": len(data) + 1}).lstrip("\n")
    assert not set(output) & set("<>\"'")
    assert [unescape(part) for part in output.split("|")] == [data] * 5
