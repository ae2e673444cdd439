"""A code block as HTML, the same in both flavors.

A fence that needs more than its own text, such as a file or a hook, is deferred: a plain block with the
attribute `data-fence` holds its place until the page's macros have run.
"""

import re
from typing import NamedTuple

from sitegen.content.html.tags import escape, escape_attribute, unescape
from sitegen.content.markdown.code.info_string import language_of, options_of
from sitegen.content.markdown.settings import MarkdownSettings

DEFERRED_START = '<pre data-fence="'
DEFERRED = rf'{DEFERRED_START}(?P<info>[^"]*+)"><code>(?P<code>[^<]*+)</code></pre>'


class Fence(NamedTuple):
    """A fenced block. `info` is what follows the opening fence."""

    info: str
    code: str

    @classmethod
    def deferred_in(cls, found: re.Match[str]) -> "Fence":
        return cls(unescape(found["info"]), unescape(found["code"]))


def code_block(info: str | None, code: str, highlight: bool = True) -> str:
    """The HTML of a code block. `info` is what follows the opening fence."""
    language = language_of(info or "")
    return wrap_code(language, code_html(language, _with_line_end(code), highlight), highlight)


def code_html(language: str, code: str, highlight: bool) -> str:
    """What a block's <code> holds."""
    if not (language and highlight):
        return escape(code)
    from sitegen.content.markdown.code.highlighting import highlight_code

    return highlight_code(language, code)


def wrap_code(language: str, html: str, highlight: bool) -> str:
    if not language:
        return f"<pre><code>{html}</code></pre>"
    marked = ' class="highlight"' if highlight else ""
    return f'<pre{marked} data-lang="{language}"><code class="language-{language}">{html}</code></pre>'


def fenced_block(fence: Fence, settings: MarkdownSettings) -> str:
    """The HTML of a fenced block, or what holds its place."""
    if not is_deferred(fence, settings):
        return code_block(fence.info, fence.code, settings.highlight)
    info, code = escape_attribute(fence.info.strip()), escape(_with_line_end(fence.code))
    return f'{DEFERRED_START}{info}"><code>{code}</code></pre>'


def is_deferred(fence: Fence, settings: MarkdownSettings) -> bool:
    if "code" in settings.hooks or is_not_for_highlighter(fence.info, settings):
        return True
    return settings.code_options and ("highlight-" in fence.code or bool(options_of(fence.info)))


def is_not_for_highlighter(info: str, settings: MarkdownSettings) -> bool:
    """Whether a fence is sitegen's to render, even where an extension highlights the code."""
    language = language_of(info)
    return bool(
        (language == "math" and settings.math)
        or (language == "mermaid" and settings.diagrams)
        or f"code-{language}" in settings.hooks
        or (settings.code_options and "file" in info and "file" in options_of(info))
    )


def _with_line_end(code: str) -> str:
    """The code with a last line end, which it lacks if the page ends inside the fence."""
    return code if not code or code.endswith("\n") else code + "\n"
