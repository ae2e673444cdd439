"""`sitegen explain`."""

from pathlib import Path

import click

from sitegen.cli.arguments import drafts_option, env_option, future_option, site_argument
from sitegen.cli.tables import show_table
from sitegen.cli.terminal import say, show_diagnostics
from sitegen.diagnostics import printable
from sitegen.pipeline import Options


@click.command()
@click.argument("page")
@site_argument
@drafts_option
@future_option
@env_option
def explain(page: str, site: Path, drafts: bool, future: bool, env: str | None) -> None:
    """Show how PAGE is made: its layout, its front matter and all that it reads.

    PAGE is a source's path or a URL. It also says why the page is skipped or was last rebuilt.
    Nothing is written.
    """
    from sitegen.authoring.explain import explain_page

    subject, sections, diagnostics = explain_page(site, page, Options(drafts=drafts, future=future, env=env))
    say(click.style(printable(subject), bold=True))
    for heading, rows in sections.items():
        say("\n" + click.style(heading, bold=True))
        show_table(rows, indent=2)
    if diagnostics:
        say("", err=True)
        show_diagnostics(diagnostics)
    if any(each.severity == "error" for each in diagnostics):
        raise click.exceptions.Exit(1)
