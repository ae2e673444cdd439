"""Explains blocks that do not balance. The parser notices late, and indentation tells where it went wrong."""

import re
from collections.abc import Sequence

from engine.errors import Source, TemplateError
from engine.languages.vtl.runtime.hints import directive_hint, is_meant_as_end
from engine.languages.vtl.syntax import nodes
from engine.languages.vtl.syntax.mistakes import misspelt_directive

_TWO_ENDS = re.compile(r"#\{?end\}?[ \t]*#\{?end")
_FOREIGN_END = re.compile(r"\{[{%]-?\s*(?:end\w*|/\w+)\s*-?[%}]\}|</#\w+>|#/\w+")
_IF_AFTER_ELSE = re.compile(r"#\{?else\}?[ \t]*\Z")
_CALL_WITHOUT_HASH = re.compile(r"^[ \t]*@(\w+)\(", re.MULTILINE)
_OPENS_BLOCK = re.compile(r"#(?:end|if|foreach|macro|define)\b")


def unclosed(source: Source, block: nodes.Directive, heads: Sequence[nodes.Directive]) -> TemplateError:
    """The error for a block that lacks its #end. `heads` are all the directives that were read."""
    text, inner = source.text, [each for each in heads if each.at > block.at]
    for each in inner:
        if each.name != "end" and is_meant_as_end(each.name) and text[each.at - 1] not in "\"'/":
            rest = each.name.removeprefix("end")
            hint = directive_hint(each.name) or f"write #{{end}}{rest}, so that the word after it stays apart"
            return source.error(f"#{each.name} closes nothing, so a block is never closed", each.at, hint)
    if found := _FOREIGN_END.search(text, block.at):
        return source.error(
            f"{found[0]} closes nothing, so a block is never closed", found.start(), "write #end"
        )
    blocks = sorted((each for each in inner if each.end_at), key=lambda each: each.end_at)
    for each in blocks:
        follows_else = each.name == "if" and _IF_AFTER_ELSE.search(_line_before(text, each.at))
        if follows_else and not _TWO_ENDS.match(text, each.end_at):
            return source.error(
                "#if is never closed", each.at, "write #elseif, or give this #if its own #end"
            )
    # A call's body may well start in the middle of a line, and end on a line of its own.
    blocks = [each for each in blocks if each.name in nodes.BLOCKS or _starts_line(text, each.at)]
    culprit = next((each for each in blocks if _takes_outer_clause(text, each)), None)
    culprit = culprit or next((each for each in blocks if _is_left_open_in_line(text, each)), block)
    hint = "add its #end"
    if culprit is not block:
        hint += f": the one on line {source.position(culprit.end_at)[0]} seems to be that of an outer block"
    return source.error(f"#{culprit.name} is never closed", culprit.at, hint)


def misplaced(
    source: Source, closing: nodes.Directive, block: nodes.Directive, heads: Sequence[nodes.Directive]
) -> TemplateError:
    """The error for an #else or #elseif that the open block cannot take."""
    if _indent(source.text, closing.at) < _indent(source.text, block.at):
        return unclosed(source, block, heads)
    message = f"#{closing.name} cannot come here, in the #{block.name} of line {source.position(block.at)[0]}"
    return source.error(message, closing.at)


def stray(source: Source, closing: nodes.Directive, heads: Sequence[nodes.Directive]) -> TemplateError:
    """The error for an #end, #else or #elseif outside every block."""
    text, message = source.text, f"#{closing.name} has nothing to close"
    calls = [
        each for each in heads if not each.clauses and each.name not in nodes.DIRECTIVES | nodes.CONTINUATIONS
    ]
    for each in calls:
        if (
            (hint := misspelt_directive(each, text))
            and _OPENS_BLOCK.search(hint)
            and not is_meant_as_end(each.name)
        ):
            if each.arguments is not None:
                hint += f" (a macro with a body is called as #@{each.name})"
            return source.error(f"there is no directive #{each.name}, so {message}", each.at, hint)
    if closing.name == "end" and (call := _call_with_body(text, calls, heads)):
        line = source.position(call.at)[0]
        hint = f"to give a macro a body, put @ in its call: #@{call.name}(...) on line {line}"
        return source.error(message, closing.at, hint)
    if found := _CALL_WITHOUT_HASH.search(text, 0, closing.at):
        return source.error(
            message, closing.at, f"a call with a body starts with #@, as in #@{found[1]}(...)"
        )
    return source.error(message, closing.at, f"remove it, or write \\#{closing.name} to print it")


def _call_with_body(
    text: str, calls: list[nodes.Directive], heads: Sequence[nodes.Directive]
) -> nodes.Directive | None:
    """The call that an #end lines up with, or failing that the last call outside every block."""
    calls = [each for each in reversed(calls) if each.arguments is not None]
    blocks = [each for each in heads if each.end_at]
    ends = [(each.at, each.end_at) for each in blocks if _indent(text, each.end_at) > _indent(text, each.at)]
    outside = [each for each in calls if not any(block.at < each.at < block.end_at for block in blocks)]
    for start, end in [*ends, (-1, heads[-1].at)]:
        for call in outside if start < 0 else calls:
            if start < call.at < end and _indent(text, call.at) == _indent(text, end):
                return call
    return next(iter(outside or calls), None)


def _takes_outer_clause(text: str, block: nodes.Directive) -> bool:
    closers = (*(clause.at for clause in block.clauses[1:]), block.end_at)
    return any(_starts_line(text, at) and _indent(text, at) < _indent(text, block.at) for at in closers)


def _is_left_open_in_line(text: str, block: nodes.Directive) -> bool:
    return not _starts_line(text, block.at) and _starts_line(text, block.end_at)


def _line_before(text: str, at: int) -> str:
    return text[text.rfind("\n", 0, at) + 1 : at]


def _starts_line(text: str, at: int) -> bool:
    return not _line_before(text, at).strip()


def _indent(text: str, at: int) -> int:
    """The indentation of the line in which an offset lies."""
    before = _line_before(text, at).expandtabs(4)
    return len(before) - len(before.lstrip())
