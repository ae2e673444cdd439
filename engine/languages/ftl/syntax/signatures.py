"""Reads the start tags of macro definitions and of macro calls."""

import textwrap
from typing import NamedTuple

from engine.languages.ftl.syntax.elements import callee_tokens
from engine.languages.ftl.syntax.grammar import Node, Reader
from engine.languages.ftl.syntax.simple_directives import local_name


class Signature(NamedTuple):
    """The start tag of a macro or function definition."""

    name: str
    defaults: dict[str, Node | None]  # Every parameter but the catch-all, in order.
    catch_all: str | None

    def looks_ahead(self) -> bool:
        """Whether a default uses a parameter that comes after it."""
        later = set(self.defaults)
        for name, default in self.defaults.items():
            later.remove(name)
            if default and _mentions(default, later):
                return True
        return False


class Arguments(NamedTuple):
    """The arguments of a macro call. `names` are those of all the values, or of none."""

    values: tuple[Node, ...]
    names: tuple[str, ...]


def _mentions(node: Node, names: set[str]) -> bool:
    return (node.kind == "variable" and node.value in names) or any(
        _mentions(each, names) for each in node.parts
    )


def read_signature(reader: Reader) -> Signature:
    name = reader.name_or_string()
    defaults: dict[str, Node | None] = {}
    catch_all, has_default = None, False
    reader.accept("(")
    while (token := reader.peek()).kind == "name":
        parameter = local_name(reader, reader.name(), token.start)
        if catch_all:
            raise reader.error(f"{catch_all}... must be the last parameter", token.start)
        if parameter in defaults:
            raise reader.error(f"there are two parameters named {parameter}", token.start)
        if reader.accept("..."):
            catch_all = parameter
        elif reader.accept("="):
            defaults[parameter], has_default = reader.expression(), True
        elif has_default:
            raise reader.error(
                f"{parameter} has no default, so it must come before those that have", token.start
            )
        else:
            defaults[parameter] = None
        reader.accept(",")
    reader.accept(")")
    reader.finish()
    return Signature(name, defaults, catch_all)


def read_callee(reader: Reader) -> Node:
    count = callee_tokens(reader.tokens)
    first = reader.peek()
    if reader.context.source.text[first.start - 1] != "@":
        raise reader.error("the name of the macro must come right after the @", first.start)
    ending = reader.tokens[count]._replace(kind="end")
    own = Reader(reader.context, [*reader.tokens[:count], ending])
    node = own.expression()
    reader.index = own.index
    return node


def read_arguments(reader: Reader) -> Arguments:
    if (reader.peek().kind, reader.peek(1).kind) != ("name", "="):
        return Arguments(reader.arguments(""), ())
    named = {}
    reader.space_ends_default = True
    while reader.peek().kind == "name":
        name = reader.name()
        reader.expect("=")
        named[name] = reader.expression()
    return Arguments(tuple(named.values()), tuple(named))


def read_names(reader: Reader) -> list[str]:
    """The loop variables after `as` or `;`."""
    names = [reader.name()]
    while reader.accept(","):
        names.append(reader.name())
    return names


def documentation(comment: str) -> str:
    """A comment without its margins. `<#---` and lines that start with `*` are common in libraries."""
    first, _, rest = comment.replace("\r\n", "\n").strip("-*").partition("\n")
    lines = textwrap.dedent(rest).splitlines()
    for margin in "*-":
        if len(lines) > 1 and all(line.startswith(margin) for line in lines if line.strip()):
            lines = textwrap.dedent("\n".join(line[1:] for line in lines)).splitlines()
    return "\n".join(line.rstrip() for line in (first.strip(), *lines)).strip()
