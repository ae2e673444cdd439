"""The public names and signatures that each release lists in its api.txt."""

import inspect
from functools import reduce
from importlib import import_module
from inspect import Parameter
from pathlib import Path

import pytest

ENTRIES = [
    pytest.param(line, id=f"{file.parent.name}/{line.partition('(')[0]}")
    for file in sorted(Path(__file__).parent.glob("release_*/api.txt"))
    for line in file.read_text("utf-8").splitlines()
    if not line.startswith("#")
]


def broken_parameters(old, new):
    """The parameters at which a call that fits the signature `old` fails or changes under `new`."""
    broken = []
    in_order = list(new.parameters.values())
    for position, was in enumerate(old.parameters.values()):
        if was.kind is Parameter.VAR_POSITIONAL:
            is_kept = [each.kind for each in in_order[position : position + 1]] == [was.kind]
        elif (now := new.parameters.get(was.name)) is None:
            is_kept = False
        else:
            by_name = now.kind in (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
            by_position = now.kind is Parameter.POSITIONAL_OR_KEYWORD and in_order.index(now) == position
            is_passed = by_name if was.kind is Parameter.KEYWORD_ONLY else by_position
            is_kept = is_passed and was.default in (Parameter.empty, now.default)
        if not is_kept:
            broken.append(was.name)
    required = (
        each.name
        for each in in_order
        if each.default is Parameter.empty
        and each.kind not in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
    )
    return broken + [name for name in required if name not in old.parameters]


def signature(parameters):
    return inspect.signature(eval(f"lambda {parameters}: None"))


@pytest.mark.parametrize("entry", ENTRIES)
def test_a_public_name_takes_the_calls_that_it_took(entry):
    name, is_called, parameters = entry.removesuffix(")").partition("(")
    package_name, *path = name.split(".")
    package = import_module(package_name)
    found = reduce(getattr, path, package)
    assert path[0] in (*package.__all__, "__version__")
    if is_called:
        assert broken_parameters(signature(parameters), inspect.signature(found)) == []


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        ("a, b=1, d=3, *, c=2, e=4, **more", []),
        ("a=0, b=1, c=2", []),
        ("a, b=1", ["c"]),
        ("a, b=9, *, c=2", ["b"]),
        ("a, *, b=1, c=2", ["b"]),
        ("a, d=3, b=1, *, c=2", ["b"]),
        ("a, b=1, *, c=2, d", ["d"]),
    ],
)
def test_a_signature_may_only_be_extended(new, broken):
    assert broken_parameters(signature("a, b=1, *, c=2"), signature(new)) == broken
