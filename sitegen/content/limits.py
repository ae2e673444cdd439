"""How much a site's files may hold; each field is a key of the `limits` setting."""

from typing import NamedTuple

MEGABYTE = 1024 * 1024
# Values are walked recursively all through the build, so Python's stack bounds `limits.nesting`.
DEEPEST_NESTING = 200


class Limits(NamedTuple):
    """The `limits` setting."""

    file_size: int = 32 * MEGABYTE  # bytes in a file that is parsed; copied files may be any size
    nesting: int = 64  # lists and maps inside each other
    values: int = 2_000_000  # in one file
    alias_values: int = 200_000  # that YAML aliases add to one file


DEFAULT_LIMITS = Limits()


def raise_hint(name: str) -> str:
    """The hint that names the limit to raise."""
    return f"if this is meant, raise limits.{name} in sitegen.yaml"
