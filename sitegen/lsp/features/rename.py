"""Renames a macro, in every template, example and page that defines or calls it."""

import re

from lsprotocol import types

from engine.host.embedding import nodes
from sitegen.authoring.checks.calls import Callees
from sitegen.authoring.checks.templates import Templates
from sitegen.authoring.paths import short_path
from sitegen.content.markdown.parser import blank_code
from sitegen.lsp.analysis.mentions import Mention, macro_name, mention_at, mentions_of_macro, page_text
from sitegen.lsp.workspace import Buffer

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_EVALUATES = re.compile(r"#\{?evaluate\b|\?interpret\b")
# A comment and unparsed text are matched only to pass over them.
_END_TAG = re.compile(r"[<\[]#--.*?--[>\]]|[<\[]#noparse.*?/#noparse|[<\[]/@((?:\w+\.)*(\w+))", re.DOTALL)
_RESERVED = (*nodes.DIRECTIVES, *nodes.CONTINUATIONS, "super", "nested", "return", "local", "continue")


class CannotRename(Exception):
    """A rename that is refused. The message says why."""


def renamable(buffer: Buffer, offset: int) -> Mention | None:
    mention = mention_at(buffer, offset)
    return mention if mention and mention.macros and mention.name == macro_name(mention) else None


def rename(buffer: Buffer, offset: int, new: str) -> types.WorkspaceEdit:
    at = renamable(buffer, offset)
    if at is None:
        raise CannotRename("only a macro can be renamed, in a file that has no syntax error")
    if not _NAME.fullmatch(new) or new in _RESERVED:
        raise CannotRename(f"'{new}' cannot be the name of a macro")
    templates, found = mentions_of_macro(buffer, at)
    if new != at.name and new in Callees(templates).names():
        raise CannotRename(f"there is already a macro {new}")
    found = [each for each in found if each.name == at.name]
    if new != at.name:
        _refuse_if_in_use(buffer, templates, new)
    _refuse_if_evaluated(templates, found)
    _refuse_if_incomplete(buffer, templates, found)
    changes = {}
    for path in dict.fromkeys(each.path for each in found):
        text = buffer.text_at(path)
        spans = {each.span(text) for each in found if each.path == path}
        if text.language == "ftl":
            spans |= _end_tags(text.string, spans)
        changes[text.uri] = [types.TextEdit(text.range(*span), new) for span in sorted(spans)]
    return types.WorkspaceEdit(changes)


def _refuse_if_in_use(buffer: Buffer, templates: Templates, new: str) -> None:
    """Refuses a name that would make a call of text such as `href="#top"`."""
    places = [
        (outline.source.path, outline.source.position(call.at)[0])
        for outline, scope in templates.scopes()
        for call in scope.calls
        if call.site.name == new
    ]
    called = re.compile(rf"(?<!\\)#\{{?@?{new}\}}?\(")
    for path in buffer.check.lookup.entries:
        string = page_text(buffer, path)
        if called.search(string) and (found := called.search(blank_code(string))):
            places.append((path, string.count("\n", 0, found.start()) + 1))
    if places:
        path, line = places[0]
        file = short_path(buffer.check.pipeline.sources, path)
        raise CannotRename(f"{new} is written at {file}:{line}, and would become a call of the macro")


def _refuse_if_evaluated(templates: Templates, found: list[Mention]) -> None:
    """Refuses if an evaluated string may call the macro, which is known only when it runs."""
    name, known = found[0].name, {(each.path, each.outline.source.position(each.at)) for each in found}
    for path, outline in templates.outlines.items():
        if _EVALUATES.search(outline.source.text):
            for call in re.finditer(rf"[#@]\{{?({name})\b", outline.source.text):
                place = outline.source.position(call.start(1))
                if (path, place) not in known and _is_quoted(outline.source.text, call.start()):
                    raise CannotRename(f"{path}:{place[0]} may call {name} in a string that is evaluated")


def _is_quoted(string: str, offset: int) -> bool:
    before = string[string.rfind("\n", 0, offset) + 1 : offset]
    return any(before.count(quote) % 2 for quote in "\"'")


def _refuse_if_incomplete(buffer: Buffer, templates: Templates, found: list[Mention]) -> None:
    """Refuses if some call cannot be changed or found, since the rename would break the site."""
    sources, name = buffer.check.pipeline.sources, found[0].name
    for each in found:
        if sources.is_installed(each.path):
            raise CannotRename(
                f"{name} is in {short_path(sources, each.path)}, which is not the site's to change"
            )
    unread = {each.path for each in templates.diagnostics}.difference(templates.outlines)
    called = re.compile(rf"[#@]\{{?{name}\b|\b{name}\s*\(|macro\W+{name}\b")
    for path in sorted(unread | buffer.check.lookup.site.broken):
        if (name in templates.unreadable or path not in unread) and called.search(page_text(buffer, path)):
            raise CannotRename(f"{path} may call {name}, but has an error; correct that first")


def _end_tags(string: str, spans: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """The name in each `</@name>` that is spelt as one of the renamed start tags is."""
    starts = {
        each[1]
        for each in re.finditer(r"[<\[]@([\w.]+)", string)
        if any(each.end() == end for _, end in spans)
    }
    return {each.span(2) for each in _END_TAG.finditer(string) if each[1] in starts}
