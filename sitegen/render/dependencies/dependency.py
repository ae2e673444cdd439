"""A dependency, and the line of text as which it is recorded and stored."""

import json
from typing import NamedTuple, NewType

# Jobs record dependencies in this form, since sets of strings are much quicker than sets of tuples.
EncodedDependency = NewType("EncodedDependency", str)


class Dependency(NamedTuple):
    """A query that a job made, by its name and arguments, with a fingerprint of the answer."""

    query: str
    arguments: tuple[str, ...]
    fingerprint: str


def encode_dependency(query: str, arguments: tuple[str, ...], fingerprint: str) -> EncodedDependency:
    """A dependency as one line: its fields between tabs, or as JSON if one has a special character."""
    fields = (query, fingerprint, *arguments)
    return EncodedDependency("\t".join(fields) if "".join(arguments).isprintable() else json.dumps(fields))


def split_dependency(line: str) -> list[str]:
    """The query's name, the fingerprint, and then the arguments."""
    return json.loads(line) if line[0] == "[" else line.split("\t")


def decode_dependency(line: str) -> Dependency:
    query, fingerprint, *arguments = split_dependency(line)
    return Dependency(query, tuple(arguments), fingerprint)
