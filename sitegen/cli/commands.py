"""The `sitegen` command. Each subcommand's module is imported when it is used."""

from importlib import import_module
from typing import Any

import click

from sitegen.cli.terminal import show_diagnostics
from sitegen.diagnostics import SiteError
from sitegen.garbage import collection_paused
from sitegen.version import VERSION

# In the order of the help page. Each is the name of a module here and of the command in it.
_COMMANDS = ("new", "import", "serve", "build", "check", "explain", "macros", "render", "lsp", "schema")
_INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            # For click's "did you mean".
            self.commands = {name: click.Command(name) for name in _COMMANDS}
            return None
        name = "importing" if cmd_name == "import" else cmd_name  # `import` is a keyword.
        command: click.Command = getattr(import_module(f"sitegen.cli.{name}"), name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with collection_paused():
                return super().invoke(ctx)
        except SiteError as error:
            show_diagnostics(error.diagnostics)
            ctx.exit(1)
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(_INTERRUPTED)


@click.group(
    "sitegen",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, prog_name="sitegen", message="%(prog)s %(version)s")
def main() -> None:
    """Turn a folder of Markdown into a website, through Velocity layouts.

    \b
    To start:
      sitegen new site blog    make a site
      sitegen serve blog       preview it; the browser follows every save
      sitegen build blog       write it to blog/public

    The exit status is 0 on success, 1 if the site has errors, and 2 for wrong usage.
    """
