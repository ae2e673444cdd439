"""A body's summary and description."""

import re
from collections import Counter

from sitegen.content.html.headings import drop_decorations
from sitegen.content.html.tags import ATTRIBUTES, COMMENT, find_attributes, plain_text, unescape
from sitegen.content.html.tags import whole_elements as whole
from sitegen.patterns import lazy_pattern

_DESCRIPTION_LENGTH = 160
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_PARAGRAPH = lazy_pattern(
    rf"<(?:{COMMENT}|{whole('script', 'style', 'template', 'h1')}"
    rf'|section class="footnotes"(?s:.*)|(p{ATTRIBUTES}>(?>(?:[^<]++|<(?!/?p[\s>]))*)))'
)
_LABEL = lazy_pattern(r'p class="[\w-]*(?:title|label)"')  # Of an admonition or a tab.
_FOREIGN_TAGS = lazy_pattern(
    r"(?>(?:\{\{[^{}]*+\}\}|\{%[^{}]*+\}|\s++)+)|\[TOC\]|(?:!!! |\?\?\?\+? |:::)(?s:.*)"
)
# Most first paragraphs are like this, and so need no mending to stand alone.
_SIMPLE_PARAGRAPH = lazy_pattern(
    r"<p>(?>(?:[^<>]++|<em>[^<>]*+</em>|<strong>[^<>]*+</strong>|<code>[^<>]*+</code>"
    r'|<a href="(?!#)[^"<>]*+">[^<>]*+</a>)*)'
)
_TAG = lazy_pattern(rf"<(?:{COMMENT}|{whole('script', 'style')}|(/?)([a-zA-Z][\w:-]*+)({ATTRIBUTES})>)")
_LINK_WITHIN_PAGE = lazy_pattern(r"""\shref=["']?#""")
_LINK = lazy_pattern(rf"<{whole('a')}")
_CODE_BLOCK = lazy_pattern(rf"<{whole('pre')}")
_SENTENCE_ENDS = "。！？။។"
_CLAUSE_ENDS = "，、；：၊\u200b"
# Thai and Lao vowels that stand before their consonant, and the signs that stack Khmer and Burmese letters.
_LEADING_SIGNS = "เแโใไເແໂໃໄ\u17d2\u1039"
_TRAILING_VOWELS = "ะาำๅະາຳ"


def summarise(html: str, start: int, more: int | None) -> tuple[str, str, tuple[int, int]]:
    """The summary, the description, and the part of the HTML that the summary is made of.

    The text starts at `start`, and has `<!--more-->` at `more`.
    """
    if more is not None:
        summary = standalone(html[start:more])
        return summary, _shorten(_prose(summary)), (start, more)
    for found in _PARAGRAPH.finditer(html, start):
        if not found[1] or _LABEL.match(found[1]):
            continue
        is_simple = _SIMPLE_PARAGRAPH.fullmatch(found[0])
        prose = unescape(_between_tags(found[0])) if is_simple else plain_text(drop_decorations(found[0]))
        # A paragraph of nothing but pictures, or another generator's tags, says nothing about the page.
        if prose.strip() and not _FOREIGN_TAGS.fullmatch(prose):
            summary = found[0] + "</p>" if is_simple else standalone(found[0])
            end = found.end() + len("</p>") * html.startswith("</p>", found.end())
            return summary, _shorten(prose), (found.start(), end)
    return "", _shorten(_prose(html[start:])), (0, 0)


def has_prose(html: str) -> bool:
    """Whether there are words, besides those of links, code blocks and other generators' tags."""
    prose = _prose(_LINK.sub("", html))
    return any(map(str.isalnum, prose)) and not _FOREIGN_TAGS.fullmatch(prose)


def _between_tags(html: str) -> str:
    """The text of HTML in which every `<` and `>` is the edge of a tag."""
    return "".join(html.replace(">", "<").split("<")[::2])


def _without_code_blocks(html: str) -> str:
    return _CODE_BLOCK.sub(" ", html) if "<pre" in html or "<PRE" in html else html


def _prose(html: str) -> str:
    return plain_text(drop_decorations(_without_code_blocks(html)))


def _shorten(text: str) -> str:
    text = " ".join(text.split(maxsplit=_DESCRIPTION_LENGTH))
    if len(text) <= _DESCRIPTION_LENGTH:
        return text
    shortest, longest = _DESCRIPTION_LENGTH // 2, _DESCRIPTION_LENGTH - 1
    if text.isascii():
        end = text.rfind(" ", shortest, longest + 1)
        return text[: end if end >= 0 else longest].rstrip(",;:.") + "…"
    if end := max(text.rfind(mark, shortest, longest) for mark in _SENTENCE_ENDS) + 1:
        return text[: end + (text[end] in "」』”）")]
    end = max(text.rfind(mark, shortest, longest + 1) for mark in f" {_CLAUSE_ENDS}")
    if end < 0:
        end = next((at for at in range(longest, shortest, -1) if _can_cut(text[at - 1], text[at])), longest)
    return text[:end].rstrip(",;:.") + "…"


def _can_cut(before: str, after: str) -> bool:
    """Whether text without spaces can end between two letters: not in a syllable or a Latin word."""
    from unicodedata import category

    is_syllable = category(after)[0] == "M" or before in _LEADING_SIGNS or after in _TRAILING_VOWELS
    return not is_syllable and not (before + after).isascii()


def standalone(html: str) -> str:
    """The start of a body, fit to show on another page: every tag closed, no ids, no links to them."""
    opened: list[str] = []
    depth: Counter[str] = Counter()

    def visit(tag: re.Match[str]) -> str:
        closing, name, attributes = tag[1], (tag[2] or "").lower(), tag[3]
        if name == "a" and not closing and _LINK_WITHIN_PAGE.search(attributes):
            return ""  # Its closing tag then matches nothing, and goes too.
        if not name or name in _VOID or attributes.endswith("/"):
            pass
        elif not closing:
            opened.append(name)
            depth[name] += 1
        elif not depth[name]:
            return ""
        else:
            while (last := opened.pop()) != name:
                depth[last] -= 1
            depth[name] -= 1
        if attributes and "id" in attributes and not depth["svg"]:  # A drawing refers to its parts by id.
            for found in find_attributes(attributes):
                if found[1] == "id":
                    return f"<{name}{attributes[: found.start()].rstrip()}{attributes[found.end() :]}>"
        return tag[0]

    html = _TAG.sub(visit, drop_decorations(html)).strip()
    return html + "".join(f"</{name}>" for name in reversed(opened))
