"""The translated strings of `$site.strings`, from the i18n files of a site and its themes."""

from collections.abc import Mapping, Sequence
from typing import Any

from sitegen.content.locales import covers, date_format, language_tag, subtags
from sitegen.content.values import load_values, merged


def strings_for(language: str, records: Mapping[str, str], layers: Sequence[str]) -> dict[str, Any]:
    """English, under the base language, under the full code; in each, the site over its themes.

    `records` has each i18n file, encoded, by its path.
    """
    files = _files_by_code(records, layers)
    strings: dict[str, Any] = {"date_format": date_format(language)}
    suited = {code for code in files if covers(code, language)}
    general_first = sorted(suited, key=lambda code: (code == language.lower(), _precision(code), code))
    for code in dict.fromkeys(("en", *general_first)):
        for path in files.get(code, ()):
            table = load_values(records[path])
            strings = merged(strings, table if isinstance(table, dict) else {})
    return strings


def _files_by_code(records: Mapping[str, str], layers: Sequence[str]) -> dict[str, list[str]]:
    """The i18n files of each language, in small letters; the site's own come last."""
    found: dict[str, list[str]] = {}
    for layer in reversed(layers):
        for path in sorted(records):
            name = path.removeprefix(f"{layer}i18n/")
            if name != path and (code := language_tag(name.rpartition(".")[0])):
                found.setdefault(code.lower(), []).append(path)
    return found


def _precision(code: str) -> tuple[bool, bool]:
    parts = subtags(code)
    return bool(parts.region), bool(parts.script)
