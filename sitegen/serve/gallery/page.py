"""The gallery's own HTML."""

import re
from html import escape
from importlib.resources import files
from urllib.parse import quote

from sitegen.authoring.macros import Documented
from sitegen.diagnostics import Diagnostic, printable
from sitegen.serve.gallery.contents import GalleryContents, MacroEntry, RenderedExample

_TOKEN = re.compile(
    r"""(?P<string>"[^"\n]*"|(?<!\w)'[^'\n]*')|(?P<call>(?<!&)#\{?@?[a-zA-Z]\w*\}?|</?[#@][\w.]*)"""
    r"|(?P<name>\$!?\{?[a-zA-Z][\w.]*\}?)|(?P<tag></?[a-zA-Z][\w-]*>?)"
)
_EMPTY = """<section class="empty"><h2>No macros yet</h2>
<p>Each file in <code>macros/</code> is a library. Save this as <code>macros/hello.vm</code>:</p>
<pre><code>#**
 * Greets someone.
 * @example #hello("Ada")
 *#
#macro(hello $name)Hello, $name!#end</code></pre></section>"""


def gallery_page(contents: GalleryContents) -> str:
    entries, title = contents.entries, escape(contents.title)
    examples = [example for entry in entries for example in entry.examples]
    broken = sum(bool(example.problems) for example in examples)
    counts = f"{_count(len(entries), 'macro')}, {_count(len(examples), 'example')}"
    counts += f', <strong class="failing">{broken} broken</strong>' if broken else ""
    sections = "".join(map(_section, entries)) or ("" if contents.problems else _EMPTY)
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,">
<title>Macros{title and f" · {title}"}</title><style>{_asset("gallery.css")}</style></head>
<body><header>
<p class="site"><a href="{escape(contents.home)}">{title or "The site"}</a></p>
<h1>Macros</h1><p class="counts">{counts}</p>
<nav aria-label="Macros"><ul>{"".join(map(_link, entries))}</ul></nav>
</header>
<main>{"".join(map(_problem, contents.problems))}{sections}</main>
<script>{_asset("gallery.js")}</script></body></html>"""


def _link(entry: MacroEntry) -> str:
    name = entry.macro.info.name
    is_broken = any(example.problems for example in entry.examples)
    mark = ' <span class="failing">broken</span>' if is_broken else ""
    return f'<li><a href="#{quote(name)}">#{escape(name)}{mark}</a></li>'


def _section(entry: MacroEntry) -> str:
    macro = entry.macro
    name, _, parameters = macro.info.signature.partition("(")
    overrides = "".join(f" <span>overrides <code>{escape(each)}</code></span>" for each in entry.overrides)
    paragraphs = "".join(f"<p>{_prose(each)}</p>" for each in re.split(r"\n\s*\n", macro.description) if each)
    examples = "".join(
        _example(example, f"example {number} of {name}") for number, example in enumerate(entry.examples, 1)
    )
    advice = "<p class='none'>No example yet. Add an <code>@example</code> line to its doc comment.</p>"
    return f"""<section id="{escape(macro.info.name)}">
<h2><b>{escape(name)}</b><span>({escape(parameters)}</span></h2>
<p class="place"><code>{escape(entry.place)}</code>{overrides}</p>
<div class="about">{paragraphs}{_parameters(macro)}</div>{examples or advice}</section>"""


def _parameters(macro: Documented) -> str:
    rows = (f"<dt>${escape(name)}</dt><dd>{_prose(text)}</dd>" for name, text in macro.parameters.items())
    return f"<dl>{''.join(rows)}</dl>" if macro.parameters else ""


def _example(example: RenderedExample, label: str) -> str:
    result = "".join(map(_problem, example.problems))
    output = ""
    if example.html:
        result += f'<iframe title="Result of {escape(label)}" srcdoc="{escape(example.document)}"></iframe>'
        output = (
            f"<details><summary>HTML</summary><pre><code>{_coloured(example.html)}</code></pre></details>"
        )
    return f"""<div class="example{" broken" * bool(example.problems)}">
<div class="source"><pre><code>{_coloured(example.source)}</code></pre>{output}</div>
<div class="result">{result or '<p class="none">It prints nothing.</p>'}</div></div>"""


def _problem(problem: Diagnostic) -> str:
    def text(words: str) -> str:
        return escape(printable(words))

    parts = [f'<p class="message">{text(problem.message)}</p>']
    if problem.path:
        parts.append(f"<p><code>{text(problem.place)}</code></p>")
    if problem.source_line:
        parts.append(f"<pre><code>{text(problem.excerpt()[0].strip())}</code></pre>")
    if problem.hint:
        parts.append(f"<p><b>Hint</b> {text(problem.hint)}</p>")
    return f'<div class="problem">{"".join(parts)}</div>'


def _coloured(source: str) -> str:
    parts, copied = list[str](), 0
    for token in _TOKEN.finditer(source):
        parts += (
            escape(source[copied : token.start()]),
            f'<span class="{token.lastgroup}">{escape(token[0])}</span>',
        )
        copied = token.end()
    return ("".join(parts) + escape(source[copied:])).replace("(<span", "(<wbr><span")


def _prose(text: str) -> str:
    """A doc comment is plain text, with code between backticks."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text))


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _asset(name: str) -> str:
    return files("sitegen.serve.gallery").joinpath(name).read_text("utf-8")
