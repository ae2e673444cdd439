"""The arguments that several commands take."""

from pathlib import Path

import click

site_argument = click.argument(
    "site", default=".", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
drafts_option = click.option("--drafts", is_flag=True, help="Include drafts.")
future_option = click.option("--future", is_flag=True, help="Include pages that are dated in the future.")
