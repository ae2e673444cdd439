"""Completion of macros, arguments, variables, fields, methods, templates' names, links and anchors."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from mimetypes import guess_type
from typing import NamedTuple
from urllib.parse import quote, unquote

from lsprotocol import types
from lsprotocol.types import CompletionItemKind as Kind

from engine.host.analysis import method_parameters
from engine.host.embedding import nodes
from sitegen.authoring.meanings import meaning_of
from sitegen.content.front_matter.splitting import split_front_matter
from sitegen.diagnostics import SiteError
from sitegen.lsp.analysis import cursor
from sitegen.lsp.analysis.cursor import OpenCall, Word
from sitegen.lsp.analysis.links import headings_of, link_at, target_of
from sitegen.lsp.analysis.macros import visible_macros
from sitegen.lsp.analysis.value_paths import Path
from sitegen.lsp.analysis.values import fields_of, hook_variable, kind_of, methods_of
from sitegen.lsp.text import Text
from sitegen.lsp.workspace import Buffer
from sitegen.model.entries import CONTENT
from sitegen.model.urls import output_of

TRIGGERS = ("$", ".", "#", "@", "{", "(", '"', "/")
# With more pages than this to offer, the editor asks again as the name is typed.
_MOST_LINKS = 50
_IMAGE = re.compile(r"!\[[^\]]*\]\([ \t]*<?\Z")


class Suggestion(NamedTuple):
    """One item of a completion list. `documentation` is Markdown."""

    text: str
    kind: Kind
    detail: str = ""
    documentation: str = ""


def complete(buffer: Buffer, offset: int) -> types.CompletionList:
    text = buffer.text
    if word := front_matter_key(text, offset):
        return _listed(buffer, word, _keys(buffer))
    if cursor.is_in_comment_or_code(text, offset):
        return types.CompletionList(False, [])
    word = link_at(text, offset)
    if word and "$" not in word.name and (text.is_markdown or text.string[word.start - 2] == "("):
        return _links(buffer, word, offset)
    if word := cursor.template_name_at(text, offset):
        names = buffer.check.pipeline.sources.overlay("layouts")
        return _listed(
            buffer, word, (Suggestion(name, Kind.File) for name in names if names[name] != buffer.path)
        )
    if word := cursor.macro_name_at(text, offset):
        before = text.string[text.line_start(offset) : word.start]
        if not word.name and (before.endswith(('"#', "'#")) or (text.is_markdown and before == "#")):
            # Most likely an anchor or a heading. An incomplete list has the editor ask again at a letter.
            return types.CompletionList(True, [])
        return _listed(buffer, word, _macros(buffer, with_directives=not before.endswith("@")))
    call, word = cursor.call_at(text, offset), cursor.reference_at(text, offset)
    if word and word.owner:
        return _listed(buffer, word, _members(buffer, word.owner))
    suggestions = list(_arguments(buffer, call)) if call and not (word and text.language == "vtl") else []
    if word and (call or not buffer.is_plain_markdown):
        suggestions += _variables(buffer, offset)
        suggestions += _macros(buffer) if text.language != "vtl" else ()
    return _listed(buffer, word or cursor.word_at(text, offset), suggestions)


def _listed(
    buffer: Buffer, word: Word, suggestions: Iterable[Suggestion], is_cut: bool = False
) -> types.CompletionList:
    span = buffer.text.range(word.start, word.end)
    items = [
        types.CompletionItem(
            each.text,
            kind=each.kind,
            detail=each.detail or None,
            documentation=types.MarkupContent(types.MarkupKind.Markdown, each.documentation)
            if each.documentation
            else None,
            sort_text=f"{each.kind in (Kind.Method, Kind.Keyword):d}{each.text}",
            text_edit=types.TextEdit(span, each.text),
        )
        for each in suggestions
    ]
    return types.CompletionList(is_cut, items)


def _macros(buffer: Buffer, with_directives: bool = False) -> Iterator[Suggestion]:
    macros = visible_macros(buffer)
    for name, macro in macros.items():
        yield Suggestion(name, Kind.Function, macro.signature, macro.documentation)
    if buffer.is_plain_markdown:
        return
    yield from (
        Suggestion(name, Kind.Function) for name in cursor.macros_defined(buffer.text) if name not in macros
    )
    if with_directives and buffer.text.language == "vtl":
        yield from (Suggestion(name, Kind.Keyword) for name in sorted(nodes.DIRECTIVES | nodes.CONTINUATIONS))


def _arguments(buffer: Buffer, call: OpenCall) -> Iterator[Suggestion]:
    macro = visible_macros(buffer).get(call.name) if call.is_at_start and not call.owner else None
    if macro:
        earlier = call.given[:-1]
        for name in macro.parameters[earlier.count("") :]:
            if name not in earlier:
                yield Suggestion(
                    f"{name}=", Kind.Property, macro.signature, macro.comment.parameters.get(name, "")
                )


def _variables(buffer: Buffer, offset: int) -> Iterator[Suggestion]:
    own = [*cursor.place_at(buffer.text, offset).bound, *filter(None, [hook_variable(buffer)])]
    assigned = {name for outline in buffer.check.templates.outlines.values() for name in outline.assigned}
    yield from (Suggestion(name, Kind.Variable) for name in own)
    for name in sorted((buffer.check.lookup.vocabulary.variables | assigned).difference(own)):
        yield Suggestion(name, Kind.Variable, documentation=meaning_of("", name))


def _members(buffer: Buffer, owner: Path) -> Iterator[Suggestion]:
    kind = kind_of(buffer, owner)
    for name in filter(str.isidentifier, fields_of(buffer, owner)):
        yield Suggestion(name, Kind.Field, documentation=meaning_of(kind, name) if kind else "")
    for name, receiver in methods_of(buffer, owner).items():
        forms = (f"{name}({', '.join(each)})" for each in method_parameters(receiver, name))
        yield Suggestion(name, Kind.Method, next(forms, ""), meaning_of(kind, name) if kind else "")


def front_matter_key(text: Text, offset: int) -> Word | None:
    """The key of a page's front matter that is being typed at an offset."""
    word = cursor.word_at(text, offset)
    if not text.is_markdown or not 0 < word.start == text.line_start(offset):
        return None
    try:
        parts = split_front_matter(text.string, text.file)
    except SiteError:  # It is not closed yet.
        return None
    return word if word.start < parts.body_start and parts.format != "json" else None


def _keys(buffer: Buffer) -> Iterator[Suggestion]:
    entry = buffer.check.lookup.entries.get(buffer.path)
    names = buffer.check.lookup.vocabulary.front_matter.difference(entry.record.meta if entry else ())
    return (Suggestion(name, Kind.Property) for name in sorted(names))


def _links(buffer: Buffer, word: Word, offset: int) -> types.CompletionList:
    typed = word.name[: offset - word.start]
    if "#" in typed:
        path = typed.partition("#")[0]
        return _listed(buffer, word._replace(start=word.start + len(path) + 1), _anchors(buffer, path))
    targets = _targets(buffer, typed)
    if _IMAGE.search(buffer.text.string, buffer.text.line_start(offset), word.start):
        targets = (each for each in targets if (guess_type(each.text)[0] or "").startswith("image/"))
    suggestions = list(islice(targets, _MOST_LINKS + 1))
    end = word.start + len(word.name.partition("#")[0])
    return _listed(buffer, word._replace(end=end), suggestions[:_MOST_LINKS], len(suggestions) > _MOST_LINKS)


def _anchors(buffer: Buffer, path: str) -> Iterator[Suggestion]:
    target = target_of(buffer, buffer.check.lookup.page_of(buffer.path), path)
    if target and target.page:
        titles = {each.anchor: each.title for each in headings_of(buffer, target.page)}
        others = buffer.check.anchors_of(output_of(target.page.path)) or ()
        for anchor in dict.fromkeys([*titles, *sorted(others)]):
            yield Suggestion(anchor, Kind.Reference, titles.get(anchor, ""))


def _targets(buffer: Buffer, typed: str) -> Iterator[Suggestion]:
    """The link targets that fit what is typed: URLs after "/", and else sources from the page's folder."""
    lookup = buffer.check.lookup
    folder = posixpath.dirname(buffer.path if buffer.text.is_markdown else CONTENT)
    above, slash, name = unquote(typed).rpartition("/")
    if typed.startswith("/"):
        targets, inside = lookup.by_path, above + slash
    else:
        targets, inside = (
            lookup.by_source,
            posixpath.normpath(f"{folder}/{above}") + "/" if slash else CONTENT,
        )
    for path, title in targets.items():
        if name in path and path.startswith(inside) and path != buffer.path:
            written = above + slash + path[len(inside) :] if slash else posixpath.relpath(path, folder)
            yield Suggestion(quote(written), Kind.File, title)
