"""A body's summary, description and word count."""

import re
from collections import Counter

from sitegen.content.markdown.headings import drop_decorations
from sitegen.content.markdown.tags import ATTRIBUTES, COMMENT, find_attributes, plain_text, unescape
from sitegen.content.markdown.tags import whole_elements as whole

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
_NOT_PROSE = re.compile(rf"<(?:{whole('script', 'style')}|{COMMENT}|[^>]*+>?)")
# What each first byte of a UTF-8 character is to a word count: a space, part of a word (w), or a Chinese
# or Japanese character (c), which counts as a word since those scripts put no spaces between words.
_LETTER_KINDS = bytes(
    ord(" " if byte <= 0x20 or byte == 0xEF else "c" if 0xE3 <= byte <= 0xE9 else "w") for byte in range(256)
)
_LATER_BYTES = bytes(range(0x80, 0xC0))
_CJK_PUNCTUATION = b"\xe3\x80"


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


def count_words(html: str) -> int:
    """The words outside code blocks. Counting where they start is several times quicker than splitting."""
    text = _NOT_PROSE.sub("", _without_code_blocks(html).replace("</t", " </t")).encode(errors="replace")
    kinds = text.translate(_LETTER_KINDS, _LATER_BYTES)
    count = kinds.count(b" w") + kinds.startswith(b"w")
    if b"c" in kinds:
        count += kinds.count(b"c") + kinds.count(b"cw") - text.count(_CJK_PUNCTUATION)
    return count


def _between_tags(html: str) -> str:
    """The text of HTML in which every `<` and `>` is the edge of a tag."""
    return "".join(html.replace(">", "<").split("<")[::2])


def _without_code_blocks(html: str) -> str:
    before, *blocks = html.split("<pre")
    return " ".join([before, *(block.partition("</pre>")[2] for block in blocks)])


def _prose(html: str) -> str:
    return plain_text(drop_decorations(_without_code_blocks(html)))


def _shorten(text: str) -> str:
    text = " ".join(text.split(maxsplit=_DESCRIPTION_LENGTH))
    if len(text) <= _DESCRIPTION_LENGTH:
        return text
    end = text.rfind(" ", _DESCRIPTION_LENGTH // 2, _DESCRIPTION_LENGTH)
    return text[: end if end > 0 else _DESCRIPTION_LENGTH - 1].rstrip(",;:.") + "…"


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
