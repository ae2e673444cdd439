"""Decides which `#` and `$` of a Markdown body begin VTL."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache

from engine.host.embedding import SKIPPED, Embedded, nodes
from sitegen.content.html.tags import COMMENT, whole_elements
from sitegen.content.markdown import MarkdownError, MarkdownSettings, convert
from sitegen.patterns import lazy_pattern
from sitegen.render.markdown_macros.indentation import IndentedBody, dedent, indented_bodies
from sitegen.render.markdown_macros.slots import marker_prefix

# Compiling takes some 25 KB of memory for each.
_MOST_SIGILS = 20_000
_DIRECTIVE = (
    r"(?<![#&])#(?P<brace>\{)?(?P<block>@)?(?P<name>[a-zA-Z_][a-zA-Z0-9_]*+)(?(brace)\}|(?!@))"
    r"(?=(?P<after>[ \t]*+\(\s*+[\"'$]?|-?))"
)
_CALLS = lazy_pattern(_DIRECTIVE)
_ALL_VTL = lazy_pattern(rf"{_DIRECTIVE}|\$(?=!?\{{?[a-zA-Z_])|#(?=\[\[)|(?<![\w#])#(?=\*)")
_PAGE_MACRO = lazy_pattern(r"#\{?macro\}?[ \t]*+\(\s*+(\w++)")
URL = lazy_pattern(r"""(?:://|\bwww\.|\]\(<?|\]:[ \t]*+|\b(?:href|src)=["']?)[^\s<>()"'|]*+""")
# The noncharacters that the later steps mark places with.
_RESERVED = lazy_pattern(f"[{SKIPPED}\ufdd1-\ufdd4]")
_BARE_WORDS = ("end", "else", "stop", "break")
_KEYWORDS = nodes.DIRECTIVES | nodes.CONTINUATIONS
_QUOTED_LINE = lazy_pattern(r"[ \t\d.)*+-]{0,200}>")
_FENCE_LINE = lazy_pattern(r"[ \t>\d.)*+-]{0,200}(?:```|~~~)")
_CODE = lazy_pattern(rf"<(?:{whole_elements('pre', 'code')})")
_CODE_OR_COMMENT = lazy_pattern(rf"<(?:{whole_elements('pre', 'code')}|{COMMENT})")


def find_vtl(
    text: str, settings: MarkdownSettings, vtl: bool, is_macro: Callable[[str], bool]
) -> Embedded | None:
    """The text as the engine is to read it, or None if it holds no VTL."""
    text = _RESERVED.sub("\ufffd", text)
    is_macro = cache(is_macro)
    line_starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def line_of(offset: int) -> int:
        return line_starts[bisect_right(line_starts, offset) - 1]

    own_macros = set(_PAGE_MACRO.findall(text)) if vtl else set()
    sigils = [
        found
        for found in _outside_urls((_ALL_VTL if vtl else _CALLS).finditer(text), text, line_of)
        if (_is_vtl(found, own_macros, is_macro) if vtl else _is_call_or_end(found))
    ]
    if not (sigils if vtl else any(_is_known_call(found, is_macro) for found in sigils)):
        return None
    if len(sigils) > _MOST_SIGILS:
        message = f"the page has more than the limit of {_MOST_SIGILS:,} calls, directives and references"
        line = bisect_right(line_starts, sigils[_MOST_SIGILS].start())
        raise MarkdownError(f"{message}: split it, or write a loop", line)
    bodies = indented_bodies(text, {found.start() for found in sigils})
    shown, in_code = _probe(text, sigils, bodies, settings, _CODE if vtl else _CODE_OR_COMMENT)
    # What follows an opening fence shows nowhere, and belongs to the code block.
    in_code |= {
        found.start()
        for found in sigils
        if found.start() not in shown and _FENCE_LINE.match(text, line_of(found.start()))
    }
    sigils = [found for found in sigils if found.start() not in in_code]
    escaped = {found.start() for found in sigils if _is_escaped(text, found.start())}
    sigils = [found for found in sigils if found.start() not in escaped]
    closers: set[int] = set()
    if vtl:
        starts = [found.start() for found in sigils]
    else:
        starts = list(_known_calls_and_ends(sigils, is_macro))
        closers = {found.start() for found in sigils if found["name"] == "end"}
    live = set(starts)
    letters = list(dedent(text, [body for body in bodies if body.opener in live]))
    for offset in escaped:
        # Markdown itself drops the backslash of `\#`, but not every flavor that of `\$`.
        if text[offset] == "$":
            letters[offset - 1] = SKIPPED
    quoted = {offset for offset in starts if _QUOTED_LINE.match(text, line_of(offset))}
    return Embedded("".join(letters), starts, closers, quoted)


def _outside_urls(
    sigils: Iterable[re.Match[str]], text: str, line_of: Callable[[int], int]
) -> Iterator[re.Match[str]]:
    """Leaves out the fragments of URLs, but not `[a](#url("x"))` or `#if($a)https://x#end`."""
    edges = [edge for found in URL.finditer(text) for edge in found.span()]
    line_with_block = -1
    for found in sigils:
        name = found["name"]
        if name and bisect_right(edges, found.start()) % 2:
            is_call = found["after"].startswith("(") and found["after"][-1] in "\"'$"
            if not is_call and not (
                name in nodes.CONTINUATIONS and line_of(found.start()) == line_with_block
            ):
                continue
        if found["block"] or name in nodes.BLOCKS or name in ("else", "elseif"):
            line_with_block = line_of(found.start())
        yield found


def _is_vtl(found: re.Match[str], own_macros: set[str], is_macro: Callable[[str], bool]) -> bool:
    name = found["name"]
    if found[0] == "#" and found.string.startswith("*", found.end()):
        return found.string.find("*#", found.end() + 1, found.end() + 100_000) > 0
    if not name or name in _BARE_WORDS or found["after"].startswith("("):
        return True
    return "(" in found["after"] if name in _KEYWORDS else name in own_macros or is_macro(name)


def _is_call_or_end(found: re.Match[str]) -> bool:
    if found["name"] in _KEYWORDS:
        return (
            found["name"] == "end" and not found["block"] and (bool(found["brace"]) or found["after"] != "-")
        )
    return bool(found["block"]) or found["after"].startswith("(")


def _is_known_call(found: re.Match[str], is_macro: Callable[[str], bool]) -> bool:
    return found["name"] != "end" and is_macro(found["name"])


def _known_calls_and_ends(sigils: list[re.Match[str]], is_macro: Callable[[str], bool]) -> Iterator[int]:
    """The offsets of the calls of known macros, and of their `#end`s. Any other block stays text."""
    are_known: list[bool] = []
    for found in sigils:
        is_known = _is_known_call(found, is_macro)
        if found["block"]:
            are_known.append(is_known)
        if is_known or (found["name"] == "end" and (not are_known or are_known.pop())):
            yield found.start()


def _is_escaped(text: str, offset: int) -> bool:
    start = offset
    while start and text[start - 1] == "\\":
        start -= 1
    return (offset - start) % 2 == 1


def _probe(
    text: str,
    sigils: list[re.Match[str]],
    bodies: list[IndentedBody],
    settings: MarkdownSettings,
    code: re.Pattern[str],
) -> tuple[set[int], set[int]]:
    """The offsets of the sigils that show in the HTML, and of those that show as code.

    Only the flavor and its extensions know what is code, so they convert a copy with a word for each sigil.
    """
    prefix = marker_prefix(text)
    letters = list(dedent(text, bodies))
    for found in sigils:
        letters[found.start()] = f"{prefix}{found.start()}z"
    html = convert("".join(letters).replace(SKIPPED, ""), replace(settings, highlight=False))
    blocks = "".join(code.findall(html))
    # An extension's highlighter may cut a word into several spans.
    blocks = re.sub("</?span[^<>]*+>", "", blocks)
    word = re.compile(rf"{prefix}(\d{{1,12}})z")
    return set(map(int, word.findall(html))), set(map(int, word.findall(blocks)))
