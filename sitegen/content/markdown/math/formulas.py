"""Finds TeX formulas, and tells them from prices, shell variables and escaped brackets."""

import re
from collections.abc import Iterator
from enum import Enum, auto

from sitegen.content.markdown.parser import Span
from sitegen.content.markdown.regions import TABLE_RULE, markdown_regions
from sitegen.patterns import lazy_pattern

_OPENER = lazy_pattern(r"\$\$*+|\\(?:begin\{[a-zA-Z]++\*?\}|.)|\]\([^\s()]*+\)|://[^\s<>]*+")
_CLOSERS = {"$": "$", "$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_LONGEST = 20_000
_MARGIN = lazy_pattern(r"(?:[ \t>]|[-*+:] |\d{1,9}[.)] )*+")
_QUOTE_MARKS = lazy_pattern(r"\n[ \t>]*+")
_TEX = lazy_pattern(r"\\[a-zA-Z]|\^|_\{|\}_")
_BRACKETED = lazy_pattern(r"\\\(([^\n]{1,200}?)\\\)|\\\[([^\n]{1,200}?)\\\]")
_OPERATOR = lazy_pattern(r"(?<!\\)[=+*/<>_](?!\+*+\Z)| - |\\\\")
_WORD = lazy_pattern(
    r"(?<![\\{^_a-zA-Z])(?!sin|cos|tan|log|exp|max|min|mod)[a-zA-Z]{3}|[^\x00-\u03ff\u2000-\u2fff]"
)
_LONG_WORD = lazy_pattern(r"[^\W\d_]{4}")
_SENTENCE = lazy_pattern(r"^[^\\=^\n]*?(?:[^\W\d_]{2,}+[,.]? ){4}[^\\=^\n]*+$", re.MULTILINE)
# Code, a link, a closing tag, or the edge of a table's cell.
_MARKDOWN = lazy_pattern(r"`|\]\((?:[/#.]|\w++[:/.])|</[a-z]|\A\s*+\|\s|\s\|\s*+\Z|\|\n\|")
_NEW_BLOCK = lazy_pattern(r"\n(?:#{1,6} |```|~~~)")
_NEW_ITEM = lazy_pattern(r"\n(?:[-*+]|\d++[.)]) ")
# What stands between the signs in "$5 or 6$".
_PRICES = lazy_pattern(r"\d[\d.,]*+ [^\W\d_]{2,}+ [^\\=^_]*\d")
# The second variable in "${name}_${version}" or "$(CC)$(FLAGS)".
_VARIABLE = lazy_pattern(r"\$(?:\{[a-zA-Z_]\w*+[}:%#/]|\([A-Z_]{2,}+\))")
# What follows the sign in "$! or ^a$" and "$x matches ^a$": a shell's own variable, or a regular expression.
_SCRIPT = lazy_pattern(
    r"""[!?#@*&_]\W?\s.*[a-zA-Z]{2}|[^\\=^]*?[a-zA-Z]{2}[:,.]? ["'/]?\^[^\s\d{]""", re.DOTALL
)
_SUBSCRIPT = lazy_pattern(r"(?<![^\W_])(?<!\\)[a-zA-Z]_(?:\d++|[a-zA-Z])(?![^\W_])")
_OPERATION = lazy_pattern(r"[\w)] ?[=+*<>] ?[\w(-]")
_LONE_LETTER = lazy_pattern(r"(?<![a-zA-Z])[a-zA-Z](?![a-zA-Z])")
_PIPE = lazy_pattern(r"(?<!\\)\|")
# A pipe with a space beside it or a price before it, unlike those of "$|x|$" and "$P(a|b)$".
_CELL_EDGE = lazy_pattern(r"\s\||(?<!\\)\|\s|\A\$\d[\d.,]*+\|")
_ESCAPED_SIGN = lazy_pattern(r"(?<!\\)\\[_*]|\\\\[{}]")
_BARE_SIGN = lazy_pattern(r"(?<!\\)[_*]|\\text|\\math(?:rm|tt)")


class _Style(Enum):
    r"""What a page uses `\(` and `\[` for, which settles a doubtful `\(a\)`."""

    FORMULAS = auto()
    ESCAPES = auto()
    UNKNOWN = auto()


def find_formulas(text: str, flavor: str, are_expected: bool = False) -> Iterator[Span]:
    """Each formula in prose, with its delimiters. Where they `are_expected`, a doubtful one counts too."""
    if "$" not in text and "\\" not in text:
        return
    position = 0
    style = _style_of(text)
    while found := _OPENER.search(text, position):
        start, position = found.span()
        end = _formula_end(text, found[0], start, style, are_expected)
        if end and markdown_regions(text, flavor).is_prose(start):
            yield start, end
            position = end


def _style_of(text: str) -> _Style:
    pairs = _BRACKETED.findall(text)
    if any(_is_surely_formula(parenthesised) for parenthesised, _ in pairs):
        return _Style.FORMULAS
    return _Style.ESCAPES if any(_is_phrase("".join(pair)) for pair in pairs) else _Style.UNKNOWN


def _is_surely_formula(content: str) -> bool:
    return " = " in content or _TEX.search(content) is not None


def _is_phrase(content: str) -> bool:
    return " " in content.strip() and bool(_LONG_WORD.search(content)) and not _is_surely_formula(content)


def _is_doubtful_formula(opener: str, content: str, before: str, style: _Style) -> bool:
    """Whether brackets in a sentence hold a formula, though it has no sign of TeX."""
    if style is _Style.ESCAPES or _is_phrase(content) or _is_latin(before):
        return False
    if opener == r"\[":  # A displayed formula seldom stands in a sentence, and then it is padded.
        return content[0] == content[-1] == " " and _is_inline(opener, content, before, "")
    return style is _Style.FORMULAS or _is_inline(opener, content, before, "")


def _formula_end(text: str, opener: str, start: int, style: _Style, is_expected: bool) -> int | None:
    """Where the formula that starts with `opener` ends, if it starts one."""
    is_environment = opener.startswith(r"\begin")
    closer = opener.replace("begin", "end", 1) if is_environment else _CLOSERS.get(opener)
    if not closer:
        return None
    inside = start + len(opener)
    close = _find_unescaped(text, closer, inside)
    if close is None or ("$" not in opener and opener in text[inside:close]):
        return None
    end = close + len(closer)
    content = _QUOTE_MARKS.sub("\n", text[inside:close])
    if _NEW_BLOCK.search(content):
        return None
    if is_expected and (_is_text(opener, content) or (opener == "$" and _VARIABLE.match(text, close))):
        return None
    if "|" in content and _spans_cells(text, start, end):
        return None
    if is_expected and _is_plausible(opener, content, text[start - 1 : start], text[end : end + 1], style):
        return end
    if not (any(map(str.isalnum, content)) or _TEX.search(content)):
        return None
    if opener != "$" and opener != r"\(" and _stands_alone(text, start, end):
        is_formula = _is_display(opener, content) or (
            is_expected and not _WORD.search(content) and _has_letter(content)
        )
    elif _MARKDOWN.search(content) or "\n\n" in content:
        is_formula = False
    elif is_environment:
        is_formula = True
    elif opener in (r"\(", r"\[") and not _is_surely_formula(content):
        is_formula = _is_doubtful_formula(opener, content, text[start - 1 : start], style)
    else:
        is_formula = _is_inline(opener, content, text[start - 1 : start], text[end : end + 1])
    return end if is_formula else None


def _is_text(opener: str, content: str) -> bool:
    r"""Whether it is prices, a piece of a script, or a footnote's mark such as `\[^1\]`."""
    if opener == "$":
        return bool(_PRICES.fullmatch(content) or _SCRIPT.match(content))
    return opener == r"\[" and content.startswith("^") and not content.startswith("^{")


def _spans_cells(text: str, start: int, end: int) -> bool:
    """Whether the span is in a table's row that needs the pipes in it, to have a cell for each column."""
    span = text[start:end]
    if "\n" in span or _TEX.search(span) or not _CELL_EDGE.search(span):
        return False
    line_start, line_end = text.rfind("\n", 0, start) + 1, text.find("\n", end) % (len(text) + 1)
    table_start = max(text.rfind("\n\n", 0, start), text.rfind("\n>\n", 0, start), 0)
    rule = TABLE_RULE.search(text, table_start, text.find("\n", line_end + 1) % (len(text) + 1))
    if not rule:
        return False
    row = text[line_start:line_end].strip("> \t").removeprefix("|").removesuffix("|")
    return len(_PIPE.findall(row)) <= rule[2].strip("| \t").count("|")


def _is_term(content: str, after: str, style: _Style) -> bool:
    r"""Whether brackets in a sentence hold letters with a subscript or an operator, as `\[y_1\]` does."""
    if _WORD.search(content) or _ESCAPED_SIGN.search(content) or after == "(":
        return False
    is_operation = _OPERATION.search(content) and _LONE_LETTER.search(content)
    return bool(_SUBSCRIPT.search(content) or (is_operation and style is not _Style.ESCAPES))


def _is_plausible(opener: str, content: str, before: str, after: str, style: _Style) -> bool:
    """Whether text within a paragraph may be a formula: it is no price, variable or escaped phrase."""
    if not content.strip() or "\n\n" in content or _MARKDOWN.search(content) or _NEW_ITEM.search(content):
        return False
    if opener in (r"\(", r"\[") and not _is_latin(before) and _is_term(content, after, style):
        return True
    if opener == r"\(":
        return style is not _Style.ESCAPES and not _is_phrase(content) and not _is_latin(before)
    if opener not in ("$", "$$") or content != content.strip() or _is_latin(before) or after.isdigit():
        return False
    if content[0] in ")]},;:/" or content[-1] in '(/:,;=-"' or "**" in content or _SENTENCE.search(content):
        return False
    if _is_latin(after):
        return len(content) == 1 and (content + after).islower() and content.isalpha()  # As in "the $n$th".
    return not (_WORD.search(content) and (content[0].isdigit() or not content.isascii()))


def _has_letter(content: str) -> bool:
    return any(map(str.isalpha, content))


def _find_unescaped(text: str, closer: str, start: int) -> int | None:
    limit = start + _LONGEST
    while (found := text.find(closer, start, limit)) >= 0:
        skipped = text[start:found]
        if (len(skipped) - len(skipped.rstrip("\\"))) % 2 == 0:
            return found
        start = found + 1
    return None


def _stands_alone(text: str, start: int, end: int) -> bool:
    """Whether the span fills its lines, or its content does."""
    line_start = text.rfind("\n", max(start - 200, 0), start) + 1
    if text.startswith("\n", start + 2) and _MARGIN.fullmatch(text, text.rfind("\n", 0, end) + 1, end - 2):
        return True
    return (
        bool(_MARGIN.fullmatch(text, line_start, start))
        and not text[end : end + 200].partition("\n")[0].strip()
    )


def _is_display(opener: str, content: str) -> bool:
    has_own_line = not content.partition("\n")[0].strip() and "\n" in content
    if "\n\n" in content:
        is_mathematics = has_own_line or _TEX.search(content) or "=" in content
        return bool(is_mathematics) and not _SENTENCE.search(content.partition("\n\n")[2])
    return opener != r"\[" or has_own_line or _is_inline(opener, content, "", "")


def _is_inline(opener: str, content: str, before: str, after: str) -> bool:
    is_tex = bool(_TEX.search(content))
    if _ESCAPED_SIGN.search(content) and not _BARE_SIGN.search(content):
        return False  # The author has escaped it for Markdown.
    if not is_tex and _NEW_ITEM.search(content):
        return False
    if opener == "$$":
        return after != "$" and (is_tex or "=" in content or not _WORD.search(content))
    if opener == "$":
        return _is_between_dollars(content, before, after, is_tex)
    if is_tex or " = " in content:
        return True
    if opener == r"\[":
        is_padded = content[0] == content[-1] == " "
        return bool(is_padded or _OPERATOR.search(content)) and not _WORD.search(content)
    is_term = _has_letter(content) and not _is_latin(before) and not _WORD.search(content)
    return is_term or bool(_OPERATOR.search(content) and not _LONG_WORD.search(content))


def _is_between_dollars(content: str, before: str, after: str, is_tex: bool) -> bool:
    if _is_latin(before) or after.isdigit() or content[0] in ")]},;:/" or content.endswith(("(", "/")):
        return False
    has_words = bool(_WORD.search(content))
    if content[0].isspace() or content[-1].isspace():
        return content[0] == content[-1] == " " and is_tex and not has_words
    if is_tex:
        return not (has_words and _is_latin(after))
    is_price = content[0].isdigit() and "**" in content
    is_term = content.isascii() and " " not in content and not content[0].isdigit()
    is_prose = has_words and not is_term and "=" not in content
    return not (_is_latin(after) or is_price or is_prose or "\n" in content)


def _is_latin(letter: str) -> bool:
    return letter.isascii() and letter.isalnum()
