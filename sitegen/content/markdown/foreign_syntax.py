"""Finds the template syntax of other generators, which sitegen publishes as text."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from sitegen.content.html.tags import unescape
from sitegen.content.markdown.errors import Problem
from sitegen.content.markdown.regions import Regions, html_regions, markdown_regions
from sitegen.patterns import lazy_pattern

# Arguments may run over several lines, but an empty line or the next tag shows that one was never closed.
_ARGUMENTS = r"""(?>"[^"\n]*+"|(?!\{[{%]|\n[ \t]*+\n)(?s:.)){0,2000}?"""
_TAG = lazy_pattern(
    rf"\{{(?:\{{[<%](?:/\*)?\s*+/?\s*+(?P<hugo>\w[\w./-]*+){_ARGUMENTS}[>%]\}}\}}"
    rf"|%[-+]?\s*+(?P<tag>[a-zA-Z_][\w-]*+)(?P<call>\()?{_ARGUMENTS}%\}}"
    rf"|\{{-?\s*+(?P<zola>[a-zA-Z_]\w*+)\({_ARGUMENTS}\}}\}}"
    r"""|(?<!\$\{)\{-?\s*+(?P<output>[a-zA-Z_.$"'])(?:[^{}\n]|\n(?![ \t]*+\n)){0,2000}+\}\}"""
    r"|(?P<comment>#)-?\s(?:(?!\{#|\n\n)(?s:.)){0,2000}?#\})"
)
# They go on with a tag that has its own warning.
_CONTINUATION = lazy_pattern(r"end\w*+|else|elsif|elif|elseif|when|break|continue")
_CODE_TAGS = ("highlight", "codeblock")
# Vue, Angular and Alpine fill in `{{ }}` in the browser.
_BROWSER_TEMPLATE = lazy_pattern(r"\s(?:v-[a-z]|ng-[a-z]|x-data)|createApp\(|new Vue\(")


class _Extension(NamedTuple):
    """Markdown syntax that shows as text unless an extension reads it.

    `sign` is in every match. The pattern's first group is what shows, and it counts only in `region`.
    """

    sign: str
    pattern: str
    what: str
    extension: str
    region: Callable[[Regions, int], bool] = Regions.is_prose
    hint: str = "write it in Markdown or HTML"


_LINE = r"(?m)^[ \t>]*+"
# What follows the type of an admonition: a title, or an indented body. "!!! That was great" has neither.
_ADMONITION = (
    r'(?:(?: [a-z]++){0,2}(?: ++".*" *+$| *+\n(?:[ >]*+\n){0,2}(?:> ?)*+(?:    |\t))'
    r"|(?i:(?<=note|info)|(?<=tip)|(?<=warning)|(?<=danger)) *+$)"
)
_EXTENSIONS = (
    _Extension(
        "{:",
        r"(\{:(?: *+[.#][a-zA-Z]| *+[\w-]++=|:[a-z]|toc\b)[^{}\n\"']*+)[^{}\n]*+\}",
        "a kramdown attribute list",
        "attr_list",
    ),
    _Extension(
        "!!! ",
        _LINE + r"(!!! [a-zA-Z][\w-]*+)" + _ADMONITION,
        "an MkDocs admonition",
        "admonition",
    ),
    _Extension(
        "???",
        _LINE + r"(\?\?\?\+? [a-zA-Z][\w-]*+)" + _ADMONITION,
        "an MkDocs folding block",
        "pymdownx.details",
    ),
    _Extension('=== "', _LINE + r'(=== )".*" *+$', "an MkDocs tab", "pymdownx.tabbed"),
    _Extension("-8<-", _LINE + r"""-++(8<)-++(?: ++["'].*)?$""", "an MkDocs snippet", "pymdownx.snippets"),
    _Extension("{!", r"(\{! *+[\w./-]++ *+!)\}", "a markdown-include statement", "markdown_include.include"),
    _Extension("[TOC]", _LINE + r"(\[TOC\]) *+$", "the mark for a table of contents", "toc"),
    _Extension(
        ":::", _LINE + r"(:::++ ?\{?[a-zA-Z.][\w.-]*+)", "a container of Docusaurus, VitePress or MyST", ""
    ),
    _Extension(
        "{",
        r"(?m)(\{(?:(?<![^\n)*`]\{) *+(?:[.#][a-zA-Z]|[\w-]++=)"
        r"|(?<= \{) *+\.[a-zA-Z](?=[\w. -]*+\}$)))[^{}\n]*+\}",
        "an attribute list of MkDocs or Hugo",
        "attr_list",
    ),
    _Extension(
        ":", r"(:(?:material|fontawesome|octicons|simple)-[\w-]++:)", "an MkDocs icon", "pymdownx.emoji"
    ),
    _Extension(
        "++",
        r"(?i)(?<![\w+])(\+\+(?:ctrl|alt|shift|cmd|command|option|enter|esc|tab|space|f\d)(?:\+?[\w-]++)*+\+\+)",
        "a key combination of MkDocs",
        "pymdownx.keys",
    ),
    _Extension("\n:", r"\n(?<=[^\n]\n)(:[ \t]++\w++)", "a definition list", "def_list"),
    _Extension("*[", _LINE + r"(\*\[[^\]\n]++\]:)", "an abbreviation", "abbr"),
    _Extension(
        '="',
        r'(markdown="(?:1|block|span)")[^<>]*+>(?![ \t]*+\n[ \t]*+\n)',
        "Markdown inside an HTML element",
        "md_in_html",
        lambda regions, offset: not regions.is_code(offset) and not regions.is_prose(offset),
        "put an empty line after the opening tag",
    ),
    _Extension(
        "{{",
        r"(\{\{[<%]/\*)",
        "Hugo's escape for a shortcode",
        "",
        Regions.is_code,
        "remove the /* and the */",
    ),
)
_SIGN_CHARACTERS = frozenset("".join(syntax.sign for syntax in _EXTENSIONS))


class ForeignTag(NamedTuple):
    """A shortcode, tag or output. The code after a `{% highlight %}` runs from `end` to `code_end`."""

    start: int
    end: int
    code_end: int
    description: str


def may_have_tags(text: str) -> bool:
    """Whether the text has a foreign tag anywhere, even in code."""
    return "{" in text and _TAG.search(text) is not None


def find_tags(text: str, regions: Regions) -> Iterator[ForeignTag]:
    """The shortcodes, tags and outputs outside code. One that needs no warning has no description."""
    position = quiet_until = 0
    is_for_browser = _BROWSER_TEMPLATE.search(text) is not None
    while found := _TAG.search(text, position):
        start, end = found.span()
        if regions.is_code(start) or text[start - 1 : start] == "\\":
            position = start + 2
            continue
        is_quiet = start < quiet_until or (is_for_browser and (found["output"] or found["zola"]))
        code_end = end
        if (found["hugo"] or found["tag"]) in _CODE_TAGS and start >= quiet_until:
            quiet_until = code_end = _block_end(text, found["hugo"] or found["tag"], end)
        elif found["tag"] == "raw" and start >= quiet_until:
            quiet_until = _block_end(text, "raw", end)
        position = code_end
        yield ForeignTag(start, end, code_end, "" if is_quiet else _describe(found))


def tag_problems(tags: list[ForeignTag]) -> Iterator[Problem]:
    """A warning for each construct, where it is first used."""
    first = {tag.description: tag.start for tag in reversed(tags) if tag.description}
    hint = "write it in Markdown or HTML, or call a macro; to show it on purpose, mark it as code"
    for description, offset in reversed(first.items()):
        yield Problem("foreign-syntax", f"{description}, which is published as text", offset, hint)


def extension_problems(text: str, flavor: str, html: str) -> Iterator[Problem]:
    """A warning for each kind of syntax that no extension has read, so that it still shows in `html`."""
    present = {character for character in _SIGN_CHARACTERS if character in text}
    for syntax in _EXTENSIONS:
        # One character is found far more quickly than several, and most pages lack one of a sign's.
        if not present.issuperset(syntax.sign) or syntax.sign not in text:
            continue
        for found in re.finditer(syntax.pattern, text):
            if not syntax.region(markdown_regions(text, flavor), found.start(1)):
                continue
            if syntax.region is Regions.is_code or found[1] in _shown(html):
                ways = [f"list {syntax.extension} under markdown.extensions"] if syntax.extension else []
                message = f"this is {syntax.what}, which is published as text"
                yield Problem("foreign-syntax", message, found.start(1), ", or ".join([*ways, syntax.hint]))
                break


@lru_cache(maxsize=1)  # Each match in a page asks in turn.
def _shown(html: str) -> str:
    return unescape(html_regions(html).outside_code)


def _block_end(text: str, name: str, start: int) -> int:
    """Where the tag that closes a block starts, or `start` if there is none."""
    following = re.compile(rf"\{{(?:%-?|\{{[<%])\s*+(end|/)?\s*+{name}\b").search(text, start)
    return following.start() if following and following[1] else start


def _describe(found: re.Match[str]) -> str:
    if found["hugo"]:
        return f"'{found['hugo'].rstrip('/')}' is a Hugo shortcode"
    if found["zola"] or found["call"]:
        return f"'{found['zola'] or found['tag']}' is a Zola shortcode"
    if found["tag"]:
        return "" if _CONTINUATION.fullmatch(found["tag"]) else f"'{found['tag']}' is a Liquid or Jinja tag"
    return "{# ... #} is a Jinja comment" if found["comment"] else "{{ ... }} is Liquid, Jinja or Go output"
