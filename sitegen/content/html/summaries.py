"""A body's summary, description, word count and reading time."""

import re
from collections import Counter
from math import ceil

from sitegen.content.html.headings import drop_decorations
from sitegen.content.html.tags import ATTRIBUTES, COMMENT, find_attributes, plain_text, unescape
from sitegen.content.html.tags import whole_elements as whole
from sitegen.content.writing_systems import (
    CJK_PUNCTUATION,
    HAN_AND_KANA,
    SOUTHEAST_ASIAN,
    may_be_east_asian,
)

_DESCRIPTION_LENGTH = 160
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_PARAGRAPH = re.compile(
    rf"<(?:{COMMENT}|{whole('script', 'style', 'template', 'h1')}"
    rf'|section class="footnotes"(?s:.*)|(p{ATTRIBUTES}>(?>(?:[^<]++|<(?!/?p[\s>]))*)))'
)
_LABEL = re.compile(r'p class="[\w-]*(?:title|label)"')  # Of an admonition or a tab.
_FOREIGN_TAGS = re.compile(
    r"(?>(?:\{\{[^{}]*+\}\}|\{%[^{}]*+\}|\s++)+)|\[TOC\]|(?:!!! |\?\?\?\+? |:::)(?s:.*)"
)
# Most first paragraphs are like this, and so need no mending to stand alone.
_SIMPLE_PARAGRAPH = re.compile(
    r"<p>(?>(?:[^<>]++|<em>[^<>]*+</em>|<strong>[^<>]*+</strong>|<code>[^<>]*+</code>"
    r'|<a href="(?!#)[^"<>]*+">[^<>]*+</a>)*)'
)
_TAG = re.compile(rf"<(?:{COMMENT}|{whole('script', 'style')}|(/?)([a-zA-Z][\w:-]*+)({ATTRIBUTES})>)")
_LINK_WITHIN_PAGE = re.compile(r"""\shref=["']?#""")
_PUNCTUATION = re.compile(r"[^\w\s]++")
_LINK = re.compile(rf"<{whole('a')}")
_CODE_BLOCK = re.compile(rf"<{whole('pre')}")
_NOT_PROSE = re.compile(rf"<(?:(?=[sSrR])(?:{whole('script', 'style', 'rt', 'rp')})|{COMMENT}|[^>]*+>?)")
# What parts two words as a space does: the end of a block with no line end after it, or a code block.
_WORD_BREAK = re.compile(
    rf"<(?=[/bpP])(?:(?:/(?:t[dh]|li|p|div|d[dt]|h[1-6])|br ?/?)>(?!\n)|(?=.[rR]){whole('pre')})"
)
# What each byte of UTF-8 is to a word count: a space, or part of a word.
_LETTER_KINDS = bytes(ord(" " if byte <= 0x20 else "w") for byte in range(256))
_WORDS_A_MINUTE = 220
_CJK_CHARACTERS_A_MINUTE = 500
_SOUTHEAST_ASIAN_WORD_LENGTH = 5
_SENTENCE_ENDS = "。！？။។"
_CLAUSE_ENDS = "，、；：၊\u200b"
# Thai and Lao vowels that stand before their consonant, and the signs that stack Khmer and Burmese letters.
_LEADING_SIGNS = "เแโใไເແໂໃໄ\u17d2\u1039"
_TRAILING_VOWELS = "ะาำๅະາຳ"


def summarise(html: str, start: int, more: int | None) -> tuple[str, str]:
    """The summary and the description. The text starts at `start`, and has `<!--more-->` at `more`."""
    if more is not None:
        summary = _standalone(html[start:more])
        return summary, _shorten(_prose(summary))
    for found in _PARAGRAPH.finditer(html, start):
        if not found[1] or _LABEL.match(found[1]):
            continue
        is_simple = _SIMPLE_PARAGRAPH.fullmatch(found[0])
        prose = unescape(_between_tags(found[0])) if is_simple else plain_text(drop_decorations(found[0]))
        # A paragraph of nothing but pictures, or another generator's tags, says nothing about the page.
        if prose.strip() and not _FOREIGN_TAGS.fullmatch(prose):
            return found[0] + "</p>" if is_simple else _standalone(found[0]), _shorten(prose)
    return "", _shorten(_prose(html[start:]))


def has_prose(html: str) -> bool:
    """Whether there are words, besides those of links, code blocks and other generators' tags."""
    prose = _prose(_LINK.sub("", html))
    return any(map(str.isalnum, prose)) and not _FOREIGN_TAGS.fullmatch(prose)


def measure(html: str) -> tuple[int, int]:
    """The words outside code blocks, and the minutes that they take to read.

    A Chinese or Japanese character counts as a word, as is usual for those scripts, but is read faster.
    """
    text = _NOT_PROSE.sub("", _WORD_BREAK.sub(" ", html))
    characters = letters = 0
    if may_be_east_asian(text):
        text, characters = _take_out(HAN_AND_KANA, text)
        text, letters = _take_out(SOUTHEAST_ASIAN, text)
        text = _PUNCTUATION.sub(
            lambda run: " " if "\0" in run[0] else run[0], _take_out(CJK_PUNCTUATION, text)[0]
        )
    # Counting where words start is several times quicker than splitting.
    kinds = text.encode(errors="replace").translate(_LETTER_KINDS)
    words = kinds.count(b" w") + kinds.startswith(b"w") + ceil(letters / _SOUTHEAST_ASIAN_WORD_LENGTH)
    minutes = words / _WORDS_A_MINUTE + characters / _CJK_CHARACTERS_A_MINUTE
    return words + characters, max(1, ceil(minutes))


def _take_out(letters: str, text: str) -> tuple[str, int]:
    """The text with a NUL for each run of those letters, and how many letters there were."""
    rest, runs = re.subn(f"[{letters}]++", "\0", text)
    return rest, len(text) - len(rest) + runs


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


def _standalone(html: str) -> str:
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
