"""Corrections to Markdown's emphasis and line breaks, for scripts without spaces between words."""

import re
from functools import cache

from sitegen.content.html.tags import COMMENT, whole_elements
from sitegen.content.writing_systems import CJK_PUNCTUATION, HAN_AND_KANA, SOUTHEAST_ASIAN, may_be_east_asian

_HANGUL = "\u1100-\u11ff\u3131-\u318e\uac00-\ud7a3"
_FULL_WIDTH = "\uff10-\uff5a"
# Chinese shares these with Latin text.
_SHARED_PUNCTUATION = "“”‘’…—·"
_INLINE = "(?:a|b|code|del|em|i|ins|mark|span|strong|sub|sup)"


def blocked_delimiters(text: str) -> list[tuple[int, int]]:
    """Each `*` or `~~` that punctuation beside CJK text keeps from working: its offset, and that of the gap.

    CommonMark wants a space outside `**Note:**`, which these scripts never write. A letter in the gap
    between the delimiter and the punctuation lifts that rule.
    """
    if not may_be_east_asian(text) or ("*" not in text and "~~" not in text):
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
