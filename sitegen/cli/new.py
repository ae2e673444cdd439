"""`sitegen new`."""

import shlex
from pathlib import Path

import click

from sitegen.cli.terminal import say
from sitegen.diagnostics import printable

_path_argument = click.argument("path", type=click.Path(path_type=Path))


@click.group()
def new() -> None:
    """Start a site, a page or a theme. Nothing is ever overwritten."""


@new.command()
@_path_argument
def site(path: Path) -> None:
    """Make a site in the folder PATH."""
    from sitegen.authoring.scaffolds import new_site

    new_site(path)
    say(printable(f"Made a site in {path}. To see it: sitegen serve {shlex.quote(str(path))} --open"))


@new.command()
@_path_argument
def page(path: Path) -> None:
    """Make a page, such as posts/my-trip.

    In a site's folder, PATH counts from content/.
    """
    from sitegen.authoring.scaffolds import new_page

    say(printable(f"Made {new_page(path)}, as a draft: remove its `draft` line to publish it."))


@new.command()
@_path_argument
def theme(path: Path) -> None:
    """Make a theme with its own layouts, macros and styles.

    In a site's folder, a plain name goes in themes/.
    """
    from sitegen.authoring.scaffolds import new_theme

    folder = new_theme(path)
    where = "" if folder.resolve().parent.name == "themes" else "put it in a site's themes/ and "
    say(
        printable(
            f"Made a theme in {folder}. To use it, {where}add to sitegen.yaml: theme: {folder.resolve().name}"
        )
    )
