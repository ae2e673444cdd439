"""`sitegen render`."""

import sys
from pathlib import Path

import click

from sitegen.cli.terminal import show_diagnostics

_FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)


@click.command()
@click.argument("template", type=_FILE)
@click.option("--data", type=_FILE, metavar="FILE", help="The variables: JSON, YAML or TOML.")
@click.option(
    "--compat", type=click.Choice(["2", "1.7"]), default="2", help="The Velocity to match. Default: 2."
)
@click.option(
    "--properties",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE",
    help="A velocity.properties file.",
)
@click.option("--tools", is_flag=True, help="Add VelocityTools: $esc, $math, $date and the others.")
def render(template: Path, data: Path | None, compat: str, properties: Path | None, tools: bool) -> None:
    """Render one TEMPLATE to standard output, with no site.

    The suffix picks the language: .ftl, .jetx, or else Velocity. #parse and #include look in the
    template's folder. Either TEMPLATE or the data may be - for standard input. Nothing is escaped.
    """
    from sitegen.authoring.standalone import STANDARD_INPUT, render_file

    if str(template) == str(data) == STANDARD_INPUT:
        raise click.UsageError("the template and the data cannot both come from standard input")
    text = render_file(template, data, compat, properties, tools, lambda warning: show_diagnostics([warning]))
    sys.stdout.buffer.write(text.encode("utf-8", "replace"))
    sys.stdout.buffer.flush()
