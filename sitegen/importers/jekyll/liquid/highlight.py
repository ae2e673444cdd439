"""Writes a `{% highlight %}` block as a fence or as HTML."""

import html
import re
import textwrap

from sitegen.importers.jekyll.html_blocks import BLOCK_ELEMENTS
from sitegen.importers.jekyll.liquid.parsing import Token
from sitegen.importers.serializing import fence_for


def _options(token: Token) -> str:
    """What follows the fence of a `{% highlight %}` block."""
    language, _, options = token.text.partition(" ")
    marked = re.search(r'(?:mark_lines|hl_lines)="([\d ]+)"', options)
    numbers = " linenos" if "linenos" in options else ""
    return language + numbers + (f' hl_lines="{marked[1]}"' if marked else "")


def highlighted_html(token: Token, code: str) -> str:
    """A `{% highlight %}` block as HTML."""
    language = html.escape(token.text.partition(" ")[0])
    return f'<pre><code class="language-{language}">{html.escape(code.strip(chr(10)), False)}</code></pre>'


def with_fence(text: str, token: Token, code: str, following: str) -> str:
    """The text so far, and a `{% highlight %}` block as a fence, or as HTML where no fence can stand."""
    line, code = text.rpartition("\n")[2], re.sub(r"\A[ \t]*\n+|\n[ \t]*\Z", "", code).rstrip("\n")
    paragraph = text.rpartition("\n\n")[2].lstrip()
    if re.match(rf"<(?:{BLOCK_ELEMENTS})[\s>]", paragraph):
        return text + highlighted_html(token, code).replace("\n\n", "\n&#10;")
    indent = "" if line.strip() else line
    if not all(each.startswith(indent) for each in code.splitlines() if each.strip()):
        code = textwrap.indent(code, indent)
    fence = fence_for(code)
    before, after = "\n" if line.strip() else "", "\n" if following.partition("\n")[0].strip() else ""
    return f"{text}{before}{fence}{_options(token)}\n{code}\n{indent}{fence}{after}"
