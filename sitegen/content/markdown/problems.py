"""Finds what in a body's source is probably not published as its author meant."""

from collections.abc import Iterator

from sitegen.content.markdown import foreign_syntax
from sitegen.content.markdown.errors import Problem
from sitegen.content.markdown.gfm.footnotes import unused_footnotes
from sitegen.content.markdown.masking import mask
from sitegen.content.markdown.math.formulas import find_formulas
from sitegen.content.markdown.regions import TABLE_RULE, html_regions, markdown_regions
from sitegen.patterns import lazy_pattern

_MARGIN = lazy_pattern(r"[ \t>]*+")
_ITEM = lazy_pattern(r"(?:[-*+]|\d{1,9}[.)])[ \t]++")
_OTHER_BLOCK = lazy_pattern(rf"#{{1,6}} |```|~~~|<(?:!--|/?(?:div|p|table|details)[\s>])|{_ITEM.pattern}")
# An escaped pipe, and a macro call or reference, which is replaced before the table is read.
_NO_EDGE = lazy_pattern(r"""\\\||#@?\w++\((?:"[^"]*+"|'[^']*+'|[^()"'#])*+\)|\$!?\{[^{}]*+\}""")
_CODE = lazy_pattern(r"(?<![`\\])(`++)(.+?)(?<!`)\1(?!`)")
_CODE_HINT = "write \\| for a pipe in a table, in code too"


def markdown_problems(text: str, flavor: str, html: str, has_math: bool = False) -> list[Problem]:
    """The warnings about a Markdown text. `html` is what the text has become."""
    problems: list[Problem] = []
    if foreign_syntax.may_have_tags(text):
        formulas = {
            offset for start, end in find_formulas(text, flavor, has_math) for offset in range(start, end)
        }
        tags = foreign_syntax.find_tags(text, markdown_regions(text, flavor))
        problems += foreign_syntax.tag_problems([tag for tag in tags if tag.start not in formulas])
    if unread := list(foreign_syntax.extension_problems(text, flavor, html)):
        spans = list(find_formulas(text, flavor, has_math))
        problems += [each for each in unread if not any(each.offset in range(*span) for span in spans)]
    if flavor == "gfm" and "^" in text:
        problems += unused_footnotes(text)
    if "|" in text and any(table_problems(text, flavor)):
        regions = markdown_regions(text, flavor)
        found = table_problems(mask(text, flavor, math="raw" if has_math else False), flavor)
        problems += [problem for rule, problem in found if regions.is_prose(rule)]
    return problems


def html_problems(html: str) -> list[Problem]:
    """The warnings about a page that is written in HTML."""
    if not foreign_syntax.may_have_tags(html):
        return []
    return list(foreign_syntax.tag_problems(list(foreign_syntax.find_tags(html, html_regions(html)))))


def table_problems(text: str, flavor: str) -> Iterator[tuple[int, Problem]]:
    """Each problem, after the offset of its table's rule of dashes. The table may yet be in a code block."""
    start = 0
    for rule in TABLE_RULE.finditer(text) if "|" in text else ():
        if rule.start() < start:  # It is a row of the last table.
            continue
        columns = len(rule[2].strip("| \t").split("|"))
        start = _content_start(text, text.rfind("\n", 0, rule.start()) + 1)
        start = item.end() if (item := _ITEM.match(text, start)) else start
        header = text[start : rule.start()]
        if "|" not in header:
            continue
        if (count := len(_cells(header, flavor))) != columns:
            message = (
                f"this is no table, because its header has {count} cells and the line below has {columns}"
            )
            hint = _CODE_HINT if _splits_code(header, flavor) else "give both lines as many cells"
            yield rule.start(2), Problem("table-cells", message, start, hint)
            continue
        for start, row in _rows(text, rule.end() + 1, rule[1].count(">")):
            if row.count("|") - row.startswith("|") - row.endswith("|") < columns and "`" not in row:
                continue
            if _splits_code(row, flavor):
                message = "a pipe in code ends this table's cell"
                yield rule.start(2), Problem("table-cells", message, start, _CODE_HINT)
            elif any(cell.strip() for cell in _cells(row, flavor)[columns:]):
                message = f"the row has more cells than the {columns} of its header, and the rest are dropped"
                hint = "add a column, or write \\| for a pipe in a cell"
                yield rule.start(2), Problem("table-cells", message, start, hint)


def _content_start(text: str, line_start: int) -> int:
    margin = _MARGIN.match(text, line_start)
    return margin.end() if margin else line_start


def _rows(text: str, line_start: int, quotes: int) -> Iterator[tuple[int, str]]:
    while line_start < len(text):
        start = _content_start(text, line_start)
        end = text.find("\n", start) + 1 or len(text)
        row = text[start:end].rstrip()
        if not row or text.count(">", line_start, start) != quotes or _OTHER_BLOCK.match(row):
            return
        yield start, row
        line_start = end


def _cells(row: str, flavor: str) -> list[str]:
    row = _NO_EDGE.sub("x", row.strip())
    if flavor != "gfm":
        row = _CODE.sub("x", row)
    return row.removeprefix("|").removesuffix("|").split("|")


def _splits_code(row: str, flavor: str) -> bool:
    """Whether a pipe in code ends a cell.

    Code that starts with a space does not count, since it is more likely a backtick in each of two cells.
    """
    spans = _CODE.findall(_NO_EDGE.sub("x", row)) if flavor == "gfm" else ()
    return any("|" in code and (len(ticks) > 1 or code[0] != " ") for ticks, code in spans)
