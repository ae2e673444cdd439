"""Decides which of the files in content/ that are not pages get published, and where."""

import posixpath
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple
from urllib.parse import unquote

from sitegen.model.entries import parent_of
from sitegen.model.visibility import Skipped
from sitegen.patterns import lazy_pattern

_ORIGIN_OR_QUERY = lazy_pattern(r"\Ahttps?://[^/]*+|[?#].*")


class Owner(NamedTuple):
    """What a folder's page, in one language, means for the files in and below the folder."""

    path: str | None = None  # where a bundle takes them; None leaves them at their own paths
    skip: Skipped | None = None
    on_demand: bool = False  # published if a page uses them, and only then, whatever `skip` is


Owners = Mapping[str, Mapping[str, Owner]]  # by folder, then by language


class FilePlacement(NamedTuple):
    """Where a file is published, and whether it is."""

    path: str
    skip: Skipped | None
    on_demand: bool
    is_in_bundle: bool


def place_file(name: str, owners: Owners, languages: Iterable[str]) -> FilePlacement:
    """Places a file by the pages of its folder.

    `name` counts from content/. Translations share their files, but for those like `map.de.png`.
    """
    folder = parent_of(name)
    while folder and folder not in owners:
        folder = parent_of(folder)
    by_language = owners.get(folder) or {"": Owner()}
    owner = min(by_language.values(), key=_strictness)
    code = name.rpartition("/")[2].rpartition(".")[0].partition(".")[2].lower()
    named = next((by_language.get(each) for each in languages if each.lower() == code), None) or owner
    path = owner.path + name[len(folder) + 1 :] if owner.path else f"/{name}"
    return FilePlacement(path, named.skip, named.on_demand, bool(owner.path))


def paths_named_in(value: object, folder: str = "/") -> Iterator[str]:
    """Each path in the site that a text in this value may stand for, from the root or from `folder`."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from paths_named_in(item, folder)
    elif isinstance(value, str) and "." in value:
        path = unquote(_ORIGIN_OR_QUERY.sub("", value))
        yield from (posixpath.normpath(posixpath.join(start, path)) for start in ("/", folder))


def _strictness(owner: Owner) -> tuple[bool, ...]:
    return bool(owner.skip) and not owner.on_demand, bool(owner.skip), owner.on_demand, not owner.path
