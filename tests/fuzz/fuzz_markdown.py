"""Coverage-guided fuzzing of Markdown and its macros: any text gives a body or a positioned error.

pip install atheris
python -m tests.fuzz.fuzz_markdown -max_total_time=600 [CORPUS_FOLDER]
"""

import sys

import atheris

with atheris.instrument_imports(
    include=["sitegen.content", "sitegen.render.markdown_macros", "engine.host.embedding"],
    enable_loader_override=False,
):
    from engine import TemplateError
    from sitegen.content.html import finishing  # noqa: F401
    from sitegen.content.markdown import first_heading, locate
    from sitegen.content.markdown.gfm import converter as gfm  # noqa: F401
    from sitegen.content.markdown.python_markdown import converter as python_markdown  # noqa: F401
    from sitegen.render.markdown_macros import calls, scanning, templated  # noqa: F401
    from tests.render.markdown_macros.embedding import render

# Regular expressions hide their branches from the fuzzer, so each byte above 127 is a piece of syntax.
SYNTAX = """
    #@note() #@mark() #@twice() #@never() #@each($items;$i) #@size() #@foo() #end #{end} #kbd(1) #kbd(
    #loose() #figure("/a") #url("a") $title $i ${ $path #if($title) #if($!no) #else #foreach($i #set($a=1)
    #break #stop #macro(m) #m() #define($d) $d $bodyContent #* *# #[[ ]]# ``` ```py ~~~ [^a] [^a]: [a]: [a](
    ![ <div> </div> <p> </p> <pre> <code> <h2> </h2> <!-- --> <!--more--> <a <img href= id= src= srcset=
    {#a} https://a.b/ www. a@b.c __ ** |-| === --- [!NOTE] {{< >}} &#1; &amp; é 日 <script> \ufdd0 \ufdd1
    \ufdd3 $$
"""
PIECES = [*SYNTAX.split(), *["\n"] * 8, "\n\n", "\n> ", "\n- ", "\n    ", "\n  ", "\n1. ", "\n# ", "\n#end\n"]
PIECES += [" in $items)"]


def render_any_text(data: bytes) -> None:
    if not data:
        return
    text = "".join(chr(byte) if byte < 128 else PIECES[(byte - 128) % len(PIECES)] for byte in data[1:])
    text = text.replace("\r", "")
    first_heading(text)
    locate(text, "/a")
    try:
        body = render(text, "python-markdown" if data[0] & 1 else "gfm", vtl=bool(data[0] & 2))
    except TemplateError as error:
        assert error.line, error
        assert error.template != "a.md" or error.source_line == (text + "\n").split("\n")[error.line - 4], (
            text
        )
        return
    body.html.encode()
    assert "zq" not in body.html or "z" in text.lower(), text
    assert "<b> &" not in body.html, text
    assert all(heading.id for heading in body.toc), text


if __name__ == "__main__":
    atheris.Setup([*sys.argv, "-max_len=120", "-len_control=0"], render_any_text)
    atheris.Fuzz()
