"""`sitegen lsp`."""

import click

from sitegen.garbage import collection_resumed


@click.command()
@click.option("--trusted", is_flag=True, help="Load sites' plugins and Markdown extensions, and run git.")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # Some editors always pass it.
def lsp(trusted: bool) -> None:
    """Run the language server, for an editor.

    It talks on standard input and output, and finds the site from the file that is open.
    """
    from sitegen.lsp.server import serve

    with collection_resumed():
        status = serve(trusted)
    raise click.exceptions.Exit(status)
