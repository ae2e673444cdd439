"""`sitegen check`."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from sitegen.cli.arguments import (
    base_url_option,
    drafts_option,
    env_option,
    future_option,
    site_argument,
    strict_option,
)
from sitegen.cli.terminal import count, progress_bar, say, show_diagnostics
from sitegen.diagnostics import Diagnostic
from sitegen.pipeline import Options


@click.command()
@site_argument
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json"]),
    default="text",
    help="json prints a list of the diagnostics to standard output.",
)
@click.option(
    "--ignore",
    multiple=True,
    metavar="PATTERN",
    help="Links not to follow, such as '/api/*'. May be given several times.",
)
@base_url_option
@drafts_option
@future_option
@env_option
@strict_option
def check(site: Path, form: str, ignore: tuple[str, ...], **choices: Any) -> None:
    """Find dead links and mistakes in templates. Nothing is written.

    Every template is read, whether or not a page uses it, and every macro's @example is rendered.
    SITE defaults to the current folder, and may also be a theme's folder.
    """
    from sitegen.authoring.checks import check_site

    with progress_bar(form == "json") as progress:
        findings = check_site(site, Options(**choices), ignore, progress)
    diagnostics = findings.diagnostics
    errors = sum(each.severity == "error" for each in diagnostics)
    if form == "json":
        say(json.dumps(list(map(_as_json, diagnostics)), indent=2))
    elif diagnostics:
        show_diagnostics(diagnostics)
        say(f"Found {count(errors, 'error')} and {count(len(diagnostics) - errors, 'warning')}.", err=True)
    elif sys.stdout.isatty():
        pages, links, templates, examples = map(count, findings[1:], ("page", "link", "template", "example"))
        say(f"No mistakes in {pages}, {links}, {templates} and {examples}.")
    if errors:
        raise click.exceptions.Exit(1)


def _as_json(diagnostic: Diagnostic) -> dict[str, Any]:
    """A diagnostic's fields. `name` is left out where there is none, as for most errors."""
    return {key: value for key, value in diagnostic._asdict().items() if value or key != "name"}
