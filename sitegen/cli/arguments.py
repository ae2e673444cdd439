"""The arguments that several commands take."""

from pathlib import Path

import click

from sitegen.config.urls import clean_base_url
from sitegen.diagnostics import printable


def _base_url(context: click.Context, parameter: click.Parameter, text: str | None) -> str | None:
    try:
        return text and clean_base_url(text)
    except ValueError as error:
        raise click.BadParameter(printable(str(error))) from None


site_argument = click.argument(
    "site", default=".", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
drafts_option = click.option("--drafts", is_flag=True, help="Include drafts.")
future_option = click.option("--future", is_flag=True, help="Include pages that are dated in the future.")
env_option = click.option(
    "--env", metavar="NAME", help="The environment. Default: development in serve, else production."
)
strict_option = click.option("--strict", is_flag=True, help="Treat warnings as errors.")
base_url_option = click.option(
    "--base-url",
    metavar="URL",
    callback=_base_url,
    help="The site's address, in place of the base_url setting.",
)
