"""Coverage-guided fuzzing of jetbrick templates: any text gives output or a clear, positioned error.

pip install atheris
python -m tests.fuzz.fuzz_jetx -max_total_time=600 -max_len=60 [CORPUS_FOLDER]
"""

import re
import sys
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

import atheris

with atheris.instrument_imports(
    include=["engine.languages.jetx", "engine.compiler"],
    enable_loader_override=False,
):
    import engine.languages.jetx.syntax  # noqa: F401
    from engine import DictLoader, Engine, TemplateError
    from engine.languages.jetx.runtime import classes, extensions, functions, objects, tags
    from engine.runtime.java.methods import method_names

# Regular expressions hide their branches from the fuzzer, so a high byte stands for a piece of syntax.
SYNTAX = (
    "${ $!{ #if( #elseif( #else() #end() #for(x: #set(x= #set( #define( #put( #break #continue #stop "
    "#-- --# #[[ ]]# ## ?. ?[ == != && || ++ -- << >> >>> () [] (int) (char) (float) (String) (Date) (long) "
    'for.index for.size for.last context null true "a" "<b>" "" "part.jetx" "0.0" 0 1 -1 2.5 1.5F 9L '
    "text number items user day x m( loop( now() uuid() include( read( ctxpath( super( List<String> int[] "
    "#include( @Math. @Collections. @Arrays. @Character. @String. @Long.MAX_VALUE @Double.NaN bodyContent"
)
NEW = ("StringBuilder", "Date", "HashMap", "TreeSet", "ArrayList", "BigDecimal", "SimpleDateFormat", "String")
PIECES = [
    *SYNTAX.split(),
    *(f"new {name}(" for name in NEW),
    *(f"#tag {name}(" for name in ("layout", "block", "default_block", "session_cache", "m")),
    *("#macro m(Object x)", "new int[", " instanceof ", "int x", "String x", "${", "${", "${"),
]
LEAVES = (
    *(
        "text",
        "number",
        "items",
        "user",
        "day",
        "x",
        "null",
        "true",
        "context",
        "now()",
        "loop(1, 3)",
        "[]",
        "{}",
    ),
    *("0", "1", "-1", "300", "2.5", "1.5F", "1e308", "@Long.MIN_VALUE", "@Double.NaN", "(char) 55296"),
    *('""', '"<b>"', '"0.0"', '"%s"', '"yyyy"', '"part.jetx"', '"\\ud800"', "text.charAt(2)", "new int[2]"),
    *(f"new {name}()" for name in ("StringBuilder", "TreeMap", "TreeSet", "LinkedList", "Stack", "Object")),
    *('new BigDecimal("1.5")', 'new SimpleDateFormat("y")', 'new DecimalFormat("0")', "items.iterator()"),
)
METHODS = sorted(
    {*extensions.NAMES, *objects.StringBuilder.methods, "push", "pop", "peek", "first", "lastKey", "parse"}
    | {name for kind in (str, list, dict, int, float, date, Decimal) for name in method_names(kind)}
)
CLASSES = classes._CLASSES
# A ~ stands for any expression, and a ^ for up to three arguments.
FORMS = (
    [f"(~).{name}(^)" for name in METHODS],
    [f"(~ {symbol} ~)" for symbol in ("+", "-", "*", "/", "%", "&", "<<", ">>>", "<", "==", "&&", "? x :")],
    ["(~)[~]", "(~)?[~]++", "-(~)", "[^]", "{(~): ~}", "(~).empty", "(~).time", "new long[~]", "x++"],
    [f"{name}(^)" for name in functions.DEFAULTS],
    [f"new {name}(^)" for name, entry in CLASSES.items() if entry.constructors],
    [f"@{name}.{each.partition('(')[0]}(^)" for name, entry in CLASSES.items() for each in entry.statics],
    [form for name in (*CLASSES, "int", "char", "int[]") for form in (f"(({name}) (~))", f"(~ is {name})")],
)
STATEMENTS = (
    *("${~}", "$!{~}", "#set(x = ~)", "#put(~, ~)", "#for(x : ~)${x}${for.last}#end", "#include(~, ~)"),
    *(f"#tag {name}(^)${{~}}#end" for name in tags.DEFAULTS),
)
LIMITS = {"runtime.max_steps": 20_000, "runtime.max_string_size": 100_000}
FILES = DictLoader({"part.jetx": '${x}${bodyContent}#put("x", 1)'})
ENGINES = [Engine(FILES, properties=LIMITS, autoescape=escaping) for escaping in (False, True)]


def well_formed(form: str, choices: Iterator[int], depth: int = 0) -> str:
    """Fills a form's gaps, so that the input gets as far as the runtime."""

    def fill(gap: re.Match[str]) -> str:
        if gap[0] == "^":
            return well_formed(", ".join("~" * (next(choices, 0) % 4)), choices, depth)
        choice = next(choices, 0)
        if choice < 128 or depth > 5:
            return LEAVES[choice % len(LEAVES)]
        forms = FORMS[choice % len(FORMS)]
        return well_formed(forms[next(choices, 0) % len(forms)], choices, depth + 1)

    return re.sub("[~^]", fill, form)


def render_any_text(data: bytes) -> None:
    if not data:
        return
    if data[0] & 6:
        choices = iter(data[1:])
        text = "".join(well_formed(STATEMENTS[choice % len(STATEMENTS)], choices) for choice in choices)
    else:
        text = "".join(chr(byte) if byte < 128 else PIECES[(byte - 128) % len(PIECES)] for byte in data[1:])
    context = {
        "text": "a<é😀",
        "number": 7,
        "items": [3, "b", None],
        "user": {"a": 1},
        "day": date(2024, 5, 1),
    }
    try:
        ENGINES[data[0] & 1].from_string(text, "main.jetx").render(context).encode()
    except TemplateError as error:
        assert error.line, (text, error)
        # A Decimal has Python's methods besides Java's, and those raise what they like.
        assert "BigDecimal" in text or error.__cause__ is None or isinstance(error.__cause__, ValueError), (
            text,
            error,
        )


if __name__ == "__main__":
    atheris.Setup(sys.argv, render_any_text)
    atheris.Fuzz()
