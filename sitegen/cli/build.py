"""`sitegen build`."""

import gc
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
from sitegen.cli.terminal import progress_bar, show_profile, show_report
from sitegen.pipeline import Builder, Options


@click.command()
@site_argument
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Where to write. Default: SITE/public.",
)
@base_url_option
@drafts_option
@future_option
@env_option
@strict_option
@click.option("--clean", is_flag=True, help="Ignore the cache and render everything again.")
@click.option("--watch", is_flag=True, help="Stay running, and build again on every change.")
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Processes to use. Default: one for each core.",
)
@click.option("--profile", is_flag=True, help="Name the slowest stages, templates and macros.")
@click.option("-q", "--quiet", is_flag=True, help="Print only warnings and errors.")
def build(site: Path, watch: bool, quiet: bool, **choices: Any) -> None:
    """Build SITE into its output folder.

    SITE defaults to the current folder. Only what a change affects is rendered again. If the site
    has an error, the output stays as it was.
    """
    options = Options(**choices)
    if watch:
        from sitegen.cli.watch import build_on_changes

        build_on_changes(site, options, quiet)
        return
    builder = Builder(site, options)
    with progress_bar(quiet) as progress:
        report = builder.build(progress=progress)
    # The process is about to end: collecting the site's objects one by one would only delay that.
    gc.freeze()
    if options.profile:
        show_profile(report)
    show_report(report, quiet)
    if not report.ok:
        raise click.exceptions.Exit(1)
