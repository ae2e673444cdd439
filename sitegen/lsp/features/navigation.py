"""Definitions, references and symbols."""

import re
from collections.abc import Iterator

from lsprotocol import types

from engine.host.analysis import Outline
from sitegen.authoring.checks.templates import Definition
from sitegen.content.markdown.parser import blank_code
from sitegen.lsp.analysis import cursor
from sitegen.lsp.analysis.keys import places_of_key
from sitegen.lsp.analysis.links import Target, headings_of, link_at, links_in, target_of
from sitegen.lsp.analysis.macros import visible_macros
from sitegen.lsp.analysis.mentions import (
    Mention,
    definition_of,
    mention_at,
    mentions,
    mentions_of_macro,
    page_text,
)
from sitegen.lsp.analysis.value_paths import Path, shape_of
from sitegen.lsp.text import Text
from sitegen.lsp.workspace import Buffer


def definitions(buffer: Buffer, offset: int) -> list[types.Location]:
    if mention := mention_at(buffer, offset):
        if mention.file:
            return [buffer.text_at(mention.file).location(0, 0)]
        return [_location(buffer, found) for each in mention.macros for found in definition_of(each)]
    if target := _target_at(buffer, offset):
        return [_place_of(buffer, target)] if target.path else []
    if path := _path_at(buffer, offset):
        return [text.location(at, at) for text, at in places_of_key(buffer, path)]
    return [] if buffer.path in buffer.check.templates.outlines else _by_name(buffer, offset)


def references(buffer: Buffer, offset: int, with_definitions: bool) -> list[types.Location]:
    """The uses of the name at an offset, or of the file itself if no name is there."""
    mention = mention_at(buffer, offset)
    if mention and mention.macros:
        _, found = mentions_of_macro(buffer, mention)
        return [_location(buffer, each) for each in found if with_definitions or not each.is_definition]
    if not mention and (path := _path_at(buffer, offset)):
        return [
            *(definitions(buffer, offset) if with_definitions else ()),
            *_reads_of(buffer, shape_of(path)),
        ]
    if target := _target_at(buffer, offset) or _own_target(buffer, offset):
        return list(_links_to(buffer, target))
    file = mention.file if mention else buffer.path
    return [_location(buffer, each) for each in mentions(buffer.check.templates) if each.file == file]


def document_symbols(buffer: Buffer) -> list[types.SymbolInformation]:
    outline, page = buffer.check.templates.outlines.get(buffer.path), buffer.check.lookup.page_of(buffer.path)
    symbols = macro_symbols(buffer.text, outline) if outline else []
    for each in headings_of(buffer, page) if page and buffer.text.is_markdown else ():
        location = buffer.text.location(each.start, buffer.text.line_end(each.start))
        symbols.append(types.SymbolInformation(location, each.title or each.anchor, types.SymbolKind.String))
    return symbols


def site_symbols(buffer: Buffer, query: str) -> Iterator[types.SymbolInformation]:
    """The macros, layouts and data files whose names have the query in them."""
    sources, query = buffer.check.pipeline.sources, query.casefold()
    for path, outline in buffer.check.templates.outlines.items():
        if any(scope.macro for scope in outline.scopes) and path in sources.digests:
            yield from (
                each for each in macro_symbols(buffer.text_at(path), outline) if query in each.name.casefold()
            )
    for name, path in {**sources.overlay("layouts"), **sources.overlay("data")}.items():
        if query in name.casefold():
            yield types.SymbolInformation(buffer.text_at(path).location(0, 0), name, types.SymbolKind.File)


def macro_symbols(text: Text, outline: Outline) -> list[types.SymbolInformation]:
    return [
        types.SymbolInformation(text.location(*each.span(text)), each.name, types.SymbolKind.Function)
        for scope in outline.scopes
        for each in definition_of(Definition(outline, scope))
    ]


def _location(buffer: Buffer, mention: Mention) -> types.Location:
    text = buffer.text_at(mention.path)
    return text.location(*mention.span(text))


def _by_name(buffer: Buffer, offset: int) -> list[types.Location]:
    """The definition of a macro or a template, from text that does not parse."""
    if word := cursor.template_name_at(buffer.text, offset):
        paths = buffer.check.pipeline.templates.paths(word.name)
        return [buffer.text_at(path).location(0, 0) for path in paths[:1]]
    word = cursor.macro_name_at(buffer.text, offset)
    macro = visible_macros(buffer).get(word.name) if word else None
    return [_location(buffer, each) for each in definition_of(macro.where)] if macro else []


def _path_at(buffer: Buffer, offset: int) -> Path:
    word = cursor.reference_at(buffer.text, offset)
    return cursor.path_to(buffer.text, word) if word and word.name else ()


def _reads_of(buffer: Buffer, path: Path) -> Iterator[types.Location]:
    """The step of each reference that reads a path, directly or through a loop variable."""
    lookup = buffer.check.lookup
    templates = buffer.check.templates_with(
        each for file, each in lookup.entries.items() if path[-1] in page_text(buffer, file)
    )
    places = set()
    for outline, scope in templates.scopes():
        for read in scope.reads:
            whole = read.place.expand(read.path)
            step = len(path) - 1 - (len(whole) - len(read.path))
            if whole[: len(path)] == path and step >= 0:
                steps = r"\W+".join(map(re.escape, read.path[: step + 1]))
                if found := re.compile(steps).search(outline.source.text, read.at):
                    mention = Mention(outline, found.end() - len(read.path[step]), read.path[step])
                    if mention not in places:
                        places.add(mention)
                        yield _location(buffer, mention)


def _target_at(buffer: Buffer, offset: int) -> Target | None:
    word = link_at(buffer.text, offset)
    return target_of(buffer, buffer.check.lookup.page_of(buffer.path), word.name) if word else None


def _own_target(buffer: Buffer, offset: int) -> Target | None:
    """The page, and the heading that is on the offset's line."""
    page = buffer.check.lookup.page_of(buffer.path)
    if page is None:
        return None
    here = (each for each in headings_of(buffer, page) if each.start == buffer.text.line_start(offset))
    return Target(page, page.source, next((each.anchor for each in here), ""))


def _place_of(buffer: Buffer, target: Target) -> types.Location:
    text, start = buffer.text_at(target.path), 0
    if target.page and target.anchor:
        written = re.search(rf"""(?:\b(?:id|name)=["']?|\{{#){re.escape(target.anchor)}\b""", text.string)
        headings = (each.start for each in headings_of(buffer, target.page) if each.anchor == target.anchor)
        start = next(headings, written.start() if written else 0)
    return text.location(start, start)


def _links_to(buffer: Buffer, wanted: Target) -> Iterator[types.Location]:
    lookup = buffer.check.lookup
    for path in lookup.entries:
        string, page = page_text(buffer, path), lookup.page_of(path)
        found = [
            word
            for word in links_in(string)
            if (target := target_of(buffer, page, word.name))
            and target[:2] == wanted[:2]
            and wanted.anchor in ("", target.anchor)
        ]
        if found:
            text, prose = buffer.text_at(path), blank_code(string)
            yield from (
                text.location(each.start, each.end) for each in found if prose[each.start : each.end].strip()
            )
