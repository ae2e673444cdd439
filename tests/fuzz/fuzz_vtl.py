"""Coverage-guided fuzzing of VTL's parser, the compiler and the runtime: output, or a positioned error.

pip install atheris
python -m tests.fuzz.fuzz_vtl -max_total_time=600 -max_len=100 [CORPUS_FOLDER]
"""

import json
import sys

import atheris

with atheris.instrument_imports(
    include=["engine.languages.vtl", "engine.compiler"],
    enable_loader_override=False,
):
    import engine.languages.vtl.syntax  # noqa: F401
    from engine import DictLoader, Engine, TemplateError
    from engine.runtime.java.failures import JavaError
    from tests.engine.conformance import CONTEXT

# Regular expressions hide their branches from the fuzzer, so each byte above 127 stands for some syntax.
SYNTAX = r"""
    #if( #if($yes) #if($no) #elseif( #elseif($n) #else #{else} #end #{end} #set($a= #set($user.a=
    #set($tags[0]= #set($foreach= #foreach($i~in~ #foreach($i~in~$tags) #foreach($a~in~[1..2]) #macro(m
    #macro(m~$a) #macro(w) #macro(m~$a=1~$b...) #m( #m() #m(1) #m(a=1) #@w() #@m(1;$i) #@box(1) #box(
    #define($d) #parse("part.vm") #parse( #include( #evaluate( #evaluate('$a') #break #break(
    #break($foreach) #stop #return() #continue() #nested( #nested() #local($a= #super() #literal() #* *# #**
    ## #[[ ]]# $a $i $d $n $pi $name $html $tags $user $missing $!a ${a ${a| $foreach $macro $template
    $bodyContent .index .hasNext .parent .stop() .name .size() .add( .put( .get( .replace( .substring(
    .split( .toString() .entrySet() .iterator() [0] [-1] [1..3] "$a" "a" '<' {"a":1} [] 1.5 1e999
    9223372036854775807 true == != <= && || ~-~ ~+~ ~/~ ~%~ ~*~ \\ \u ~~ é 😀
"""
PIECES = [*(each.replace("~", " ") for each in SYNTAX.split()), *["#end"] * 3, ")", ")", "\n", "\r\n"]
FILES = {"part.vm": "$a#m(1)#break", "VM_global_library.vm": "#macro(box $a)[$bodyContent#nested($a)]#end"}
SETTINGS = (
    {},
    {"parser.space_gobbling": "structured", "velocimacro.enable_bc_mode": True},
    {"runtime.references.strict": True, "runtime.references.strict.escape": True},
    {f"{scope}.provide.scope.control": True for scope in ("macro", "template", "define", "evaluate", "w")},
)
ENGINES = [
    Engine(DictLoader(FILES), properties={"runtime.max_steps": 5000, **each}, compat=compat, autoescape=on)
    for each in SETTINGS
    for compat in ("2", "1.7")
    for on in (False, True)
]


def render_any_text(data: bytes) -> None:
    if not data:
        return
    text = "".join(chr(byte) if byte < 128 else PIECES[(byte - 128) % len(PIECES)] for byte in data[1:])
    try:
        template = ENGINES[data[0] % len(ENGINES)].from_string(text)
        for macro in template._unit.macros:  # A macro that is never called must compile too.
            assert macro.function
        template.render(json.loads(CONTEXT))
    except TemplateError as error:
        assert error.line > 0 and error.column > 0, text
        # Any other cause is a bug that the engine dressed up as the template's mistake.
        if not isinstance(error.__cause__, JavaError | None):
            raise AssertionError(f"{text!r}: {error}") from error


if __name__ == "__main__":
    atheris.Setup(sys.argv, render_any_text)
    atheris.Fuzz()
