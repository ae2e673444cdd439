"""The library macros with their documentation: a description, `@param` lines and `@example` lines."""

import re
from textwrap import dedent
from typing import NamedTuple

from engine.host import MacroInfo
from engine.host.analysis import language_of
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.render.templates.errors import template_errors

# Javadoc's other tags end an example, and join the description.
_TAG = re.compile(r"(?<!\S)@(param|example|author|deprecated|returns?|see|since|version)(?!\S)[ \t]*")
_PARAMETER = re.compile(r"\$?(\S+?)(?:\.\.\.|:)?(?:\s+(?:[-–—]\s+)?(.*))?", re.DOTALL)


class Example(NamedTuple):
    """An `@example` of a macro.

    `places` has the line and the column in the file at which each line of the text starts.
    """

    text: str
    language: str
    path: str
    places: tuple[tuple[int, int], ...]


class Comment(NamedTuple):
    """The parts of the comment above a macro."""

    description: str
    parameters: dict[str, str]
    examples: list[str]


class Documented(NamedTuple):
    """A macro with its documentation.

    `parameters` has what is said of each name. `overridden` are the macros that it hides, nearest first.
    """

    info: MacroInfo
    description: str
    parameters: dict[str, str]
    examples: list[Example]
    overridden: list[MacroInfo]


def documented_macros(environment: TemplateEnvironment) -> list[Documented]:
    """The library macros, in the order of their names. Raises SiteError if a library does not parse."""
    with template_errors():
        macros = environment.macros
    return [_documented(environment, macros[name]) for name in sorted(macros, key=str.casefold)]


def _documented(environment: TemplateEnvironment, info: MacroInfo) -> Documented:
    overridden = []
    hidden = info.overrides
    while hidden:
        overridden.append(hidden)
        hidden = hidden.overrides
    # An override that says nothing is taken to be used like the macro that it replaces.
    author = next((each for each in (info, *overridden) if each.doc), info)
    description, parameters, texts = parse_comment(author.doc)
    if [each.name for each in author.parameters] != [each.name for each in info.parameters]:
        return Documented(info, "", {}, [], overridden)
    examples = _placed(texts, author, environment.sources.read_text(author.path)) if texts else []
    return Documented(info, description, parameters, examples, overridden)


def parse_comment(doc: str) -> Comment:
    description, *rest = _TAG.split(doc)
    parameters, texts = {}, []
    for tag, text in zip(rest[::2], rest[1::2], strict=True):
        if tag == "example":
            first, _, more = text.partition("\n")
            texts.append(f"{first}\n{dedent(more)}".strip())
        elif tag != "param":
            description = f"{description.rstrip()}\n\n@{tag} {text}"
        elif found := _PARAMETER.fullmatch(text.strip()):
            parameters[found[1]] = " ".join((found[2] or "").split())
    return Comment(description.strip(), parameters, list(filter(None, texts)))


def _placed(texts: list[str], macro: MacroInfo, file: str) -> list[Example]:
    """Finds each line of the examples in the comment above the macro, from the last one up."""
    lines = file.split("\n")[: macro.line]
    examples: list[Example] = []
    for text in reversed(texts):
        places = []
        for piece in reversed(text.split("\n")):
            while len(lines) > 1 and piece not in lines[-1]:
                lines.pop()
            start = max(lines[-1].rfind(piece), 0)
            places.append((len(lines), start + 1))
            lines[-1] = lines[-1][:start]
        # Markdown calls every macro in VTL, so any library may show that form.
        is_vtl = re.search(rf"#@?{re.escape(macro.name)}\(", text)
        language = "vtl" if is_vtl else language_of(macro.path)
        examples.append(Example(text, language, macro.path, tuple(reversed(places))))
    return examples[::-1]
