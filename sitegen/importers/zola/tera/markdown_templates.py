"""Turns a shortcode that writes Markdown into one that writes HTML, as a macro must."""

import re
from dataclasses import replace
from itertools import groupby

from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.tera import tree
from sitegen.importers.zola.tera.tree import Statement

# A word that Markdown leaves alone, also in a link's target.
_MARK = "tera{}mark"
_MARKS = re.compile(_MARK.format(r"(\d+)"))
_LIST = re.compile(r"<([ou]l)>\n")


def to_html(markdown: str) -> str:
    """The HTML of a piece of Markdown, with no highlighting."""
    return convert(markdown, MarkdownSettings(highlight=False)).strip()


def as_html(statements: list[Statement]) -> list[Statement]:
    """The same template, with each run of Markdown between its blocks converted."""
    converted: list[Statement] = []
    for is_block, group in groupby(statements, _spans_lines):
        run = list(group)
        converted += [part for each in run for part in _block(each)] if is_block else _run(run)
    return converted


def _spans_lines(statement: Statement) -> bool:
    if isinstance(statement, tree.If):
        inside = [each for _, body in statement.branches for each in body]
    else:
        inside = statement.body if isinstance(statement, tree.For) else []
    return any(_spans_lines(each) or (isinstance(each, tree.Text) and "\n" in each.text) for each in inside)


def _block(statement: Statement) -> list[Statement]:
    if isinstance(statement, tree.If):
        return [replace(statement, branches=[(test, as_html(body)) for test, body in statement.branches])]
    assert isinstance(statement, tree.For)
    loop = replace(statement, body=as_html(statement.body), otherwise=as_html(statement.otherwise))
    match loop.body:  # The items that a loop writes make one list.
        case [tree.Text(line, first), *middle, tree.Text(_, last)] if found := _LIST.match(first):
            closer = f"</{found[1]}>\n"
            if last.endswith(closer):
                items = [
                    tree.Text(line, first[found.end() :]),
                    *middle,
                    tree.Text(line, last[: -len(closer)]),
                ]
                return [tree.Text(line, found[0]), replace(loop, body=items), tree.Text(line, closer)]
    return [loop]


def _run(statements: list[Statement]) -> list[Statement]:
    silent = [each for each in statements if isinstance(each, tree.Set | tree.Comment)]
    shown = [each for each in statements if each not in silent]
    text = "".join(
        each.text if isinstance(each, tree.Text) else _MARK.format(index) for index, each in enumerate(shown)
    )
    if not text.strip():
        return [*silent]
    line, html = statements[0].line, to_html(text)
    if "<p>|" in html:
        raise UntranslatableError("a Markdown table whose rows come from a loop", line)
    # A value that is alone in its paragraph may be a block itself, as the body is.
    parts = _MARKS.split(re.sub(rf"<p>({_MARKS.pattern})</p>", r"\1", html) + "\n")
    pieces = [shown[int(part)] if index % 2 else tree.Text(line, part) for index, part in enumerate(parts)]
    return [*silent, *(each for each in pieces if each != tree.Text(line, ""))]
