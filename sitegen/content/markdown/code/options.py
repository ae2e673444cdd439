"""A code block with its options: a title, highlighted lines, line numbers, and code from a file."""

import posixpath
import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from typing import NamedTuple

from sitegen.content.html.tags import escape
from sitegen.content.markdown.code.blocks import Fence, code_html, wrap_code
from sitegen.content.markdown.code.info_string import (
    Options,
    language_of,
    line_numbers,
    options_of,
    starts_with_ranges,
)
from sitegen.content.markdown.errors import MarkdownError, Problem
from sitegen.content.markdown.limits import within_time_limit
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.patterns import lazy_pattern

_TITLES = ("title", "name", "filename")
# Each turns line numbers on, and may give the first.
_NUMBERING = ("linenos", "linenums", "showlinenumbers")
_OPTIONS = (*_TITLES, *_NUMBERING, "linenostart", "hl_lines", "hide_lines", "file", "lines")
_FIRST_NUMBER = lazy_pattern(r"(\d{1,9})(?: \d++)*+")  # MkDocs may add a step, which is ignored.
_LINE = lazy_pattern(r"[^\n]*+\n")
_SPAN = lazy_pattern(r'(<span class="\w++">)([^<\n]*+\n[^<]*+)</span>')
_HIGHLIGHT_COMMENT = lazy_pattern(
    r"\s*+(?://|#|--|%|;|\{?/\*|<!--)\s*+highlight-(next-line|start|end)\s*+(?:\*/\}?|-->)?\s*+"
)


class CodeBlock(NamedTuple):
    """A rendered block. `text` is the code that it shows."""

    lang: str
    text: str
    html: str
    title: str
    options: Options


class _Line(NamedTuple):
    number: int
    text: str
    is_highlighted: bool = False


def make_code_block(fence: Fence, settings: MarkdownSettings, read_file: Callable[[str], str]) -> CodeBlock:
    """Renders a fence with its options.

    Raises MarkdownError for a bad option. Without `code_options`, only a hook sees the options.
    """
    language, options = language_of(fence.info), options_of(fence.info)
    # Hugo's themes use `file` to name the code that a fence holds.
    titles = (options.get(name) for name in ((*_TITLES, "file") if fence.code.strip() else _TITLES))
    title = next((each for each in titles if isinstance(each, str)), "")
    if not settings.code_options:
        html = wrap_code(language, _code_html(language, fence.code, settings), settings.highlight)
        return CodeBlock(language, fence.code, html, title, options)
    language = "" if starts_with_ranges(fence.info) else language
    file = options.get("file")
    if isinstance(file, str) and not fence.code.strip():
        language = language or language_of(posixpath.splitext(file)[1])
        lines = _lines_of_file(file, read_file(file), options)
    else:
        lines = _lines(fence.code)
    lines = _highlighted(lines, options)
    text = "".join(line.text for line in lines)
    shown = _shown(lines, _code_html(language, text, settings), options)
    html = wrap_code(language, shown, settings.highlight)
    if title:
        html = f'<figure class="code-block"><figcaption>{escape(title)}</figcaption>{html}</figure>'
    return CodeBlock(language, text, html, title, options)


def option_problems(options: Options) -> Iterator[Problem]:
    """The warnings about a fence's options. A hook may read any name, so only a near miss is reported."""
    for name, value in options.items():
        if isinstance(value, str) and value.startswith(("'", '"')) and value.count(value[0]) == 1:
            yield Problem("code-option", f"the value of {name} has no closing quote", None)
        elif name not in _OPTIONS and (close := get_close_matches(name, _OPTIONS, 1, 0.8)):
            yield Problem(
                "code-option", f"a fence has no option '{name}'", None, f"did you mean '{close[0]}'?"
            )


def _code_html(language: str, code: str, settings: MarkdownSettings) -> str:
    return within_time_limit(lambda: code_html(language, code, settings.highlight), code)


def _lines(code: str) -> list[_Line]:
    return [_Line(number, text) for number, text in enumerate(_LINE.findall(code), 1)]


def _lines_of_file(name: str, text: str, options: Options) -> list[_Line]:
    lines = _lines(text.replace("\r\n", "\n").removesuffix("\n") + "\n" if text else "")
    return [lines[number - 1] for number in line_numbers(options, "lines", len(lines), name)] or lines


def _highlighted(lines: list[_Line], options: Options) -> list[_Line]:
    """The lines with their highlights, from `hl_lines` or else from Docusaurus' comments, which go."""
    if "hl_lines" in options:
        wanted = set(line_numbers(options, "hl_lines", len(lines), "the block"))
        return [line._replace(is_highlighted=index in wanted) for index, line in enumerate(lines, 1)]
    kept: list[_Line] = []
    is_next = is_within = False
    for index, line in enumerate(lines):
        if not (comment := _HIGHLIGHT_COMMENT.fullmatch(line.text)):
            kept.append(_Line(line.number - (index - len(kept)), line.text, is_next or is_within))
            is_next = False
        elif comment[1] == "next-line":
            is_next = True
        else:
            is_within = comment[1] == "start"
    return kept


def _shown(lines: list[_Line], html: str, options: Options) -> str:
    """The code's HTML, with a number and a highlight on each line that has one."""
    hidden = set(line_numbers(options, "hide_lines", len(lines), "the block"))
    numbers = _numbers(lines, options)
    if not (hidden or numbers or any(line.is_highlighted for line in lines)):
        return html
    width = len(str(max(numbers, default=0)))
    pieces = []
    for index, piece in enumerate(_LINE.findall(_SPAN.sub(_span_for_each_line, html))):
        if numbers:  # In an attribute, the number is never copied or searched.
            piece = f'<span class="linenos" data-line="{numbers[index]:{width}}"></span>{piece}'
        if index + 1 not in hidden:
            pieces.append(f'<span class="hll">{piece}</span>' if lines[index].is_highlighted else piece)
    return "".join(pieces)


def _numbers(lines: list[_Line], options: Options) -> list[int]:
    """The number to show on each line, or none. Lines from a file keep theirs, unless a first is given."""
    switch = next((options[name] for name in _NUMBERING if name in options), False)
    if switch in (False, "false"):
        return []
    first = options.get("linenostart", switch)
    if start := isinstance(first, str) and _FIRST_NUMBER.fullmatch(first):
        return list(range(int(start[1]), int(start[1]) + len(lines)))
    if "linenostart" in options:
        raise MarkdownError("linenostart must be a whole number", hint="write it as linenostart=10")
    return [line.number for line in lines]


def _span_for_each_line(span: re.Match[str]) -> str:
    return "\n".join(part and f"{span[1]}{part}</span>" for part in span[2].split("\n"))
