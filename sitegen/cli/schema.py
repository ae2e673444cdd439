"""`sitegen schema`."""

import json

import click

from sitegen.cli.terminal import say
from sitegen.config.json_schema import json_schema


@click.command()
def schema() -> None:
    """Print a JSON Schema for sitegen.yaml.

    With it, an editor completes and checks the settings.
    """
    say(json.dumps(json_schema(), indent=2))
