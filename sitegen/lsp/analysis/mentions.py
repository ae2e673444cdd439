"""The places where templates name a macro or another template, as `check`'s analysis resolves them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from engine import TemplateError
from engine.host import normalise
from engine.host.analysis import Outline
from sitegen.authoring.checks.calls import Callees
from sitegen.authoring.checks.templates import Definition, Templates
from sitegen.diagnostics import SiteError
from sitegen.lsp.text import Text
from sitegen.lsp.workspace import Buffer

_DEFINING_WORD = re.compile(r"[<\[]?#\{?(?:macro|function|tag)\b")
_QUOTED = re.compile(r"""["']([^"'\n]*)["']""")


class Mention(NamedTuple):
    """A name in a template, from an offset in its outline. It stands for `macros`, or else for a `file`."""

    outline: Outline
    at: int
    name: str
    macros: tuple[Definition, ...] = ()
    file: str = ""
    is_definition: bool = False

    @property
    def path(self) -> str:
        return self.outline.source.path

    def span(self, text: Text) -> tuple[int, int]:
        start = text.offset_of(*self.outline.source.position(self.at))
        return start, start + len(self.name)


def mention_at(buffer: Buffer, offset: int) -> Mention | None:
    for mention in mentions(buffer.check.templates, buffer.path):
        start, end = mention.span(buffer.text)
        if start - len("#@") <= offset <= end and not re.search(r"[^#@{]", buffer.text.string[offset:start]):
            return mention
    return None


def mentions(templates: Templates, path: str | None = None) -> Iterator[Mention]:
    """The mentions in one file, or in all. A macro's examples are part of its file."""
    callees = Callees(templates)
    for each in templates.scopes():
        outline, scope = each
        if path not in (None, outline.source.path):
            continue
        yield from definition_of(each)
        for call in scope.calls:
            if found := callees.of(each, call):
                name, file = call.site.name.rpartition(".")[2], found[0].outline.source.path
                mention = Mention(outline, call.at, name)
                yield from _named(
                    mention._replace(macros=tuple(found))
                    if found[0].scope.macro
                    else mention._replace(file=file)
                )
        if outline.language == "ftl":
            yield from _as_values(callees, each)
        for include in scope.includes:
            files = (file for name in include.names for file in _paths(templates, name))
            if (file := next(files, "")) and (quoted := _QUOTED.search(outline.source.text, include.at)):
                yield Mention(outline, quoted.start(1), quoted[1], file=file)


def definition_of(where: Definition) -> Iterator[Mention]:
    """The name in a macro's definition, or nothing for a template's own scope."""
    if macro := where.scope.macro:
        yield from _named(Mention(where.outline, macro.at, macro.name, (where,), is_definition=True))


def mentions_of_macro(buffer: Buffer, at: Mention) -> tuple[Templates, list[Mention]]:
    """Every definition and call, in templates and in pages, of the macro that `at` stands for.

    That includes its overrides, what it overrides, and any other macro that one of its calls may reach.
    """
    lookup, name = buffer.check.lookup, macro_name(at)
    templates = buffer.check.templates_with(
        entry for path, entry in lookup.entries.items() if name in page_text(buffer, path)
    )
    named = [each for each in mentions(templates) if each.macros and macro_name(each) == name]
    wanted = set(map(_identity, at.macros))
    groups = [set(map(_identity, each.macros)) for each in named]
    groups.append(set(map(_identity, templates.library.get(name, ()))))
    while more := {each for group in groups if group & wanted for each in group} - wanted:
        wanted |= more
    return templates, [each for each, group in zip(named, groups, strict=False) if group & wanted]


def page_text(buffer: Buffer, path: str) -> str:
    """A page's text, or "" if it cannot be read."""
    sources = buffer.check.pipeline.sources
    try:
        return sources.read_text(path)
    except SiteError:  # The page's own diagnostics say why.
        return ""


def macro_name(mention: Mention) -> str:
    """The name of the macro that a mention stands for, also if it is written as `super`."""
    macro = mention.macros[0].scope.macro
    return macro.name if macro else ""


def _as_values(callees: Callees, reader: Definition) -> Iterator[Mention]:
    """The mentions of FreeMarker's macros as variables, as in `items?filter(is_new)`."""
    outline, scope = reader
    own = [Definition(outline, each) for each in outline.scopes]
    for read in scope.reads:
        is_hidden = read.path[0] in read.place.bound or read.path[-1] in outline.assigned
        if not is_hidden:
            known = callees.namespace(outline, ".".join(read.path)) if read.path[1:] else own
            found = tuple(
                each for each in known if each.scope.macro and each.scope.macro.name == read.path[-1]
            )
            if found:
                yield from _named(Mention(outline, read.at, read.path[-1], found))


def _identity(definition: Definition) -> tuple[str, int]:
    """A macro's file and offset, which are the same in two readings of one text."""
    macro = definition.scope.macro
    return definition.outline.source.path, macro.at if macro else -1


def _named(mention: Mention) -> Iterator[Mention]:
    """The mention, moved from the start of its statement to its name."""
    text = mention.outline.source.text
    keyword = _DEFINING_WORD.match(text, mention.at)
    word = re.compile(rf"(?<!\w){re.escape(mention.name)}(?![\w.])")
    if found := word.search(text, keyword.end() if keyword else mention.at):
        yield mention._replace(at=found.start())


def _paths(templates: Templates, name: str) -> list[str]:
    try:
        return templates.pipeline.templates.paths(normalise(name))
    except TemplateError:  # It leads out of layouts/.
        return []
