"""Makes HTML smaller in the few ways that cannot change what a page says or does.

Comments, indentation and needless quotes go. Every tag and attribute stays, and so does one character of
any white space in the body, since a stylesheet can make any element inline. What is in doubt is copied.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from html import unescape
from typing import NamedTuple

from sitegen.patterns import lazy_pattern
from sitegen.render.assets.preformatted import ANY, LITERAL, PRESERVING, imports_in, selectors_in

_SPACE = " \t\r\n"
_RAW_TEXT = ("script", "style", "textarea", "title", "xmp", "iframe", "noembed", "noframes", "noscript")
_VOID = lazy_pattern(r"area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr")
_IN_HEAD = ("html", "head", "base", "link", "meta", "title", "script", "style", "noscript")
_FOREIGN = ("svg", "math")
_PREFORMATTED = ("pre", "listing", "code", "select", "template", "[contenteditable")
# Scripts read the text of these, or style them once the page has loaded.
_SCRIPTED_CLASS = lazy_pattern(r"mermaid|math|katex|whitespace-")

_REST_OF_TAG = r"""(?:[^>=]++|=\s*+(?:"[^"]*+"|'[^']*+'|[^\s>]*+))*+(?:>|\Z)"""
_MARKUP = lazy_pattern(
    rf"""<(?:
      !--(?:-?>|.*?(?:--!?>|\Z))
    | !\[CDATA\[.*?(?:\]\]>|\Z)
    | plaintext[\s/>].*
    | ({"|".join(_RAW_TEXT)})(?=[\s/>]){_REST_OF_TAG}.*?(?:</\1(?=[\s/>]){_REST_OF_TAG}|\Z)
    | /?[a-z][^\s/>]*+{_REST_OF_TAG}
    | [!?/][^>]*+>?
    )""",
    re.ASCII | re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_TAG = lazy_pattern(rf"<(/?)([a-zA-Z][^\s/>]*+)({_REST_OF_TAG})", re.ASCII)
_ATTRIBUTE = lazy_pattern(r"""([^\s/>=]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s>]*+)))?""", re.ASCII)
_WELL_FORMED = lazy_pattern(
    r"""(?:[ \t\r\n]++[^\s"'/<>=]++(?:=(?:"[^"]*+"|'[^']*+'|[^\s"'<>=`]++))?)*+[ \t\r\n]*+/?>"""
)
_NEEDS_QUOTES = lazy_pattern(r"""[\s"'<>=`]""")
_HASH = lazy_pattern(r"sha(?:256|384|512)-")
_QUOTE = lazy_pattern(r"&(?:(quot|#34)|#39|#x27);")
_LICENCE = r"licen[cs]e|copyright|©|\(c\)|@preserve"
# Conditions, server-side includes, the markers of frameworks and crawlers, and licences.
_MEANINGFUL_COMMENT = lazy_pattern(
    r"\A<!--(?:[^\w\s]|\s*/?(?:ko|esi|sse|noindex|email_off|google\w+)\b)"
    rf"|\[endif\]|{_LICENCE}",
    re.IGNORECASE,
)
_CSS_GAP = lazy_pattern(
    rf"{LITERAL}|/\*.*?(?:\*/|\Z)|([{{}};])(?:[{_SPACE}]|/\*(?!!)(?:(?!{_LICENCE}|\*/).)*+\*/)++",
    re.DOTALL | re.IGNORECASE,
)


class _Tag(NamedTuple):
    """A parsed piece of markup.

    `name` is "" for a comment or a doctype. `selectors` are the simple ones that match the element.
    """

    minified: str
    name: str = ""
    is_end: bool = False
    is_empty: bool = True
    selectors: frozenset[str] = frozenset()
    is_preformatted: bool = False
    stylesheet: str | None = None


def minify(html: str, linked_selectors: Callable[[str], Iterable[str]]) -> str:
    """The HTML, made smaller.

    `linked_selectors` says in which elements the stylesheet at a URL makes white space count.
    """
    pieces, rest = _split(html)
    tags = [_parse(markup) for _, markup in pieces]
    # A content security policy may name a <style> by the hash of its text.
    is_hashed = any(
        tag.name == "meta" and _HASH.search(markup) for (_, markup), tag in zip(pieces, tags, strict=True)
    )
    preformatted = {*_PREFORMATTED, *_styled(pieces, tags, linked_selectors)}
    kept: list[str] = []  # the open elements, from the outermost one whose white space counts
    is_in_head, keeps_all = True, ANY in preformatted
    output, text = [], ""
    for (before, markup), tag in zip(pieces, tags, strict=True):
        text += before
        is_foreign = bool(kept) and ("svg" in kept or "math" in kept)
        if not (tag.name or kept) and _is_needless(markup, text):
            continue
        if text:
            is_in_head = is_in_head and not text.strip(_SPACE)
            if not (kept or keeps_all):
                text = "" if is_in_head else _without_indentation(text)
            output.append(text if is_foreign or "&" not in text else _with_plain_quotes(text))
        is_copied = is_foreign or tag.name in _FOREIGN or (tag.name == "style" and (kept or is_hashed))
        output.append(markup if is_copied else tag.minified)
        text = ""
        is_in_head = is_in_head and (not tag.name or tag.name in _IN_HEAD)
        if tag.is_end:
            # After badly nested tags nothing matches, and the rest of the page keeps its white space.
            if kept and kept[-1] == tag.name and tag.name not in ("body", "html"):
                kept.pop()
        elif kept or tag.is_preformatted or not preformatted.isdisjoint(tag.selectors):
            closes_itself = (is_foreign or tag.name in _FOREIGN) and markup.endswith("/>")
            if not (tag.is_empty or closes_itself):
                kept.append(tag.name)
    return "".join(output) + text + rest


def _split(html: str) -> tuple[list[tuple[str, str]], str]:
    """Each piece of markup with the text before it, and the rest of the page."""
    pieces, position = [], 0
    for found in _MARKUP.finditer(html):
        markup = found[0]
        if (found[1] or markup[1] == "!") and _has_doubtful_end(markup.lower()):
            # The rest may hold a stylesheet, so nothing is known about the part before it either.
            return [], html
        pieces.append((html[position : found.start()], markup))
        position = found.end()
    return pieces, html[position:]


def _has_doubtful_end(markup: str) -> bool:
    if markup.startswith("<script"):
        return "<script" in markup.partition("<!--")[2]
    # Outside SVG and MathML, a CDATA section ends at its first ">".
    return markup.startswith("<![cdata[") and "<" in markup.partition(">")[2]


def _styled(
    pieces: list[tuple[str, str]], tags: list[_Tag], linked_selectors: Callable[[str], Iterable[str]]
) -> Iterator[str]:
    for (_, markup), tag in zip(pieces, tags, strict=True):
        if tag.stylesheet is not None:
            yield from linked_selectors(tag.stylesheet)
        elif tag.name == "style":
            css = markup.partition(">")[2]
            yield from selectors_in(css)
            for url in imports_in(css):
                yield from linked_selectors(url)
        elif tag.name == "noscript" and not tag.is_end:
            inner = _split(markup.partition(">")[2])[0]
            yield from _styled(inner, [_parse(each) for _, each in inner], linked_selectors)
        elif tag.name == "base" and "[href" in tag.selectors:
            yield ANY  # It changes which stylesheets the links mean.


def _is_needless(markup: str, text_before: str) -> bool:
    # Straight after a word, a comment may be what keeps "&" or "<" apart from the letters that follow.
    is_comment = markup.startswith("<!--") and text_before[-1:] in _SPACE
    return is_comment and not _MEANINGFUL_COMMENT.search(markup)


def _without_indentation(text: str) -> str:
    words = text.strip(_SPACE)
    if not words:
        return _one_space(text)
    if len(words) == len(text) or "\n" in words:
        return text  # Several lines may be the source of a diagram or a formula.
    before, _, after = text.partition(words)
    return _one_space(before) + words + _one_space(after)


def _one_space(space: str) -> str:
    return "\n" if "\n" in space else space[:1]


def _with_plain_quotes(text: str) -> str:
    return _QUOTE.sub(lambda found: '"' if found[1] else "'", text)


@lru_cache(maxsize=4096)
def _parse(markup: str) -> _Tag:
    found = _TAG.match(markup)
    if not found:
        return _Tag(markup)
    name, rest = found[2].lower(), found[3]
    if found[1]:
        return _Tag(markup, name, is_end=True)
    attributes = [(key, "".join(forms)) for key, *forms in _ATTRIBUTE.findall(rest)]
    values = {key.lower(): unescape(value) for key, value in reversed(attributes)}
    classes, is_void = values.get("class", "").lower(), bool(_VOID.fullmatch(name))
    selectors = {name, f"#{values.get('id', '').lower()}", *(f"[{key}" for key in values)}
    selectors.update(f".{each}" for each in classes.split())
    # Link previews and site verifiers read <meta> without an HTML parser.
    if _WELL_FORMED.fullmatch(rest) and name != "meta" and (is_void or not rest.endswith("/>")):
        written = "".join(_attribute(each) for each in _ATTRIBUTE.finditer(rest))
        markup = f"<{found[2]}{written}>{markup[found.end() :]}"
    if name == "style" and values.get("type", "text/css") == "text/css":
        markup = _style(markup)
    is_preformatted = (
        name in _FOREIGN
        or "-" in name  # A custom element has a stylesheet of its own.
        or bool(_SCRIPTED_CLASS.search(classes) or re.search(PRESERVING, values.get("style", "")))
    )
    is_stylesheet = name == "link" and (
        "stylesheet" in values.get("rel", "").lower() or values.get("as") == "style"
    )
    is_empty = is_void or name in _RAW_TEXT
    stylesheet = values.get("href") if is_stylesheet else None
    return _Tag(markup, name, False, is_empty, frozenset(selectors), is_preformatted, stylesheet)


def _style(markup: str) -> str:
    """Drops only the white space and comments that follow a brace or a semicolon."""
    start = _TAG.match(markup)
    css, end, tail = markup[start.end() :].rpartition("</") if start else ("", "", "")
    if not (start and end):
        return markup
    return start[0] + _CSS_GAP.sub(lambda found: found[1] or found[0], css).strip(_SPACE) + end + tail


def _attribute(found: re.Match[str]) -> str:
    value = found[2] or found[3] or found[4]
    if not value:
        return f" {found[1]}"
    return f" {found[0]}" if _NEEDS_QUOTES.search(value) else f" {found[1]}={value}"
