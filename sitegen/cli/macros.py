"""`sitegen macros`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sitegen.cli.arguments import site_argument
from sitegen.cli.tables import show_table
from sitegen.cli.terminal import say
from sitegen.diagnostics import printable
from sitegen.pipeline import Options

if TYPE_CHECKING:
    from sitegen.authoring.macros import Documented


@click.command()
@site_argument
def macros(site: Path) -> None:
    """List the macros of SITE and its themes, with their documentation.

    `sitegen serve` shows their examples, rendered, at /_sitegen/macros/.
    """
    from sitegen.authoring.inspecting import in_memory
    from sitegen.authoring.macros import documented_macros

    found = documented_macros(in_memory(site, Options()).templates)
    for number, macro in enumerate(found):
        say("\n" * bool(number) + click.style(printable(macro.info.signature), bold=True))
        for rows in _tables(macro):
            show_table(rows, indent=4)
    if not found:
        say("There are no macros. Each file in macros/ is a library of them.")


def _tables(macro: Documented) -> Iterator[list[tuple[str, ...]]]:
    yield [(f"{macro.info.path}:{macro.info.line}",)]
    yield [(f"overrides {each.path}:{each.line}",) for each in macro.overridden]
    if macro.description:
        yield [(line,) for line in ("", *macro.description.split("\n"))]
    if macro.parameters or macro.examples:
        yield [()]
    yield [(f"@param {name}", text) for name, text in macro.parameters.items()]
    for example in macro.examples:
        yield [(line,) for line in ("@example " + example.text.replace("\n", "\n         ")).split("\n")]
