"""Writing systems that put no spaces between words, and what Markdown gets wrong in them."""

import re
from functools import cache

from sitegen.content.markdown.tags import COMMENT, whole_elements

# Ranges, to stand in a pattern's `[...]`. They take a while to compile, so each pattern waits for its use.
HAN_AND_KANA = (
    "\u2e80-\u2fdf\u3005-\u3007\u3041-\u30fa\u30fc-\u312f\u31a0-\u31ff\u3400-\u4dbf\u4e00-\u9fff"
    "\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff"
)
CJK_PUNCTUATION = (
    "\u3000-\u3004\u3008-\u303f\u30fb\ufe10-\ufe1f\ufe30-\ufe6f"
    "\uff01-\uff0f\uff1a-\uff20\uff3b-\uff40\uff5b-\uff65"
)
# Thai, Lao, Burmese and Khmer
SOUTHEAST_ASIAN = "\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff"
_HANGUL = "\u1100-\u11ff\u3131-\u318e\uac00-\ud7a3"
_FULL_WIDTH = "\uff10-\uff5a"
# Chinese shares these with Latin text.
_SHARED_PUNCTUATION = "“”‘’…—·"
_INLINE = "(?:a|b|code|del|em|i|ins|mark|span|strong|sub|sup)"
# The bytes that start no character of these scripts in UTF-8.
_OTHER_BYTES = bytes([*range(0xE0), 0xE2])


def may_be_east_asian(text: str) -> bool:
    """A quick look, which may say yes in vain."""
    return not text.isascii() and bool(text.encode(errors="replace").translate(None, _OTHER_BYTES))


def blocked_delimiters(text: str) -> list[tuple[int, int]]:
    """Each `*` or `~~` that punctuation beside CJK text keeps from working: its offset, and that of the gap.

    CommonMark wants a space outside `**Note:**`, which these scripts never write. A letter in the gap
    between the delimiter and the punctuation lifts that rule.
    """
    if ("*" not in text and "~~" not in text) or not may_be_east_asian(text):
        return []
    blocked = []
    for run in re.finditer(r"\\.|(\*++|~~++)", text):
        start, end = run.span()
        before, after = text[start - 1 : start], text[end : end + 1]
        if not (run[1] and before.strip() and after.strip()) or before.isalnum() == after.isalnum():
            continue
        if _east_asian_letter().search(before + after) and not {before, after} & set("*~_"):
            blocked.append((start, end if before.isalnum() else start))
    return blocked


def join_lines(html: str) -> str:
    """Drops each line end between Chinese or Japanese characters, which a browser would show as a space."""
    if not may_be_east_asian(html) or not _line_end().search(html):
        return html
    return _running_text().sub(
        lambda found: _line_end().sub(r"\1\2", found[0]) if found[1] else found[0], html
    )


@cache
def _east_asian_letter() -> re.Pattern[str]:
    return re.compile(f"[{HAN_AND_KANA}{CJK_PUNCTUATION}{_FULL_WIDTH}{_HANGUL}{SOUTHEAST_ASIAN}]")


@cache
def _line_end() -> re.Pattern[str]:
    wide = f"{HAN_AND_KANA}{CJK_PUNCTUATION}{_FULL_WIDTH}"
    gap = rf"(?>(?:</{_INLINE}>)*) ?\n[ \t]*+(?>(?:<{_INLINE}(?: [^<>]*+)?>)*)"
    return re.compile(
        rf"(?=[< \n])(?:(?<=[{wide}])(?={gap}[{wide}{_SHARED_PUNCTUATION}])"
        rf"|(?<=[{_SHARED_PUNCTUATION}])(?={gap}[{wide}]))"
        rf"((?:</{_INLINE}>)*) ?\n[ \t]*+((?:<{_INLINE}(?: [^<>]*+)?>)*)"
    )


@cache
def _running_text() -> re.Pattern[str]:
    """A paragraph's or an item's text. Elsewhere, as in a diagram's <div>, a line end may have a meaning."""
    return re.compile(
        rf"<(?:{COMMENT}|{whole_elements('pre', 'script', 'style', 'textarea')}"
        rf"|(p|li|dd)>(?>(?:[^<]++|<(?=/?(?:{_INLINE}|br|img|input|kbd|ruby|rt|rp)[\s>]))*))"
    )
