"""Coverage-guided fuzzing of FreeMarker templates: any text gives output or a positioned error.

pip install atheris
python -m tests.fuzz.fuzz_ftl -max_total_time=600 -max_len=160 [CORPUS_FOLDER]
"""

import json
import sys

import atheris

with atheris.instrument_imports(
    include=["engine.languages.ftl", "engine.compiler"],
    enable_loader_override=False,
):
    import engine.languages.ftl.syntax  # noqa: F401
    from engine import DictLoader, Engine, TemplateError
    from engine.languages.ftl.runtime.built_ins import BUILT_INS
    from tests.engine.conformance import CONTEXT

# Regular expressions hide their branches from the fuzzer, so each byte above 127 stands for a piece of
# syntax, and byte 1 with the byte after it for a built-in.
SYNTAX = """
    <#if·yes> <#if· <#elseif· <#else> </#if> <#list·tags·as·x> <#list·user·as·k,x> <#list·tags> <#list· ·as·x>
    <#items·as·x> </#items> <#sep> </#sep> </#list> <#break> <#continue> <#assign·x= <#assign·x> </#assign>
    <#local·x= <#global·x= <#macro·m·x=1> <#macro·m·x...> <#macro· </#macro> <#nested· <#return> <#return·
    <#function·f·x> </#function> <@m/> <@m;x> <@m· </@> <@l.m/> <@v> <#switch·n> <#case·7> <#default>
    </#switch> <#attempt> <#recover> </#attempt> <#compress> </#compress> <#escape·x·as·x?html> </#escape>
    <#noescape> </#noescape> <#noparse> </#noparse> <#-- --> <#t> <#lt> <#rt> <#nt> <#ftl· [#ftl]
    <#outputformat·"XML"> </#outputformat> <#noautoesc> </#noautoesc> <#include·"lib.ftl"> <#include·"v.vm">
    <#include· <#import·"lib.ftl"·as·l> <#setting·locale= <#setting·number_format= <#setting·time_zone=
    <#stop> ${ ${x} ${name ${n ${tags ${user ${.now #{ name html tags nums user posts pi yes nothing true
    f(1) (x->x) (1) (-1) ("a") ("a","b") ("(.)","$1","r") "de" "0.0" "iso" "${x}" .. ..< ..* ?? && ·in·
    .vars .args .error .main .globals .namespace .locals .data_model 99999999999 é 😀
"""
PIECES = [piece.replace("·", " ") for piece in SYNTAX.split()]
NAMES = [
    *BUILT_INS,
    "then",
    "switch",
    "default",
    "has_content",
    "index",
    "esc",
    "no_esc",
    "eval",
    "interpret",
]
FILES = {"lib.ftl": "<#assign y=1><#macro m>${y}<#nested y></#macro>", "v.vm": "#macro(v)$!bodyContent#end$x"}
LIMITS = {"runtime.max_steps": 20_000, "runtime.max_call_depth": 20, "runtime.max_string_size": 100_000}


def template_of(data):
    parts, source = [], iter(data)
    for byte in source:
        if byte == 1:
            parts.append("?" + NAMES[next(source, 0) % len(NAMES)])
        else:
            parts.append(chr(byte) if byte < 128 else PIECES[(byte - 128) % len(PIECES)])
    return "".join(parts)


def render_any_text(data):
    if not data:
        return
    text = template_of(data[1:])
    name = "main.ftlh" if data[0] & 1 else "main.ftl"
    engine = Engine(DictLoader({**FILES, name: text}), properties=LIMITS, autoescape=bool(data[0] & 2))
    try:
        engine.get_template(name).render(json.loads(CONTEXT)).encode()
    except TemplateError as error:
        assert error.line, text
        # Java's methods refuse an argument with a ValueError. Any other exception is an accident.
        assert isinstance(error.__cause__, ValueError | None), text
        assert "Python" not in error.message, text


if __name__ == "__main__":
    atheris.Setup(sys.argv, render_any_text)
    atheris.Fuzz()
