"""A locale as the tools take and give it."""

import re
from collections.abc import Iterable

from engine.languages.vtl.runtime.values import to_text
from engine.runtime.hosting import Record

DEFAULT_LOCALE = "en_US"


class Locale(Record):
    """A locale such as de_DE, with Java's `language` and `country`."""

    __slots__ = ("_name",)

    def __init__(self, name: str) -> None:
        self._name = name

    def field(self, name: str) -> object:
        language, country, *_ = *self._name.split("_"), ""
        return {"language": language, "country": country}.get(name)

    def fields(self) -> Iterable[str]:
        return "language", "country"

    def __str__(self) -> str:
        return self._name


def locale_name(locale: object) -> str:
    """The name of a Locale, or of one that is given as text. Null stands for the default."""
    name = to_text(locale).replace("-", "_") or DEFAULT_LOCALE
    if not re.fullmatch(r"[A-Za-z]{2,8}(_[A-Za-z0-9]{1,8}){0,3}", name):
        raise ValueError(f'"{name[:40]}" is not a locale, such as "de" or "de_DE"')
    return name
