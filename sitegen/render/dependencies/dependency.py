"""A dependency, as it is recorded and stored."""

from typing import NamedTuple


class Dependency(NamedTuple):
    """A query that a job made, by its name and arguments, with a fingerprint of the answer."""

    query: str
    arguments: tuple[str, ...]
    fingerprint: str
