"""Definitions, references and symbols."""

import re
from collections.abc import Iterator

from lsprotocol import types

from engine.host.analysis import Outline
from sitegen.authoring.checks.templates import Definition
from sitegen.content.markdown.parser import blank_code
from sitegen.lsp import cursor
from sitegen.lsp.keys import places_of_key
from sitegen.lsp.links import Target, headings_of, link_at, links_in, target_of
from sitegen.lsp.macros import visible_macros
from sitegen.lsp.mentions import Mention, definition_of, mention_at, mentions, mentions_of_macro, page_text
from sitegen.lsp.positions import Text
from sitegen.lsp.value_paths import Path, shape_of
from sitegen.lsp.workspace import Source


def definitions(source: Source, offset: int) -> list[types.Location]:
    if mention := mention_at(source, offset):
        if mention.file:
            return [source.text_at(mention.file).location(0, 0)]
        return [_location(source, found) for each in mention.macros for found in definition_of(each)]
    if target := _target_at(source, offset):
        return [_place_of(source, target)] if target.path else []
    if path := _path_at(source, offset):
        return [text.location(at, at) for text, at in places_of_key(source, path)]
    return [] if source.path in source.check.templates.outlines else _by_name(source, offset)


def references(source: Source, offset: int, with_definitions: bool) -> list[types.Location]:
    """With no name at the offset, those of the file itself."""
    mention = mention_at(source, offset)
    if mention and mention.macros:
        _, found = mentions_of_macro(source, mention)
        return [_location(source, each) for each in found if with_definitions or not each.is_definition]
    if not mention and (path := _path_at(source, offset)):
        return [
            *(definitions(source, offset) if with_definitions else ()),
            *_reads_of(source, shape_of(path)),
        ]
    if target := _target_at(source, offset) or _own_target(source, offset):
        return list(_links_to(source, target))
    file = mention.file if mention else source.path
    return [_location(source, each) for each in mentions(source.check.templates) if each.file == file]


def document_symbols(source: Source) -> list[types.SymbolInformation]:
    outline, page = source.check.templates.outlines.get(source.path), source.check.survey.page_of(source.path)
    symbols = macro_symbols(source.text, outline) if outline else []
    for each in headings_of(source, page) if page and source.text.is_markdown else ():
        location = source.text.location(each.start, source.text.line_end(each.start))
        symbols.append(types.SymbolInformation(location, each.title or each.anchor, types.SymbolKind.String))
    return symbols


def site_symbols(source: Source, query: str) -> Iterator[types.SymbolInformation]:
    """The macros, layouts and data files whose names have the query in them."""
    sources, query = source.check.pipeline.sources, query.casefold()
    for path, outline in source.check.templates.outlines.items():
        if any(scope.macro for scope in outline.scopes) and path in sources.digests:
            yield from (
                each for each in macro_symbols(source.text_at(path), outline) if query in each.name.casefold()
            )
    for name, path in {**sources.overlay("layouts"), **sources.overlay("data")}.items():
        if query in name.casefold():
            yield types.SymbolInformation(source.text_at(path).location(0, 0), name, types.SymbolKind.File)


def macro_symbols(text: Text, outline: Outline) -> list[types.SymbolInformation]:
    return [
        types.SymbolInformation(text.location(*each.span(text)), each.name, types.SymbolKind.Function)
        for scope in outline.scopes
        for each in definition_of(Definition(outline, scope))
    ]


def _location(source: Source, mention: Mention) -> types.Location:
    text = source.text_at(mention.path)
    return text.location(*mention.span(text))


def _by_name(source: Source, offset: int) -> list[types.Location]:
    """The definition of a macro or a template, from text that does not parse."""
    if word := cursor.template_name_at(source.text, offset):
        paths = source.check.pipeline.templates.paths(word.name)
        return [source.text_at(path).location(0, 0) for path in paths[:1]]
    word = cursor.macro_name_at(source.text, offset)
    macro = visible_macros(source).get(word.name) if word else None
    return [_location(source, each) for each in definition_of(macro.where)] if macro else []


def _path_at(source: Source, offset: int) -> Path:
    word = cursor.reference_at(source.text, offset)
    return cursor.path_to(source.text, word) if word and word.name else ()


def _reads_of(source: Source, path: Path) -> Iterator[types.Location]:
    """The step of each reference that reads a path, directly or through a loop variable."""
    survey = source.check.survey
    templates = source.check.templates_with(
        each for file, each in survey.entries.items() if path[-1] in page_text(source, file)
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
                        yield _location(source, mention)


def _target_at(source: Source, offset: int) -> Target | None:
    word = link_at(source.text, offset)
    return target_of(source, source.check.survey.page_of(source.path), word.name) if word else None


def _own_target(source: Source, offset: int) -> Target | None:
    """The page, and the heading that is on the offset's line."""
    page = source.check.survey.page_of(source.path)
    if page is None:
        return None
    here = (each for each in headings_of(source, page) if each.start == source.text.line_start(offset))
    return Target(page, page.source, next((each.anchor for each in here), ""))


def _place_of(source: Source, target: Target) -> types.Location:
    text, start = source.text_at(target.path), 0
    if target.page and target.anchor:
        written = re.search(rf"""(?:\b(?:id|name)=["']?|\{{#){re.escape(target.anchor)}\b""", text.string)
        headings = (each.start for each in headings_of(source, target.page) if each.anchor == target.anchor)
        start = next(headings, written.start() if written else 0)
    return text.location(start, start)


def _links_to(source: Source, wanted: Target) -> Iterator[types.Location]:
    survey = source.check.survey
    for path in survey.entries:
        string, page = page_text(source, path), survey.page_of(path)
        found = [
            word
            for word in links_in(string)
            if (target := target_of(source, page, word.name))
            and target[:2] == wanted[:2]
            and wanted.anchor in ("", target.anchor)
        ]
        if found:
            text, prose = source.text_at(path), blank_code(string)
            yield from (
                text.location(each.start, each.end) for each in found if prose[each.start : each.end].strip()
            )
